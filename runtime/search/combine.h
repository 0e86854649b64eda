/* Saving what can be saved of equalities that fail. */
#ifndef POLYINV_SEARCH_COMBINE_H
#define POLYINV_SEARCH_COMBINE_H

#include "search/state.h"

/* Of the facts that the edge does not keep, proposes the linear combinations of equalities that it
 * does keep. Repeated, this finds the greatest inductive subspace. */
void combine_equalities(search *s, edge_state *e, fact *const *failed, size_t count);

#endif
