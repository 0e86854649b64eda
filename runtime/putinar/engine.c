#include "putinar/engine.h"

#include <math.h>

#include "putinar/nonconvex.h"
#include "putinar/rate.h"
#include "putinar/rational.h"
#include "putinar/readable.h"
#include "putinar/share.h"

/* The work that shorter coefficients are worth, beyond what the solution took. */
enum { READABILITY_WORK = 15000 };

/* By how much Ipopt's rows may be off in all, for its templates to be worth rounding, and for its
 * lambdas, which settle long before the rest does. */
static const double SOLVED = 1e-3, NEARLY_SOLVED = 0.5;

bool encode(encoding *e, polyinv_arena *arena, work_budget *budget) {
    return budget_spend(budget,
                        2 * e->templates.unknown_count * e->templates.problem->cfg->edge_count) &&
           pairs_of_templates(&e->pairs, arena, &e->templates) &&
           system_of_pairs(&e->system, arena, e->pairs, e->templates.unknown_count, e->effort,
                           budget);
}

bool encoding_contracts(const encoding *e) {
    const polyinv_cfg *cfg = e->templates.problem->cfg;
    for (const constraint_pair *pair = e->pairs.pairs; pair < e->pairs.pairs + e->pairs.count;
         pair++)
        for (size_t i = 0; i < pair->count; i++)
            if (pair->hypotheses[i].role == ROLE_CYCLIC &&
                location_is_continuous(cfg, cfg->edges[pair->edge].target))
                return true;
    return false;
}

double starting_rate(const encoding *e) {
    double guess = guess_rate(e->templates.problem);
    return guess > 0 ? guess : 1;
}

static rounding_task task_for(const encoding *e, polyinv_method method, const double *unknowns,
                              bool at_corner) {
    rounding_task task = {&e->templates, e->effort, method, unknowns, NULL, at_corner};
    task.effort.bilinear = false;
    task.effort.level = FLINT_MAX(task.effort.level, e->effort.bilinear ? LEVEL_PRODUCTS : 0);
    return task;
}

/* The solution with the least sum of coefficients is a corner, and tends to be the invariant that a
 * person would write. An ellipsoid has no corners, so there the centre is rounded. */
static polyinv_certificate *shorten(polyinv_arena *arena, const encoding *e,
                                    const convex_result *found, polyinv_method method,
                                    work_budget *budget) {
    size_t count = e->templates.unknown_count;
    double *numbers = POLYINV_NEW(found->face.space.arena, double, count);
    rounding_task task = task_for(e, method, NULL, true);
    task.exact = found->unknowns;
    if (found->tight || !encoding_contracts(e)) {
        double margin = 0;
        for (size_t i = 0; i < count; i++)
            numbers[i] = 1 + (double)i / (double)count; /* unequal, so that there are no ties */
        task.unknowns =
            convex_minimize(&found->face, (template_objective){.absolute = numbers}, &margin);
        polyinv_certificate *certificate =
            task.unknowns ? round_templates(arena, task, budget) : NULL;
        if (certificate)
            return certificate;
    }
    for (size_t i = 0; i < count; i++)
        numbers[i] = fmpq_get_d(found->unknowns + i);
    task.unknowns = numbers;
    task.at_corner = false;
    return round_templates(arena, task, budget);
}

static bool has_own_templates(const template_set *set) {
    for (size_t i = 0; i < set->problem->cfg->location_count; i++)
        if (set->locations[i].count && !set->locations[i].conjuncts->given)
            return true;
    return false;
}

polyinv_certificate *certify_solution(polyinv_arena *arena, const encoding *e, convex_result *found,
                                      const fmpq *lambdas, polyinv_method method, int64_t work,
                                      work_budget *budget) {
    work_budget extra = {.limit = READABILITY_WORK + 2 * work};
    found->face.space.budget = &extra;
    polyinv_certificate *certificate =
        has_own_templates(&e->templates) ? shorten(arena, e, found, method, &extra) : NULL;
    found->face.space.budget = budget;
    budget_spend(budget, (size_t)extra.spent);
    return certificate
               ? certificate
               : certificate_of_solution(arena, &e->templates, e->pairs, &e->system,
                                         (system_solution){found->unknowns, lambdas}, method);
}

