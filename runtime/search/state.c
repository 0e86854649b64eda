#include "search/state.h"

enum { MOST_BYTES = 128 << 20, MOST_BYTES_FOR_EACH_EDGE = 256 << 10 };

static void append(search *s, index_list *list, size_t item) {
    POLYINV_PUSH(s->arena, list->items, list->count, item);
}

static void add_premise(search *s, size_t index, size_t location,
                        const polyinv_poly *const *arguments) {
    edge_state *e = &s->edges[index];
    POLYINV_PUSH(s->arena, e->premises, e->premise_count,
                 (premise_state){.location = location, .arguments = arguments});
    append(s, &s->locations[location].users, index);
}

static void add_edge(search *s, size_t index) {
    edge_state *e = &s->edges[index];
    const polyinv_edge *edge = e->edge = &s->cfg->edges[index];
    if (edge->source != POLYINV_NONE)
        add_premise(s, index, edge->source, NULL);
    for (size_t i = 0; i < edge->call_count; i++)
        add_premise(s, index, edge->calls[i].location, edge->calls[i].arguments);
    e->guards = POLYINV_NEW(s->arena, claim, edge->guard_count);
    for (size_t i = 0; i < edge->guard_count; i++)
        e->guards[i] = (claim){.atom = edge->guards[i], .kind = CLAIM_GUARD, .index = i};
    index_list *into = edge->target == POLYINV_NONE ? &s->goal_edges[edge->goal]
                                                    : &s->locations[edge->target].incoming;
    e->place = into->count;
    append(s, into, index);
}

/* An edge is taken once all its premises are reached. Those that never are cannot be taken, and
 * come last. */
static void order_edges(search *s) {
    const polyinv_cfg *cfg = s->cfg;
    size_t *waiting = POLYINV_NEW(s->arena, size_t, cfg->edge_count);
    bool *reached = POLYINV_NEW(s->arena, bool, cfg->location_count);
    for (size_t i = 0; i < cfg->edge_count; i++) {
        waiting[i] = s->edges[i].premise_count;
        if (!waiting[i])
            append(s, &s->order, i);
    }
    for (size_t at = 0; at < s->order.count; at++) {
        size_t target = cfg->edges[s->order.items[at]].target;
        if (target == POLYINV_NONE || reached[target])
            continue;
        reached[target] = s->edges[s->order.items[at]].is_first = true;
        const index_list *users = &s->locations[target].users;
        for (size_t i = 0; i < users->count; i++)
            if (--waiting[users->items[i]] == 0)
                append(s, &s->order, users->items[i]);
    }
    for (size_t i = 0; i < cfg->edge_count; i++)
        if (waiting[i])
            append(s, &s->order, i);
}

search *search_new(polyinv_arena *arena, const polyinv_cfg *cfg, const polyinv_options *options) {
    search *s = POLYINV_NEW(arena, search, 1);
    *s = (search){.arena = arena,
                  .cfg = cfg,
                  .options = options,
                  .locations = POLYINV_NEW(arena, location_state, cfg->location_count),
                  .edges = POLYINV_NEW(arena, edge_state, cfg->edge_count),
                  .goal_edges = POLYINV_NEW(arena, index_list, cfg->goal_count),
                  .now = 1};
    int64_t functions = 0;
    for (size_t i = 0; i < cfg->location_count; i++)
        functions += cfg->locations[i].kind == POLYINV_PRE;
    if (__builtin_mul_overflow(options->budget, FLINT_MAX(functions, 1), &s->budget.limit))
        s->budget.limit = INT64_MAX / 2;
    for (size_t i = 0; i < cfg->edge_count; i++)
        add_edge(s, i);
    order_edges(s);
    return s;
}

bool search_may_go_on(search *s) {
    size_t allowed = FLINT_MAX((size_t)MOST_BYTES, s->cfg->edge_count * MOST_BYTES_FOR_EACH_EDGE);
    if (polyinv_arena_size(s->arena) > allowed)
        s->budget.limit = FLINT_MIN(s->budget.limit, s->budget.spent);
    return budget_remains(&s->budget);
}

static void want_location(search *s, size_t location, index_list *pending) {
    if (!s->locations[location].wanted)
        append(s, pending, location);
    s->locations[location].wanted = true;
}

static void want_premises(search *s, index_list edges, index_list *pending) {
    for (size_t i = 0; i < edges.count; i++) {
        const edge_state *e = &s->edges[edges.items[i]];
        for (size_t k = 0; !e->infeasible && k < e->premise_count; k++)
            want_location(s, e->premises[k].location, pending);
    }
}

void search_want(search *s, index_list edges, bool infer) {
    index_list pending = {0};
    for (size_t i = 0; i < s->cfg->location_count; i++) {
        s->locations[i].wanted = false;
        if (infer)
            want_location(s, i, &pending);
    }
    want_premises(s, edges, &pending);
    for (size_t at = 0; at < pending.count; at++)
        want_premises(s, s->locations[pending.items[at]].incoming, &pending);
}
