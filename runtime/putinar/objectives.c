/* The two uses of an objective: the tightest bound on an expression, and the user's templates. */
#include <math.h>

#include "putinar/basis.h"
#include "putinar/ladder.h"
#include "putinar/optimum.h"
#include "putinar/rate.h"
#include "putinar/rational.h"
#include "putinar/share.h"

/* Each search may take this fraction of the function's budget. */
enum { BOUND_SHARES = 12, GIVEN_SHARES = 2 };

/* Most expressions that no number bounds show it on the first few rungs. */
enum { RUNGS_FOR_A_NUMBER = 4, MOST_BOUND_MONOMIALS = 60 };

typedef struct {
    polyinv_arena *arena;
    const template_problem *problem;
    const polyinv_options *options;
    size_t location; /* of the bound, or POLYINV_NONE for the user's templates */
    bool upper, numeric;
} objective_request;

/* U - x0 >= 0, or U + x0 >= 0 for a lower bound, in units of x0. Returns the unit of each of the
 * coefficients of U. */
static const long *add_bound(polyinv_arena *arena, template_set *set, objective_request r,
                             unsigned degree) {
    const scaling *scale = &set->scales[r.location];
    const polyinv_poly *x = polyinv_mul(arena, polyinv_symbol(arena, 0),
                                        polyinv_power_of_two(arena, -scale->exponents[0]));
    template_atom atom = {
        .relation = POLYINV_GE, .known = r.upper ? polyinv_neg(arena, x) : x, .given = true};
    monomial_table table = {.arena = arena};
    basis_add_all(&table, r.problem->template_variables[r.location] & ~variable_bit(0),
                  r.numeric ? 0 : degree, MOST_BOUND_MONOMIALS);
    long *units = POLYINV_NEW(arena, long, table.count);
    for (size_t i = 0; i < table.count; i++) {
        template_add_monomial(arena, set, &atom, scale, &table.monomials[i]);
        units[i] = scale->exponents[0] - scaling_of_monomial(scale, &table.monomials[i]);
    }
    location_template *here = &set->locations[r.location];
    POLYINV_PUSH(arena, here->conjuncts, here->count, atom);
    return units;
}

/* A polynomial is tight if it is low on the samples. Each counts alike, however far out it is. */
static template_objective objective_of_bound(polyinv_arena *arena, const template_set *set,
                                             size_t location) {
    const template_atom *atom = set->locations[location].conjuncts;
    const polyinv_states *samples = set->problem->samples ? &set->problem->samples[location] : NULL;
    size_t width = set->problem->cfg->locations[location].variable_count;
    size_t count = samples && atom->part_count > 1 ? samples->count : 0;
    double *weights = POLYINV_NEW(arena, double, set->unknown_count);
    double *values = POLYINV_NEW(arena, double, atom->part_count);
    for (size_t row = 0; row < count; row++) {
        double size = 0;
        for (size_t i = 0; i < atom->part_count; i++) {
            values[i] = poly_approximate(atom->parts[i].poly, samples->values + row * width);
            size = fmax(size, fabs(values[i]));
        }
        for (size_t i = 0; isfinite(size) && i < atom->part_count; i++)
            weights[i] += values[i] / size / (double)count;
    }
    for (size_t i = 0; count == 0 && i < atom->part_count; i++)
        weights[i] = 1;
    return (template_objective){.linear = weights};
}

static template_objective objective_of_user(polyinv_arena *arena, const polyinv_poly *p,
                                            size_t count) {
    if (!p || p->degree == 0)
        return (template_objective){0};
    double *linear = POLYINV_NEW(arena, double, count);
    double *quadratic = p->degree > 1 ? POLYINV_NEW(arena, double, count *count) : NULL;
    fmpq *coefficient = arena_rationals(arena, 1);
    long normal = scaling_of_poly(&(scaling){0}, poly_without_constant(arena, p));
    for (size_t term = 0; term < poly_length(p); term++) {
        monomial m;
        poly_term_monomial(&m, p, term);
        poly_term_coefficient(coefficient, p, term);
        rational_shift(coefficient, coefficient, -normal);
        polyinv_variable_set support = monomial_support(&m);
        if (!support)
            continue;
        size_t first = (size_t)__builtin_ctzll(support);
        size_t second = POLYINV_MAX_VARIABLES - 1 - (size_t)__builtin_clzll(support);
        if (quadratic && monomial_degree(&m) == 2) {
            quadratic[first * count + second] += fmpq_get_d(coefficient) / 2;
            quadratic[second * count + first] += fmpq_get_d(coefficient) / 2;
        } else {
            linear[first] = fmpq_get_d(coefficient);
        }
    }
    return (template_objective){.linear = linear, .quadratic = quadratic};
}

