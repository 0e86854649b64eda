/* Polynomials with rational coefficients in the variables x0, x1, ...
 *
 * A polynomial is immutable and lives as long as its arena. An operation may return one of its
 * operands, so those must outlive the result; polyinv_copy cuts that tie. An operation whose result
 * would pass a limit below returns NULL, and one that is given NULL returns NULL, so a chain of
 * operations needs one test, at its end. Queries need a polynomial that is not NULL. */
#ifndef POLYINV_POLY_H
#define POLYINV_POLY_H

#include <gmp.h>
#include <stdbool.h>
#include <stdint.h>

#include "polyinv/arena.h"

#ifdef __cplusplus
extern "C" {
#endif

enum {
    POLYINV_MAX_VARIABLES = 64,
    POLYINV_MAX_DEGREE = 32,
    POLYINV_MAX_TERMS = 4096,
    POLYINV_MAX_COEFFICIENT_BITS = 16384
};

typedef struct polyinv_poly polyinv_poly;

/* Bit i stands for the variable xi. */
typedef uint64_t polyinv_variable_set;

const polyinv_poly *polyinv_integer(polyinv_arena *arena, long value);
const polyinv_poly *polyinv_rational(polyinv_arena *arena, const mpq_t value);
/* 2^exponent, for an exponent of either sign. */
const polyinv_poly *polyinv_power_of_two(polyinv_arena *arena, long exponent);
/* The variable x<index>. */
const polyinv_poly *polyinv_symbol(polyinv_arena *arena, size_t index);
/* The product of xi^exponents[i] for i below `count`. */
const polyinv_poly *polyinv_monomial(polyinv_arena *arena, const uint8_t *exponents, size_t count);
/* A copy that `arena` owns. */
const polyinv_poly *polyinv_copy(polyinv_arena *arena, const polyinv_poly *p);

const polyinv_poly *polyinv_add(polyinv_arena *arena, const polyinv_poly *p, const polyinv_poly *q);
const polyinv_poly *polyinv_sub(polyinv_arena *arena, const polyinv_poly *p, const polyinv_poly *q);
const polyinv_poly *polyinv_mul(polyinv_arena *arena, const polyinv_poly *p, const polyinv_poly *q);
/* p/q where q divides p exactly; otherwise NULL. */
const polyinv_poly *polyinv_div(polyinv_arena *arena, const polyinv_poly *p, const polyinv_poly *q);
const polyinv_poly *polyinv_neg(polyinv_arena *arena, const polyinv_poly *p);
const polyinv_poly *polyinv_pow(polyinv_arena *arena, const polyinv_poly *p, unsigned exponent);
const polyinv_poly *polyinv_add_integer(polyinv_arena *arena, const polyinv_poly *p, long value);
/* The positive multiple of p whose coefficients are coprime integers. */
const polyinv_poly *polyinv_primitive(polyinv_arena *arena, const polyinv_poly *p);

/* Replaces each xi by values[i], all at once. NULL if p has a variable with i >= count, or one
 * whose value is NULL. */
const polyinv_poly *polyinv_substitute(polyinv_arena *arena, const polyinv_poly *p,
                                       const polyinv_poly *const *values, size_t count);

bool polyinv_equal(const polyinv_poly *p, const polyinv_poly *q);
/* Equal polynomials have equal hashes, in every run. */
uint64_t polyinv_hash(const polyinv_poly *p);
/* The total degree; 0 for every constant. */
unsigned polyinv_degree(const polyinv_poly *p);
polyinv_variable_set polyinv_support(const polyinv_poly *p);
/* i if p is exactly xi, else -1. */
int polyinv_as_symbol(const polyinv_poly *p);
/* The sign of the leading coefficient: for a constant, its sign. */
int polyinv_sign(const polyinv_poly *p);
/* Whether every coefficient is an integer. */
bool polyinv_is_integral(const polyinv_poly *p);
void polyinv_constant_term(mpq_t value, const polyinv_poly *p);

/* Zero has no terms. Terms come in graded reverse lexicographic order, the leading one first. */
size_t polyinv_term_count(const polyinv_poly *p);
void polyinv_term_coefficient(mpq_t coefficient, const polyinv_poly *p, size_t term);
void polyinv_term_exponents(uint8_t exponents[POLYINV_MAX_VARIABLES], const polyinv_poly *p,
                            size_t term);

/* Writes p as in "2*i^2 - i + 1/2", with names[i] for xi. With NULL names it writes x0, x1, ... */
const char *polyinv_poly_text(polyinv_arena *arena, const polyinv_poly *p,
                              const char *const *names);

#ifdef __cplusplus
}
#endif
#endif
