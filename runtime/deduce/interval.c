#include "deduce/interval.h"

enum { PASSES = 5 };

typedef struct {
    intervals *found;
    const knowledge *known;
    fmpq *offsets;      /* the constant term of each bound, at 2*v + side */
    fmpq *coefficients; /* of the hypothesis at hand, by variable */
    fmpq *work;
} propagation;

/* The side whose bound cancels the term of this variable. */
static int opposing_side(const propagation *state, size_t variable) {
    return fmpq_sgn(state->coefficients + variable) > 0 ? UPPER : LOWER;
}

static claim *derive_bound(const propagation *state, claim *source, size_t variable,
                           const fmpq_t offset, polyinv_relation relation) {
    polyinv_arena *arena = state->known->place.arena;
    const polyinv_poly *v = polyinv_symbol(arena, variable), *c = poly_constant(arena, offset);
    polyinv_atom atom = {opposing_side(state, variable) == UPPER ? polyinv_add(arena, c, v)
                                                                 : polyinv_sub(arena, c, v),
                         relation};
    if (!atom.poly)
        return NULL;
    if (polyinv_equal(atom.poly, source->atom.poly) && relation == source->atom.relation)
        return source;
    claim *bound = knowledge_open(state->known, atom);
    bound->proof = argument_new(arena, &zero_ideal);
    argument_add(arena, bound->proof, polyinv_integer(arena, 1), &source, 1);
    FOR_EACH_VARIABLE(i, source->atom.poly->support) {
        claim *used =
            i == variable ? bound->negation : state->found->of[i][opposing_side(state, i)];
        fmpq_abs(state->work + 1, state->coefficients + i);
        argument_add(arena, bound->proof, poly_constant(arena, state->work + 1), &used, 1);
    }
    return bound;
}

/* Returns whether the hypothesis gives the variable a better bound. */
static bool improve(propagation *state, claim *source, size_t variable) {
    fmpq *offset = state->work, *size = state->work + 1;
    bool strict = source->atom.relation == POLYINV_GT;
    poly_constant_term(offset, source->atom.poly);
    FOR_EACH_VARIABLE(i, source->atom.poly->support & ~variable_bit(variable)) {
        int side = opposing_side(state, i);
        if (!state->found->of[i][side])
            return false;
        strict = strict || state->found->of[i][side]->atom.relation == POLYINV_GT;
        fmpq_abs(size, state->coefficients + i);
        fmpq_addmul(offset, size, state->offsets + 2 * i + side);
    }
    fmpq_abs(size, state->coefficients + variable);
    fmpq_div(offset, offset, size);
    if (state->known->place.integers & variable_bit(variable)) {
        fmpz_sub_ui(fmpq_numref(offset), fmpq_numref(offset), strict);
        fmpz_fdiv_q(fmpq_numref(offset), fmpq_numref(offset), fmpq_denref(offset));
        fmpz_one(fmpq_denref(offset));
        strict = false;
    }
    int side = !opposing_side(state, variable);
    claim **slot = &state->found->of[variable][side];
    int order = *slot ? fmpq_cmp(offset, state->offsets + 2 * variable + side) : -1;
    if (order > 0 || (order == 0 && (!strict || (*slot)->atom.relation == POLYINV_GT)))
        return false;
    claim *bound = derive_bound(state, source, variable, offset, strict ? POLYINV_GT : POLYINV_GE);
    if (bound) {
        *slot = bound;
        fmpq_set(state->offsets + 2 * variable + side, offset);
    }
    return bound != NULL;
}

void intervals_find(intervals *found, const knowledge *known, const hypothesis *hypotheses,
                    size_t count) {
    *found = (intervals){{{NULL}}};
    polyinv_arena *scratch = polyinv_arena_new();
    fmpq *numbers = arena_rationals(scratch, 3 * POLYINV_MAX_VARIABLES + 2);
    propagation state = {found, known, numbers + POLYINV_MAX_VARIABLES + 2, numbers + 2, numbers};
    bool changed = true;
    for (int pass = 0; changed && pass < PASSES; pass++) {
        changed = pass == 0;
        for (size_t h = 0; h < count; h++) {
            claim *source = hypotheses[h].claim;
            const polyinv_poly *p = source->atom.poly;
            bool univariate = variable_set_size(p->support) == 1;
            if (!is_ordering(source->atom) || p->degree != 1 || univariate != (pass == 0))
                continue;
            size_t term = 0;
            FOR_EACH_VARIABLE(i, p->support) {
                poly_term_coefficient(state.coefficients + i, p, term++);
            }
            FOR_EACH_VARIABLE(i, p->support) {
                changed = improve(&state, source, i) || changed;
            }
        }
        budget_spend(known->place.budget, count);
    }
    polyinv_arena_free(scratch);
}
