#include "search/reduce.h"

#include "search/edge.h"
#include "search/houdini.h"

/* The variables that the hypotheses tie to these, type ranges aside. */
static polyinv_variable_set tied_to(const knowledge *known, polyinv_variable_set variables) {
    FOR_EACH_VARIABLE(v, variables & known->linear->solved) {
        variables |= known->linear->values[v]->support;
    }
    for (polyinv_variable_set before = 0; before != variables;) {
        before = variables;
        for (size_t i = 0; i < known->count; i++) {
            const hypothesis *h = &known->hypotheses[i];
            if (!h->huge && (h->claim->atom.poly->support & variables))
                variables |= h->claim->atom.poly->support;
        }
    }
    FOR_EACH_VARIABLE(v, known->linear->solved) {
        if (known->linear->values[v]->support & variables)
            variables |= variable_bit(v);
    }
    return variables;
}

static polyinv_variable_set conclusion_variables(const reduced_graph *graph,
                                                 const polyinv_edge *edge) {
    if (edge->target == POLYINV_NONE)
        return edge->guard_count ? edge->guards[edge->guard_count - 1].poly->support : 0;
    polyinv_variable_set variables = 0;
    FOR_EACH_VARIABLE(i, graph->template_variables[edge->target]) {
        variables |= edge->update[i]->support;
    }
    return variables;
}

/* The location's variables that its linear equalities do not solve for; none if it is only ever
 * entered from outside, where nothing more can be said. */
static polyinv_variable_set free_variables(search *s, size_t location) {
    const location_state *at = &s->locations[location];
    const polyinv_location *place = &s->cfg->locations[location];
    for (size_t i = 0; place->kind == POLYINV_PRE && i < at->incoming.count; i++)
        if (s->edges[at->incoming.items[i]].edge->source == POLYINV_NONE)
            return 0;
    return first_variables(place->variable_count) &
           ~linear_knowledge_at(s, location).linear->solved;
}

static void slice_edge(search *s, reduced_graph *graph, edge_state *e, index_list *pending) {
    const knowledge *known = edge_knowledge(s, e);
    if (e->infeasible)
        return;
    polyinv_variable_set tied = tied_to(known, conclusion_variables(graph, e->edge));
    for (size_t p = e->premise_count; p-- > 0;) {
        const premise_state *premise = &e->premises[p];
        size_t count = s->cfg->locations[premise->location].variable_count;
        polyinv_variable_set wanted = premise->arguments ? 0 : tied & first_variables(count);
        polyinv_variable_set passed = 0;
        for (size_t i = 0; premise->arguments && i < count; i++)
            passed |= premise->arguments[i]->support;
        if (passed & tied) {
            wanted = first_variables(count);
            tied = tied_to(known, tied | passed);
        }
        polyinv_variable_set *chosen = &graph->template_variables[premise->location];
        wanted = wanted & ~*chosen ? wanted & ~*chosen & free_variables(s, premise->location) : 0;
        if (wanted)
            POLYINV_PUSH(s->arena, pending->items, pending->count, premise->location);
        *chosen |= wanted;
    }
}

reduced_graph slice_graph(search *s, index_list goal_edges, const polyinv_variable_set *asked) {
    reduced_graph graph = {.cfg = *s->cfg};
    graph.template_variables = POLYINV_NEW(s->arena, polyinv_variable_set, s->cfg->location_count);
    graph.cfg.edge_count = graph.cfg.goal_count = 0;
    graph.cfg.edges = NULL;
    graph.cfg.goals = NULL;
    index_list pending = {0};
    for (size_t i = 0; i < goal_edges.count; i++)
        slice_edge(s, &graph, &s->edges[goal_edges.items[i]], &pending);
    for (size_t l = 0; asked && l < s->cfg->location_count; l++) {
        graph.template_variables[l] |= asked[l];
        if (asked[l])
            POLYINV_PUSH(s->arena, pending.items, pending.count, l);
    }
    for (size_t at = 0; at < pending.count && search_may_go_on(s); at++) {
        const index_list *incoming = &s->locations[pending.items[at]].incoming;
        for (size_t i = 0; i < incoming->count; i++)
            slice_edge(s, &graph, &s->edges[incoming->items[i]], &pending);
    }
    return graph;
}

/* Reduces each argument, unless that would hide that it is an integer. Collects the variables of
 * those that the location's template uses. */
static const polyinv_poly **reduce_arguments(search *s, const reduced_graph *graph,
                                             const knowledge *known, polyinv_premise premise,
                                             polyinv_variable_set *used) {
    const polyinv_location *place = &s->cfg->locations[premise.location];
    const polyinv_poly **reduced =
        POLYINV_NEW(s->arena, const polyinv_poly *, place->variable_count);
    for (size_t i = 0; i < place->variable_count; i++) {
        const polyinv_poly *p = ideal_reduce(s->arena, known->linear, premise.arguments[i]);
        bool fits = p && (place->variables[i].sort == POLYINV_REAL ||
                          (polyinv_is_integral(p) && !(p->support & ~known->place.integers)));
        reduced[i] = fits ? p : premise.arguments[i];
        if (graph->template_variables[premise.location] & variable_bit(i))
            *used |= reduced[i]->support;
    }
    return reduced;
}