/* Only equalities before them can carry these. */
static bool has_only_equalities(const template_set *set) {
    for (size_t location = 0; location < set->problem->cfg->location_count; location++)
        for (size_t i = 0; i < set->locations[location].count; i++)
            if (set->locations[location].conjuncts[i].relation != POLYINV_EQ)
                return false;
    return true;
}

static template_solution attempt(objective_request r, rung size, work_budget *budget) {
    polyinv_arena *scratch = polyinv_arena_new();
    bool bounding = r.location != POLYINV_NONE;
    encoding e = {.templates = templates_empty(scratch, r.problem, size.shape.rescaled),
                  .effort = size.effort};
    const long *units = bounding ? add_bound(scratch, &e.templates, r, size.shape.degree) : NULL;
    if (!bounding)
        templates_add_given(scratch, &e.templates);
    optimum_task task = {.e = &e,
                         .given_count = e.templates.unknown_count,
                         .units = units,
                         .convex = r.options->engine != POLYINV_ENGINE_QCLP,
                         .qclp = r.options->engine == POLYINV_ENGINE_QCLP ||
                                 (r.options->engine == POLYINV_ENGINE_AUTO &&
                                  (!bounding || guess_rate(r.problem) > 0)),
                         .both = !bounding};
    if (has_only_equalities(&e.templates))
        size.shape.relation = POLYINV_EQ;
    templates_fill(scratch, &e.templates, size.shape);
    task.objective =
        bounding ? objective_of_bound(scratch, &e.templates, r.location)
                 : objective_of_user(scratch, r.problem->cfg->objective, e.templates.unknown_count);
    template_solution solution = {0};
    if (encode(&e, scratch, budget))
        solution = minimize(r.arena, task, budget);
    polyinv_arena_free(scratch);
    return solution;
}

static template_solution climb(objective_request r, int64_t shares, work_budget *whole) {
    work_budget budget = share_take(whole, r.options->budget / shares);
    polyinv_arena *scratch = polyinv_arena_new();
    ladder steps =
        ladder_for(scratch, r.problem, r.options, r.options->engine != POLYINV_ENGINE_QCLP);
    size_t count = r.numeric ? FLINT_MIN(steps.count, (size_t)RUNGS_FOR_A_NUMBER) : steps.count;
    template_solution solution = {0};
    for (size_t i = 0; !solution.certificate && i < count && budget_remains(&budget); i++)
        solution = attempt(r, steps.rungs[i], &budget);
    polyinv_arena_free(scratch);
    share_return(whole, &budget);
    return solution.certificate ? solution : (template_solution){0};
}

polyinv_certificate *putinar_bound(polyinv_arena *arena, const template_problem *problem,
                                   size_t location, bool upper, const polyinv_options *options,
                                   work_budget *budget) {
    objective_request r = {arena, problem, options, location, upper, true};
    polyinv_certificate *certificate = climb(r, BOUND_SHARES, budget).certificate;
    r.numeric = false;
    if (!certificate && (problem->template_variables[location] & ~variable_bit(0)))
        certificate = climb(r, BOUND_SHARES, budget).certificate;
    return certificate;
}

template_solution putinar_complete(polyinv_arena *arena, const template_problem *problem,
                                   const polyinv_options *options, work_budget *budget) {
    return climb((objective_request){arena, problem, options, POLYINV_NONE, false, false},
                 GIVEN_SHARES, budget);
}
