/* Quadratically constrained programs in floating point, solved locally by Ipopt. */
#ifndef POLYINV_SOLVER_QCLP_H
#define POLYINV_SOLVER_QCLP_H

#include "polyinv/cfg.h"
#include "search/budget.h"

/* Adds value*x[first]*x[second] to a row. POLYINV_NONE as a variable stands for 1, and as the row
 * for the objective. */
typedef struct {
    size_t row, first, second;
    double value;
} qclp_term;

typedef struct {
    double lower, upper; /* which may be infinite */
    double value;        /* the start, and then the solution */
} qclp_variable;

/* Minimises the objective, subject to every row being 0. */
typedef struct {
    size_t variable_count;
    qclp_variable *variables;
    size_t row_count;
    size_t term_count;
    qclp_term *terms;
    double enough; /* a feasible point whose objective is below this ends the search */
    unsigned most_iterations;
} qclp_problem;

/* Moves the variables to the last point that the solver reached, which need not be feasible.
 * Returns false if the solver is missing or fails, or the budget does not allow the problem. */
bool qclp_solve(qclp_problem *problem, polyinv_arena *arena, work_budget *budget);

#endif