/* Solves the system for these lambdas, and sets `*margin` to the graded one unless it is NULL. */
static polyinv_certificate *solve_at(polyinv_arena *arena, const encoding *e, const fmpq *lambdas,
                                     polyinv_method method, double *margin, work_budget *budget) {
    polyinv_arena *scratch = polyinv_arena_new();
    int64_t before = budget->spent;
    convex_result found = convex_solve(scratch, &e->system, lambdas, margin != NULL, budget);
    if (margin)
        *margin = found.margin;
    polyinv_certificate *certificate =
        found.unknowns
            ? certify_solution(arena, e, &found, lambdas, method, budget->spent - before, budget)
            : NULL;
    polyinv_arena_free(scratch);
    return certificate;
}

typedef struct {
    polyinv_arena *arena, *scratch;
    const encoding *e;
    work_budget *budget;
    polyinv_certificate *certificate;
} convex_run;

static rate_verdict test_rate(void *context, const fmpq_t rate) {
    convex_run *run = context;
    const quadratic_system *system = &run->e->system;
    rate_verdict verdict = {0};
    run->certificate = solve_at(run->arena, run->e,
                                system_guess_lambdas(run->scratch, system, rate), POLYINV_BY_CONVEX,
                                encoding_contracts(run->e) ? &verdict.merit : NULL, run->budget);
    verdict.stop =
        run->certificate || !budget_remains(run->budget) || !system_has_role(system, ROLE_CYCLIC);
    return verdict;
}

polyinv_certificate *solve_convex(polyinv_arena *arena, const encoding *e, work_budget *budget) {
    convex_run run = {arena, polyinv_arena_new(), e, budget, NULL};
    search_rates((rate_search){test_rate, &run, encoding_contracts(e),
                               guess_rate(e->templates.problem), false});
    polyinv_arena_free(run.scratch);
    return run.certificate;
}

fmpq *round_lambdas(polyinv_arena *arena, const quadratic_system *system, const double *lambdas,
                    double tolerance) {
    fmpq *rounded = arena_rationals(arena, system->lambda_count);
    for (size_t i = 0; i < system->lambda_count; i++) {
        double value = system->lambdas[i].any_sign ? lambdas[i] : fmax(lambdas[i], 0);
        double distance = fabs(1 - value);
        rational_simplest(rounded + i, value,
                          distance < tolerance / 100 ? tolerance : tolerance * fmin(distance, 1));
    }
    return rounded;
}

/* Rounding either the templates or the lambdas leaves a convex problem for the rest. */
static polyinv_certificate *make_exact(polyinv_arena *arena, polyinv_arena *scratch,
                                       const encoding *e, nonconvex_result found,
                                       work_budget *budget) {
    static const double tolerances[] = {5e-2, 1e-3};
    bool solved = found.residual < SOLVED;
    rounding_task task = task_for(e, POLYINV_BY_QCLP, found.unknowns, !encoding_contracts(e));
    polyinv_certificate *certificate = solved ? round_templates(arena, task, budget) : NULL;
    for (size_t i = 0; !certificate && i < (solved ? 2 : 1); i++)
        certificate =
            solve_at(arena, e, round_lambdas(scratch, &e->system, found.lambdas, tolerances[i]),
                     POLYINV_BY_QCLP, NULL, budget);
    if (certificate || !solved || !task.at_corner)
        return certificate;
    task.at_corner = false;
    return round_templates(arena, task, budget);
}

polyinv_certificate *solve_qclp(polyinv_arena *arena, const encoding *e, unsigned seed,
                                work_budget *budget) {
    polyinv_arena *scratch = polyinv_arena_new();
    nonconvex_start start = {.seed = seed, .rate = starting_rate(e)};
    /* A quarter of the work is kept back, so that what is found can be made exact. */
    work_budget share = share_take(budget, (budget->limit - budget->spent) / 4 * 3);
    nonconvex_result found = nonconvex_solve(scratch, &e->system, &e->templates, start, &share);
    share_return(budget, &share);
    polyinv_certificate *certificate =
        found.residual < NEARLY_SOLVED ? make_exact(arena, scratch, e, found, budget) : NULL;
    polyinv_arena_free(scratch);
    return certificate;
}
