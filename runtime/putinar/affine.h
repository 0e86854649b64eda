/* The exact solutions of sparse linear equations, as some unknowns in terms of the free others. */
#ifndef POLYINV_PUTINAR_AFFINE_H
#define POLYINV_PUTINAR_AFFINE_H

#include "algebra/poly.h"
#include "search/budget.h"

/* A sum of values times unknowns, which rise. The last may be the space's `one`. */
typedef struct {
    size_t count;
    size_t *unknowns;
    fmpq *values;
} linear_form;

typedef struct {
    polyinv_arena *arena;
    work_budget *budget;
    size_t one; /* the number of unknowns, which as an unknown stands for the constant 1 */
    const size_t
        *reluctance;    /* for each unknown: the lowest is solved for first, and 0 at any cost */
    linear_form *forms; /* for each unknown, its value in the free ones */
    bool *solved;
    /* The equation being written, in the free unknowns. */
    fmpq *sum;
    bool *touched;
    size_t *touched_list, touched_count, operations;
} affine_space;

affine_space affine_new(polyinv_arena *arena, size_t unknown_count, const size_t *reluctance,
                        work_budget *budget);

/* Adds factor*unknown to the equation being written. */
void affine_add(affine_space *space, size_t unknown, const fmpq_t factor);

/* Requires that equation's sum to be 0, and starts the next. Returns false if no solution is left,
 * or the budget runs out. */
bool affine_equate(affine_space *space);

/* Sets the solved unknowns of `point` from its free ones. It has a place for `one`. */
void affine_complete(const affine_space *space, fmpq *point);

#endif
