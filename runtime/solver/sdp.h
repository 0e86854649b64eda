/* Semi-definite programs in floating point, solved by DSDP. */
#ifndef POLYINV_SOLVER_SDP_H
#define POLYINV_SOLVER_SDP_H

#include "polyinv/cfg.h"
#include "search/budget.h"

/* Adds value*y[variable] to an entry of a symmetric matrix, and to its mirror image. */
typedef struct {
    size_t block, row, column; /* column <= row */
    size_t variable;           /* POLYINV_NONE for the constant part */
    double value;
} sdp_entry;

/* Seeks y in a box, and a margin t, such that every block minus t times the identity is positive
 * semi-definite. With no objective it maximises t. With one, it keeps t at 0 as nearly as it can,
 * and minimises the objective.  */
typedef struct {
    size_t variable_count;
    double box; /* the bound on each |y| */
    size_t block_count;
    size_t *block_sizes;
    size_t entry_count;
    sdp_entry *entries;
    const double *objective; /* a weight for each variable, or NULL */
} sdp_problem;

typedef struct {
    double *y;
    double margin;
    double gap; /* how far from the optimum the solver stopped */
} sdp_solution;

/* Returns false if the solver is missing or fails, or the budget does not allow the problem. A
 * margin that is clearly positive or negative is found only roughly. */
bool sdp_solve(sdp_solution *solution, polyinv_arena *arena, const sdp_problem *problem,
               work_budget *budget);

#endif
