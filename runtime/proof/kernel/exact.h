/* The kernel's own arithmetic, in exact rationals. */
#ifndef POLYINV_PROOF_KERNEL_EXACT_H
#define POLYINV_PROOF_KERNEL_EXACT_H

#include "context.h"

typedef struct {
    uint8_t exponents[KERNEL_MAX_VARIABLES];
} exact_monomial;

typedef struct {
    exact_monomial monomial;
    mpq_t coefficient;
} exact_term;

/* An immutable polynomial. Its monomials differ, in no order, and no coefficient is zero. */
typedef struct {
    size_t count;
    const exact_term *terms;
    unsigned degree;
    uint64_t support; /* bit i is set if xi occurs */
    bool integral;    /* whether every coefficient is an integer */
} exact_poly;

/* sum += a*b*monomial. */
void exact_add_term(kernel *k, kernel_sum *sum, mpq_srcptr a, mpq_srcptr b,
                    const exact_monomial *monomial);

/* sum += scale*p*q. */
void exact_add_product(kernel *k, kernel_sum *sum, mpq_srcptr scale, const exact_poly *p,
                       const exact_poly *q);

/* Returns the value of the sum, and resets it to zero. All polynomials come from here. */
exact_poly exact_take(kernel *k, kernel_sum *sum);

/* The polynomial 1. */
exact_poly exact_one(void);

/* Uses `k->product`. */
exact_poly exact_multiply(kernel *k, const exact_poly *p, const exact_poly *q);

/* Returns -p - offset. Uses `k->product`. */
exact_poly exact_opposite(kernel *k, const exact_poly *p, unsigned offset);

/* Replaces each xi of p by values[i], which must exist. Uses `k->product` and `k->total`. */
exact_poly exact_substitute(kernel *k, const exact_poly *p, const exact_poly *values);

/* The place of entry (row, column), for column <= row, in a lower triangle stored row by row. */
static inline size_t exact_triangle(size_t row, size_t column) {
    return row * (row + 1) / 2 + column;
}

/* Whether the symmetric matrix with this lower triangle is positive semi-definite. */
bool exact_is_semidefinite(kernel *k, mpq_srcptr triangle, size_t size);

#endif
