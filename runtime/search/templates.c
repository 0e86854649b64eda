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

bool solve_templates(search *s, index_list goal_edges, size_t bound) {
    reduced_graph graph = slice_graph(s, goal_edges, bound);
    if (!has_templates(&graph) || !search_may_go_on(s))
        return false;
    box sides = suppose_box(s, &graph);
    reduce_edges(s, &graph, goal_edges);
    require_box(s, &graph, sides);
    template_problem problem = {&graph.cfg, graph.template_variables,
                                samples_as_doubles(s->arena, s->samples)};
    const polyinv_certificate *solved =
        putinar_synthesize(s->arena, &problem, s->options, &s->budget);
    if (solved)
        import_certificate(s, &graph, sides, solved);
    else
        withdraw_box(s, sides);
    return solved != NULL;
}
