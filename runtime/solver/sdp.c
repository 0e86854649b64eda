/* DSDP maximises b^T y subject to C - sum y_i A_i >= 0. It numbers the variables from 1, and calls
 * C variable 0. The margin is the last variable. Blocks of size 1 go to its cone of linear
 * inequalities. It keeps pointers into the data, which therefore live in the arena. */
#include "solver/sdp.h"

#include <math.h>
#include <stdlib.h>

#include <dsdp/dsdp5.h>

#include "solver/library.h"

/* clang-format off */
#define FUNCTIONS(F)                                                                               \
    F(DSDPCreate) F(DSDPDestroy) F(DSDPSetup) F(DSDPSolve) F(DSDPCreateSDPCone)                    \
    F(SDPConeSetBlockSize) F(SDPConeSetASparseVecMat) F(DSDPCreateLPCone) F(LPConeSetData)         \
    F(DSDPSetDualObjective) F(DSDPSetYBounds) F(DSDPSetY0) F(DSDPSetR0) F(DSDPGetY)                \
    F(DSDPSetGapTolerance) F(DSDPSetMaxIts) F(DSDPSetMonitor) F(DSDPSetConvergenceFlag)            \
    F(DSDPGetPPObjective)  F(DSDPSetPotentialParameter) F(DSDPReuseMatrix)    \
    F(DSDPSetZBar)
/* clang-format on */

static struct { FUNCTIONS(LIBRARY_MEMBER) } api;

static solver_library library = {.files =
                                     (const char *const[]){"libdsdp-5.8gf.so", "libdsdp.so", NULL},
                                 .symbols = (const char *const[]){FUNCTIONS(LIBRARY_SYMBOL) NULL},
                                 .functions = &api};

enum { USUAL_ITERATIONS = 12, MOST_ITERATIONS = 80 };

/* DSDP prints when its arithmetic overflows, so it never sees data beyond these. */
static const double LARGEST_ENTRY = 1e12, SMALLEST_ENTRY = 1e-14;

/* The price of a negative margin, against an objective whose weights are about 1. */
static const double MARGIN_PRICE = 1e5;

typedef struct {
    polyinv_arena *arena;
    const sdp_problem *problem;
    work_budget *budget;
    size_t iteration_cost;
    size_t *places; /* for each block, its number among those of its cone */
    size_t matrix_count, scalar_count;
    size_t entry_count;
    sdp_entry *entries; /* in DSDP's signs and numbers, the margin included */
    double first_margin, gap;
    double *y;
} run;

static int by_variable_and_place(const void *left, const void *right) {
    const sdp_entry *a = left;
    const sdp_entry *b = right;
    if (a->variable != b->variable)
        return a->variable < b->variable ? -1 : 1;
    if (a->block != b->block)
        return a->block < b->block ? -1 : 1;
    if (a->row != b->row)
        return a->row < b->row ? -1 : 1;
    return (a->column > b->column) - (a->column < b->column);
}

/* DSDP prints a line whenever it finds its Schur matrix sparse. One more inequality, which has
 * every variable and holds all over the box, makes it dense. */
static void add_dense_block(run *r) {
    const sdp_problem *problem = r->problem;
    size_t block = problem->block_count;
    double weight = 1e-3 / problem->box / (double)(problem->variable_count + 1);
    r->places[block] = r->scalar_count++;
    for (size_t variable = 0; variable <= problem->variable_count; variable++)
        POLYINV_PUSH(r->arena, r->entries, r->entry_count,
                     (sdp_entry){block, 0, 0, variable, variable ? weight : 1});
}

static bool is_matrix(const run *r, size_t block) {
    return block < r->problem->block_count && r->problem->block_sizes[block] > 1;
}

