/* Rounding errors of floating-point operations. */
#ifndef POLYINV_DEDUCE_ROUNDING_H
#define POLYINV_DEDUCE_ROUNDING_H

#include "deduce/knowledge.h"

/* A front end bounds the square of each error by a polynomial. Where the variables of that have
 * constant bounds, this replaces it by a constant bound, which is all that proofs need. */
void bound_rounding_errors(knowledge *known, const polyinv_edge *edge);

#endif
