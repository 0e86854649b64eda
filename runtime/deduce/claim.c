#include "deduce/claim.h"

#include "deduce/fact.h"
#include "deduce/ideal.h"

claim *claim_open(polyinv_arena *arena, polyinv_atom atom, claim *scope,
                  polyinv_variable_set integers) {
    claim *pair = POLYINV_NEW(arena, claim, 2);
    pair[0] = (claim){.atom = atom, .kind = CLAIM_DERIVED, .scope = scope, .negation = &pair[1]};
    pair[1] = (claim){.atom = polyinv_negate(arena, atom, integers), .kind = CLAIM_SUPPOSED};
    return pair;
}

argument *argument_new(polyinv_arena *arena, const ideal *modulo) {
    argument *sum = POLYINV_NEW(arena, argument, 1);
    sum->modulo = modulo;
    return sum;
}

void argument_add(polyinv_arena *arena, argument *sum, const polyinv_poly *multiplier,
                  claim *const *factors, size_t count) {
    summand added = {{.multiplier = multiplier, .factor_count = count},
                     polyinv_duplicate(arena, factors, count, sizeof(claim *))};
    POLYINV_PUSH(arena, sum->summands, sum->count, added);
}

void argument_add_square(polyinv_arena *arena, argument *sum, const polyinv_poly *weight,
                         const polyinv_poly *root, claim *const *factors, size_t count) {
    argument_add(arena, sum, NULL, factors, count);
    polyinv_term *term = &sum->summands[sum->count - 1].term;
    term->basis_size = 1;
    term->basis = polyinv_duplicate(arena, &root, 1, sizeof(polyinv_poly *));
    term->gram = polyinv_duplicate(arena, &weight, 1, sizeof(polyinv_poly *));
}

claim *claim_restate(polyinv_arena *arena, polyinv_atom atom, claim *known,
                     const polyinv_poly *scale, const ideal *modulo, claim *scope,
                     polyinv_variable_set integers) {
    claim *restated = claim_open(arena, atom, scope, integers);
    bool ordered = atom.relation == POLYINV_GE || atom.relation == POLYINV_GT;
    restated->proof = argument_new(arena, modulo);
    argument_add(arena, restated->proof, polyinv_integer(arena, ordered ? 1 : -1),
                 &restated->negation, 1);
    argument_add(arena, restated->proof, scale ? scale : polyinv_integer(arena, 1), &known, 1);
    return restated;
}

static const polyinv_poly *multiplier_of(polyinv_arena *arena, const polyinv_term *term) {
    if (!term->basis_size)
        return term->multiplier;
    const polyinv_poly *sum = polyinv_integer(arena, 0);
    const polyinv_poly *const *entry = term->gram;
    for (size_t i = 0; i < term->basis_size; i++)
        for (size_t j = 0; j <= i; j++, entry++) {
            const polyinv_poly *part =
                polyinv_mul(arena, *entry, polyinv_mul(arena, term->basis[i], term->basis[j]));
            sum = polyinv_add(arena, sum, i == j ? part : polyinv_add(arena, part, part));
        }
    return sum;
}

bool argument_complete(polyinv_arena *arena, argument *sum) {
    if (!sum->modulo)
        return true;
    const polyinv_poly *total = polyinv_integer(arena, 0);
    for (size_t at = 0; at < sum->count; at++) {
        const summand *s = &sum->summands[at];
        const polyinv_poly *product = multiplier_of(arena, &s->term);
        for (size_t i = 0; i < s->term.factor_count; i++)
            product = polyinv_mul(arena, product, s->factors[i]->atom.poly);
        total = polyinv_add(arena, total, product);
    }
    const polyinv_poly *rest = ideal_cancel(arena, sum->modulo, total, sum);
    sum->modulo = NULL;
    if (rest && !poly_is_zero(rest))
        argument_add(arena, sum, polyinv_neg(arena, rest), NULL, 0);
    return rest && rest->degree == 0;
}

bool claim_stands(claim *c, uint64_t now) {
    if (c->kind == CLAIM_PREMISE)
        return c->fact->state != FACT_DROPPED;
    if (c->kind == CLAIM_DERIVED && !c->lapsed && c->checked != now) {
        c->checked = now;
        c->lapsed = c->proof && !argument_stands(c->proof, now);
    }
    return !c->lapsed;
}

bool argument_stands(const argument *sum, uint64_t now) {
    for (size_t at = 0; at < sum->count; at++)
        for (size_t i = 0; i < sum->summands[at].term.factor_count; i++)
            if (!claim_stands(sum->summands[at].factors[i], now))
                return false;
    return !sum->modulo || ideal_stands(sum->modulo, now);
}
