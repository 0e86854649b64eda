/* A goal that cannot be proved uses all the work that it is given. So each call gets only a share
 * of the function's budget, which grows with that budget. */
#ifndef POLYINV_PUTINAR_SHARE_H
#define POLYINV_PUTINAR_SHARE_H

#include "search/budget.h"

/* At most `units` of what is left. */
static inline work_budget share_take(const work_budget *whole, int64_t units) {
    int64_t left = whole->limit - whole->spent;
    return (work_budget){.limit = units < left ? units : left};
}

static inline void share_return(work_budget *whole, const work_budget *share) {
    budget_spend(whole, (size_t)share->spent);
    budget_note_system(whole, share->unknowns, share->equations);
}

#endif
