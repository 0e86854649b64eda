#include "graph.h"

#include <string.h>

static polyinv_sort current_sort;

/* The text to give to strsep, which then yields nothing for an empty list. */
static char *list_of(const char *text) {
    return *text ? polyinv_format(test_arena, "%s", text) : NULL;
}

static void add_variables(polyinv_variable **variables, size_t *count, const char *names) {
    for (char *rest = list_of(names); rest;) {
        polyinv_variable variable = {.sort = current_sort, .name = strsep(&rest, " ")};
        POLYINV_PUSH(test_arena, *variables, *count, variable);
    }
}

static const char *names_of(const polyinv_edge *edge) {
    const char *names = "";
    for (size_t i = 0; i < edge->variable_count; i++)
        names = polyinv_format(test_arena, "%s%s%s", names, i ? " " : "", edge->variables[i].name);
    return names;
}

static const polyinv_poly **parse_polys(const polyinv_edge *edge, const char *text, size_t *count) {
    const polyinv_poly **polys = NULL;
    *count = 0;
    for (char *rest = list_of(text); rest;)
        POLYINV_PUSH(test_arena, polys, *count, parse_poly(names_of(edge), strsep(&rest, ",")));
    return polys;
}

polyinv_cfg *graph_new(polyinv_sort sort) {
    current_sort = sort;
    return POLYINV_NEW(test_arena, polyinv_cfg, 1);
}

size_t graph_location(polyinv_cfg *cfg, polyinv_location_kind kind, const char *names) {
    size_t index = cfg->location_count;
    assert_true(kind == POLYINV_PRE || index > 0);
    polyinv_location location = {.kind = kind, .entry = index};
    if (kind != POLYINV_PRE)
        location.entry = cfg->locations[index - 1].entry;
    location.function = polyinv_format(test_arena, "f%zu", location.entry);
    add_variables(&location.variables, &location.variable_count, names);
    POLYINV_PUSH(test_arena, cfg->locations, cfg->location_count, location);
    return index;
}

size_t graph_goal(polyinv_cfg *cfg) {
    polyinv_goal goal = {.kind = POLYINV_CHECK, .function = "f0", .description = "assertion"};
    POLYINV_PUSH(test_arena, cfg->goals, cfg->goal_count, goal);
    return cfg->goal_count - 1;
}

polyinv_edge *graph_goal_edge(polyinv_cfg *cfg, size_t source, const char *fresh,
                              const char *guards, size_t goal) {
    polyinv_edge edge = {.source = source, .target = POLYINV_NONE, .goal = goal};
    for (size_t i = 0; source != POLYINV_NONE && i < cfg->locations[source].variable_count; i++)
        POLYINV_PUSH(test_arena, edge.variables, edge.variable_count,
                     cfg->locations[source].variables[i]);
    add_variables(&edge.variables, &edge.variable_count, fresh);
    for (char *rest = list_of(guards); rest;)
        POLYINV_PUSH(test_arena, edge.guards, edge.guard_count,
                     parse_atom(names_of(&edge), strsep(&rest, ",")));
    POLYINV_PUSH(test_arena, cfg->edges, cfg->edge_count, edge);
    return &cfg->edges[cfg->edge_count - 1];
}

polyinv_edge *graph_edge(polyinv_cfg *cfg, size_t source, const char *fresh, const char *guards,
                         size_t target, const char *update) {
    polyinv_edge *edge = graph_goal_edge(cfg, source, fresh, guards, POLYINV_NONE);
    size_t count = 0;
    edge->target = target;
    edge->update = parse_polys(edge, update, &count);
    assert_int_equal(count, cfg->locations[target].variable_count);
    return edge;
}

void graph_call(polyinv_edge *edge, size_t post, const char *arguments) {
    size_t count = 0;
    polyinv_premise call = {post, parse_polys(edge, arguments, &count)};
    int result = count ? polyinv_as_symbol(call.arguments[count - 1]) : -1;
    if (result < 0) {
        fail_msg("the last of '%s' is not a variable", arguments);
        return;
    }
    edge->variables[result].origin = POLYINV_RESULT;
    POLYINV_PUSH(test_arena, edge->calls, edge->call_count, call);
}
