#include <string.h>

#include "strong/strong.h"

/* Front ends name a parameter's entry value n or old(n). */
static bool is_entry_value(polyinv_arena *arena, const polyinv_location *entry, const char *name) {
    for (size_t i = 0; name && i < entry->variable_count; i++) {
        const char *parameter = entry->variables[i].name;
        if (parameter && (strcmp(name, parameter) == 0 ||
                          strcmp(name, polyinv_format(arena, "old(%s)", parameter)) == 0))
            return true;
    }
    return false;
}

static void add_objective(polyinv_arena *arena, polyinv_cfg *cfg, size_t source, size_t variable,
                          polyinv_variable_set parameters) {
    polyinv_location from = cfg->locations[source];
    polyinv_location bound = {.kind = POLYINV_BOUND,
                              .function = from.function,
                              .position = from.position,
                              .entry = from.entry};
    polyinv_edge edge = {.source = source,
                         .variable_count = from.variable_count,
                         .variables = from.variables,
                         .target = cfg->location_count,
                         .goal = POLYINV_NONE};
    edge.update = POLYINV_NEW(arena, const polyinv_poly *, from.variable_count);
    edge.update[0] = polyinv_symbol(arena, variable);
    POLYINV_PUSH(arena, bound.variables, bound.variable_count, from.variables[variable]);
    FOR_EACH_VARIABLE(i, parameters) {
        edge.update[bound.variable_count] = polyinv_symbol(arena, i);
        POLYINV_PUSH(arena, bound.variables, bound.variable_count, from.variables[i]);
    }
    POLYINV_PUSH(arena, cfg->locations, cfg->location_count, bound);
    POLYINV_PUSH(arena, cfg->edges, cfg->edge_count, edge);
}

const polyinv_cfg *with_objectives(polyinv_arena *arena, const polyinv_cfg *cfg) {
    polyinv_cfg *result = polyinv_duplicate(arena, cfg, 1, sizeof *cfg);
    result->location_count = result->edge_count = 0;
    for (size_t l = 0; l < cfg->location_count; l++)
        POLYINV_PUSH(arena, result->locations, result->location_count, cfg->locations[l]);
    for (size_t i = 0; i < cfg->edge_count; i++)
        POLYINV_PUSH(arena, result->edges, result->edge_count, cfg->edges[i]);
    for (size_t l = 0; l < cfg->location_count; l++) {
        const polyinv_location *place = &cfg->locations[l];
        if (place->kind != POLYINV_LOOP && place->kind != POLYINV_POST)
            continue;
        polyinv_variable_set parameters = 0;
        for (size_t i = 0; i < place->variable_count; i++)
            if (is_entry_value(arena, &cfg->locations[place->entry], place->variables[i].name))
                parameters |= variable_bit(i);
        FOR_EACH_VARIABLE(i, first_variables(place->variable_count) & ~parameters) {
            if (place->variables[i].name && place->variables[i].view != POLYINV_MODULAR)
                add_objective(arena, result, l, i, parameters);
        }
    }
    return result;
}
