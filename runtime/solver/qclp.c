/* Every row is quadratic, so the exact Jacobian and Hessian are read off the terms. */
#include "solver/qclp.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include <coin/IpStdCInterface.h>

#include "solver/library.h"

/* clang-format off */
#define FUNCTIONS(F)                                                                               \
    F(CreateIpoptProblem) F(FreeIpoptProblem) F(AddIpoptStrOption) F(AddIpoptNumOption)            \
    F(AddIpoptIntOption) F(SetIntermediateCallback) F(IpoptSolve)
/* clang-format on */

static struct { FUNCTIONS(LIBRARY_MEMBER) } api;

static solver_library library = {.files =
                                     (const char *const[]){"libipopt.so.1", "libipopt.so", NULL},
                                 .symbols = (const char *const[]){FUNCTIONS(LIBRARY_SYMBOL) NULL},
                                 .functions = &api};

enum { USUAL_ITERATIONS = 15 };

/* Adds value*vector[source] to one place of a sparse matrix. The vector is the point for the
 * Jacobian, and the multipliers of the rows for the Hessian. */
typedef struct {
    size_t row, column, source;
    double value;
    size_t place, order;
} contribution;

typedef struct {
    size_t count, place_count;
    contribution *items;
} sparse_matrix;

typedef struct {
    const qclp_problem *problem;
    work_budget *budget;
    size_t iteration_cost;
    sparse_matrix jacobian, hessian;
} run;

static int by_place(const void *left, const void *right) {
    const contribution *a = left;
    const contribution *b = right;
    if (a->row != b->row)
        return a->row < b->row ? -1 : 1;
    if (a->column != b->column)
        return a->column < b->column ? -1 : 1;
    return (a->order > b->order) - (a->order < b->order);
}

static void contribute(polyinv_arena *arena, sparse_matrix *matrix, contribution item) {
    item.order = matrix->count;
    POLYINV_PUSH(arena, matrix->items, matrix->count, item);
}

static void number_places(sparse_matrix *matrix) {
    if (matrix->count == 0)
        return;
    qsort(matrix->items, matrix->count, sizeof(contribution), by_place);
    for (size_t i = 0; i < matrix->count; i++) {
        contribution *item = &matrix->items[i];
        if (i == 0 || item->row != item[-1].row || item->column != item[-1].column)
            matrix->place_count++;
        item->place = matrix->place_count - 1;
    }
}

static bool differentiate(polyinv_arena *arena, run *r) {
    for (size_t i = 0; i < r->problem->term_count; i++) {
        qclp_term t = r->problem->terms[i];
        if (!isfinite(t.value))
            return false;
        if (t.row != POLYINV_NONE && t.first != POLYINV_NONE)
            contribute(arena, &r->jacobian,
                       (contribution){t.row, t.first, t.second, t.value, 0, 0});
        if (t.row != POLYINV_NONE && t.second != POLYINV_NONE)
            contribute(arena, &r->jacobian,
                       (contribution){t.row, t.second, t.first, t.value, 0, 0});
        if (t.first == POLYINV_NONE || t.second == POLYINV_NONE)
            continue;
        size_t larger = t.first > t.second ? t.first : t.second;
        double value = t.first == t.second ? 2 * t.value : t.value;
        contribute(arena, &r->hessian,
                   (contribution){larger, t.first + t.second - larger, t.row, value, 0, 0});
    }
    number_places(&r->jacobian);
    number_places(&r->hessian);
    return true;
}

static double at(const double *x, size_t variable) {
    return variable == POLYINV_NONE ? 1 : x[variable];
}

/* Ipopt asks for the places once, with NULL values, and from then on for the values. */
static Bool fill(const sparse_matrix *matrix, Index *rows, Index *columns, Number *values,
                 const double *vector, double otherwise) {
    if (values)
        memset(values, 0, matrix->place_count * sizeof *values);
    for (size_t i = 0; i < matrix->count; i++) {
        const contribution *item = &matrix->items[i];
        if (values) {
            values[item->place] +=
                item->value * (item->source == POLYINV_NONE ? otherwise : vector[item->source]);
        } else {
            rows[item->place] = (Index)item->row;
            columns[item->place] = (Index)item->column;
        }
    }
    return TRUE;
}

#define UNUSED __attribute__((unused))

/* NOLINTBEGIN(readability-non-const-parameter): Ipopt fixes the types of its callbacks. */
static Bool objective(UNUSED Index n, Number *x, UNUSED Bool fresh, Number *value, void *context) {
    const qclp_problem *problem = ((run *)context)->problem;
    *value = 0;
    for (const qclp_term *t = problem->terms; t < problem->terms + problem->term_count; t++)
        if (t->row == POLYINV_NONE)
            *value += t->value * at(x, t->first) * at(x, t->second);
    return isfinite(*value);
}

static Bool gradient(Index n, Number *x, UNUSED Bool fresh, Number *values, void *context) {
    const qclp_problem *problem = ((run *)context)->problem;
    memset(values, 0, (size_t)n * sizeof *values);
    for (const qclp_term *t = problem->terms; t < problem->terms + problem->term_count; t++) {
        if (t->row == POLYINV_NONE && t->first != POLYINV_NONE)
            values[t->first] += t->value * at(x, t->second);
        if (t->row == POLYINV_NONE && t->second != POLYINV_NONE)
            values[t->second] += t->value * at(x, t->first);
    }
    return TRUE;
}

