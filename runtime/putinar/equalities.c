/* Equality templates. Their identities have no sums of squares, but polynomial lambdas, so all of a
 * graph's equalities are solved for together. */
#include <math.h>

#include "algebra/monomial.h"
#include "putinar/engine.h"
#include "putinar/ladder.h"
#include "putinar/nonconvex.h"
#include "putinar/rational.h"
#include "putinar/share.h"

/* One call may take this fraction of the function's budget. */
enum { SHARES = 4 };

/* The first monomial has the coefficient 1. The constant is always an unknown. */
static template_atom template_of(polyinv_arena *arena, template_set *set,
                                 const equality_outline *outline) {
    static const monomial one = {{0}};
    static const scaling unit = {0};
    template_atom atom = {.relation = POLYINV_EQ,
                          .known = poly_from_monomial(arena, outline->monomials)};
    template_add_monomial(arena, set, &atom, &unit, &one);
    for (size_t i = 1; i < outline->count; i++)
        if (monomial_degree(&outline->monomials[i]) > 0)
            template_add_monomial(arena, set, &atom, &unit, &outline->monomials[i]);
    return atom;
}

static const fmpq *solve(polyinv_arena *arena, encoding *e, work_budget *budget) {
    if (!encode(e, arena, budget))
        return NULL;
    nonconvex_result found =
        nonconvex_solve(arena, &e->system, &e->templates, (nonconvex_start){.rate = 1}, budget);
    if (!found.unknowns)
        return NULL;
    fmpq *values = arena_rationals(arena, e->templates.unknown_count);
    for (size_t i = 0; i < e->templates.unknown_count; i++)
        rational_simplest(values + i, found.unknowns[i], 1e-5);
    return values;
}

void putinar_equalities(polyinv_arena *arena, const template_problem *problem,
                        equality_outline *outlines, size_t count, const polyinv_options *options,
                        work_budget *budget) {
    polyinv_arena *scratch = polyinv_arena_new();
    encoding e = {.templates = templates_empty(scratch, problem, false),
                  .effort = effort_under(options, LEVEL_SPARSE)};
    template_atom *atoms = POLYINV_NEW(scratch, template_atom, count);
    for (size_t i = 0; i < problem->cfg->location_count; i++)
        e.templates.scales[i] = (scaling){.settled = e.templates.scales[i].settled};
    for (size_t i = 0; i < count; i++) {
        location_template *here = &e.templates.locations[outlines[i].location];
        atoms[i] = template_of(scratch, &e.templates, &outlines[i]);
        POLYINV_PUSH(scratch, here->conjuncts, here->count, atoms[i]);
    }
    work_budget share = share_take(budget, options->budget / SHARES);
    const fmpq *values = solve(scratch, &e, &share);
    share_return(budget, &share);
    for (size_t i = 0; values && i < count; i++)
        outlines[i].solution = polyinv_copy(arena, template_value(scratch, &atoms[i], values).poly);
    polyinv_arena_free(scratch);
}
