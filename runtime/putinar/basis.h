/* Sets of monomials: the bases of templates and of sums of squares. */
#ifndef POLYINV_PUTINAR_BASIS_H
#define POLYINV_PUTINAR_BASIS_H

#include "algebra/monomial.h"

monomial monomial_product(const monomial *a, const monomial *b);

/* Adds each monomial of p, times `factor` unless that is NULL. */
void basis_add_terms(monomial_table *table, const polyinv_poly *p, const monomial *factor);

/* Adds all monomials in the variables up to the degree, by rising degree. Returns false as soon as
 * the table holds more than `most`. */
bool basis_add_all(monomial_table *table, polyinv_variable_set variables, unsigned degree,
                   size_t most);

/* The highest degree, and the variables, among the monomials. */
unsigned basis_degree(const monomial_table *table);
polyinv_variable_set basis_variables(const monomial_table *table);

/* The variables that occur in a monomial of degree 2 or more. */
polyinv_variable_set basis_nonlinear_variables(const monomial_table *table);

/* Extends `basis` until each monomial of `wanted` of degree 2 or more is a product of two of its
 * members, with few new members of low degree. The basis stays closed under division, and 1 comes
 * first. Returns false as soon as it holds more than `most`. */
bool basis_cover(monomial_table *basis, const monomial_table *wanted, size_t most);

#endif
