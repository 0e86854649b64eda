/* The hypotheses of an edge in a form that is ready for proofs. */
#ifndef POLYINV_DEDUCE_KNOWLEDGE_H
#define POLYINV_DEDUCE_KNOWLEDGE_H

#include "deduce/ideal.h"
#include "deduce/shape.h"
#include "polyinv/options.h"

/* Any hypothesis but a linear equality. */
typedef struct {
    claim *claim;               /* reduced by the linear equalities, and rounded */
    const polyinv_poly *normal; /* reduced by all equalities */
    bool focus;                 /* what a refutation is expected to use: a negated conclusion */
    bool huge;                  /* as large as the range of a machine type */
} hypothesis;

/* `consequence >= 0` is likely to follow once `progress >= 1`. */
typedef struct {
    const polyinv_poly *progress, *consequence;
} conditional;

typedef struct {
    workplace place;
    const polyinv_options *options;
    polyinv_variable_set wraps;
    const ideal *linear, *full;
    size_t count;
    hypothesis *hypotheses;
    size_t conditional_count;
    conditional *conditionals;
    argument *contradiction; /* once it is found, nothing more is learnt */
} knowledge;

knowledge knowledge_new(workplace place, const polyinv_options *options);

/* A copy that can learn more under a supposition, in an arena of its own. */
knowledge knowledge_branch(const knowledge *base, polyinv_arena *arena, claim *scope);

/* Takes in a claim, and what follows from it at a glance: an equality from two opposite bounds,
 * a strict bound from a disequality, or a contradiction. */
void knowledge_learn(knowledge *known, claim *c, bool focus);

/* Learns an atom without grounds, for reasoning that will not go into a certificate. */
void knowledge_suppose(knowledge *known, polyinv_atom atom);

void knowledge_forget(knowledge *known, size_t index);

/* A claim of `atom` in the current scope, with its proof still to be set. */
claim *knowledge_open(const knowledge *known, polyinv_atom atom);

#endif
