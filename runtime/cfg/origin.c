#include "cfg/origin.h"

polyinv_variable_set edge_variables_of(const polyinv_edge *edge, polyinv_origin origin) {
    polyinv_variable_set set = 0;
    for (size_t i = 0; i < edge->variable_count; i++)
        if (edge->variables[i].origin == origin)
            set |= variable_bit(i);
    return set;
}

/* Whether the guard is numerator - denominator*k >= c, for a c in the top quarter of the range. */
static bool asks_for_top(polyinv_arena *arena, const polyinv_variable *wrap, size_t variable,
                         const polyinv_poly *guard) {
    if (guard->support != (wrap->numerator->support | variable_bit(variable)) ||
        !guard->has_constant_term || polyinv_sign(guard) != polyinv_sign(wrap->numerator))
        return false;
    const polyinv_poly *read =
        polyinv_sub(arena, wrap->numerator,
                    polyinv_mul(arena, wrap->denominator, polyinv_symbol(arena, variable)));
    const polyinv_poly *share =
        polyinv_div(arena, polyinv_sub(arena, read, guard), wrap->denominator);
    return share && share->degree == 0 && fmpq_get_d(share->flint->content) > 0.75;
}

const polyinv_poly *edge_likely_wrap(polyinv_arena *arena, const polyinv_edge *edge,
                                     size_t variable) {
    const polyinv_variable *wrap = &edge->variables[variable];
    fmpq *offset = arena_rationals(arena, 1);
    poly_constant_term(offset, wrap->numerator);
    bool may_be_negative = wrap->numerator->degree == 1 && fmpq_sgn(offset) <= 0;
    for (size_t i = 0; may_be_negative && i < edge->guard_count; i++)
        if (asks_for_top(arena, wrap, variable, edge->guards[i].poly))
            return polyinv_integer(arena, -1);
    return polyinv_integer(arena, 0);
}

const polyinv_poly *edge_idealise(polyinv_arena *arena, const polyinv_edge *edge,
                                  const polyinv_poly *p) {
    const polyinv_poly *values[POLYINV_MAX_VARIABLES];
    polyinv_variable_set noise = 0;
    FOR_EACH_VARIABLE(i, p ? p->support : 0) {
        polyinv_origin origin = edge->variables[i].origin;
        if (origin != POLYINV_WRAP && origin != POLYINV_ROUNDING)
            continue;
        values[i] =
            origin == POLYINV_WRAP ? edge_likely_wrap(arena, edge, i) : polyinv_integer(arena, 0);
        noise |= variable_bit(i);
    }
    return poly_replace(arena, p, values, noise);
}
