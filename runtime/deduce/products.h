/* The choice of products for a nonlinear refutation. All products of a degree are too many, so
 * they are chosen to cancel the monomials that stand in the way. */
#ifndef POLYINV_DEDUCE_PRODUCTS_H
#define POLYINV_DEDUCE_PRODUCTS_H

#include "deduce/cone.h"

typedef enum {
    PRODUCTS_TO_CANCEL, /* a hypothesis times bounds on variables, where that cancels a monomial */
    PRODUCTS_OF_PAIRS,  /* and each two linear hypotheses */
    PRODUCTS_OF_FOCUS   /* instead, the negated conclusion times up to three linear hypotheses */
} product_range;

/* Seeks a refutation of the hypotheses, which `linear` holds without any product. */
argument *refute_by_products(cone *linear, const hypothesis *hypotheses, size_t count,
                             product_range range);

#endif