/* Also finds a margin at which y = 0 is strictly feasible. */
static bool convert_entries(run *r) {
    const sdp_problem *problem = r->problem;
    double *weights = POLYINV_NEW(r->arena, double, problem->block_count);
    for (size_t i = 0; i < problem->entry_count; i++) {
        sdp_entry entry = problem->entries[i];
        if (!(fabs(entry.value) <= LARGEST_ENTRY))
            return false;
        if (fabs(entry.value) < SMALLEST_ENTRY)
            continue;
        bool constant = entry.variable == POLYINV_NONE;
        if (constant && (entry.row != entry.column || entry.value < 0))
            weights[entry.block] += fabs(entry.value);
        entry.value = constant ? entry.value : -entry.value;
        entry.variable = constant ? 0 : entry.variable + 1;
        POLYINV_PUSH(r->arena, r->entries, r->entry_count, entry);
    }
    for (size_t block = 0; block < problem->block_count; block++) {
        r->first_margin = fmin(r->first_margin, -2 * weights[block] - 1);
        r->places[block] = problem->block_sizes[block] > 1 ? r->matrix_count++ : r->scalar_count++;
        for (size_t i = 0; i < problem->block_sizes[block]; i++)
            POLYINV_PUSH(r->arena, r->entries, r->entry_count,
                         (sdp_entry){block, i, i, problem->variable_count + 1, 1});
    }
    add_dense_block(r);
    qsort(r->entries, r->entry_count, sizeof(sdp_entry), by_variable_and_place);
    size_t kept = 1;
    for (size_t i = 1; i < r->entry_count; i++) {
        if (by_variable_and_place(&r->entries[kept - 1], &r->entries[i]) == 0)
            r->entries[kept - 1].value += r->entries[i].value;
        else
            r->entries[kept++] = r->entries[i];
    }
    r->entry_count = kept;
    return true;
}

static bool set_matrices(DSDP solver, const run *r) {
    const size_t *sizes = r->problem->block_sizes;
    SDPCone cone = NULL;
    if (r->matrix_count == 0)
        return true;
    int error = api.DSDPCreateSDPCone(solver, (int)r->matrix_count, &cone);
    for (size_t block = 0; !error && block < r->problem->block_count; block++)
        if (sizes[block] > 1)
            error = api.SDPConeSetBlockSize(cone, (int)r->places[block], (int)sizes[block]);
    int *indices = POLYINV_NEW(r->arena, int, r->entry_count);
    double *values = POLYINV_NEW(r->arena, double, r->entry_count);
    for (size_t first = 0, end = 0; !error && first < r->entry_count; first = end) {
        const sdp_entry *head = &r->entries[first];
        for (; end < r->entry_count && r->entries[end].variable == head->variable &&
               r->entries[end].block == head->block;
             end++) {
            const sdp_entry *entry = &r->entries[end];
            indices[end] = (int)(entry->row * (entry->row + 1) / 2 + entry->column);
            values[end] = entry->value;
        }
        if (is_matrix(r, head->block))
            error = api.SDPConeSetASparseVecMat(
                cone, (int)r->places[head->block], (int)head->variable, (int)sizes[head->block], 1,
                0, indices + first, values + first, (int)(end - first));
    }
    return !error;
}

/* With an objective, one more inequality says that the margin is at most 0. */
static bool set_scalars(DSDP solver, const run *r) {
    size_t margin = r->problem->variable_count + 1;
    size_t rows = r->scalar_count + (r->problem->objective != NULL);
    int *starts = POLYINV_NEW(r->arena, int, margin + 2);
    int *indices = POLYINV_NEW(r->arena, int, r->entry_count + 1);
    double *values = POLYINV_NEW(r->arena, double, r->entry_count + 1);
    size_t count = 0;
    for (const sdp_entry *entry = r->entries; entry < r->entries + r->entry_count; entry++) {
        if (is_matrix(r, entry->block))
            continue;
        starts[entry->variable + 1]++;
        indices[count] = (int)r->places[entry->block];
        values[count++] = entry->value;
    }
    if (r->problem->objective) {
        starts[margin + 1]++;
        indices[count] = (int)r->scalar_count;
        values[count] = 1;
    }
    for (size_t variable = 0; variable <= margin; variable++)
        starts[variable + 1] += starts[variable];
    LPCone cone = NULL;
    return !api.DSDPCreateLPCone(solver, &cone) &&
           !api.LPConeSetData(cone, (int)rows, starts, indices, values);
}

static double objective_at(const sdp_problem *problem, const double *y) {
    double value = (problem->objective ? MARGIN_PRICE : 1) * y[problem->variable_count];
    for (size_t i = 0; problem->objective && i < problem->variable_count; i++)
        value -= problem->objective[i] * y[i];
    return value;
}

/* The point that DSDP hands out is the latest that gave it an upper bound, which may be some
 * iterations old. So the gap is measured from that point, and not from DSDP's own objective. */
