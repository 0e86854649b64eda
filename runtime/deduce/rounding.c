#include "deduce/rounding.h"

#include "algebra/monomial.h"
#include "deduce/interval.h"
#include "deduce/prove.h"

typedef struct {
    knowledge *known;
    polyinv_arena *arena;
    intervals bounds;
    claim *squares[POLYINV_MAX_VARIABLES]; /* r^2 - v^2 >= 0 */
    const polyinv_poly *radii[POLYINV_MAX_VARIABLES];
} magnitudes;

/* The exponent of a power of two that is at least |value|, and within a factor of four of it. */
static long exponent_above(const fmpq_t value) {
    return (long)fmpz_bits(fmpq_numref(value)) - (long)fmpz_bits(fmpq_denref(value)) + 1;
}

/* Proves r^2 - v^2 = (r - v)(r + v) >= 0 for a power of two r. */
static bool bound_square(magnitudes *m, size_t variable) {
    if (m->squares[variable])
        return true;
    claim *const *bounds = m->bounds.of[variable];
    if (!bounds[LOWER] || !bounds[UPPER])
        return false;
    fmpq *offsets = arena_rationals(m->arena, 2);
    poly_constant_term(offsets, bounds[UPPER]->atom.poly);
    poly_constant_term(offsets + 1, bounds[LOWER]->atom.poly);
    const polyinv_poly *r = m->radii[variable] = polyinv_power_of_two(
        m->arena, exponent_above(offsets + (fmpq_cmp(offsets, offsets + 1) < 0)));
    const polyinv_poly *v = polyinv_symbol(m->arena, variable);
    const workplace *place = &m->known->place;
    claim *sides[2];
    for (int side = UPPER; side <= LOWER; side++) {
        polyinv_atom atom = {(side == UPPER ? polyinv_sub : polyinv_add)(m->arena, r, v),
                             POLYINV_GE};
        sides[side] = claim_restate(m->arena, atom, bounds[side], NULL, &zero_ideal, place->scope,
                                    place->integers);
    }
    const polyinv_poly *p = polyinv_mul(m->arena, sides[0]->atom.poly, sides[1]->atom.poly);
    if (!p)
        return false;
    claim *square = m->squares[variable] = knowledge_open(m->known, (polyinv_atom){p, POLYINV_GE});
    square->proof = argument_new(m->arena, &zero_ideal);
    argument_add(m->arena, square->proof, polyinv_integer(m->arena, 1), &square->negation, 1);
    argument_add(m->arena, square->proof, polyinv_integer(m->arena, 1), sides, 2);
    return true;
}

/* Adds summands that turn weight*m, for a square m, into a constant, one factor v^2 at a time.
 * Returns that constant. */
static const polyinv_poly *bound_term(magnitudes *m, argument *sum, const polyinv_poly *weight,
                                      monomial square) {
    for (size_t i = 0; i < POLYINV_MAX_VARIABLES; i++) {
        if (square.exponents[i] % 2 || (square.exponents[i] && !bound_square(m, i)))
            return NULL;
        square.exponents[i] /= 2;
    }
    FOR_EACH_VARIABLE(i, monomial_support(&square)) {
        while (weight && square.exponents[i]) {
            square.exponents[i]--;
            argument_add_square(m->arena, sum, weight, poly_from_monomial(m->arena, &square),
                                &m->squares[i], 1);
            weight = polyinv_mul(m->arena, weight, polyinv_pow(m->arena, m->radii[i], 2));
        }
    }
    return weight;
}

