/* Projects an invariant onto two variables. The result may be larger than the exact projection,
 * since a fact is dropped where no rule below applies, but it is never smaller. */
#include "algebra/poly.h"
#include "report/plot.h"

enum { MOST_ATOMS = 48, MOST_AXES_TRIED = 10 };

static void keep(polyinv_arena *arena, shadow *into, const polyinv_poly *p,
                 polyinv_relation relation) {
    p = polyinv_primitive(arena, p);
    if (!p || p->degree == 0 || into->count == MOST_ATOMS)
        return;
    for (size_t i = 0; i < into->count; i++)
        if (into->atoms[i].relation == relation && polyinv_equal(into->atoms[i].poly, p))
            return;
    POLYINV_PUSH(arena, into->atoms, into->count, (polyinv_atom){p, relation});
}

/* The coefficient of v^degree in p, if that is p's degree in v and it is a constant. */
static const polyinv_poly *leading_constant(polyinv_arena *arena, const polyinv_poly *p, size_t v,
                                            unsigned degree) {
    if (poly_degree_in(p, v) != degree)
        return NULL;
    const polyinv_poly *coefficient = poly_coefficient_of(arena, p, v, degree);
    return coefficient->degree == 0 ? coefficient : NULL;
}

/* The value of v at which p is zero, or NULL if p is not linear in v with a constant slope. */
static const polyinv_poly *root_in(polyinv_arena *arena, const polyinv_poly *p, size_t v) {
    const polyinv_poly *slope = leading_constant(arena, p, v, 1);
    return polyinv_div(arena, polyinv_neg(arena, poly_coefficient_of(arena, p, v, 0)), slope);
}

/* a*v^2 + b*v + c with a < 0 is at most c - b^2/(4*a). NULL if p is not of that form. */
static const polyinv_poly *peak_in(polyinv_arena *arena, const polyinv_poly *p, size_t v) {
    const polyinv_poly *a = leading_constant(arena, p, v, 2);
    if (!a || polyinv_sign(a) > 0)
        return NULL;
    const polyinv_poly *square = polyinv_pow(arena, poly_coefficient_of(arena, p, v, 1), 2);
    return polyinv_sub(
        arena, poly_coefficient_of(arena, p, v, 0),
        polyinv_div(arena, square, polyinv_mul(arena, polyinv_integer(arena, 4), a)));
}

static int slope_sign(polyinv_arena *arena, polyinv_atom atom, size_t v) {
    const polyinv_poly *slope = leading_constant(arena, atom.poly, v, 1);
    return slope ? polyinv_sign(slope) : 0;
}

/* Fourier and Motzkin's step: each lower bound on v is at most each upper bound. */
static void pair_bounds(polyinv_arena *arena, shadow *into, const shadow *from, size_t v) {
    for (size_t i = 0; i < from->count; i++) {
        if (slope_sign(arena, from->atoms[i], v) <= 0)
            continue;
        const polyinv_poly *lower = root_in(arena, from->atoms[i].poly, v);
        for (size_t j = 0; j < from->count && into->count < MOST_ATOMS; j++)
            if (slope_sign(arena, from->atoms[j], v) < 0)
                keep(arena, into, polyinv_sub(arena, root_in(arena, from->atoms[j].poly, v), lower),
                     POLYINV_GE);
    }
}

static shadow eliminate(polyinv_arena *arena, const shadow *from, size_t v) {
    const polyinv_poly *value = NULL;
    for (size_t i = 0; !value && i < from->count; i++)
        if (from->atoms[i].relation == POLYINV_EQ)
            value = root_in(arena, from->atoms[i].poly, v);
    shadow into = {.axes = {from->axes[0], from->axes[1]}};
    for (size_t i = 0; i < from->count; i++) {
        polyinv_atom atom = from->atoms[i];
        if (!(atom.poly->support & variable_bit(v)))
            keep(arena, &into, atom.poly, atom.relation);
        else if (value)
            keep(arena, &into, poly_replace_one(arena, atom.poly, v, value), atom.relation);
        else
            keep(arena, &into, peak_in(arena, atom.poly, v), POLYINV_GE);
    }
    if (!value)
        pair_bounds(arena, &into, from, v);
    return into;
}

static shadow project(polyinv_arena *arena, shadow all, size_t variable_count, size_t x, size_t y) {
    all.axes[0] = x;
    all.axes[1] = y;
    for (size_t v = variable_count; v-- > 0;)
        if (v != x && v != y)
            all = eliminate(arena, &all, v);
    return all;
}

/* A curved boundary says most, then a curve, then a relation, then a bound on one variable. */
static unsigned interest(polyinv_atom atom) {
    if (variable_set_size(atom.poly->support) < 2)
        return 1;
    if (atom.poly->degree < 2)
        return 2;
    return atom.relation == POLYINV_EQ ? 3 : 4;
}

/* Among equally curved shadows, one in which a reported fact appears as it is written wins. */
static unsigned score(const shadow *candidate, const polyinv_invariant *invariant) {
    polyinv_variable_set axes = variable_bit(candidate->axes[0]) | variable_bit(candidate->axes[1]);
    unsigned best = 0, written = 0;
    for (size_t i = 0; i < candidate->count; i++)
        if (interest(candidate->atoms[i]) > best)
            best = interest(candidate->atoms[i]);
    for (size_t i = 0; i < invariant->count; i++) {
        const polyinv_fact *fact = &invariant->facts[i];
        if (fact->notable && fact->atom.poly->support == axes && interest(fact->atom) > written)
            written = interest(fact->atom);
    }
    return best ? 8 * best + written : 0;
}

shadow shadow_choose(polyinv_arena *arena, const polyinv_location *location,
                     const polyinv_invariant *invariant) {
    shadow all = {0}, best = {0};
    polyinv_variable_set reported = 0;
    for (size_t i = 0; i < invariant->count; i++) {
        polyinv_atom atom = invariant->facts[i].atom;
        if (atom.relation != POLYINV_NE)
            keep(arena, &all, atom.poly, atom.relation == POLYINV_EQ ? POLYINV_EQ : POLYINV_GE);
        if (invariant->facts[i].notable)
            reported |= atom.poly->support;
    }
    size_t axes[MOST_AXES_TRIED], axis_count = 0;
    FOR_EACH_VARIABLE(v, reported) {
        const polyinv_variable *variable = &location->variables[v];
        if (variable->name && variable->view != POLYINV_MODULAR && axis_count < MOST_AXES_TRIED)
            axes[axis_count++] = v;
    }
    for (size_t i = 0; i < axis_count; i++)
        for (size_t j = i + 1; j < axis_count; j++) {
            shadow candidate = project(arena, all, location->variable_count, axes[i], axes[j]);
            if (score(&candidate, invariant) > score(&best, invariant))
                best = candidate;
        }
    return best;
}
