#include "lift/rounding.h"

/* The bits that the coefficients of a bound are rounded up to. */
enum { BOUND_BITS = 10 };

float_format float_format_for(unsigned width, bool flushes) {
    /* A double's `tiny` is far above 2^-1022, so that the solvers can hold its square. */
    return width == 32 ? (float_format){24, -126, 127, flushes}
                       : (float_format){53, -300, 1023, flushes};
}

/* A number t with 2^(t - 2) < |value| <= 2^t. */
static long exponent_above(const mpq_t value) {
    return (long)mpz_sizeinbase(mpq_numref(value), 2) - (long)mpz_sizeinbase(mpq_denref(value), 2) +
           1;
}

static void scale(mpq_t value, long exponent) {
    if (exponent >= 0)
        mpq_mul_2exp(value, value, (mp_bitcnt_t)exponent);
    else
        mpq_div_2exp(value, value, (mp_bitcnt_t)-exponent);
}

/* The polynomial with each coefficient made positive and rounded up to a few bits. */
static const polyinv_poly *magnitude(polyinv_arena *arena, const polyinv_poly *p) {
    if (!p)
        return NULL;
    const polyinv_poly *sum = polyinv_integer(arena, 0);
    mpq_t c;
    mpq_init(c);
    for (size_t i = 0; i < polyinv_term_count(p); i++) {
        uint8_t exponents[POLYINV_MAX_VARIABLES];
        polyinv_term_exponents(exponents, p, i);
        polyinv_term_coefficient(c, p, i);
        mpq_abs(c, c);
        long unit = exponent_above(c) - BOUND_BITS;
        scale(c, -unit);
        mpz_cdiv_q(mpq_numref(c), mpq_numref(c), mpq_denref(c));
        mpz_set_ui(mpq_denref(c), 1);
        scale(c, unit);
        sum = polyinv_add(arena, sum,
                          polyinv_mul(arena, polyinv_rational(arena, c),
                                      polyinv_monomial(arena, exponents, POLYINV_MAX_VARIABLES)));
    }
    mpq_clear(c);
    return sum;
}

static real with_relative_error(polyinv_arena *arena, real x, float_format format) {
    const polyinv_poly *size = polyinv_add(arena, magnitude(arena, x.ideal), x.error);
    const polyinv_poly *unit = polyinv_power_of_two(arena, -(long)format.precision);
    return (real){x.ideal,
                  magnitude(arena, polyinv_add(arena, x.error, polyinv_mul(arena, unit, size)))};
}

static real with_underflow(polyinv_arena *arena, real x, float_format format) {
    return (real){x.ideal, polyinv_add(arena, x.error, polyinv_power_of_two(arena, format.tiny))};
}

static bool is_exact_constant(real x) {
    return polyinv_degree(x.ideal) == 0 && !polyinv_sign(x.error);
}

/* Whether the number is a constant that the format holds exactly, and is not subnormal. */
static bool is_representable(polyinv_arena *arena, real x, float_format format) {
    if (!x.ideal || !x.error || !is_exact_constant(x))
        return false;
    mpq_t c;
    mpq_init(c);
    polyinv_constant_term(c, x.ideal);
    bool fits = mpz_popcount(mpq_denref(c)) == 1 &&
                mpz_sizeinbase(mpq_numref(c), 2) <= format.precision + mpz_scan1(mpq_numref(c), 0);
    mpq_clear(c);
    return !polyinv_sign(x.ideal) || (fits && is_normal(arena, x.ideal, format));
}

bool is_normal(polyinv_arena *arena, const polyinv_poly *constant, float_format format) {
    const polyinv_poly *size = polyinv_sign(constant) < 0 ? polyinv_neg(arena, constant) : constant;
    return polyinv_sign(polyinv_sub(arena, size, polyinv_power_of_two(arena, format.tiny))) > 0;
}

real rounded(polyinv_arena *arena, real x, float_format format) {
    if (is_representable(arena, x, format))
        return x;
    return with_underflow(arena, with_relative_error(arena, x, format), format);
}

/* A sum of floats is exact when it is subnormal. A product that was fused with it brings `tiny`. */
real rounded_sum(polyinv_arena *arena, real x, real y, float_format format) {
    real sum = {polyinv_add(arena, x.ideal, y.ideal), polyinv_add(arena, x.error, y.error)};
    if (format.flushes)
        return rounded(arena, sum, format);
    bool adds_zero = (is_exact_constant(x) && !polyinv_sign(x.ideal)) ||
                     (is_exact_constant(y) && !polyinv_sign(y.ideal));
    if (adds_zero || is_representable(arena, sum, format))
        return sum;
    return with_relative_error(arena, sum, format);
}

