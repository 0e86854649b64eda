/* Step 4 with the lambdas fixed: a semi-definite program, and its exact solution. */
#ifndef POLYINV_PUTINAR_CONVEX_H
#define POLYINV_PUTINAR_CONVEX_H

#include "putinar/face.h"

typedef struct {
    /* Near 0 or above if the system may have a solution; the lower, the farther it is from one. */
    double margin;
    const fmpq *unknowns; /* an exact solution, or NULL */
    /* With a solution: the face that it lies inside, and whether that needed guesses. */
    cone_face face;
    bool tight;
} convex_result;

/* With `graded`, a negative margin says by how much the best inductive templates miss the goals,
 * which is what a search along the lambdas can climb. */
convex_result convex_solve(polyinv_arena *arena, const quadratic_system *system,
                           const fmpq *lambdas, bool graded, work_budget *budget);

/* A function of the templates' unknowns, to minimise. Each array may be NULL. */
typedef struct {
    const double *linear;
    const double *absolute;  /* weights on the absolute values */
    const double *quadratic; /* a symmetric matrix, row by row */
} template_objective;

/* Returns the unknowns near the minimum over the face, or NULL. Concave directions of the
 * objective are left out. The unknowns are not exact, and solve the
 * system only if `*margin` is near 0. */
const double *convex_minimize(const cone_face *face, template_objective objective, double *margin);

#endif
