/* The identity for an equality: the conclusion is a combination of the equalities among the
 * hypotheses, with polynomials as multipliers. */
#include "putinar/basis.h"
#include "putinar/identity.h"

enum { MOST_QUOTIENTS = 64 };

/* The multipliers with which an equality can cancel a monomial of `wanted`, up to a degree. */
static monomial_table quotients_by(polyinv_arena *arena, const monomial_table *own,
                                   const monomial_table *wanted, unsigned degree) {
    monomial_table quotients = {.arena = arena};
    basis_add_all(&quotients, 0, 0, MOST_QUOTIENTS);
    for (const monomial *m = wanted->monomials; m < wanted->monomials + wanted->count; m++) {
        for (size_t i = 0; i < own->count && quotients.count < MOST_QUOTIENTS; i++) {
            monomial quotient;
            if (monomial_degree(&own->monomials[i]) > 0 &&
                monomial_divide(&quotient, m, &own->monomials[i]) &&
                monomial_degree(&quotient) <= degree)
                monomial_number(&quotients, &quotient);
        }
    }
    return quotients;
}

static identity_term term_for(polyinv_arena *arena, const constraint_pair *pair,
                              size_t hypothesis) {
    const pair_hypothesis *h = &pair->hypotheses[hypothesis];
    identity_term term = {.open_factor = POLYINV_NONE,
                          .role = h->role,
                          .any_sign = true,
                          .strict = hypothesis == pair->negation};
    if (h->atom.part_count)
        term.open_factor = hypothesis;
    else
        term.factors[term.factor_count++] = hypothesis;
    term.product = h->atom.part_count ? polyinv_integer(arena, 1) : h->atom.known;
    return term;
}

bool identity_of_equality(identity *result, polyinv_arena *arena, const constraint_pair *pair,
                          proof_effort effort, work_budget *budget) {
    *result = (identity){.pair = pair};
    monomial_table wanted = {.arena = arena};
    template_add_terms(&wanted, &pair->hypotheses[pair->negation].atom, NULL);
    unsigned degree = basis_degree(&wanted) + effort.level;
    for (size_t i = 0; i < pair->count; i++) {
        if (pair->hypotheses[i].atom.relation != POLYINV_EQ && i != pair->negation)
            continue;
        monomial_table own = {.arena = arena};
        template_add_terms(&own, &pair->hypotheses[i].atom, NULL);
        unsigned room = i == pair->negation ? 0 : degree - FLINT_MIN(degree, basis_degree(&own));
        monomial_table basis = quotients_by(arena, &own, &wanted, FLINT_MIN(room, effort.upsilon));
        identity_term term = term_for(arena, pair, i);
        term.basis = basis.monomials;
        term.basis_size = basis.count;
        POLYINV_PUSH(arena, result->terms, result->term_count, term);
        budget_spend(budget, 4 + wanted.count * own.count / 20);
    }
    return budget_remains(budget);
}
