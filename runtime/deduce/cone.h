/* Refutation by a non-negative combination of products of hypotheses: a linear program in which
 * each monomial counts as a variable of its own. */
#ifndef POLYINV_DEDUCE_CONE_H
#define POLYINV_DEDUCE_CONE_H

#include "deduce/knowledge.h"

enum { MOST_FACTORS = 6 };

/* root^2 times the factors, which are orderings. The root may be NULL. */
typedef struct {
    const polyinv_poly *value;
    const polyinv_poly *root;
    size_t count;
    claim *factors[MOST_FACTORS];
} product;

/* Start from {.known = known, .scratch = scratch}. */
typedef struct {
    const knowledge *known;
    polyinv_arena *scratch;
    size_t count;
    product *columns; /* their values are in normal form */
} cone;

/* Adds a product, whose value is already in normal form. */
void cone_add(cone *c, product column);

/* Returns an argument in the knowledge's arena, or NULL if these products give none. */
argument *cone_refute(const cone *c);

#endif
