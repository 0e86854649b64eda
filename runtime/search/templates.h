/* The hand-over to the paper's method, for what candidates do not reach. */
#ifndef POLYINV_SEARCH_TEMPLATES_H
#define POLYINV_SEARCH_TEMPLATES_H

#include "search/state.h"

/* Seeks templates that refute these edges into goals. Returns whether it established any fact. */
bool solve_templates(search *s, index_list goal_edges, const polyinv_options *options);

/* Seeks the tightest bounds at a BOUND location. */
void solve_bounds(search *s, size_t location);

/* Seeks values for the unknowns of the graph's own templates, with which they also refute these
 * edges into goals. Returns a constant for each, or NULL. */
const polyinv_poly **solve_given_templates(search *s, index_list goal_edges);

/* Proposes the nonlinear equalities that Ipopt solves for, at the locations that are wanted. */
void solve_equalities(search *s, unsigned degree, size_t most_monomials);

#endif
