/* The minimum lies on the boundary, where nothing can be rounded. So its unknowns are pinned to
 * simple fractions at or just inside it, and the others are solved for again. */
#include "putinar/optimum.h"

#include <math.h>

#include "putinar/nonconvex.h"
#include "putinar/rate.h"
#include "putinar/rational.h"
#include "putinar/share.h"

/* The value of lambdas that admit no solution. It is finite, so that the search goes on past it. */
static const double WORST = 1e30;

typedef struct {
    polyinv_arena *scratch;
    optimum_task task;
    work_budget *budget;
    /* The best lambdas so far, and what they give: */
    double value;
    polyinv_method method;
    const fmpq *lambdas;
    double *best, *inner; /* the given unknowns at the minimum, and well inside */
    bool *dependent;      /* for each: the others' values decide its own */
} optimizer;

static bool has_objective(const optimizer *o) {
    return o->task.objective.linear || o->task.objective.quadratic;
}

static double value_at(const optimizer *o, const double *unknowns) {
    template_objective objective = o->task.objective;
    size_t count = o->task.e->templates.unknown_count;
    double sum = 0;
    for (size_t i = 0; i < o->task.given_count; i++) {
        sum += objective.linear ? objective.linear[i] * unknowns[i] : 0;
        for (size_t j = 0; objective.quadratic && j < o->task.given_count; j++)
            sum += objective.quadratic[i * count + j] * unknowns[i] * unknowns[j];
    }
    return sum;
}

static bool is_in_objective(const optimizer *o, size_t unknown) {
    template_objective objective = o->task.objective;
    size_t count = o->task.e->templates.unknown_count;
    for (size_t j = 0; objective.quadratic && j < count; j++)
        if (objective.quadratic[unknown * count + j] != 0)
            return true;
    return objective.linear && objective.linear[unknown] != 0;
}

static bool is_dependent(const optimizer *o, const affine_space *space, size_t unknown) {
    const linear_form *form = &space->forms[unknown];
    for (size_t i = 0; i < form->count; i++) {
        size_t other = form->unknowns[i];
        if (other != space->one && (other >= o->task.given_count || !is_in_objective(o, other)))
            return false;
    }
    return space->solved[unknown];
}

/* Returns the minimum for these lambdas, and keeps them if it is the best so far. */
static double try_lambdas(optimizer *o, const fmpq *lambdas, polyinv_method method) {
    polyinv_arena *scratch = polyinv_arena_new();
    convex_result found = convex_solve(scratch, &o->task.e->system, lambdas, false, o->budget);
    double margin = 0;
    const double *point = found.unknowns && has_objective(o)
                              ? convex_minimize(&found.face, o->task.objective, &margin)
                              : NULL;
    double value = found.unknowns && !has_objective(o) ? 0 : WORST;
    if (point && margin > -1e-4)
        value = value_at(o, point);
    if (value < o->value - 1e-6 * (1 + fabs(value))) {
        o->value = value;
        o->method = method;
        o->lambdas = lambdas;
        for (size_t i = 0; i < o->task.given_count; i++) {
            o->inner[i] = fmpq_get_d(found.unknowns + i);
            o->best[i] = point ? point[i] : o->inner[i];
            o->dependent[i] = is_dependent(o, &found.face.space, i);
        }
    }
    polyinv_arena_free(scratch);
    return value;
}

static rate_verdict test_rate(void *context, const fmpq_t rate) {
    optimizer *o = context;
    const quadratic_system *system = &o->task.e->system;
    double value =
        try_lambdas(o, system_guess_lambdas(o->scratch, system, rate), POLYINV_BY_CONVEX);
    bool settled = !system_has_role(system, ROLE_CYCLIC) || (o->lambdas && !has_objective(o));
    return (rate_verdict){-value, settled || !budget_remains(o->budget)};
}

/* Ipopt tends to let a lambda off the cycles sink, which cuts its template off: a local minimum.
 * Most of them can be 1 at no loss, since a template can be scaled, so the first run holds them. */
static void run_ipopt(optimizer *o) {
    static const double tolerances[] = {5e-2, 1e-3};
    const encoding *e = o->task.e;
    bool forward = system_has_role(&e->system, ROLE_FORWARD);
    for (unsigned run = 0; run < 2 && (run == 0 || !o->lambdas || (forward && o->task.both));
         run++) {
        nonconvex_start start = {.seed = forward ? 0 : run,
                                 .rate = starting_rate(e),
                                 .holds_forward = run == 0,
                                 .objective = o->task.objective};
        nonconvex_result found =
            nonconvex_solve(o->scratch, &e->system, &e->templates, start, o->budget);
        for (size_t i = 0; found.residual < 1 && i < sizeof tolerances / sizeof *tolerances; i++)
            try_lambdas(o, round_lambdas(o->scratch, &e->system, found.lambdas, tolerances[i]),
                        POLYINV_BY_QCLP);
    }
}

/* A point to pin: how far it is from the minimum towards the inside, and how coarsely it is
 * rounded. Both are relative to the size of the unknowns. */
