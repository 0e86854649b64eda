/* People read the facts, so a solution's templates are rounded to small whole coefficients, and
 * proved again with those. */
#ifndef POLYINV_PUTINAR_READABLE_H
#define POLYINV_PUTINAR_READABLE_H

#include "putinar/proof.h"

typedef struct {
    const template_set *set;
    proof_effort effort;
    polyinv_method method;
    const double *unknowns;
    const fmpq *exact; /* the values that given templates keep, if the set has any */
    /* The unknowns are at a corner of the solutions, where only their very values will do.
     * Otherwise they are well inside, and any rounding may. */
    bool at_corner;
} rounding_task;

/* Returns the certificate of the coarsest rounding that can be proved, or NULL. */
polyinv_certificate *round_templates(polyinv_arena *arena, rounding_task task, work_budget *budget);

#endif
