#include "search/templates.h"

#include "putinar/putinar.h"
#include "search/box.h"
#include "search/edge.h"
#include "search/houdini.h"

/* A certificate for a reduced graph, on its way back to the original. */
typedef struct {
    search *s;
    const reduced_graph *graph;
    const polyinv_certificate *solved;
    size_t *first_fact; /* for each location: where the new facts start */
} homecoming;

static workplace workplace_of(search *s, const edge_state *e) {
    return (workplace){s->arena, NULL,
                       polyinv_integers(e->edge->variables, e->edge->variable_count), &s->budget};
}

static polyinv_atom at_arguments(const search *s, polyinv_atom atom, polyinv_premise premise) {
    atom.poly = polyinv_substitute(s->arena, atom.poly, premise.arguments,
                                   s->cfg->locations[premise.location].variable_count);
    return atom;
}

/* Appends the claims that the new facts of a premise give, as the reduced edge has them. */
static void number_premise(const homecoming *h, numbering *numbers, const edge_origin *origin,
                           size_t premise, const polyinv_premise *reduced) {
    search *s = h->s;
    size_t location = origin->original->premises[premise].location;
    for (size_t i = 0; i < h->solved->invariants[location].count; i++) {
        claim *c = edge_premise_claim(s, origin->original, premise, h->first_fact[location] + i);
        if (reduced)
            c = claim_restate(s->arena, at_arguments(s, c->fact->atom, *reduced), c, NULL,
                              origin->substituted, NULL,
                              workplace_of(s, origin->original).integers);
        numbering_append(s->arena, numbers, c);
    }
}

static void number_lemmas(workplace place, numbering *numbers, const polyinv_edge_proof *proof) {
    for (size_t i = 0; i < proof->lemma_count; i++)
        numbering_append(place.arena, numbers, import_lemma(place, *numbers, &proof->lemmas[i]));
}

static void import_edge(const homecoming *h, size_t index) {
    search *s = h->s;
    const polyinv_edge *edge = &h->graph->cfg.edges[index];
    const polyinv_edge_proof *proof = &h->solved->edges[index];
    const edge_origin *origin = &h->graph->origins[index];
    edge_state *e = origin->original;
    workplace place = workplace_of(s, e);
    numbering numbers = {0};
    size_t first_call = edge->source != POLYINV_NONE;
    for (size_t p = 0; p < e->premise_count; p++)
        number_premise(h, &numbers, origin, p,
                       p < first_call ? NULL : &edge->calls[p - first_call]);
    for (size_t i = 0; i < origin->guards.count; i++)
        numbering_append(s->arena, &numbers, origin->guards.claims[i]);
    number_lemmas(place, &numbers, proof);
    if (proof->infeasible) {
        e->infeasible = import_refutation(place, numbers, proof->infeasible);
        return;
    }
    for (size_t i = 0; i < proof->obligation_count; i++) {
        fact *f = s->locations[edge->target].facts[h->first_fact[edge->target] + i];
        polyinv_lemma reduced = {
            at_arguments(s, f->atom, (polyinv_premise){edge->target, edge->update}),
            proof->obligations[i]};
        f->proofs[e->place] = claim_restate(
            s->arena, at_arguments(s, f->atom, (polyinv_premise){edge->target, e->edge->update}),
            import_lemma(place, numbers, &reduced), NULL, origin->substituted, NULL,
            place.integers);
    }
}

/* The proof speaks of the location's variables alone, so it serves each edge from there. */
static void import_box_side(const homecoming *h, const box_side *side,
                            const polyinv_edge_proof *proof) {
    search *s = h->s;
    const index_list *users = &s->locations[side->location].users;
    for (size_t i = 0; i < users->count; i++) {
        edge_origin origin = {.original = &s->edges[users->items[i]]};
        workplace place = workplace_of(s, origin.original);
        place.scope = side->claims[i]->negation;
        numbering numbers = {0};
        number_premise(h, &numbers, &origin, 0, NULL);
        numbering_append(s->arena, &numbers, place.scope);
        number_lemmas(place, &numbers, proof);
        side->claims[i]->proof = import_refutation(place, numbers, proof->infeasible);
    }
}

