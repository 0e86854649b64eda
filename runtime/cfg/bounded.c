/* The paper's bounded reals, as guards on every edge. */
#include "cfg/bounded.h"

#include <float.h>
#include <stdlib.h>

#include "algebra/poly.h"
#include "polyinv/cfg.h"

const polyinv_poly *bounded_constant(polyinv_arena *arena, double bound) {
    int decimals = 0;
    const char *text = polyinv_format(arena, "%.0e", bound);
    while (decimals < DBL_DECIMAL_DIG && strtod(text, NULL) != bound)
        text = polyinv_format(arena, "%.*e", ++decimals, bound);
    long digits = 0;
    for (; *text && *text != 'e'; text++)
        if (*text >= '0' && *text <= '9')
            digits = 10 * digits + (*text - '0');
    long exponent = (*text ? strtol(text + 1, NULL, 10) : 0) - decimals;
    const polyinv_poly *scale =
        polyinv_pow(arena, polyinv_integer(arena, 10), (unsigned)labs(exponent));
    return (exponent < 0 ? polyinv_div : polyinv_mul)(arena, polyinv_integer(arena, digits), scale);
}

/* A MODULAR variable is not the program's value, and a rounding error or a count of wraps is not a
 * value of the program at all. */
static bool holds_program_value(const polyinv_variable *variable) {
    return (variable->sort == POLYINV_REAL || variable->view != POLYINV_MODULAR) &&
           variable->origin != POLYINV_ROUNDING && variable->origin != POLYINV_WRAP;
}

static polyinv_variable_set bounded_variables(const polyinv_cfg *cfg, const polyinv_edge *edge) {
    const polyinv_location *source =
        edge->source == POLYINV_NONE ? NULL : &cfg->locations[edge->source];
    polyinv_variable_set set = 0;
    for (size_t i = 0; i < edge->variable_count; i++) {
        bool of_source = source && i < source->variable_count;
        const polyinv_variable *variable = of_source ? &source->variables[i] : &edge->variables[i];
        if (holds_program_value(variable) && (of_source || variable->name))
            set |= variable_bit(i);
    }
    return set;
}

/* The new guards come first, so that the failing test of a goal stays last. */
static void bound_edge(polyinv_arena *arena, polyinv_edge *edge, polyinv_variable_set bounded,
                       const polyinv_poly *c) {
    polyinv_edge old = *edge;
    edge->guards = NULL;
    edge->guard_count = 0;
    const polyinv_poly *ball = polyinv_integer(arena, 0);
    FOR_EACH_VARIABLE(i, bounded) {
        const polyinv_poly *x = polyinv_symbol(arena, i);
        polyinv_atom below = {polyinv_sub(arena, c, x), POLYINV_GE};
        polyinv_atom above = {polyinv_add(arena, c, x), POLYINV_GE};
        POLYINV_PUSH(arena, edge->guards, edge->guard_count, below);
        POLYINV_PUSH(arena, edge->guards, edge->guard_count, above);
        ball = polyinv_add(arena, ball, polyinv_mul(arena, below.poly, above.poly));
    }
    if (bounded)
        POLYINV_PUSH(arena, edge->guards, edge->guard_count, (polyinv_atom){ball, POLYINV_GE});
    for (size_t i = 0; i < old.guard_count; i++)
        POLYINV_PUSH(arena, edge->guards, edge->guard_count, old.guards[i]);
}

const polyinv_cfg *polyinv_bound_runs(polyinv_arena *arena, const polyinv_cfg *cfg, double bound) {
    if (!(bound > 0 && bound <= DBL_MAX))
        return cfg;
    const polyinv_poly *c = bounded_constant(arena, bound);
    polyinv_cfg *result = polyinv_duplicate(arena, cfg, 1, sizeof *cfg);
    result->idealisations |= POLYINV_BOUNDED_RUNS;
    result->edges = NULL;
    result->edge_count = 0;
    for (size_t i = 0; i < cfg->edge_count; i++) {
        polyinv_edge edge = cfg->edges[i];
        bound_edge(arena, &edge, bounded_variables(cfg, &edge), c);
        POLYINV_PUSH(arena, result->edges, result->edge_count, edge);
    }
    return result;
}