static claim *definition_of(const knowledge *known, size_t variable) {
    polyinv_arena *arena = known->place.arena;
    const polyinv_poly *p =
        polyinv_sub(arena, polyinv_symbol(arena, variable), known->linear->values[variable]);
    claim *c = knowledge_open(known, (polyinv_atom){p, POLYINV_EQ});
    c->proof = argument_new(arena, known->linear);
    argument_add(arena, c->proof, polyinv_integer(arena, 1), &c->negation, 1);
    return c;
}

/* Each hypothesis costs the solver a multiplier, so those that the others add up to are dropped. */
static void drop_redundant(knowledge *known) {
    for (size_t i = known->count; i-- > 0;) {
        hypothesis h = known->hypotheses[i];
        if (h.focus || !is_ordering(h.claim->atom))
            continue;
        knowledge rest = knowledge_branch(known, polyinv_arena_new(), NULL);
        knowledge_forget(&rest, i);
        for (size_t k = 0; k < rest.count; k++)
            rest.hypotheses[k].focus = false;
        if (prove(&rest, h.claim->atom, EFFORT_LINEAR))
            knowledge_forget(known, i);
        polyinv_arena_free(rest.place.arena);
    }
}

static numbering choose_guards(search *s, const edge_state *e, const knowledge *base,
                               polyinv_variable_set used) {
    knowledge known = knowledge_branch(base, s->arena, NULL);
    size_t count = e->edge->guard_count;
    if (e->edge->target == POLYINV_NONE && count)
        knowledge_learn(&known, &e->guards[count - 1], true);
    polyinv_variable_set tied = tied_to(&known, used);
    for (size_t i = known.count; i-- > 0;) {
        const hypothesis *h = &known.hypotheses[i];
        bool useful = !h->huge && h->claim->atom.relation != POLYINV_NE;
        if (!h->focus && !(useful && (h->claim->atom.poly->support & tied)))
            knowledge_forget(&known, i);
    }
    drop_redundant(&known);
    numbering guards = {0};
    FOR_EACH_VARIABLE(v, used & base->linear->solved) {
        numbering_append(s->arena, &guards, definition_of(base, v));
    }
    for (int focus = 0; focus < 2; focus++)
        for (size_t i = 0; i < known.count; i++)
            if (known.hypotheses[i].focus == focus)
                numbering_append(s->arena, &guards, known.hypotheses[i].claim);
    return guards;
}

static void reduce_edge(search *s, reduced_graph *graph, edge_state *e) {
    const knowledge *known = edge_knowledge(s, e);
    if (e->infeasible)
        return;
    polyinv_edge edge = *e->edge;
    polyinv_variable_set used =
        edge.source == POLYINV_NONE ? 0 : graph->template_variables[edge.source];
    edge.calls = polyinv_duplicate(s->arena, edge.calls, edge.call_count, sizeof *edge.calls);
    for (size_t i = 0; i < edge.call_count; i++)
        edge.calls[i].arguments = reduce_arguments(s, graph, known, edge.calls[i], &used);
    if (edge.target != POLYINV_NONE) {
        edge.update =
            reduce_arguments(s, graph, known, (polyinv_premise){edge.target, edge.update}, &used);
    } else {
        if (!graph->cfg.goal_count)
            POLYINV_PUSH(s->arena, graph->cfg.goals, graph->cfg.goal_count,
                         s->cfg->goals[edge.goal]);
        edge.goal = 0;
        used |= tied_to(known, conclusion_variables(graph, &edge)) & ~known->linear->solved;
    }
    edge_origin origin = {e, known->linear, choose_guards(s, e, known, used)};
    edge.guard_count = origin.guards.count;
    edge.guards = POLYINV_NEW(s->arena, polyinv_atom, edge.guard_count);
    for (size_t i = 0; i < edge.guard_count; i++)
        edge.guards[i] = origin.guards.claims[i]->atom;
    size_t count = graph->cfg.edge_count;
    POLYINV_PUSH(s->arena, graph->origins, count, origin);
    POLYINV_PUSH(s->arena, graph->cfg.edges, graph->cfg.edge_count, edge);
}

void reduce_edges(search *s, reduced_graph *graph, index_list goal_edges) {
    for (size_t l = 0; l < s->cfg->location_count; l++) {
        const index_list *incoming = &s->locations[l].incoming;
        for (size_t i = 0; graph->template_variables[l] && i < incoming->count; i++)
            reduce_edge(s, graph, &s->edges[incoming->items[i]]);
    }
    for (size_t i = 0; i < goal_edges.count; i++)
        reduce_edge(s, graph, &s->edges[goal_edges.items[i]]);
}
