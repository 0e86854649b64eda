#include "putinar/proof.h"

#include "putinar/basis.h"
#include "putinar/convex.h"

/* value*2^exponent. */
static const polyinv_poly *shifted_constant(polyinv_arena *arena, const fmpq_t value,
                                            long exponent) {
    fmpq *shifted = arena_rationals(arena, 1);
    rational_shift(shifted, value, exponent);
    return poly_constant(arena, shifted);
}

static polyinv_term constant_term(polyinv_arena *arena, const polyinv_poly *multiplier,
                                  const size_t *factors, size_t count) {
    return (polyinv_term){.multiplier = multiplier,
                          .factor_count = count,
                          .factors = polyinv_duplicate(arena, factors, count, sizeof *factors)};
}

/* The negation of x*(x - 1) >= 0 between integers is -x^2 + x - 1 >= 0. Four times that, plus
 * (2x - 1)^2, plus 3, is 0. */
static polyinv_lemma integer_lemma(polyinv_arena *arena, size_t variable, size_t negation) {
    const polyinv_poly *x = polyinv_symbol(arena, variable);
    polyinv_term *terms = POLYINV_NEW(arena, polyinv_term, 3);
    const polyinv_poly **square = POLYINV_NEW(arena, const polyinv_poly *, 2);
    square[0] = polyinv_add_integer(arena, polyinv_add(arena, x, x), -1);
    square[1] = polyinv_integer(arena, 1);
    terms[0] = constant_term(arena, polyinv_integer(arena, 4), &negation, 1);
    terms[1] = (polyinv_term){.basis_size = 1, .basis = square, .gram = square + 1};
    terms[2] = constant_term(arena, polyinv_integer(arena, 3), NULL, 0);
    return (polyinv_lemma){{integer_gap(arena, variable), POLYINV_GE},
                           {.term_count = 3, .terms = terms}};
}

/* Sets the multiplier to a polynomial with these coefficients, in the solver's units. */
static bool set_polynomial(polyinv_term *result, polyinv_arena *arena, const identity_term *term,
                           const scaling *scale, const fmpq *values) {
    const polyinv_poly *sum = polyinv_integer(arena, 0);
    for (size_t i = 0; i < term->basis_size; i++) {
        long exponent = -term->normal - scaling_of_monomial(scale, &term->basis[i]);
        if (!fmpq_is_zero(values + i))
            sum = polyinv_add(arena, sum,
                              polyinv_mul(arena, shifted_constant(arena, values + i, exponent),
                                          poly_from_monomial(arena, &term->basis[i])));
    }
    result->multiplier = sum && !poly_is_zero(sum) ? sum : NULL;
    return sum != NULL;
}

/* Sets the multiplier to a sum of squares, without the monomials that it does not use. */
static bool set_squares(polyinv_term *result, polyinv_arena *arena, const identity_term *term,
                        const scaling *scale, const fmpq *values) {
    gram_block block = {.size = term->basis_size};
    size_t entries = 0;
    for (size_t i = 0; i < block.size; i++) {
        if (fmpq_is_zero(values + gram_unknown(block, i, i)))
            continue;
        POLYINV_PUSH(arena, result->basis, result->basis_size,
                     poly_from_monomial(arena, &term->basis[i]));
        for (size_t j = 0; j <= i; j++) {
            if (fmpq_is_zero(values + gram_unknown(block, j, j)))
                continue;
            monomial m = monomial_product(&term->basis[i], &term->basis[j]);
            const polyinv_poly *entry =
                shifted_constant(arena, values + gram_unknown(block, i, j),
                                 -term->normal - scaling_of_monomial(scale, &m));
            if (!entry)
                return false;
            POLYINV_PUSH(arena, result->gram, entries, entry);
        }
    }
    return true;
}

static bool set_multiplier(polyinv_term *result, polyinv_arena *arena, const identity_term *term,
                           const scaling *scale, system_solution solution) {
    static const monomial one = {{0}};
    monomial unused;
    if (term->role == ROLE_ONE) {
        result->multiplier = polyinv_integer(arena, 1);
        return true;
    }
    if (term->open_factor != POLYINV_NONE)
        return set_polynomial(result, arena, term, scale, solution.lambdas + term->first);
    bool constant = term->basis_size == 1 && monomial_divide(&unused, &one, term->basis);
    return (term->any_sign || constant ? set_polynomial : set_squares)(
        result, arena, term, scale, solution.unknowns + term->first);
}

