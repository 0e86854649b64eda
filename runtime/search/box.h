/* Loose bounds on floating-point state. Rounding errors are small only inside such a box, and the
 * state stays inside only because a template says so. So the box is supposed while the template is
 * sought, and the template is asked to imply it. */
#ifndef POLYINV_SEARCH_BOX_H
#define POLYINV_SEARCH_BOX_H

#include "search/reduce.h"

typedef struct {
    size_t location;
    polyinv_atom bound;
    claim **claims; /* for each user of the location */
} box_side;

typedef struct {
    size_t count;
    box_side *sides;
} box;

/* Gives each edge from a location with floating-point template variables a lemma for each side,
 * still without a proof. */
box suppose_box(search *s, const reduced_graph *graph);

/* Appends an edge into the goal for each side, in their order. They have no origin. */
void require_box(search *s, reduced_graph *graph, box sides);

/* Takes back the lemmas, and all that rests on them. */
void withdraw_box(search *s, box sides);

#endif
