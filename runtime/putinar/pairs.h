/* Step 2: constraint pairs. A pair says that some hypotheses imply a conclusion. It is kept in the
 * form that certificates prove: the hypotheses and the negated conclusion have no solution. */
#ifndef POLYINV_PUTINAR_PAIRS_H
#define POLYINV_PUTINAR_PAIRS_H

#include "putinar/template.h"

/* What multiplies a hypothesis. The last four are the unknowns called lambda: their product with
 * a template's coefficients is all that makes the system quadratic. */
typedef enum {
    ROLE_KNOWN,   /* it has no unknowns, so any multiplier keeps the system linear */
    ROLE_UNUSED,  /* nothing */
    ROLE_ONE,     /* 1, which costs nothing, because the pair's identity can be scaled */
    ROLE_FORWARD, /* a lambda for which 1 is a good guess */
    ROLE_CYCLIC,  /* a lambda on a cycle: the rate at which the template may shrink */
    ROLE_OUTER,   /* a lambda on a step that is taken only far out, and pushes back: above 1 */
    ROLE_SPARE    /* a lambda for which 0 is a good guess */
} hypothesis_role;

typedef struct {
    template_atom atom; /* over the edge's variables */
    hypothesis_role role;
} pair_hypothesis;

/* The place of a pair's proof in that of its edge. */
typedef enum { PAIR_LEMMA, PAIR_OBLIGATION, PAIR_GOAL } pair_kind;

typedef struct {
    size_t edge;
    pair_kind kind;
    polyinv_atom claim; /* of a lemma */
    /* Numbered as in a certificate. */
    size_t count;
    pair_hypothesis *hypotheses;
    size_t negation; /* the negated conclusion: the last, unless lemmas follow a failing test */
    polyinv_variable_set integers;
    scaling scale;
} constraint_pair;

/* Whether the conclusion has no unknowns, as with a goal or a region. */
static inline bool pair_is_target(const constraint_pair *pair) {
    return pair->hypotheses[pair->negation].atom.part_count == 0;
}

typedef struct {
    size_t count;
    constraint_pair *pairs;
} pair_list;

/* Sets the pairs of initiation, consecution and the goals, edge by edge. An edge that fails on
 * p != 0 gets the two lemmas p >= 0 and p <= 0 in place of a goal's pair. Returns false if a
 * polynomial passes a limit. */
bool pairs_of_templates(pair_list *list, polyinv_arena *arena, const template_set *set);

/* A pair with no unknowns. */
constraint_pair pair_of_atoms(polyinv_arena *arena, const polyinv_atom *atoms, size_t count,
                              polyinv_variable_set integers);

/* Whether the edge leads into a goal, by a test p != 0. */
bool edge_fails_on_difference(const polyinv_edge *edge);

/* The two lemmas that contradict p != 0: first p >= 0, then p <= 0. */
polyinv_atom half_of_equality(polyinv_arena *arena, const polyinv_poly *p, size_t half);

#endif