/* Whether the number is exactly 1, 2, 4, ..., or the negative of one. */
static bool only_scales_up(real x) {
    if (!is_exact_constant(x) || !polyinv_is_integral(x.ideal))
        return false;
    mpq_t c;
    mpq_init(c);
    polyinv_constant_term(c, x.ideal);
    mpq_abs(c, c);
    bool is_power = mpz_popcount(mpq_numref(c)) == 1;
    mpq_clear(c);
    return is_power;
}

static real product_of(polyinv_arena *arena, real x, real y) {
    const polyinv_poly *y_size = polyinv_add(arena, magnitude(arena, y.ideal), y.error);
    return (real){polyinv_mul(arena, x.ideal, y.ideal),
                  polyinv_add(arena, polyinv_mul(arena, magnitude(arena, x.ideal), y.error),
                              polyinv_mul(arena, x.error, y_size))};
}

real rounded_product(polyinv_arena *arena, real x, real y, float_format format) {
    bool is_exact = !format.flushes && (only_scales_up(x) || only_scales_up(y));
    return is_exact ? product_of(arena, x, y) : rounded(arena, product_of(arena, x, y), format);
}

/* The reciprocal need not be a float, so a dividend that is a power of two saves no rounding. */
real rounded_quotient(polyinv_arena *arena, real x, const polyinv_poly *divisor,
                      float_format format) {
    real reciprocal = {polyinv_div(arena, polyinv_integer(arena, 1), divisor),
                       polyinv_integer(arena, 0)};
    real quotient = product_of(arena, x, reciprocal);
    return !format.flushes && only_scales_up(reciprocal) ? quotient
                                                         : rounded(arena, quotient, format);
}

real flushed(polyinv_arena *arena, real x, float_format format) {
    return !format.flushes || is_representable(arena, x, format) ? x
                                                                 : with_underflow(arena, x, format);
}

/* A number t such that the terms add up to at most 2^t. */
static long size_exponent(const polyinv_poly *p, const int *magnitudes) {
    long largest = 0;
    mpq_t c;
    mpq_init(c);
    for (size_t i = 0; i < polyinv_term_count(p); i++) {
        uint8_t exponents[POLYINV_MAX_VARIABLES];
        polyinv_term_exponents(exponents, p, i);
        polyinv_term_coefficient(c, p, i);
        long size = exponent_above(c);
        for (size_t j = 0; j < POLYINV_MAX_VARIABLES; j++)
            size += (long)exponents[j] * magnitudes[j];
        largest = size > largest ? size : largest;
    }
    mpq_clear(c);
    for (size_t count = 1; count < polyinv_term_count(p); count *= 2)
        largest++;
    return largest;
}

bool stays_finite(const polyinv_poly *ideal, const polyinv_poly *error, const int *magnitudes,
                  float_format format) {
    return size_exponent(ideal, magnitudes) < format.greatest &&
           size_exponent(error, magnitudes) < format.greatest;
}

/* By Cauchy and Schwarz, the square of a sum of n terms is at most n times the sum of squares. */
const polyinv_poly *squared_error(polyinv_arena *arena, const polyinv_poly *error,
                                  float_format format) {
    const polyinv_poly *sum = polyinv_integer(arena, 0);
    mpq_t c;
    mpq_init(c);
    for (size_t i = 0; i < polyinv_term_count(error); i++) {
        uint8_t exponents[POLYINV_MAX_VARIABLES];
        polyinv_term_exponents(exponents, error, i);
        polyinv_term_coefficient(c, error, i);
        mpq_mul(c, c, c);
        mpz_mul_ui(mpq_numref(c), mpq_numref(c), polyinv_term_count(error));
        long exponent = exponent_above(c) > 2L * format.tiny ? exponent_above(c) : 2L * format.tiny;
        const polyinv_poly *term = polyinv_monomial(arena, exponents, POLYINV_MAX_VARIABLES);
        sum = polyinv_add(arena, sum,
                          polyinv_mul(arena, polyinv_power_of_two(arena, exponent),
                                      polyinv_mul(arena, term, term)));
    }
    mpq_clear(c);
    return sum;
}
