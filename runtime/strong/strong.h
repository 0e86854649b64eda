/* Strong synthesis, as far as it runs on graphs of real size: all equalities up to a degree, and
 * inequalities from many objectives, of which none implies another. */
#ifndef POLYINV_STRONG_STRONG_H
#define POLYINV_STRONG_STRONG_H

#include "search/state.h"

/* Whether the location's facts are reported. */
static inline bool is_reported(const polyinv_location *location) {
    return location->kind != POLYINV_JOIN && location->kind != POLYINV_BOUND;
}

/* Returns the graph with a BOUND location for each variable of each loop and each result. Each is
 * an objective for a template, and the facts that prove its bounds stay behind. They and their
 * edges come last, so a certificate for the result is also one for `cfg`. */
const polyinv_cfg *with_objectives(polyinv_arena *arena, const polyinv_cfg *cfg);

/* Proposes and tests every equality of the samples that does not follow from the known ones. */
void seek_all_equalities(search *s);

/* Marks as notable enough equalities to imply the others. Returns, for each location, the degree up
 * to which they are shown to imply every equality that holds there. */
unsigned *choose_equality_bases(polyinv_arena *arena, search *s);

/* Leaves notable only inequalities of which none implies another. */
void drop_implied_inequalities(search *s);

#endif
