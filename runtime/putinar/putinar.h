/* The paper's method: templates, constraint pairs, Putinar's identity, and its numerical solution.
 * This is all that the search sees of it. */
#ifndef POLYINV_PUTINAR_PUTINAR_H
#define POLYINV_PUTINAR_PUTINAR_H

#include "algebra/poly.h"
#include "polyinv/synthesize.h"
#include "search/budget.h"

/* Seeks a refutation of the hypotheses with sums of squares as multipliers, by semi-definite
 * programming. The last hypothesis is the negated conclusion. Returns NULL if it finds none. */
polyinv_refutation *putinar_refute(polyinv_arena *arena, const polyinv_atom *hypotheses,
                                   size_t count, polyinv_variable_set integers,
                                   const polyinv_options *options, work_budget *budget);

/* A graph in which the search has already used all that it knows. The known facts are guards of the
 * edges, what the equalities solve for is substituted away, and most infeasible edges are gone. */
typedef struct {
    const polyinv_cfg *cfg;
    /* For each location, the variables that a template may use: none where it needs no template. */
    const polyinv_variable_set *template_variables;
    /* For each location, reachable states. There may be none. */
    const polyinv_states *samples;
} template_problem;

/* The paper's weak synthesis, recursive or not: seeks facts that prove every goal of the problem,
 * raising the degree, the conjuncts and upsilon as far as the options and the budget allow. Returns
 * a certificate for the problem's graph, or NULL. */
polyinv_certificate *putinar_synthesize(polyinv_arena *arena, const template_problem *problem,
                                        const polyinv_options *options, work_budget *budget);

/* The same, and also the tightest upper or lower bound on x0 at a BOUND location: a number if one
 * is found, and else a polynomial in that location's other template variables. */
polyinv_certificate *putinar_bound(polyinv_arena *arena, const template_problem *problem,
                                   size_t location, bool upper, const polyinv_options *options,
                                   work_budget *budget);

typedef struct {
    polyinv_certificate *certificate; /* or NULL */
    const polyinv_poly **values;      /* a constant for each unknown of the graph */
} template_solution;

/* The same with the graph's own templates, at locations that have template variables, and with its
 * objective as low as it can be found. They are the facts of their locations. */
template_solution putinar_complete(polyinv_arena *arena, const template_problem *problem,
                                   const polyinv_options *options, work_budget *budget);

/* An equality template over these monomials, of which the first must be needed. */
typedef struct {
    size_t location;
    size_t count;
    const monomial *monomials;
    const polyinv_poly *solution; /* set to a candidate, or left NULL */
} equality_outline;

/* Has Ipopt solve for the coefficients of all outlines together, from initiation, consecution and
 * the samples. The graph has no goals. The solutions are rounded, but not proved. */
void putinar_equalities(polyinv_arena *arena, const template_problem *problem,
                        equality_outline *outlines, size_t count, const polyinv_options *options,
                        work_budget *budget);

#endif
