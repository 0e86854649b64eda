/* Carrying an atom over an edge's variables to a location at one of its ends. */
#ifndef POLYINV_SEARCH_CARRY_H
#define POLYINV_SEARCH_CARRY_H

#include "search/state.h"

/* The edge's variables, as far as they are polynomials in those of a location. */
typedef struct {
    size_t location;
    polyinv_variable_set known;
    const polyinv_poly *values[POLYINV_MAX_VARIABLES];
    const polyinv_poly *arguments[POLYINV_MAX_VARIABLES]; /* the other way round */
    polyinv_variable_set unused;                          /* the arguments that gave no value */
} inverse;

/* Inverts the arguments of a premise or an update, as far as it can one variable at a time. */
void invert(search *s, inverse *map, const polyinv_edge *edge, polyinv_premise image);

/* Gives one more variable a value, if p == 0 does. */
bool invert_equality(search *s, inverse *map, const polyinv_poly *p);

/* p over the location's variables, or NULL. */
const polyinv_poly *express(search *s, const inverse *map, const polyinv_poly *p);

/* A guard in its simplest form, as it is if nothing wraps or is rounded. Its polynomial is NULL if
 * it only bounds a rounding error. */
polyinv_atom ideal_guard(search *s, const polyinv_edge *edge, size_t index);

/* Proposes a carried atom, unless it is the range of a type or one of a row of shifted copies. */
void offer(search *s, size_t location, polyinv_atom atom, bool is_guess);

/* Offers p >= 0 and p <= 0. */
void offer_both_sides(search *s, size_t location, const polyinv_poly *p);

#endif