typedef struct {
    double retreat, tolerance;
} pin_recipe;

/* Returns false if rounding gave away more of the objective than the recipe means to. */
static bool pin_objective(quadratic_system *system, const optimizer *o, pin_recipe recipe) {
    size_t count = o->task.given_count;
    double size = 1e-2;
    double distance = 1e-9;
    for (size_t i = 0; i < count; i++) {
        size = is_in_objective(o, i) ? fmax(size, fabs(o->best[i])) : size;
        distance =
            is_in_objective(o, i) ? fmax(distance, fabs(o->inner[i] - o->best[i])) : distance;
    }
    double step = fmin(1, recipe.retreat * size / distance);
    double *pinned = polyinv_duplicate(o->scratch, o->best, count, sizeof *pinned);
    fmpq *values = arena_rationals(o->scratch, count);
    for (size_t i = 0; i < count; i++) {
        if (!is_in_objective(o, i))
            continue;
        int unit = o->task.units ? (int)o->task.units[i] : 0;
        rational_simplest(values + i, ldexp(o->best[i] + step * (o->inner[i] - o->best[i]), unit),
                          ldexp(recipe.tolerance * size, unit));
        rational_shift(values + i, values + i, -unit);
        pinned[i] = fmpq_get_d(values + i);
        if (!o->dependent[i])
            system_pin(o->scratch, system, i, values + i);
    }
    return recipe.retreat > 0 || value_at(o, pinned) <= o->value + 1e-4 * (size + fabs(o->value));
}

/* Pins each given unknown that is still free to a short number, where one will do. */
static void pin_the_rest(const optimizer *o, encoding *e, convex_result *found) {
    for (size_t i = 0; i < o->task.given_count; i++) {
        double value = fmpq_get_d(found->unknowns + i);
        if (is_in_objective(o, i) || value == 0 || found->face.space.forms[i].count == 0)
            continue;
        double unit = pow(10, floor(log10(fabs(value))));
        const double guesses[] = {copysign(1, value), round(value / unit) * unit};
        for (size_t k = 0; k < sizeof guesses / sizeof *guesses; k++) {
            quadratic_system *system = polyinv_duplicate(o->scratch, &e->system, 1, sizeof *system);
            fmpq *guess = arena_rationals(o->scratch, 1);
            rational_simplest(guess, guesses[k], fabs(guesses[k]) * 1e-9);
            system_pin(o->scratch, system, i, guess);
            convex_result pinned = convex_solve(o->scratch, system, o->lambdas, false, o->budget);
            if (!pinned.unknowns)
                continue;
            e->system = *system;
            *found = pinned;
            break;
        }
    }
}

static template_solution make_exact(polyinv_arena *arena, const optimizer *o) {
    static const pin_recipe recipes[] = {{0, 1e-2},    {0, 1e-5},    {2e-4, 1e-4},
                                         {2e-3, 5e-4}, {3e-2, 3e-3}, {0.5, 1e-6}};
    encoding e = *o->task.e;
    convex_result found = {0};
    for (size_t i = 0; !found.unknowns && i <= sizeof recipes / sizeof *recipes; i++) {
        e.system = o->task.e->system;
        if (i == sizeof recipes / sizeof *recipes || pin_objective(&e.system, o, recipes[i]))
            found = convex_solve(o->scratch, &e.system, o->lambdas, false, o->budget);
    }
    template_solution solution = {0};
    if (!found.unknowns)
        return solution;
    pin_the_rest(o, &e, &found);
    solution.certificate = certify_solution(arena, &e, &found, o->lambdas, o->method, 0, o->budget);
    solution.values = POLYINV_NEW(arena, const polyinv_poly *, o->task.given_count);
    for (size_t i = 0; i < o->task.given_count; i++)
        solution.values[i] = poly_constant(arena, found.unknowns + i);
    return solution;
}

template_solution minimize(polyinv_arena *arena, optimum_task task, work_budget *budget) {
    /* A third of the work is kept back, so that what is found can be made exact. */
    work_budget searching = share_take(budget, (budget->limit - budget->spent) / 3 * 2);
    optimizer o = {
        .scratch = polyinv_arena_new(), .task = task, .budget = &searching, .value = WORST};
    o.best = POLYINV_NEW(o.scratch, double, task.given_count);
    o.inner = POLYINV_NEW(o.scratch, double, task.given_count);
    o.dependent = POLYINV_NEW(o.scratch, bool, task.given_count);
    if (task.convex)
        search_rates((rate_search){test_rate, &o, encoding_contracts(task.e),
                                   guess_rate(task.e->templates.problem), true});
    if (task.qclp && (!o.lambdas || (task.both && has_objective(&o))))
        run_ipopt(&o);
    share_return(budget, &searching);
    o.budget = budget;
    template_solution solution = o.lambdas ? make_exact(arena, &o) : (template_solution){0};
    polyinv_arena_free(o.scratch);
    return solution;
}
