#include "language/path.h"

#include <string.h>

/* Other paths may share the array, so it is never extended in place. */
static void *extended(polyinv_arena *arena, const void *array, size_t *count, const void *item,
                      size_t size) {
    char *copy = polyinv_allocate(arena, *count + 1, size);
    if (*count > 0)
        memcpy(copy, array, *count * size);
    memcpy(copy + (*count)++ * size, item, size);
    return copy;
}

symbolic_path path_from(polyinv_arena *arena, const polyinv_cfg *cfg, size_t location,
                        polyinv_variable_set variables) {
    symbolic_path path = {.edge = {.source = location,
                                   .variable_count = cfg->locations[location].variable_count,
                                   .variables = cfg->locations[location].variables,
                                   .target = POLYINV_NONE,
                                   .goal = POLYINV_NONE}};
    size_t count = 0;
    FOR_EACH_VARIABLE(i, variables) {
        path.values[i] = polyinv_symbol(arena, count++);
    }
    return path;
}

const polyinv_poly *path_value(polyinv_arena *arena, const symbolic_path *path,
                               const polyinv_poly *p) {
    return polyinv_substitute(arena, p, path->values, POLYINV_MAX_VARIABLES);
}

const polyinv_poly *path_add_variable(polyinv_arena *arena, symbolic_path *path,
                                      polyinv_variable variable) {
    polyinv_edge *edge = &path->edge;
    edge->variables =
        extended(arena, edge->variables, &edge->variable_count, &variable, sizeof variable);
    return polyinv_symbol(arena, edge->variable_count - 1);
}

void path_add_call(polyinv_arena *arena, symbolic_path *path, polyinv_premise call) {
    path->edge.calls =
        extended(arena, path->edge.calls, &path->edge.call_count, &call, sizeof call);
}

static bool constant_holds(polyinv_atom atom) {
    int sign = polyinv_sign(atom.poly);
    return (sign == 0 && (atom.relation == POLYINV_EQ || atom.relation == POLYINV_GE)) ||
           (sign > 0 && atom.relation != POLYINV_EQ) || (sign < 0 && atom.relation == POLYINV_NE);
}

static polyinv_variable_set integers_of(const symbolic_path *path) {
    return polyinv_integers(path->edge.variables, path->edge.variable_count);
}

/* Between integers, p > 0 is p - 1 >= 0. */
static polyinv_atom tightened(polyinv_arena *arena, const symbolic_path *path, polyinv_atom atom) {
    if (atom.relation != POLYINV_GT || atom.poly->support & ~integers_of(path))
        return atom;
    const polyinv_poly *less = polyinv_add_integer(arena, polyinv_primitive(arena, atom.poly), -1);
    return less ? (polyinv_atom){less, POLYINV_GE} : atom;
}

/* The paper's grammar writes an equality as two inequalities, but the search can do more with it.
 */
static bool completes_equality(polyinv_arena *arena, polyinv_edge *edge, polyinv_atom guard) {
    for (size_t i = 0; guard.relation == POLYINV_GE && i < edge->guard_count; i++) {
        polyinv_atom old = edge->guards[i];
        if (old.relation != POLYINV_GE || old.poly->support != guard.poly->support ||
            !polyinv_equal(old.poly, polyinv_neg(arena, guard.poly)))
            continue;
        edge->guards = polyinv_duplicate(arena, edge->guards, edge->guard_count, sizeof guard);
        edge->guards[i].relation = POLYINV_EQ;
        return true;
    }
    return false;
}

bool path_add_guard(polyinv_arena *arena, symbolic_path *path, polyinv_atom guard) {
    if (guard.poly->degree == 0)
        return constant_holds(guard);
    guard = tightened(arena, path, guard);
    polyinv_edge *edge = &path->edge;
    for (size_t i = 0; i < edge->guard_count; i++)
        if (edge->guards[i].relation == guard.relation &&
            polyinv_equal(edge->guards[i].poly, guard.poly))
            return true;
    if (!completes_equality(arena, edge, guard))
        edge->guards = extended(arena, edge->guards, &edge->guard_count, &guard, sizeof guard);
    return true;
}

const polyinv_poly *path_floor(polyinv_arena *arena, symbolic_path *path,
                               const polyinv_poly *value) {
    if (is_integer_valued(value, integers_of(path)))
        return value;
    fmpq *number = arena_rationals(arena, 1);
    if (value->degree == 0) {
        poly_constant_term(number, value);
        fmpz_fdiv_q(fmpq_numref(number), fmpq_numref(number), fmpq_denref(number));
        fmpz_one(fmpq_denref(number));
        return poly_constant(arena, number);
    }
    fmpz_set(fmpq_numref(number), fmpq_denref(value->flint->content));
    const polyinv_poly *denominator = poly_constant(arena, number);
    const polyinv_poly *numerator = polyinv_mul(arena, value, denominator);
    const polyinv_poly *floor = path_add_variable(arena, path,
                                                  (polyinv_variable){.sort = POLYINV_INTEGER,
                                                                     .origin = POLYINV_FLOOR,
                                                                     .numerator = numerator,
                                                                     .denominator = denominator});
    const polyinv_poly *rest =
        polyinv_sub(arena, numerator, polyinv_mul(arena, denominator, floor));
    const polyinv_poly *gap = polyinv_sub(arena, denominator, rest);
    if (!gap)
        return NULL;
    path_add_guard(arena, path, (polyinv_atom){rest, POLYINV_GE});
    path_add_guard(arena, path, (polyinv_atom){gap, POLYINV_GT});
    return floor;
}
