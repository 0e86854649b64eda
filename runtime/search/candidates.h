/* Where candidates come from. Each source proposes at the locations that are wanted. */
#ifndef POLYINV_SEARCH_CANDIDATES_H
#define POLYINV_SEARCH_CANDIDATES_H

#include "search/state.h"

/* The equalities that hold on all samples. */
void propose_equalities(search *s, unsigned degree, size_t most_monomials);

/* The equalities of extreme runs, as bounds. */
void propose_extremes(search *s, unsigned degree, size_t most_monomials);

/* Constant bounds on each variable. */
void propose_signs(search *s);

/* Constant bounds on the difference of each two of these variables. */
void propose_differences(search *s, size_t location, polyinv_variable_set variables);

/* The same for the last few variables of each location. */
void propose_octagons(search *s);

/* Constant bounds on sums and differences of three variables. */
void propose_triples(search *s);

/* Bounds that hold once a loop has run, though not when it is skipped. */
void propose_conditionals(search *s);

/* Guards and facts, carried forwards along the edges. The nonlinear guards in a loop's body are
 * mostly checks that it has passed, so they are carried only if `thorough`. */
void propose_consequences(search *s, bool thorough);

/* What these edges into goals need, and the nonlinear bounds among the candidates, carried
 * backwards. */
void propose_requirements(search *s, index_list goal_edges);

/* Proposes an ordering, and its parallel that touches the samples, if that is near. */
void propose_with_neighbour(search *s, size_t location, polyinv_atom atom, bool is_guess);

#endif