static int after_iteration(DSDP solver, void *context) {
    run *r = context;
    double above = INFINITY;
    api.DSDPGetPPObjective(solver, &above);
    api.DSDPGetY(solver, r->y, (int)r->problem->variable_count + 1);
    double value = objective_at(r->problem, r->y);
    r->gap = above - value;
    bool decided = !r->problem->objective && r->gap < (value > 0 ? 0.3 * value : -0.02 * value);
    if (!budget_spend(r->budget, r->iteration_cost) || decided || isnan(r->gap))
        api.DSDPSetConvergenceFlag(solver, DSDP_USER_TERMINATION);
    return 0;
}

/* DSDP starts from an upper bound on its objective, 1e10 unless it is told one. It would then spend
 * half of its iterations on the way to the centre of the box, and at times stall there. */
static double first_ceiling(const sdp_problem *problem) {
    double ceiling = 10 * problem->box;
    for (size_t i = 0; problem->objective && i < problem->variable_count; i++)
        ceiling += fabs(problem->objective[i]) * problem->box;
    return ceiling;
}

static bool set_parameters(DSDP solver, run *r) {
    const sdp_problem *problem = r->problem;
    int margin = (int)problem->variable_count + 1;
    double box = fmax(problem->box, -2 * r->first_margin);
    int error = api.DSDPSetDualObjective(solver, margin, problem->objective ? MARGIN_PRICE : 1);
    for (int i = 1; problem->objective && i < margin; i++)
        error |= api.DSDPSetDualObjective(solver, i, -problem->objective[i - 1]);
    error |= api.DSDPSetYBounds(solver, -box, box);
    error |= api.DSDPSetY0(solver, margin, r->first_margin);
    error |= api.DSDPSetR0(solver, 0);
    error |= api.DSDPSetZBar(solver, first_ceiling(problem));
    error |= api.DSDPSetGapTolerance(solver, 1e-8);
    error |= api.DSDPSetPotentialParameter(solver, 5);
    error |= api.DSDPReuseMatrix(solver, 0);
    error |= api.DSDPSetMaxIts(solver, MOST_ITERATIONS);
    error |= api.DSDPSetMonitor(solver, after_iteration, r);
    return !error;
}

/* Forming the Schur matrix block by block, and factoring it. */
static size_t iteration_cost(const run *r) {
    const sdp_problem *problem = r->problem;
    size_t m = problem->variable_count;
    size_t cost = 15 + m * m * m / 12000 + m * m / 150 + r->entry_count / 8;
    size_t *touching = POLYINV_NEW(r->arena, size_t, problem->block_count + 1);
    for (size_t i = 0; i < r->entry_count; i++)
        touching[r->entries[i].block]++;
    for (size_t block = 0; block < problem->block_count; block++) {
        size_t size = problem->block_sizes[block];
        size_t k = touching[block];
        cost += size > 1 ? 12 + k * (k + size * size) / 500 : k * k / 1000;
    }
    return cost;
}

bool sdp_solve(sdp_solution *solution, polyinv_arena *arena, const sdp_problem *problem,
               work_budget *budget) {
    size_t count = problem->variable_count + 1;
    run r = {.arena = arena, .problem = problem, .budget = budget, .gap = INFINITY};
    r.places = POLYINV_NEW(arena, size_t, problem->block_count + 1);
    if (!convert_entries(&r))
        return false;
    r.iteration_cost = iteration_cost(&r);
    if ((int64_t)(USUAL_ITERATIONS * r.iteration_cost) > budget->limit - budget->spent ||
        !library_enter(&library))
        return false;
    DSDP solver = NULL;
    double *y = r.y = POLYINV_NEW(arena, double, count);
    bool solved = !api.DSDPCreate((int)count, &solver) && set_matrices(solver, &r) &&
                  set_scalars(solver, &r) && set_parameters(solver, &r) && !api.DSDPSetup(solver) &&
                  !api.DSDPSolve(solver) && !api.DSDPGetY(solver, y, (int)count);
    if (solver)
        api.DSDPDestroy(solver);
    library_leave();
    for (size_t i = 0; i < count; i++)
        solved = solved && isfinite(y[i]);
    *solution = (sdp_solution){y, y[count - 1], r.gap};
    return solved;
}
