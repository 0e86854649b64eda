/* Work is counted, never timed, so that the same input gives the same output under any load. */
#ifndef POLYINV_SEARCH_BUDGET_H
#define POLYINV_SEARCH_BUDGET_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Each step estimates its cost from the sizes of its data, at about a microsecond for a unit. */
typedef struct {
    int64_t spent, limit;
    size_t unknowns, equations; /* the largest system so far */
} work_budget;

static inline bool budget_remains(const work_budget *budget) {
    return budget->spent < budget->limit;
}

/* Returns whether any is left. */
static inline bool budget_spend(work_budget *budget, size_t units) {
    budget->spent += (int64_t)units;
    return budget_remains(budget);
}

/* Keeps one attempt from spending more than `units`. Returns the limit to put back after it. */
static inline int64_t budget_ration(work_budget *budget, int64_t units) {
    int64_t limit = budget->limit;
    if (units < limit - budget->spent)
        budget->limit = budget->spent + units;
    return limit;
}

static inline void budget_note_system(work_budget *budget, size_t unknowns, size_t equations) {
    if (unknowns + equations > budget->unknowns + budget->equations) {
        budget->unknowns = unknowns;
        budget->equations = equations;
    }
}

#endif
