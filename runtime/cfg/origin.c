#include "cfg/origin.h"

polyinv_variable_set edge_variables_of(const polyinv_edge *edge, polyinv_origin origin) {
    polyinv_variable_set set = 0;
    for (size_t i = 0; i < edge->variable_count; i++)
        if (edge->variables[i].origin == origin)
            set |= variable_bit(i);
    return set;
}

const polyinv_poly *edge_idealise(polyinv_arena *arena, const polyinv_edge *edge,
                                  const polyinv_poly *p) {
    polyinv_variable_set noise =
        edge_variables_of(edge, POLYINV_WRAP) | edge_variables_of(edge, POLYINV_ROUNDING);
    if (!p || !(p->support & noise))
        return p;
    const polyinv_poly *zero = polyinv_integer(arena, 0), *values[POLYINV_MAX_VARIABLES];
    FOR_EACH_VARIABLE(i, noise) {
        values[i] = zero;
    }
    return poly_replace(arena, p, values, noise);
}
