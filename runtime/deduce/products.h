/* The choice of products for a nonlinear refutation. All products of a degree are too many, so
 * they are chosen to cancel the monomials that stand in the way. */
#ifndef POLYINV_DEDUCE_PRODUCTS_H
#define POLYINV_DEDUCE_PRODUCTS_H

#include "deduce/cone.h"

/* Seeks a refutation of the hypotheses, which `linear` holds without any product. It multiplies a
 * hypothesis by bounds on variables where that cancels a monomial, and then, with `pairs`, each two
 * linear hypotheses, and each other one by itself. */
argument *refute_by_products(cone *linear, const hypothesis *hypotheses, size_t count, bool pairs);

/* Multiplies the focus by up to three linear hypotheses. Such a multiple may have a far simpler
 * normal form than the focus, as when a difference of square roots is multiplied by their sum. */
argument *refute_by_multiples(const knowledge *known, const hypothesis *hypotheses, size_t count);

#endif
