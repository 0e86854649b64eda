/* Step 4 with the lambdas free: the paper's QCLP, solved locally. */
#ifndef POLYINV_PUTINAR_NONCONVEX_H
#define POLYINV_PUTINAR_NONCONVEX_H

#include "putinar/convex.h"

typedef struct {
    unsigned seed;      /* 0 starts from the guesses for the lambdas, and others at random */
    double rate;        /* the start of the lambdas that close a cycle */
    bool holds_forward; /* the lambdas off the cycles stay at 1 */
    template_objective objective;
} nonconvex_start;

typedef struct {
    const double *unknowns; /* of the templates; NULL if the solver failed */
    const double *lambdas;
    double residual; /* the sum of the rows' absolute values */

} nonconvex_result;

/* The templates of `set`, from which the system was built, must also hold on its samples. */
nonconvex_result nonconvex_solve(polyinv_arena *arena, const quadratic_system *system,
                                 const template_set *set, nonconvex_start start,
                                 work_budget *budget);

#endif
