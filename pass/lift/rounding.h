/* Bounds on the rounding errors of IEEE arithmetic, when it rounds to nearest.
 *
 * Rounding z gives a number within u*|z| + tiny of it, where u is 2^-precision, and `tiny` covers
 * underflow, be it gradual or to zero. Every bound also holds if a rounding is left out, as happens
 * when a product is fused with a sum. */
#ifndef POLYINV_LIFT_ROUNDING_H
#define POLYINV_LIFT_ROUNDING_H

#include "polyinv/poly.h"

/* The float is within `error` of `ideal`. The coefficients of `error` are positive, and it is read
 * at the absolute values of the variables. NULL in either stands for an unknown float. */
typedef struct {
    const polyinv_poly *ideal, *error;
} real;

typedef struct {
    unsigned precision;
    int tiny;     /* no subnormal number is above 2^tiny */
    int greatest; /* no number up to 2^greatest overflows */
    bool flushes; /* subnormal operands and results may count as zero */
} float_format;

/* For 32 or 64 bits. */
float_format float_format_for(unsigned width, bool flushes);

real rounded(polyinv_arena *arena, real x, float_format format);
real rounded_sum(polyinv_arena *arena, real x, real y, float_format format);
real rounded_product(polyinv_arena *arena, real x, real y, float_format format);

/* The divisor is an exact constant other than 0. */
real rounded_quotient(polyinv_arena *arena, real x, const polyinv_poly *divisor,
                      float_format format);

/* The float as an operation sees it. */
real flushed(polyinv_arena *arena, real x, float_format format);

/* Whether the constant is too large to be flushed to zero. */
bool is_normal(polyinv_arena *arena, const polyinv_poly *constant, float_format format);

/* Whether |ideal| + error is at most 2^greatest wherever each |xi| is at most 2^magnitudes[i]. */
bool stays_finite(const polyinv_poly *ideal, const polyinv_poly *error, const int *magnitudes,
                  float_format format);

/* A sum of squared monomials, each times a power of two, that is at least the error's square. */
const polyinv_poly *squared_error(polyinv_arena *arena, const polyinv_poly *error,
                                  float_format format);

#endif