static void import_certificate(search *s, const reduced_graph *graph, box sides,
                               const polyinv_certificate *solved) {
    homecoming h = {s, graph, solved, POLYINV_NEW(s->arena, size_t, s->cfg->location_count)};
    for (size_t l = 0; l < s->cfg->location_count; l++) {
        h.first_fact[l] = s->locations[l].fact_count;
        const polyinv_invariant *found = &solved->invariants[l];
        for (size_t i = 0; i < found->count; i++)
            add_candidate(s, l, found->facts[i].atom, found->facts[i].method)->state =
                FACT_ESTABLISHED;
    }
    size_t own_edges = graph->cfg.edge_count - sides.count;
    for (size_t i = 0; i < own_edges; i++)
        import_edge(&h, i);
    for (size_t i = 0; i < sides.count; i++)
        import_box_side(&h, &sides.sides[i], &solved->edges[own_edges + i]);
}

static bool has_templates(const reduced_graph *graph) {
    for (size_t l = 0; l < graph->cfg.location_count; l++)
        if (graph->template_variables[l])
            return true;
    return false;
}

/* A reduced graph on its way to the paper's method. */
typedef struct {
    reduced_graph graph;
    box sides;
    template_problem problem;
} handover;

/* Returns false if there is nothing to solve for. */
static bool hand_over(handover *h, search *s, index_list goal_edges,
                      const polyinv_variable_set *asked) {
    h->graph = slice_graph(s, goal_edges, asked);
    if (!has_templates(&h->graph) || !search_may_go_on(s))
        return false;
    h->sides = suppose_box(s, &h->graph);
    reduce_edges(s, &h->graph, goal_edges);
    require_box(s, &h->graph, h->sides);
    h->problem = (template_problem){&h->graph.cfg, h->graph.template_variables,
                                    samples_as_doubles(s->arena, s->samples)};
    return true;
}

static bool take_back(search *s, const handover *h, const polyinv_certificate *solved) {
    if (solved)
        import_certificate(s, &h->graph, h->sides, solved);
    else
        withdraw_box(s, h->sides);
    return solved != NULL;
}

bool solve_templates(search *s, index_list goal_edges, const polyinv_options *options) {
    handover h;
    return hand_over(&h, s, goal_edges, NULL) &&
           take_back(s, &h, putinar_synthesize(s->arena, &h.problem, options, &s->budget));
}

/* Whether an equality already gives the expression's very value. */
static bool is_exactly_known(const search *s, size_t location) {
    const location_state *at = &s->locations[location];
    for (size_t i = 0; i < at->fact_count; i++)
        if (at->facts[i]->state == FACT_ESTABLISHED && at->facts[i]->atom.relation == POLYINV_EQ &&
            at->facts[i]->atom.poly->support == variable_bit(0) &&
            at->facts[i]->atom.poly->degree == 1)
            return true;
    return false;
}

void solve_bounds(search *s, size_t location) {
    polyinv_variable_set *asked =
        POLYINV_NEW(s->arena, polyinv_variable_set, s->cfg->location_count);
    asked[location] = first_variables(s->cfg->locations[location].variable_count);
    for (int upper = 1; upper >= 0 && !is_exactly_known(s, location); upper--) {
        handover h;
        if (hand_over(&h, s, (index_list){0}, asked))
            take_back(s, &h,
                      putinar_bound(s->arena, &h.problem, location, upper, s->options, &s->budget));
    }
}

const polyinv_poly **solve_given_templates(search *s, index_list goal_edges) {
    polyinv_variable_set *asked =
        POLYINV_NEW(s->arena, polyinv_variable_set, s->cfg->location_count);
    for (size_t l = 0; l < s->cfg->location_count; l++)
        if (s->cfg->locations[l].template_count)
            asked[l] = first_variables(s->cfg->locations[l].variable_count);
    handover h;
    if (!hand_over(&h, s, goal_edges, asked))
        return NULL;
    template_solution solved = putinar_complete(s->arena, &h.problem, s->options, &s->budget);
    if (!take_back(s, &h, solved.certificate))
        return NULL;
    for (size_t l = 0; l < s->cfg->location_count; l++)
        for (size_t i = 1; asked[l] && i <= s->cfg->locations[l].template_count; i++)
            s->locations[l].facts[s->locations[l].fact_count - i]->asked_for = true;
    return solved.values;
}
