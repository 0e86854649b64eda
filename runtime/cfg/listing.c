/* The graph as text, for people who debug a front end. */
#include "algebra/text.h"
#include "polyinv/cfg.h"

#define APPEND(text, ...) text_append(text, polyinv_format((text)->arena, __VA_ARGS__))

static void append_location(text_buffer *text, const polyinv_location *location, size_t index) {
    static const char *const kinds[] = {"pre", "post", "loop", "join", "label", "bound"};
    static const char *const views[] = {"s", "u", "m"};
    APPEND(text, "L%zu: %s of %s, line %u (", index, kinds[location->kind], location->function,
           location->position.line);
    for (size_t i = 0; i < location->variable_count; i++) {
        const polyinv_variable *v = &location->variables[i];
        APPEND(text, "%s%s: %s%u", i ? ", " : "", v->name ? v->name : "_",
               v->sort == POLYINV_REAL ? "f" : views[v->view], v->width);
    }
    text_append(text, ")\n");
}

static void append_arguments(text_buffer *text, const polyinv_cfg *cfg, polyinv_premise premise,
                             const char *const *names) {
    APPEND(text, "L%zu(", premise.location);
    for (size_t i = 0; i < cfg->locations[premise.location].variable_count; i++)
        APPEND(text, "%s%s", i ? ", " : "",
               polyinv_poly_text(text->arena, premise.arguments[i], names));
    text_append(text, ")\n");
}

/* Names the edge's variables, and lists those that are not its source's. */
static void append_variables(text_buffer *text, const char **names, const polyinv_cfg *cfg,
                             const polyinv_edge *edge) {
    static const char *const origins[] = {"input", "hidden",    "result", "ratio",
                                          "floor", "truncated", "wrap",   "rounding"};
    size_t inherited =
        edge->source == POLYINV_NONE ? 0 : cfg->locations[edge->source].variable_count;
    for (size_t i = 0; i < inherited; i++)
        names[i] = cfg->locations[edge->source].variables[i].name;
    for (size_t i = inherited; i < edge->variable_count; i++) {
        const polyinv_variable *v = &edge->variables[i];
        APPEND(text, "    x%zu: %s", i, origins[v->origin]);
        if (v->name)
            APPEND(text, " \"%s\"", v->name);
        if (v->origin >= POLYINV_RATIO)
            APPEND(text, " of %s", polyinv_poly_text(text->arena, v->numerator, names));
        text_append(text, "\n");
    }
}

static void append_edge(text_buffer *text, const polyinv_cfg *cfg, size_t index) {
    static const char *const relations[] = {"==", ">=", ">", "!="};
    const polyinv_edge *edge = &cfg->edges[index];
    const char *names[POLYINV_MAX_VARIABLES] = {0};
    if (edge->source == POLYINV_NONE)
        APPEND(text, "E%zu: from outside\n", index);
    else
        APPEND(text, "E%zu: from L%zu\n", index, edge->source);
    append_variables(text, names, cfg, edge);
    for (size_t i = 0; i < edge->call_count; i++) {
        text_append(text, "    call ");
        append_arguments(text, cfg, edge->calls[i], names);
    }
    for (size_t i = 0; i < edge->guard_count; i++)
        APPEND(text, "    if %s %s 0\n",
               polyinv_poly_text(text->arena, edge->guards[i].poly, names),
               relations[edge->guards[i].relation]);
    if (edge->target == POLYINV_NONE) {
        APPEND(text, "    to G%zu\n", edge->goal);
        return;
    }
    text_append(text, "    to ");
    append_arguments(text, cfg, (polyinv_premise){edge->target, edge->update}, names);
}

const char *polyinv_cfg_text(polyinv_arena *arena, const polyinv_cfg *cfg) {
    text_buffer text = {.arena = arena};
    for (size_t i = 0; i < cfg->location_count; i++)
        append_location(&text, &cfg->locations[i], i);
    for (size_t i = 0; i < cfg->goal_count; i++)
        APPEND(&text, "G%zu: %s in %s, line %u\n", i, cfg->goals[i].description,
               cfg->goals[i].function, cfg->goals[i].position.line);
    for (size_t i = 0; i < cfg->edge_count; i++)
        append_edge(&text, cfg, i);
    return text_finish(&text);
}
