/* Step 1: a template at each location, whose coefficients are unknown. */
#ifndef POLYINV_PUTINAR_TEMPLATE_H
#define POLYINV_PUTINAR_TEMPLATE_H

#include "algebra/monomial.h"
#include "putinar/scaling.h"

typedef struct {
    size_t unknown;
    const polyinv_poly *poly;
} template_part;

/* The atom of `known` plus each part's unknown times its polynomial. */
typedef struct {
    polyinv_relation relation;
    const polyinv_poly *known;
    size_t part_count;
    template_part *parts;
    bool given; /* its form was asked for, so it is neither scaled nor rounded */
} template_atom;

typedef struct {
    size_t count;
    template_atom *conjuncts;
    /* Known atoms that the conjuncts must imply, and that each step of a loop may then use. They
     * stand in for polynomial multipliers on the template, which would not be convex. */
    size_t region_count;
    polyinv_atom *region;
} location_template;

typedef struct {
    const template_problem *problem;
    size_t unknown_count;
    location_template *locations;
    scaling *scales; /* for each location */
} template_set;

/* Where a region comes from. */
typedef enum { NO_REGION, GOAL_REGION, NEAR_SAMPLES, FAR_FROM_SAMPLES } region_kind;

typedef struct {
    unsigned degree, conjuncts;
    region_kind region;
    bool lean, leaner; /* sums, and limits, appear only in terms of degree 1 */
    polyinv_relation relation;
    bool rescaled; /* the alternative scaling */
} template_shape;

/* Returns a set with no template at any location. */
template_set templates_empty(polyinv_arena *arena, const template_problem *problem, bool rescaled);

/* Adds the graph's own templates to an empty set. Their unknowns keep their numbers. */
void templates_add_given(polyinv_arena *arena, template_set *set);

/* Adds templates of the shape, over the problem's template variables, wherever the set has none.
 * BOUND locations get none. */
void templates_fill(polyinv_arena *arena, template_set *set, template_shape shape);

/* Returns an empty set, filled. */
template_set templates_of_shape(polyinv_arena *arena, const template_problem *problem,
                                template_shape shape);

/* Gives the atom a new unknown, as the coefficient of m in the units of `scale`. */
void template_add_monomial(polyinv_arena *arena, template_set *set, template_atom *atom,
                           const scaling *scale, const monomial *m);

/* Adds each monomial that the atom may have, times `factor` unless that is NULL. */
void template_add_terms(monomial_table *table, const template_atom *atom, const monomial *factor);

/* The atom with these values for the unknowns. Its polynomial is NULL if it passes a limit. */
polyinv_atom template_value(polyinv_arena *arena, const template_atom *atom, const fmpq *unknowns);

/* The same set with these values for the unknowns. Returns false if a limit is passed. */
bool templates_fix(template_set *fixed, polyinv_arena *arena, const template_set *set,
                   const fmpq *unknowns);

/* The variables of a location that an invariant is likely to have only in terms of degree 1. */
typedef struct {
    polyinv_variable_set sums;   /* steps add to them, and no other update reads them */
    polyinv_variable_set limits; /* no step changes them, and only guards read them */
} linear_variables;

linear_variables linear_variables_of(polyinv_arena *arena, const template_problem *problem,
                                     size_t location);

/* The variables that a step from the location feeds through a term of degree 2 or more. */
polyinv_variable_set nonlinear_state_of(polyinv_arena *arena, const template_problem *problem,
                                        size_t location);

/* Sets the region of a location whose loop is nonlinear. */
void template_set_region(polyinv_arena *arena, template_set *set, size_t location,
                         region_kind kind);

#endif
