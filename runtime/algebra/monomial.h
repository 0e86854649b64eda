/* Monomials by value, and a table that numbers them. */
#ifndef POLYINV_ALGEBRA_MONOMIAL_H
#define POLYINV_ALGEBRA_MONOMIAL_H

#include "algebra/poly.h"

unsigned monomial_degree(const monomial *m);
polyinv_variable_set monomial_support(const monomial *m);

/* Sets `quotient` to m/divisor, if that is a monomial. */
bool monomial_divide(monomial *quotient, const monomial *m, const monomial *divisor);

/* Numbers monomials from 0, in the order they first come. Start from {.arena = arena}. */
typedef struct {
    polyinv_arena *arena;
    size_t count;
    monomial *monomials;
    size_t slot_count;
    uint32_t *slots; /* a number plus one, or 0 */
} monomial_table;

/* The number of m, which is added if it is new. */
size_t monomial_number(monomial_table *table, const monomial *m);

#endif
