/* The numbers of sampled runs. Each is kept twice: as a double with a bound on its error, which
 * gives its sign, and as a residue modulo a prime, which says whether it is exactly zero and
 * serves the linear algebra. That is as good as a rational, at the cost of a double. */
#ifndef POLYINV_SAMPLE_NUMBER_H
#define POLYINV_SAMPLE_NUMBER_H

#include <flint/nmod_vec.h>

#include "algebra/poly.h"
#include "polyinv/cfg.h"

typedef struct {
    double value, error;
    ulong residue;
} number;

extern const nmod_t sample_field;

/* `value` must be finite. */
number number_from_double(double value);
number number_divide(number a, number b);

typedef struct {
    number coefficient;
    uint8_t degree, variables[POLYINV_MAX_DEGREE];
} formula_term;

/* A polynomial that is ready to be evaluated many times. */
typedef struct {
    size_t count;
    formula_term *terms;
} formula;

formula formula_compile(polyinv_arena *arena, const polyinv_poly *p);

/* Leaves the residue 0. */
number formula_estimate(const formula *f, const number *point);
number formula_evaluate(const formula *f, const number *point);

typedef enum { FAILS, HOLDS, DOUBTFUL } truth;

truth formula_test(const formula *f, polyinv_relation relation, const number *point);

#endif