/* The identity has -g for a conclusion g >= 0. If g came out with integer values, the certificate
 * has -g - 1 instead, and the difference is one more term. */
static bool add_integer_slack(polyinv_refutation *proof, polyinv_arena *arena,
                              const constraint_pair *pair, const fmpq *unknowns) {
    const template_atom *last = &pair->hypotheses[pair->negation].atom;
    if (last->part_count == 0 || last->relation != POLYINV_GT)
        return true;
    const polyinv_poly *value = template_value(arena, last, unknowns).poly;
    if (value && polyinv_is_integral(value) && !(value->support & ~pair->integers))
        POLYINV_PUSH(arena, proof->terms, proof->term_count,
                     constant_term(arena, polyinv_integer(arena, 1), NULL, 0));
    return value != NULL;
}

/* States the lemma that a term uses, and gives it its number among those that are stated. */
static void state_lemma(polyinv_refutation *proof, polyinv_arena *arena, size_t count,
                        const identity_term *term, polyinv_term *stated) {
    stated->factors[0] = count + proof->lemma_count;
    size_t variable = (size_t)__builtin_ctzll(term->product->support);
    polyinv_lemma lemma = integer_lemma(arena, variable, stated->factors[0]);
    POLYINV_PUSH(arena, proof->lemmas, proof->lemma_count, lemma);
}

bool refutation_of_identity(polyinv_refutation *proof, polyinv_arena *arena, const identity *shape,
                            system_solution solution) {
    const constraint_pair *pair = shape->pair;
    *proof = (polyinv_refutation){0};
    for (const identity_term *term = shape->terms; term < shape->terms + shape->term_count;
         term++) {
        polyinv_term stated = {0};
        if (!set_multiplier(&stated, arena, term, &pair->scale, solution))
            return false;
        if (!stated.multiplier && stated.basis_size == 0)
            continue;
        for (size_t i = 0; i < term->factor_count; i++)
            POLYINV_PUSH(arena, stated.factors, stated.factor_count, term->factors[i]);
        if (term->open_factor != POLYINV_NONE)
            POLYINV_PUSH(arena, stated.factors, stated.factor_count, term->open_factor);
        if (stated.factor_count == 1 && stated.factors[0] >= pair->count)
            state_lemma(proof, arena, pair->count, term, &stated);
        POLYINV_PUSH(arena, proof->terms, proof->term_count, stated);
    }
    return add_integer_slack(proof, arena, pair, solution.unknowns);
}

/* p*p + p*(-p) = 0, where the first term is positive and the second is not negative. */
polyinv_refutation refutation_of_halves(polyinv_arena *arena, size_t hypothesis) {
    polyinv_term *terms = POLYINV_NEW(arena, polyinv_term, 2);
    const polyinv_poly *one = polyinv_integer(arena, 1);
    terms[0] = constant_term(arena, one, (size_t[]){hypothesis, hypothesis}, 2);
    terms[1] = constant_term(arena, one, (size_t[]){hypothesis + 1, hypothesis + 2}, 2);
    return (polyinv_refutation){.term_count = 2, .terms = terms};
}

bool prove_pair(polyinv_refutation *proof, polyinv_arena *arena, const constraint_pair *pair,
                proof_effort effort, work_budget *budget) {
    polyinv_arena *scratch = polyinv_arena_new();
    constraint_pair copy = *pair;
    quadratic_system system;
    system_solution solution = {0};
    if (system_of_pairs(&system, scratch, (pair_list){1, &copy}, 0, effort, budget))
        solution.unknowns = convex_solve(scratch, &system, NULL, false, budget).unknowns;
    bool proved =
        solution.unknowns && refutation_of_identity(proof, arena, system.identities, solution);
    polyinv_arena_free(scratch);
    return proved;
}

