/* Constant bounds on single variables, found by passing intervals through linear hypotheses. */
#ifndef POLYINV_DEDUCE_INTERVAL_H
#define POLYINV_DEDUCE_INTERVAL_H

#include "deduce/knowledge.h"

enum { UPPER, LOWER };

/* of[v][LOWER] claims that v - c is not negative, and of[v][UPPER] the same of c - v. */
typedef struct {
    claim *of[POLYINV_MAX_VARIABLES][2];
} intervals;

/* The claims go to the knowledge's arena. */
void intervals_find(intervals *found, const knowledge *known, const hypothesis *hypotheses,
                    size_t count);

#endif
