/* Step 4: the two ways to solve a system, and to turn the numbers into a certificate. */
#ifndef POLYINV_PUTINAR_ENGINE_H
#define POLYINV_PUTINAR_ENGINE_H

#include "putinar/convex.h"

/* What the first three steps leave. */
typedef struct {
    template_set templates;
    proof_effort effort;
    pair_list pairs;
    quadratic_system system;
} encoding;

/* Steps 2 and 3, for the encoding's templates and effort. Returns false if they are too large. */
bool encode(encoding *e, polyinv_arena *arena, work_budget *budget);

/* Whether a cycle runs through a continuous state, whose rate is then likely just below 1. */
bool encoding_contracts(const encoding *e);

/* Where Ipopt starts the lambdas that close a cycle. */
double starting_rate(const encoding *e);

/* Fixes the lambdas, along a search, and solves semi-definite programs. Returns NULL on failure. */
polyinv_certificate *solve_convex(polyinv_arena *arena, const encoding *e, work_budget *budget);

/* Leaves the lambdas free, and runs Ipopt from this seed's start. Returns NULL on failure. */
polyinv_certificate *solve_qclp(polyinv_arena *arena, const encoding *e, unsigned seed,
                                work_budget *budget);

/* The certificate of an exact solution, with shorter coefficients where about twice the `work` that
 * it took finds them. Returns NULL if it passes a limit. */
polyinv_certificate *certify_solution(polyinv_arena *arena, const encoding *e, convex_result *found,
                                      const fmpq *lambdas, polyinv_method method, int64_t work,
                                      work_budget *budget);

/* The simplest fractions near a numerical solution's lambdas. A lambda just below 1 is measured by
 * its distance from 1. */
fmpq *round_lambdas(polyinv_arena *arena, const quadratic_system *system, const double *lambdas,
                    double tolerance);

#endif