static Bool constraints(UNUSED Index n, Number *x, UNUSED Bool fresh, Index m, Number *values,
                        void *context) {
    const qclp_problem *problem = ((run *)context)->problem;
    memset(values, 0, (size_t)m * sizeof *values);
    for (const qclp_term *t = problem->terms; t < problem->terms + problem->term_count; t++)
        if (t->row != POLYINV_NONE)
            values[t->row] += t->value * at(x, t->first) * at(x, t->second);
    return TRUE;
}

static Bool jacobian(UNUSED Index n, Number *x, UNUSED Bool fresh, UNUSED Index m,
                     UNUSED Index count, Index *rows, Index *columns, Number *values,
                     void *context) {
    return fill(&((run *)context)->jacobian, rows, columns, values, x, 1);
}

static Bool hessian(UNUSED Index n, UNUSED Number *x, UNUSED Bool fresh, Number objective_factor,
                    UNUSED Index m, Number *multipliers, UNUSED Bool fresh_multipliers,
                    UNUSED Index count, Index *rows, Index *columns, Number *values,
                    void *context) {
    return fill(&((run *)context)->hessian, rows, columns, values, multipliers, objective_factor);
}
/* NOLINTEND(readability-non-const-parameter) */

static Bool after_iteration(Index restoring, UNUSED Index iteration, Number value,
                            Number infeasibility, UNUSED Number dual_infeasibility,
                            UNUSED Number barrier, UNUSED Number step, Number regularization,
                            UNUSED Number dual_length, UNUSED Number length, UNUSED Index trials,
                            void *context) {
    run *r = context;
    size_t factorizations = regularization > 0 ? 2 : 1;
    bool enough = !restoring && value < r->problem->enough && infeasibility < r->problem->enough;
    return budget_spend(r->budget, factorizations * r->iteration_cost) && !enough;
}

static bool set_options(IpoptProblem solver, const qclp_problem *problem) {
    /* Without the first three, Ipopt prints, and obeys an ipopt.opt in the working directory. */
    return api.AddIpoptStrOption(solver, "sb", "yes") &&
           api.AddIpoptIntOption(solver, "print_level", 0) &&
           api.AddIpoptStrOption(solver, "option_file_name", "") &&
           /* The ordering by minimum degree needs no SCOTCH, which may start threads. */
           api.AddIpoptIntOption(solver, "mumps_pivot_order", 0) &&
           api.AddIpoptIntOption(solver, "mumps_permuting_scaling", 0) &&
           api.AddIpoptIntOption(solver, "mumps_scaling", 0) &&
           api.AddIpoptIntOption(solver, "mumps_mem_percent", 200) &&
           api.AddIpoptIntOption(solver, "min_refinement_steps", 0) &&
           api.AddIpoptStrOption(solver, "check_derivatives_for_naninf", "yes") &&
           api.AddIpoptNumOption(solver, "tol", 1e-8) &&
           api.AddIpoptIntOption(solver, "max_iter", (Int)problem->most_iterations) &&
           api.SetIntermediateCallback(solver, after_iteration);
}

bool qclp_solve(qclp_problem *problem, polyinv_arena *arena, work_budget *budget) {
    size_t n = problem->variable_count;
    run r = {.problem = problem, .budget = budget};
    if (n == 0 || problem->row_count == 0 || !differentiate(arena, &r))
        return false;
    size_t nonzeros = r.jacobian.place_count + r.hessian.place_count;
    r.iteration_cost = 150 + n + problem->row_count + problem->term_count / 8 + nonzeros / 4 +
                       nonzeros * problem->row_count / 250; /* the last is fill in the factors */
    double *lower = POLYINV_NEW(arena, double, n);
    double *upper = POLYINV_NEW(arena, double, n);
    double *x = POLYINV_NEW(arena, double, n);
    double *zeros = POLYINV_NEW(arena, double, problem->row_count);
    for (size_t i = 0; i < n; i++) {
        lower[i] = fmax(problem->variables[i].lower, -1e20);
        upper[i] = fmin(problem->variables[i].upper, 1e20);
        x[i] = problem->variables[i].value;
    }
    if ((int64_t)(USUAL_ITERATIONS * r.iteration_cost) > budget->limit - budget->spent ||
        !library_enter(&library))
        return false;
    IpoptProblem solver =
        api.CreateIpoptProblem((Index)n, lower, upper, (Index)problem->row_count, zeros, zeros,
                               (Index)r.jacobian.place_count, (Index)r.hessian.place_count, 0,
                               objective, constraints, gradient, jacobian, hessian);
    double value = 0;
    bool solved = solver && set_options(solver, problem) &&
                  api.IpoptSolve(solver, x, NULL, &value, NULL, NULL, NULL, &r) >
                      Not_Enough_Degrees_Of_Freedom;
    if (solver)
        api.FreeIpoptProblem(solver);
    library_leave();
    for (size_t i = 0; i < n; i++) {
        solved = solved && isfinite(x[i]);
        problem->variables[i].value = x[i];
    }
    return solved;
}
