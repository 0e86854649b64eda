/* Nonlinear equalities under engine=qclp. The samples choose which monomials each template has,
 * Ipopt solves for their coefficients, and the result is a candidate like any other. */
#include "putinar/putinar.h"
#include "sample/relations.h"
#include "search/houdini.h"
#include "search/reduce.h"
#include "search/templates.h"

typedef struct {
    size_t count;
    equality_outline *outlines;
    bool any_new;
} outline_list;

static equality_outline outline_of(polyinv_arena *arena, size_t location, const polyinv_poly *p) {
    monomial *monomials = POLYINV_NEW(arena, monomial, poly_length(p));
    for (size_t term = 0; term < poly_length(p); term++)
        poly_term_monomial(&monomials[term], p, term);
    return (equality_outline){location, poly_length(p), monomials, NULL};
}

/* Returns the variables that the location's outlines use. */
static polyinv_variable_set outline_location(search *s, outline_list *list, size_t location,
                                             relation_list relations) {
    polyinv_variable_set used = 0;
    for (size_t i = 0; i < relations.count; i++) {
        const polyinv_poly *p = polyinv_primitive(s->arena, relations.polys[i]);
        polyinv_atom atom = {polyinv_sign(p) < 0 ? polyinv_neg(s->arena, p) : p, POLYINV_EQ};
        if (p->degree < 2 || is_established(s, location, atom))
            continue;
        list->any_new |= !find_proposed(s, location, atom);
        POLYINV_PUSH(s->arena, list->outlines, list->count, outline_of(s->arena, location, p));
        used |= p->support;
    }
    return used;
}

void solve_equalities(search *s, unsigned degree, size_t most_monomials) {
    reduced_graph graph = slice_graph(s, (index_list){0}, NULL);
    outline_list list = {0};
    for (size_t l = 0; l < s->cfg->location_count && search_may_go_on(s); l++)
        if (s->locations[l].wanted)
            graph.template_variables[l] = outline_location(
                s, &list, l,
                find_relations(s->arena, &s->samples->sets[l][AT_RANDOM],
                               first_variables(s->cfg->locations[l].variable_count) &
                                   ~s->samples->loose[l],
                               degree, most_monomials, &s->budget));
    if (!list.any_new)
        return;
    reduce_edges(s, &graph, (index_list){0});
    template_problem problem = {&graph.cfg, graph.template_variables,
                                samples_as_doubles(s->arena, s->samples)};
    putinar_equalities(s->arena, &problem, list.outlines, list.count, s->options, &s->budget);
    for (const equality_outline *o = list.outlines; o < list.outlines + list.count; o++)
        propose(s, o->location, (polyinv_atom){o->solution, POLYINV_EQ}, POLYINV_BY_QCLP);
}
