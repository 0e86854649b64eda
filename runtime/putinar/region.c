/* Regions: a nonlinear step is stable only near its rest point, so its proof must know that the
 * state is there. */
#include <math.h>

#include "putinar/basis.h"
#include "putinar/rational.h"
#include "putinar/template.h"

/* The monomials of the updates that take the location's state to another template. */
static monomial_table step_monomials(polyinv_arena *arena, const template_problem *problem,
                                     size_t location) {
    const polyinv_cfg *cfg = problem->cfg;
    monomial_table terms = {.arena = arena};
    for (const polyinv_edge *edge = cfg->edges; edge < cfg->edges + cfg->edge_count; edge++) {
        if (edge->source != location || edge->target == POLYINV_NONE)
            continue;
        FOR_EACH_VARIABLE(i, problem->template_variables[edge->target]) {
            basis_add_terms(&terms, edge->update[i], NULL);
        }
    }
    return terms;
}

polyinv_variable_set nonlinear_state_of(polyinv_arena *arena, const template_problem *problem,
                                        size_t location) {
    monomial_table terms = step_monomials(arena, problem, location);
    return basis_nonlinear_variables(&terms) & problem->template_variables[location];
}

typedef struct {
    double low, high;
} span;

static span span_of_samples(const template_problem *problem, size_t location, size_t variable) {
    size_t width = problem->cfg->locations[location].variable_count;
    span seen = {INFINITY, -INFINITY};
    for (size_t row = 0; problem->samples && row < problem->samples[location].count; row++) {
        double value = problem->samples[location].values[row * width + variable];
        seen = (span){fmin(seen.low, value), fmax(seen.high, value)};
    }
    return seen;
}

/* Narrows `allowed` by a failing test a*x + b >= 0, whose other terms, such as the small step of
 * an update, are left out. */
static void narrow_by_test(polyinv_arena *arena, span *allowed, const polyinv_poly *test,
                           const scaling *scale, size_t variable) {
    if (poly_degree_in(test, variable) != 1 || scaling_is_loose(scale, test))
        return;
    fmpq *numbers = arena_rationals(arena, 2);
    const polyinv_poly *slope = poly_coefficient_of(arena, test, variable, 1);
    poly_constant_term(numbers, slope);
    poly_constant_term(numbers + 1, test);
    const polyinv_poly *varying = polyinv_sub(arena, test, poly_constant(arena, numbers + 1));
    double a = fmpq_get_d(numbers);
    if (slope->degree > 0 || !varying ||
        scaling_of_poly(scale, varying) >
            scaling_of_poly(scale, slope) + scale->exponents[variable])
        return;
    double edge = -fmpq_get_d(numbers + 1) / a;
    if (a > 0)
        allowed->high = fmin(allowed->high, edge);
    else
        allowed->low = fmax(allowed->low, edge);
}

static const polyinv_atom *failing_test(const polyinv_edge *edge, size_t location) {
    bool tests = edge->source == location && edge->goal != POLYINV_NONE && edge->guard_count > 0;
    return tests ? &edge->guards[edge->guard_count - 1] : NULL;
}

/* A side that no goal gives mirrors the other about the middle of the samples. */
static span span_of_goals(polyinv_arena *arena, const template_set *set, size_t location,
                          size_t variable) {
    const polyinv_cfg *cfg = set->problem->cfg;
    span allowed = {-INFINITY, INFINITY};
    for (const polyinv_edge *edge = cfg->edges; edge < cfg->edges + cfg->edge_count; edge++) {
        const polyinv_atom *test = failing_test(edge, location);
        if (test && (test->relation == POLYINV_GE || test->relation == POLYINV_GT))
            narrow_by_test(arena, &allowed, test->poly, &set->scales[location], variable);
    }
    span seen = span_of_samples(set->problem, location, variable);
    double twice_middle = seen.low > 0 || seen.high < 0 ? seen.low + seen.high : 0;
    if (!isfinite(twice_middle))
        twice_middle = 0;
    if (!isfinite(allowed.low))
        allowed.low = twice_middle - allowed.high;
    if (!isfinite(allowed.high))
        allowed.high = twice_middle - allowed.low;
    return allowed;
}

