/* A unit is a graph with its certificate: what the kernel checks. docs/certificates.md gives its
 * meaning. The kernel trusts that each array has the length stated next to it, and that each
 * polynomial came from exact_take. It tests everything else. */
#ifndef POLYINV_PROOF_KERNEL_UNIT_H
#define POLYINV_PROOF_KERNEL_UNIT_H

#include "exact.h"

typedef enum { KERNEL_EQ, KERNEL_GE, KERNEL_GT, KERNEL_NE } kernel_relation;

/* poly == 0, poly >= 0, poly > 0 or poly != 0. */
typedef struct {
    exact_poly poly;
    kernel_relation relation;
} kernel_atom;

typedef struct {
    size_t count;
    const kernel_atom *items;
} kernel_atoms;

typedef struct {
    size_t count;
    const exact_poly *items;
} kernel_polys;

/* The variables x0 ... x<count - 1>. Those whose bit is set are integers, the others reals. */
typedef struct {
    size_t count;
    uint64_t integers;
} kernel_variables;

/* A multiplier times a product of hypotheses. With a basis b the multiplier is b^T G b. */
typedef struct {
    exact_poly multiplier;
    kernel_polys basis;
    size_t gram_count;
    mpq_srcptr gram; /* the lower triangle of G, row by row */
    size_t factor_count;
    const size_t *factors;
} kernel_term;

typedef struct {
    size_t count;
    const struct kernel_lemma *items;
} kernel_lemmas;

typedef struct {
    kernel_lemmas lemmas;
    size_t term_count;
    const kernel_term *terms;
} kernel_refutation;

typedef struct kernel_lemma {
    kernel_atom claim;
    kernel_refutation proof;
} kernel_lemma;

typedef struct {
    kernel_variables variables;
    kernel_atoms facts;
} kernel_location;

/* A location, and a value for each of its variables. */
typedef struct {
    size_t location;
    kernel_polys values;
} kernel_state;

typedef struct {
    kernel_variables variables;
    size_t source; /* or KERNEL_NONE */
    size_t call_count;
    const kernel_state *calls;
    kernel_atoms guards;
    kernel_state target; /* either its location or the goal is KERNEL_NONE */
    size_t goal;

    kernel_lemmas lemmas;
    const kernel_refutation *infeasible; /* or NULL */
    size_t obligation_count;
    const kernel_refutation *obligations;
} kernel_edge;

typedef struct {
    bool side, claimed;
} kernel_goal;

typedef struct {
    size_t location_count, goal_count, edge_count;
    const kernel_location *locations;
    const kernel_goal *goals;
    const kernel_edge *edges;
} kernel_unit;

/* Returns only if the facts of each location hold in every state that reaches it, no claimed goal
 * is reached, and every side goal is claimed. */
void kernel_verify(kernel *k, const kernel_unit *unit);

#endif
