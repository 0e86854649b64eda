/* The graph as templates see it: sliced to a goal, with all that is known folded into guards. */
#ifndef POLYINV_SEARCH_REDUCE_H
#define POLYINV_SEARCH_REDUCE_H

#include "deduce/import.h"
#include "search/state.h"

/* Where an edge of the reduced graph comes from. */
typedef struct {
    edge_state *original;
    const ideal *substituted; /* what its arguments and its update were reduced by */
    numbering guards;
} edge_origin;

/* It has the locations of the original, and one goal if any edge leads to one. */
typedef struct {
    polyinv_cfg cfg;
    polyinv_variable_set *template_variables;
    edge_origin *origins; /* for each edge */
} reduced_graph;

/* Chooses the variables that can bear on these edges into goals, and on those of each location
 * that are `asked` for, unless that is NULL. The graph has no edges yet. */
reduced_graph slice_graph(search *s, index_list goal_edges, const polyinv_variable_set *asked);

/* Adds those edges into goals, and each edge into a location with template variables. */
void reduce_edges(search *s, reduced_graph *graph, index_list goal_edges);

#endif