static span widened(span seen, double factor) {
    double middle = (seen.low + seen.high) / 2;
    return (span){middle + factor * (seen.low - middle), middle + factor * (seen.high - middle)};
}

/* (x - low)*(high - x) >= 0. */
static void add_span(polyinv_arena *arena, location_template *here, size_t variable, span range) {
    double width = range.high - range.low;
    if (!isfinite(width) || width <= 0)
        return;
    fmpq *ends = arena_rationals(arena, 2);
    rational_simplest(ends, range.low, width / 256);
    rational_simplest(ends + 1, range.high, width / 256);
    const polyinv_poly *x = polyinv_symbol(arena, variable);
    polyinv_atom inside = {polyinv_mul(arena, polyinv_sub(arena, x, poly_constant(arena, ends)),
                                       polyinv_sub(arena, poly_constant(arena, ends + 1), x)),
                           POLYINV_GE};
    POLYINV_PUSH(arena, here->region, here->region_count, inside);
}

/* A nonlinear goal over the state itself is a region as it stands. Returns the variables used. */
static polyinv_variable_set add_goals(polyinv_arena *arena, template_set *set, size_t location) {
    const polyinv_cfg *cfg = set->problem->cfg;
    location_template *here = &set->locations[location];
    polyinv_variable_set state = first_variables(cfg->locations[location].variable_count);
    polyinv_variable_set used = 0;
    for (const polyinv_edge *edge = cfg->edges; edge < cfg->edges + cfg->edge_count; edge++) {
        const polyinv_atom *test = failing_test(edge, location);
        if (!test || test->poly->degree != 2 || (test->poly->support & ~state) ||
            test->relation == POLYINV_EQ || test->relation == POLYINV_NE)
            continue;
        POLYINV_PUSH(arena, here->region, here->region_count,
                     (polyinv_atom){polyinv_neg(arena, test->poly), POLYINV_GE});
        used |= test->poly->support;
    }
    return used;
}

/* The variables of which a step takes a power. Bounding them leaves it linear in the others. */
static polyinv_variable_set powered_state(polyinv_arena *arena, const template_problem *problem,
                                          size_t location) {
    monomial_table terms = step_monomials(arena, problem, location);
    polyinv_variable_set powered = 0;
    for (size_t k = 0; k < terms.count; k++) {
        FOR_EACH_VARIABLE(i, problem->template_variables[location]) {
            powered |= terms.monomials[k].exponents[i] > 1 ? variable_bit(i) : 0;
        }
    }
    return powered;
}

void template_set_region(polyinv_arena *arena, template_set *set, size_t location,
                         region_kind kind) {
    polyinv_variable_set state = nonlinear_state_of(arena, set->problem, location);
    if (kind == NO_REGION || !state || !location_is_continuous(set->problem->cfg, location))
        return;
    if (kind == GOAL_REGION) {
        polyinv_variable_set powered = powered_state(arena, set->problem, location);
        state = (powered ? powered : state) & ~add_goals(arena, set, location);
    }
    FOR_EACH_VARIABLE(i, state) {
        span range =
            widened(span_of_samples(set->problem, location, i), kind == NEAR_SAMPLES ? 1.6 : 2.5);
        span allowed = span_of_goals(arena, set, location, i);
        /* A goal that is far beyond the samples asks the step to be stable where it need not be. */
        bool near = !(allowed.high - allowed.low > 4 * fabs(range.high - range.low));
        if (kind == GOAL_REGION && isfinite(allowed.low) && allowed.low < allowed.high && near)
            range = allowed;
        add_span(arena, &set->locations[location], i, range);
    }
}
