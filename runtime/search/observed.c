/* Candidates that the samples suggest. */
#include <math.h>

#include "sample/relations.h"
#include "search/candidates.h"
#include "search/houdini.h"
#include "search/templates.h"

enum { NEAR = 2, MOST_OCTAGON_VARIABLES = 12, MOST_TRIPLE_VARIABLES = 6, MOST_CONDITIONALS = 6 };

static polyinv_variable_set sampled_variables(const search *s, size_t location) {
    return first_variables(s->cfg->locations[location].variable_count) &
           ~s->samples->loose[location];
}

static unsigned allowed_degree(const search *s, unsigned degree) {
    if (s->options->engine == POLYINV_ENGINE_QCLP)
        return 1;
    return s->options->degree == POLYINV_AUTO ? degree
                                              : FLINT_MIN(degree, (unsigned)s->options->degree);
}

static relation_list relations_at(search *s, size_t location, policy choices, unsigned degree,
                                  size_t most_monomials) {
    if (!s->locations[location].wanted)
        return (relation_list){0};
    return find_relations(s->arena, &s->samples->sets[location][choices],
                          sampled_variables(s, location), allowed_degree(s, degree), most_monomials,
                          &s->budget);
}

void propose_equalities(search *s, unsigned degree, size_t most_monomials) {
    if (s->options->engine == POLYINV_ENGINE_QCLP && degree > 1)
        solve_equalities(s,
                         s->options->degree == POLYINV_AUTO
                             ? degree
                             : FLINT_MIN(degree, (unsigned)s->options->degree),
                         most_monomials);
    for (size_t l = 0; l < s->cfg->location_count && search_may_go_on(s); l++) {
        relation_list found = relations_at(s, l, AT_RANDOM, degree, most_monomials);
        for (size_t i = 0; i < found.count; i++)
            propose(s, l, (polyinv_atom){found.polys[i], POLYINV_EQ}, POLYINV_BY_EQUALITIES);
    }
}

static void propose_order(search *s, size_t location, const polyinv_poly *p) {
    propose(s, location, (polyinv_atom){p, POLYINV_GE}, POLYINV_BY_CANDIDATE);
}

void propose_extremes(search *s, unsigned degree, size_t most_monomials) {
    for (size_t l = 0; l < s->cfg->location_count && search_may_go_on(s); l++)
        for (policy choices = ALWAYS_FIRST; choices < POLICY_COUNT; choices++) {
            relation_list found = relations_at(s, l, choices, degree, most_monomials);
            for (size_t i = 0; i < found.count; i++) {
                if (samples_allow(s->samples, l, (polyinv_atom){found.polys[i], POLYINV_EQ}))
                    continue;
                propose_order(s, l, found.polys[i]);
                propose_order(s, l, polyinv_neg(s->arena, found.polys[i]));
            }
        }
}

/* p less its least sample, if that is a small integer; else NULL. Samples are small, so a bound
 * that is far from 0 says more about them than about the program. */
static const polyinv_poly *touching_samples(search *s, size_t location, const polyinv_poly *p) {
    double least = samples_minimum(s->samples, location, p);
    bool near = fabs(least) <= NEAR + 0.5 && fabs(least - nearbyint(least)) < 1e-6;
    return near ? polyinv_add_integer(s->arena, p, -lrint(least)) : NULL;
}

static void propose_least(search *s, size_t location, const polyinv_poly *p) {
    propose_order(s, location, touching_samples(s, location, p));
}

static void mark_guesses(const search *s, size_t location, size_t first) {
    for (size_t i = first; i < s->locations[location].fact_count; i++)
        s->locations[location].facts[i]->is_guess = true;
}

void propose_with_neighbour(search *s, size_t location, polyinv_atom atom, bool is_guess) {
    const polyinv_location *place = &s->cfg->locations[location];
    polyinv_variable_set integers = polyinv_integers(place->variables, place->variable_count);
    atom = atom_tighten(s->arena, atom, integers, NULL);
    if (!atom.poly || !s->locations[location].wanted)
        return;
    fact *earlier = find_proposed(s, location, atom);
    if (earlier) {
        earlier->is_guess = earlier->is_guess && is_guess;
        return;
    }
    size_t before = s->locations[location].fact_count;
    propose(s, location, atom, POLYINV_BY_CANDIDATE);
    if (is_ordering(atom) && atom.poly->degree && !(atom.poly->support & ~integers))
        propose_least(s, location, atom.poly);
    if (is_guess)
        mark_guesses(s, location, before);
}

static void propose_bounds_of(search *s, size_t location, size_t variable) {
    const polyinv_variable *v = &s->cfg->locations[location].variables[variable];
    const polyinv_poly *x = polyinv_symbol(s->arena, variable),
                       *opposite = polyinv_neg(s->arena, x);
    propose_least(s, location, x);
    propose_least(s, location, opposite);
    propose_order(s, location, polyinv_add_integer(s->arena, x, -1));
    if (v->sort == POLYINV_REAL)
        propose(s, location, (polyinv_atom){x, POLYINV_GT}, POLYINV_BY_CANDIDATE);
    propose_order(s, location, x);
    if (samples_extent(s->samples, location, variable) > 0)
        propose_order(s, location, opposite);
    if (v->view == POLYINV_MODULAR && v->sort == POLYINV_INTEGER)
        propose_order(
            s, location,
            polyinv_add_integer(
                s->arena, polyinv_sub(s->arena, polyinv_power_of_two(s->arena, v->width), x), -1));
}

