/* The hand-over to the paper's method, for what candidates do not reach. */
#ifndef POLYINV_SEARCH_TEMPLATES_H
#define POLYINV_SEARCH_TEMPLATES_H

#include "search/state.h"

/* Seeks templates that refute these edges into goals, or, if there are none, that give the tightest
 * bounds at the location `bound`. Returns whether it established any fact. */
bool solve_templates(search *s, index_list goal_edges, size_t bound);

#endif
