/* The proof obligations of a graph.
 *
 * The reached states are the least set that is closed under the edges. If every edge leads from
 * states that satisfy the facts only to such states, these form a closed set, so they include the
 * reached ones. And if no edge into a goal can be taken from them, the goal is not reached. */
#include "refute.h"

static void require_variables(kernel *k, kernel_variables variables) {
    kernel_require(k, variables.count <= KERNEL_MAX_VARIABLES, "the limit on variables is passed");
}

static const kernel_location *location_at(kernel *k, const kernel_unit *unit, size_t number) {
    kernel_require(k, number < unit->location_count, "a location does not exist");
    return &unit->locations[number];
}

/* Returns the location of a state, whose values must fit the sorts of its variables. */
static const kernel_location *location_of(kernel *k, const kernel_unit *unit,
                                          kernel_variables variables, const kernel_state *state) {
    const kernel_location *location = location_at(k, unit, state->location);
    kernel_require(k, state->values.count == location->variables.count,
                   "an update or a call does not give each variable one value");
    for (size_t i = 0; i < state->values.count; i++) {
        const exact_poly *value = &state->values.items[i];
        kernel_require_scope(k, variables, value);
        if (location->variables.integers >> i & 1)
            kernel_require(k, kernel_is_integer_valued(variables, value),
                           "an integer variable is given a value that may not be an integer");
    }
    return location;
}

static kernel_atom fact_at(kernel *k, const kernel_atom *fact, const kernel_state *state) {
    return (kernel_atom){exact_substitute(k, &fact->poly, state->values.items), fact->relation};
}

static void assume_source(kernel *k, const kernel_location *source, kernel_variables variables) {
    kernel_require(k, source->variables.count <= variables.count,
                   "it has fewer variables than its source");
    for (size_t i = 0; i < source->variables.count; i++)
        kernel_require(k, ((source->variables.integers ^ variables.integers) >> i & 1) == 0,
                       "a variable differs in sort from that of its source");
    for (size_t i = 0; i < source->facts.count; i++)
        kernel_assume(k, source->facts.items[i]);
}

static void assume_edge(kernel *k, const kernel_unit *unit, const kernel_edge *edge) {
    k->hypothesis_count = 0;
    require_variables(k, edge->variables);
    if (edge->source != KERNEL_NONE)
        assume_source(k, location_at(k, unit, edge->source), edge->variables);
    for (size_t c = 0; c < edge->call_count; c++) {
        const kernel_location *callee = location_of(k, unit, edge->variables, &edge->calls[c]);
        for (size_t i = 0; i < callee->facts.count; i++)
            kernel_assume(k, fact_at(k, &callee->facts.items[i], &edge->calls[c]));
    }
    for (size_t i = 0; i < edge->guards.count; i++) {
        kernel_require_scope(k, edge->variables, &edge->guards.items[i].poly);
        kernel_assume(k, edge->guards.items[i]);
    }
}

/* Returns the facts that the edge must establish, unless it is infeasible. */
static kernel_atoms conclusions(kernel *k, const kernel_unit *unit, const kernel_edge *edge) {
    if (edge->goal == KERNEL_NONE)
        return location_of(k, unit, edge->variables, &edge->target)->facts;
    kernel_require(k, edge->target.location == KERNEL_NONE, "it has both a target and a goal");
    kernel_require(k, edge->goal < unit->goal_count, "a goal does not exist");
    kernel_require(k, edge->infeasible || !unit->goals[edge->goal].claimed,
                   "it leads to a claimed goal, but is not refuted");
    return (kernel_atoms){0};
}

static void verify_edge(kernel *k, const kernel_unit *unit, const kernel_edge *edge) {
    assume_edge(k, unit, edge);
    kernel_atoms facts = conclusions(k, unit, edge);
    kernel_prove_lemmas(k, edge->variables, edge->lemmas, 0);
    if (edge->infeasible) {
        kernel_refute(k, edge->variables, edge->infeasible, 0);
        return;
    }
    if (edge->obligation_count != facts.count)
        kernel_fail(k, "it needs %zu obligations, but has %zu", facts.count,
                    edge->obligation_count);
    for (size_t i = 0; i < facts.count; i++) {
        k->fact = i;
        kernel_atom claim = fact_at(k, &facts.items[i], &edge->target);
        kernel_prove(k, edge->variables, claim, &edge->obligations[i], 0);
    }
    k->fact = KERNEL_NONE;
}

void kernel_verify(kernel *k, const kernel_unit *unit) {
    for (size_t l = 0; l < unit->location_count; l++) {
        const kernel_location *location = &unit->locations[l];
        require_variables(k, location->variables);
        for (size_t i = 0; i < location->facts.count; i++)
            kernel_require_scope(k, location->variables, &location->facts.items[i].poly);
    }
    for (size_t i = 0; i < unit->goal_count; i++)
        if (unit->goals[i].side && !unit->goals[i].claimed)
            kernel_fail(k, "side goal %zu is not claimed", i);
    for (size_t i = 0; i < unit->edge_count; i++) {
        kernel_mark mark = k->top;
        k->edge = i;
        verify_edge(k, unit, &unit->edges[i]);
        kernel_release(k, mark);
    }
    k->edge = KERNEL_NONE;
}
