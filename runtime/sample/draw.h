/* Seeded choices of inputs that meet their constraints. */
#ifndef POLYINV_SAMPLE_DRAW_H
#define POLYINV_SAMPLE_DRAW_H

#include "sample/number.h"

typedef struct {
    uint64_t state;
    double magnitude; /* of unbounded inputs */
    bool whole;       /* whether reals with a wide range are drawn as whole numbers too */
} dice;

/* Uniform in [0, 1). */
double dice_roll(dice *d);

/* An atom, as a constraint on the last of its variables. */
typedef struct {
    formula whole;
    polyinv_relation relation;
    size_t last; /* the number of variables that it needs */
    bool linear; /* in the last: then whole = slope*last + rest */
    formula slope, rest;
    polyinv_variable_set slack; /* the variables that it has only in a term of degree 1 */
} constraint;

typedef struct {
    size_t count;
    constraint *items;
} constraint_list;

/* With `solving`, also prepares the atom for draw_input. */
void constraint_add(polyinv_arena *arena, constraint_list *list, polyinv_atom atom, bool solving);

/* Sets point[variable], given the earlier ones, so that it meets the constraints that end in it.
 * The wishes are met too if that is easy. */
void draw_input(dice *d, number *point, size_t variable, polyinv_sort sort,
                const constraint_list *constraints, const constraint_list *wishes);

/* Inputs are drawn in order, so a size may come before the product that it must exceed. This moves
 * an input among `movable` in each wish that is not met, as far as the constraints allow. */
void repair_inputs(dice *d, number *point, polyinv_variable_set movable,
                   const constraint_list *constraints, const constraint_list *wishes);

#endif
