/* Proofs on one edge, cheapest first. */
#ifndef POLYINV_DEDUCE_PROVE_H
#define POLYINV_DEDUCE_PROVE_H

#include "deduce/knowledge.h"

typedef enum {
    EFFORT_LINEAR,   /* a linear combination of hypotheses */
    EFFORT_PRODUCTS, /* the products that cancel something */
    EFFORT_CASES,    /* more products, and case splits */
    EFFORT_SQUARES   /* sums of squares from the semi-definite solver */
} effort;

/* Each returns NULL if it finds no proof. What it returns lives in the knowledge's arena. */
claim *prove(const knowledge *known, polyinv_atom atom, effort level);
argument *refute(const knowledge *known, effort level);

/* The claim of a hypothesis, with its polynomial in normal form. */
claim *normal_claim(const knowledge *known, const hypothesis *h);

#endif
