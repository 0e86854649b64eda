/* Weak synthesis with an objective: the best templates, and not just any. */
#ifndef POLYINV_PUTINAR_OPTIMUM_H
#define POLYINV_PUTINAR_OPTIMUM_H

#include "putinar/convex.h"
#include "putinar/engine.h"

typedef struct {
    const encoding *e;
    template_objective objective; /* with no absolute values */
    size_t given_count;           /* the first unknowns, which are those of the given templates */
    const long *units;            /* or NULL: each reads as its value times 2 to this power */
    bool convex, qclp;            /* the engines to use */
    bool both;                    /* run Ipopt even where the convex engine has a solution */
} optimum_task;

/* Returns a certificate near the minimum, or NULL. Its `values` are those of the given unknowns. */
template_solution minimize(polyinv_arena *arena, optimum_task task, work_budget *budget);

#endif
