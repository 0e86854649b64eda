/* Solvers work in units in which each variable is about 1. The units are powers of two, so that
 * changing them is exact. */
#ifndef POLYINV_PUTINAR_SCALING_H
#define POLYINV_PUTINAR_SCALING_H

#include "algebra/poly.h"
#include "putinar/putinar.h"

typedef struct {
    polyinv_variable_set settled;             /* the others have the unit 1 for want of a better */
    int16_t exponents[POLYINV_MAX_VARIABLES]; /* the unit of xi is 2^exponents[i] */
} scaling;

/* The unit of m is 2 to this power. */
long scaling_of_monomial(const scaling *scale, const monomial *m);

/* About the logarithm to base 2 of p's largest term. */
long scaling_of_poly(const scaling *scale, const polyinv_poly *p);

/* Whether the constant of p is so large that p has its sign wherever the variables are likely. */
bool scaling_is_loose(const scaling *scale, const polyinv_poly *p);

/* Settles those of `wanted` that the atoms give a size. */
void scaling_from_atoms(scaling *scale, const polyinv_atom *atoms, size_t count,
                        polyinv_variable_set wanted);

/* Whether a location's state is real or in fixed point, and does not count in fixed steps. */
bool location_is_continuous(const polyinv_cfg *cfg, size_t location);

/* A continuous state is measured by its samples, and any other in steps of 1. The `alternative` is
 * to measure the first by its guards, and the second by its samples. */
scaling scaling_of_location(const template_problem *problem, size_t location, bool alternative);

/* `locations` has the scaling of each location. */
scaling scaling_of_edge(const template_problem *problem, const polyinv_edge *edge,
                        const scaling *locations);

/* value*2^exponent. */
void rational_shift(fmpq_t result, const fmpq_t value, long exponent);

#endif