/* From `guard`, which is sum c_j*m_j^2 - e^2 >= 0, proves r^2 - e^2 >= 0. */
static claim *bound_error(magnitudes *m, claim *guard, size_t error) {
    const polyinv_poly *p = guard->atom.poly, *total = polyinv_integer(m->arena, 0);
    const polyinv_poly *scale = polyinv_neg(m->arena, poly_coefficient_of(m->arena, p, error, 2));
    const polyinv_poly *limit = poly_coefficient_of(m->arena, p, error, 0);
    argument *sum = argument_new(m->arena, &zero_ideal);
    fmpq *value = arena_rationals(m->arena, 1);
    for (size_t term = 0; total && term < poly_length(limit); term++) {
        monomial square;
        poly_term_monomial(&square, limit, term);
        poly_term_coefficient(value, limit, term);
        if (fmpq_sgn(value) < 0)
            return NULL;
        total = polyinv_add(m->arena, total,
                            bound_term(m, sum, poly_constant(m->arena, value), square));
    }
    total = polyinv_div(m->arena, total, scale);
    if (!total || total->degree || scale->degree || polyinv_sign(scale) <= 0)
        return NULL;
    long exponent = exponent_above(total->flint->content);
    const polyinv_poly *r = polyinv_power_of_two(m->arena, (exponent + (exponent > 0)) / 2);
    const polyinv_poly *e = polyinv_symbol(m->arena, error);
    p = polyinv_sub(m->arena, polyinv_mul(m->arena, r, r), polyinv_mul(m->arena, e, e));
    if (!p)
        return NULL;
    claim *bound = knowledge_open(m->known, (polyinv_atom){p, POLYINV_GE});
    argument_add(m->arena, sum, scale, &bound->negation, 1);
    argument_add(m->arena, sum, polyinv_integer(m->arena, 1), &guard, 1);
    bound->proof = sum;
    m->radii[error] = r;
    return m->squares[error] = bound;
}

/* r + sign*e >= 0, since its negation n gives n^2 + 2*r*n + (r^2 - e^2) = 0. */
static claim *linear_side(const magnitudes *m, size_t error, bool plus) {
    const polyinv_poly *r = m->radii[error], *one = polyinv_integer(m->arena, 1);
    const polyinv_poly *p =
        (plus ? polyinv_add : polyinv_sub)(m->arena, r, polyinv_symbol(m->arena, error));
    claim *side = knowledge_open(m->known, (polyinv_atom){p, POLYINV_GE});
    side->proof = argument_new(m->arena, NULL);
    argument_add(m->arena, side->proof, one, (claim *[]){side->negation, side->negation}, 2);
    argument_add(m->arena, side->proof, polyinv_add(m->arena, r, r), &side->negation, 1);
    argument_add(m->arena, side->proof, one, &m->squares[error], 1);
    return side;
}

/* The hypothesis that came from the guard of this error: the first with the term -e^2 alone. */
static size_t find_guard(const magnitudes *m, size_t error, polyinv_variable_set later) {
    for (size_t i = 0; i < m->known->count; i++) {
        polyinv_atom atom = m->known->hypotheses[i].claim->atom;
        if (atom.relation == POLYINV_GE && !(atom.poly->support & later) &&
            poly_degree_in(atom.poly, error) == 2 &&
            poly_is_zero(poly_coefficient_of(m->arena, atom.poly, error, 1)))
            return i;
    }
    return POLYINV_NONE;
}

void bound_rounding_errors(knowledge *known, const polyinv_edge *edge) {
    magnitudes m = {.known = known, .arena = known->place.arena};
    for (size_t e = 0; e < edge->variable_count && !known->contradiction; e++) {
        if (edge->variables[e].origin != POLYINV_ROUNDING)
            continue;
        size_t index = find_guard(&m, e, ~first_variables(e + 1));
        if (index == POLYINV_NONE)
            continue;
        intervals_find(&m.bounds, known, known->hypotheses, known->count);
        claim *bound = bound_error(&m, known->hypotheses[index].claim, e);
        if (!bound)
            continue;
        knowledge_forget(known, index);
        knowledge_learn(known, linear_side(&m, e, true), false);
        knowledge_learn(known, linear_side(&m, e, false), false);
    }
}
