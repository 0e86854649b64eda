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
    bool has_floats;     /* floats are modelled; without this, each is unknown */
    bool floats_fail;    /* a float that may be a NaN had to be kept, or floats cost too much */
    int64_t lean_budget; /* the search's, if the slice is lean */
    size_t effort,
        effort_limit;    /* guards and terms computed; past the limit, no path splits for a value */
    size_t side_goal;    /* or POLYINV_NONE */
    unsigned stamp;      /* of the latest run of a path */
    int64_t work, limit; /* within a pool: spent on it so far, lifting included, and allowed */
} unit;

static inline bool is_over_reals(const body *b) {
    return b->routine->options.floats == POLYINV_FLOAT_REAL;
}

#define EACH_MEMBER(member, leader)                                                                \
    for (routine *member = leader; member; member = member->next_member)

/* link.c: gives the routine a body, unless it has one. */
void open_routine(program *p, routine *r);

/* Lifts the routine, and with it the callers and callees that its slice needs. */
void lift_routine(program *p, routine *first);

/* unit.c: builds the graph of the unit that a routine leads, searches, and checks. Returns the work
 * that it took. */
int64_t analyse_unit(program *p, routine *leader, int64_t lean_budget);

/* batches.c: if the routine is large, tries its goals a few at a time, each batch on a lean slice.
 * Afterwards its body skips those that are proved, or all of them if it is too large to slice
 * whole. */
void prove_in_batches(program *p, routine *r);

/* The most blocks that the budget lets one slice span. */
size_t affordable_blocks(const routine *r);

/* thrift.c: whether the function may have a goal that the pool would pay for. */
bool is_worth_lifting(program *p, LLVMValueRef function);

/* Lists the checks of a routine that is not, as unknown. */
void skip_goals(program *p, routine *r);

/* Gives a reason to each check that is not worth a search, which leaves it out of the slice. */
void drop_hopeless_goals(body *b);

/* The work that the pool lets a unit spend; without a pool, there is no such limit. */
int64_t allowance(const unit *u, int64_t budget);

/* Takes from the pool what a unit has spent in vain, and tells the goals that it cut short. */
void settle_work(const unit *u);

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
