/* Reduction modulo known equalities. Those that can be solved for a variable are substituted; the
 * others form a Gröbner basis, cut off at a size and degree. */
#ifndef POLYINV_DEDUCE_IDEAL_H
#define POLYINV_DEDUCE_IDEAL_H

#include "deduce/claim.h"
#include "search/budget.h"

typedef struct solution {
    const struct solution *earlier;
    size_t variable;
    const polyinv_poly *value; /* free of the variables that were solved for earlier */
    claim *equation;
} solution;

enum { IDEAL_MOST_GENERATORS = 20 };

/* Immutable, so that an argument can keep the ideal that it was made with. */
struct ideal {
    const solution *last;
    polyinv_variable_set solved, constrained;          /* by solutions; by generators */
    const polyinv_poly *values[POLYINV_MAX_VARIABLES]; /* free of all solved variables */
    size_t generator_count;
    claim *generators[IDEAL_MOST_GENERATORS];
};

extern const ideal zero_ideal;

/* Where new claims are made. */
typedef struct {
    polyinv_arena *arena;
    claim *scope;
    polyinv_variable_set integers;
    work_budget *budget;
} workplace;

/* Returns the ideal with one more equality. Sets `*absurd` to a claim that a constant other than 0
 * is 0, if one turns up. */
const ideal *ideal_extend(const workplace *place, const ideal *base, claim *equality,
                          claim **absurd);

const polyinv_poly *ideal_reduce(polyinv_arena *arena, const ideal *modulo, const polyinv_poly *p);

/* Reduces p, and adds to `sum` the multiples of equalities that turn p into what is returned. */
const polyinv_poly *ideal_cancel(polyinv_arena *arena, const ideal *modulo, const polyinv_poly *p,
                                 argument *sum);

bool ideal_stands(const ideal *modulo, uint64_t now);

#endif