void propose_signs(search *s) {
    for (size_t l = 0; l < s->cfg->location_count && search_may_go_on(s); l++) {
        if (!s->locations[l].wanted)
            continue;
        propose_order(s, l, polyinv_integer(s->arena, -1)); /* the location is never reached */
        size_t before = s->locations[l].fact_count;
        for (size_t v = 0; v < s->cfg->locations[l].variable_count; v++)
            propose_bounds_of(s, l, v);
        mark_guesses(s, l, before);
    }
}

static void propose_pair(search *s, size_t location, size_t first, size_t second) {
    const polyinv_poly *x = polyinv_symbol(s->arena, first), *y = polyinv_symbol(s->arena, second);
    const polyinv_poly *difference = polyinv_sub(s->arena, x, y);
    for (int side = 0; side < 2; side++, difference = polyinv_neg(s->arena, difference)) {
        propose_least(s, location, difference);
        if (s->samples->sets[location][AT_RANDOM].count)
            propose_order(s, location, difference);
    }
}

void propose_differences(search *s, size_t location, polyinv_variable_set variables) {
    size_t before = s->locations[location].fact_count;
    FOR_EACH_VARIABLE(i, s->locations[location].wanted ? variables : 0) {
        FOR_EACH_VARIABLE(j, variables & first_variables(i)) {
            propose_pair(s, location, i, j);
        }
    }
    mark_guesses(s, location, before);
}

void propose_octagons(search *s) {
    for (size_t l = 0; l < s->cfg->location_count && search_may_go_on(s); l++) {
        size_t count = s->cfg->locations[l].variable_count;
        size_t first = count - FLINT_MIN(count, (size_t)MOST_OCTAGON_VARIABLES);
        propose_differences(s, l, first_variables(count) & ~first_variables(first));
    }
}

/* Proposes each sum of the three with signs that the known bounds do not give already. */
static void propose_triple(search *s, size_t location, const knowledge *known,
                           const size_t *variables) {
    for (unsigned signs = 0; signs < 8; signs++) {
        const polyinv_poly *p = polyinv_integer(s->arena, 0);
        for (unsigned i = 0; i < 3; i++)
            p = (signs >> i & 1 ? polyinv_sub
                                : polyinv_add)(s->arena, p, polyinv_symbol(s->arena, variables[i]));
        p = touching_samples(s, location, p);
        if (p && !prove(known, (polyinv_atom){p, POLYINV_GE}, EFFORT_LINEAR))
            propose_order(s, location, p);
    }
}

void propose_triples(search *s) {
    for (size_t l = 0; l < s->cfg->location_count && search_may_go_on(s); l++) {
        size_t count = s->cfg->locations[l].variable_count, before = s->locations[l].fact_count;
        size_t first = count - FLINT_MIN(count, (size_t)MOST_TRIPLE_VARIABLES);
        if (!s->locations[l].wanted)
            continue;
        knowledge known = linear_knowledge_at(s, l);
        for (size_t i = first; i < count; i++)
            for (size_t j = first; j < i; j++)
                for (size_t k = first; k < j; k++)
                    propose_triple(s, l, &known, (size_t[]){i, j, k});
        mark_guesses(s, l, before);
    }
}

/* Of a loop's own guard, as it is after a round: the samples that break it must all be ones in
 * which a counter has not moved. */
static void propose_conditional(search *s, size_t location, const polyinv_poly *bound) {
    const location_state *at = &s->locations[location];
    const polyinv_location *place = &s->cfg->locations[location];
    polyinv_variable_set integers = polyinv_integers(place->variables, place->variable_count);
    for (size_t i = 0, count = at->fact_count; i < count; i++) {
        const fact *start = at->facts[i];
        const polyinv_poly *progress = start->atom.poly;
        if (start->state != FACT_ESTABLISHED || start->atom.relation != POLYINV_GE ||
            progress->degree != 1 || variable_set_size(progress->support) > 2 ||
            (progress->support & ~integers) || !(progress->support & bound->support) ||
            !(fabs(samples_minimum(s->samples, location, progress)) < 0.5))
            continue;
        fact *f =
            propose(s, location, (polyinv_atom){polyinv_mul(s->arena, progress, bound), POLYINV_GE},
                    POLYINV_BY_CANDIDATE);
        if (f) {
            f->progress = progress;
            return;
        }
    }
}

void propose_conditionals(search *s) {
    for (size_t l = 0; l < s->cfg->location_count && search_may_go_on(s); l++) {
        const location_state *at = &s->locations[l];
        for (size_t i = 0;
             at->wanted && i < FLINT_MIN(at->loop_bound_count, (size_t)MOST_CONDITIONALS); i++)
            if (!is_established(s, l, (polyinv_atom){at->loop_bounds[i], POLYINV_GE}))
                propose_conditional(s, l, at->loop_bounds[i]);
    }
}