static void add_proof(polyinv_arena *arena, polyinv_edge_proof *edge, const constraint_pair *pair,
                      polyinv_refutation proof) {
    if (pair->kind == PAIR_LEMMA) {
        polyinv_atom claim = {polyinv_copy(arena, pair->claim.poly), pair->claim.relation};
        POLYINV_PUSH(arena, edge->lemmas, edge->lemma_count, (polyinv_lemma){claim, proof});
    } else if (pair->kind == PAIR_OBLIGATION) {
        POLYINV_PUSH(arena, edge->obligations, edge->obligation_count, proof);
    } else {
        edge->infeasible = polyinv_duplicate(arena, &proof, 1, sizeof proof);
    }
}

polyinv_certificate *certificate_of_proofs(polyinv_arena *arena, const template_set *facts,
                                           pair_list pairs, const polyinv_refutation *proofs,
                                           polyinv_method method) {
    const polyinv_cfg *cfg = facts->problem->cfg;
    polyinv_certificate *certificate = POLYINV_NEW(arena, polyinv_certificate, 1);
    certificate->invariants = POLYINV_NEW(arena, polyinv_invariant, cfg->location_count);
    certificate->edges = POLYINV_NEW(arena, polyinv_edge_proof, cfg->edge_count);
    certificate->claimed = POLYINV_NEW(arena, bool, cfg->goal_count);
    for (size_t location = 0; location < cfg->location_count; location++) {
        polyinv_invariant *invariant = &certificate->invariants[location];
        for (size_t i = 0; i < facts->locations[location].count; i++) {
            const template_atom *atom = &facts->locations[location].conjuncts[i];
            polyinv_fact fact = {{polyinv_copy(arena, atom->known), atom->relation},
                                 method,
                                 atom->known->degree > 0};
            POLYINV_PUSH(arena, invariant->facts, invariant->count, fact);
        }
    }
    for (size_t i = 0; i < pairs.count; i++) {
        const constraint_pair *pair = &pairs.pairs[i];
        polyinv_edge_proof *edge = &certificate->edges[pair->edge];
        add_proof(arena, edge, pair, proofs[i]);
        if (edge_fails_on_difference(&cfg->edges[pair->edge]) && edge->lemma_count == 2) {
            polyinv_refutation halves = refutation_of_halves(arena, pair->count - 3);
            edge->infeasible = polyinv_duplicate(arena, &halves, 1, sizeof halves);
        }
    }
    for (size_t goal = 0; goal < cfg->goal_count; goal++)
        certificate->claimed[goal] = true;
    return certificate;
}

polyinv_certificate *certificate_of_solution(polyinv_arena *arena, const template_set *set,
                                             pair_list pairs, const quadratic_system *system,
                                             system_solution solution, polyinv_method method) {
    template_set facts;
    polyinv_refutation *proofs = POLYINV_NEW(arena, polyinv_refutation, pairs.count);
    bool complete = templates_fix(&facts, arena, set, solution.unknowns);
    for (size_t i = 0; complete && i < pairs.count; i++)
        complete = refutation_of_identity(&proofs[i], arena, &system->identities[i], solution);
    return complete ? certificate_of_proofs(arena, &facts, pairs, proofs, method) : NULL;
}

polyinv_certificate *certify_facts(polyinv_arena *arena, const template_set *facts,
                                   proof_effort effort, polyinv_method method, size_t *hardest,
                                   work_budget *budget) {
    polyinv_arena *scratch = polyinv_arena_new();
    pair_list pairs;
    bool proved = pairs_of_templates(&pairs, scratch, facts);
    polyinv_refutation *proofs = POLYINV_NEW(scratch, polyinv_refutation, pairs.count);
    size_t first = *hardest;
    for (size_t i = 0; proved && i < pairs.count; i++) {
        *hardest = (first + i) % pairs.count;
        proved = prove_pair(&proofs[*hardest], arena, &pairs.pairs[*hardest], effort, budget);
    }
    polyinv_certificate *certificate =
        proved ? certificate_of_proofs(arena, facts, pairs, proofs, method) : NULL;
    polyinv_arena_free(scratch);
    return certificate;
}
