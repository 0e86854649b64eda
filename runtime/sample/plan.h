/* The graph, compiled for sampled runs. */
#ifndef POLYINV_SAMPLE_PLAN_H
#define POLYINV_SAMPLE_PLAN_H

#include "sample/draw.h"

typedef struct {
    const polyinv_edge *edge;
    size_t inherited;       /* the number of its source's variables */
    constraint_list guards; /* in the order of their last variable */
    constraint_list hints;  /* the guards on inputs, as they are if nothing wraps */
    formula *numerators, *denominators, *update;
    formula **arguments; /* for each call, those that the callee's PRE takes */
    /* On a way into the graph: for each edge that may come next, its guards on these inputs. */
    size_t wish_count;
    constraint_list *wishes;
    bool has_inputs_only;
} edge_plan;

typedef struct {
    size_t count;
    const edge_plan **edges;
} plan_list;

typedef struct {
    plan_list staying, leaving; /* the ways on: to the same location, and to others */
    plan_list asides;           /* to goals, to dead ends, and into calls that give nothing back */
} location_plan;

typedef struct {
    location_plan *locations;
    plan_list entries;
    bool is_loose; /* some guard is ignored */
} graph_plan;

/* Fills in `loose`, which is described in the sampler. */
graph_plan plan_graph(polyinv_arena *arena, const polyinv_cfg *cfg, polyinv_variable_set *loose);

#endif
