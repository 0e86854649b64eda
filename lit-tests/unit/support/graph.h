/* Graphs written by hand, in the arena of the running test. Names are separated by spaces, and
 * polynomials and atoms by commas. */
#ifndef POLYINV_GRAPH_H
#define POLYINV_GRAPH_H

#include "unit.h"

/* Returns an empty graph. The variables that are added from now on have this sort. */
polyinv_cfg *graph_new(polyinv_sort sort);

/* Adds a location and returns its number. It belongs to the function of the latest PRE location,
 * so a graph starts with one. */
size_t graph_location(polyinv_cfg *cfg, polyinv_location_kind kind, const char *names);

/* Adds a goal and returns its number. */
size_t graph_goal(polyinv_cfg *cfg);

/* Adds an edge over the variables of `source`, which may be POLYINV_NONE, and then the inputs
 * `fresh`. The result is valid until the next edge is added. */
polyinv_edge *graph_edge(polyinv_cfg *cfg, size_t source, const char *fresh, const char *guards,
                         size_t target, const char *update);

/* The same for an edge into a goal. */
polyinv_edge *graph_goal_edge(polyinv_cfg *cfg, size_t source, const char *fresh,
                              const char *guards, size_t goal);

/* Gives the edge a premise on `post`. Its last argument, a fresh variable, becomes the result. */
void graph_call(polyinv_edge *edge, size_t post, const char *arguments);

#endif
