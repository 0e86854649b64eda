/* A unit: routines that call each other through their locations, and the graph that they make. */
#ifndef POLYINV_LIFT_UNIT_H
#define POLYINV_LIFT_UNIT_H

#include "lift/body.h"

typedef struct unit {
    program *program;
    polyinv_arena *arena; /* the result's */
    routine *leader;
    polyinv_cfg *cfg;
    size_t site_count;
    lifted_site *sites;
    size_t edge_capacity;
    bool has_floats;  /* floats are modelled; without this, each is unknown */
    bool floats_fail; /* a float that may be a NaN had to be kept */
    size_t side_goal; /* or POLYINV_NONE */
    unsigned stamp;   /* of the latest run of a path */
} unit;

static inline bool is_over_reals(const body *b) {
    return b->routine->options.floats == POLYINV_FLOAT_REAL;
}

#define EACH_MEMBER(member, leader)                                                                \
    for (routine *member = leader; member; member = member->next_member)

/* link.c: lifts the routine, and with it the callers and callees that its slice needs. */
void lift_routine(program *p, routine *first);

/* unit.c: builds the graph of the unit that a routine leads, searches, and checks. */
void analyse_unit(program *p, routine *leader);

/* walk.c: adds the edges of one routine. */
void add_routine_edges(unit *u, body *b);

/* ensures.c: adds the goals of the routine's POLYINV_ENSURES to its body, and reports their faults.
 */
void read_ensures(body *b);

/* Adds those goals and their edges to the graph. */
void add_ensures_edges(unit *u, body *b);

/* edges.c: appends an edge that the unit's arena owns. */
void push_edge(unit *u, polyinv_edge edge);

#endif
