/* Runs a small integer graph from one state, along every edge and with every input. */
#ifndef POLYINV_UNIT_REACH_H
#define POLYINV_UNIT_REACH_H

#include "polyinv/cfg.h"

typedef struct runnable_graph runnable_graph;

/* The graph has no calls, its numbers fit in a long, and its inputs have at most 8 bits. */
runnable_graph *runnable(polyinv_arena *arena, const polyinv_cfg *cfg);

/* Whether a goal can be reached in at most `steps` edges. */
bool reaches_goal(const runnable_graph *graph, size_t location, const long *state, unsigned steps);

#endif
