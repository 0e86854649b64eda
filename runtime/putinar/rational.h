/* Between floating point and rationals. Every value must be finite. */
#ifndef POLYINV_PUTINAR_RATIONAL_H
#define POLYINV_PUTINAR_RATIONAL_H

#include "algebra/poly.h"

/* The fraction with the smallest denominator within `tolerance` of the value. */
void rational_simplest(fmpq_t result, double value, double tolerance);

/* The whole number `multiple` times base^exponent. */
void rational_from_digits(fmpq_t result, double multiple, unsigned base, long exponent);

/* The value of p at a point that has a coordinate for each of its variables. */
double poly_approximate(const polyinv_poly *p, const double *point);

#endif
