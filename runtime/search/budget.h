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

static inline void budget_note_system(work_budget *budget, size_t unknowns, size_t equations) {
    if (unknowns + equations > budget->unknowns + budget->equations) {
        budget->unknowns = unknowns;
        budget->equations = equations;
    }
}

#endif
