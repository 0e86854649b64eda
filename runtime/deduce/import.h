/* Turns the proofs that the numerical solvers return into claims. */
#ifndef POLYINV_DEDUCE_IMPORT_H
#define POLYINV_DEDUCE_IMPORT_H

#include "deduce/ideal.h"

/* The claim behind each number of a proof. */
typedef struct {
    size_t count;
    claim **claims;
} numbering;

void numbering_append(polyinv_arena *arena, numbering *numbers, claim *c);

/* A copy that can be appended to on its own. */
numbering numbering_copy(polyinv_arena *arena, numbering numbers);

/* The claims keep the proof's polynomials, which must live in the workplace's arena. */
claim *import_lemma(workplace place, numbering numbers, const polyinv_lemma *lemma);
argument *import_refutation(workplace place, numbering numbers, const polyinv_refutation *proof);

#endif
