#include "inductive.h"

#include <string.h>

enum { MOST_VARIABLES = 5, MOST_DEGREE = 6, MOST_STEPS = 100 };

/* One edge's formula in the making. The unknowns follow the edge's variables. */
typedef struct {
    polyinv_arena *arena;
    const polyinv_cfg *cfg;
    const polyinv_edge *edge;
    const char *names[POLYINV_MAX_VARIABLES];
    polyinv_variable_set used;
    bool too_large;
} step_formula;

static const char *conjoin(step_formula *step, const char *formula, polyinv_atom atom) {
    static const char *const relations[] = {
        [POLYINV_EQ] = "=", [POLYINV_GE] = ">=", [POLYINV_GT] = ">", [POLYINV_NE] = "/="};
    const polyinv_poly *p = polyinv_primitive(step->arena, atom.poly);
    step->too_large |= !p || polyinv_degree(p) > MOST_DEGREE;
    if (step->too_large)
        return formula;
    step->used |= polyinv_support(p);
    char *text = polyinv_format(step->arena, "%s", polyinv_poly_text(step->arena, p, step->names));
    for (char *times = text; (times = strchr(times, '*'));)
        *times = ' ';
    return polyinv_format(step->arena, "%s /\\ %s %s 0", formula, text, relations[atom.relation]);
}

/* The source has no arguments: its variables are the edge's first. */
static const char *conjoin_templates(step_formula *step, const char *formula,
                                     polyinv_premise state) {
    const polyinv_location *place = &step->cfg->locations[state.location];
    const polyinv_poly *values[POLYINV_MAX_VARIABLES] = {0};
    for (size_t i = 0; i < place->variable_count; i++)
        values[i] = state.arguments ? state.arguments[i] : polyinv_symbol(step->arena, i);
    for (size_t k = 0; place->template_count && k < step->cfg->unknown_count; k++)
        values[place->variable_count + k] =
            polyinv_symbol(step->arena, step->edge->variable_count + k);
    for (size_t i = 0; i < place->template_count; i++) {
        polyinv_atom atom = place->templates[i];
        atom.poly = polyinv_substitute(step->arena, atom.poly, values, POLYINV_MAX_VARIABLES);
        formula = conjoin(step, formula, atom);
    }
    return formula;
}

static const char *refuse(qepcad *engine, const polyinv_location *place, const char *limit) {
    polyinv_report_add_error(
        engine->work->report, place->position,
        polyinv_format(engine->work->arena,
                       "--strong solves templates exactly only up to %s; without it, polyinv finds "
                       "one solution",
                       limit));
    engine->failed = true;
    return "";
}

static const char *step_holds(qepcad *engine, const polyinv_cfg *cfg, const polyinv_edge *edge) {
    polyinv_arena *arena = engine->work->arena;
    step_formula step = {.arena = arena, .cfg = cfg, .edge = edge};
    step.too_large = edge->variable_count + cfg->unknown_count > POLYINV_MAX_VARIABLES;
    for (size_t i = 0; !step.too_large && i < edge->variable_count + cfg->unknown_count; i++)
        step.names[i] = i < edge->variable_count
                            ? polyinv_format(arena, "x%zu", i)
                            : polyinv_format(arena, "u%zu", i - edge->variable_count);
    const char *known = "0 = 0";
    if (edge->source != POLYINV_NONE)
        known = conjoin_templates(&step, known, (polyinv_premise){.location = edge->source});
    for (size_t i = 0; i < edge->call_count; i++)
        known = conjoin_templates(&step, known, edge->calls[i]);
    for (size_t i = 0; i < edge->guard_count; i++)
        known = conjoin(&step, known, edge->guards[i]);
    const char *wanted =
        conjoin_templates(&step, "0 = 0", (polyinv_premise){edge->target, edge->update});
    word_list variables = {0};
    for (size_t i = 0; i < edge->variable_count; i++)
        if (step.used >> i & 1)
            add_words(arena, &variables, step.names[i], NULL);
    if (step.too_large || variables.count > MOST_VARIABLES)
        return refuse(engine, &cfg->locations[edge->target], "5 variables and degree 6 on a path");
    return qepcad_for_all(engine, variables, polyinv_format(arena, "[%s] ==> [%s]", known, wanted));
}

const char *inductive_unknowns(qepcad *engine, const polyinv_cfg *cfg) {
    const char *all = "0 = 0";
    size_t steps = 0;
    for (const polyinv_edge *e = cfg->edges; e < cfg->edges + cfg->edge_count && !engine->failed;
         e++) {
        if (e->target == POLYINV_NONE || cfg->locations[e->target].template_count == 0)
            continue;
        if (cfg->unknown_count > MOST_UNKNOWNS || ++steps > MOST_STEPS)
            return refuse(engine, &cfg->locations[e->target], "4 unknowns and 100 paths");
        all = polyinv_format(engine->work->arena, "%s /\\ [%s]", all, step_holds(engine, cfg, e));
    }
    return qepcad_for_all(engine, (word_list){0}, all);
}

static bool add_goals(polyinv_arena *arena, polyinv_cfg *cfg, size_t location,
                      const polyinv_poly *const *unknowns, size_t unknown_count) {
    polyinv_location *place = &cfg->locations[location];
    const polyinv_poly *values[POLYINV_MAX_VARIABLES] = {0};
    for (size_t i = 0; place->template_count && i < place->variable_count + unknown_count; i++)
        values[i] = i < place->variable_count ? polyinv_symbol(arena, i)
                                              : unknowns[i - place->variable_count];
    for (size_t i = 0; i < place->template_count; i++) {
        polyinv_atom claim = place->templates[i];
        claim.poly = polyinv_substitute(arena, claim.poly, values, POLYINV_MAX_VARIABLES);
        if (!claim.poly)
            return false;
        polyinv_atom failure =
            polyinv_negate(arena, claim, polyinv_integers(place->variables, place->variable_count));
        POLYINV_PUSH(arena, cfg->edges, cfg->edge_count,
                     (polyinv_edge){.source = location,
                                    .variable_count = place->variable_count,
                                    .variables = place->variables,
                                    .guard_count = 1,
                                    .guards = polyinv_duplicate(arena, &failure, 1, sizeof failure),
                                    .target = POLYINV_NONE,
                                    .goal = cfg->goal_count});
        const char *text = polyinv_atom_text(arena, claim, place->variables, place->variable_count);
        POLYINV_PUSH(arena, cfg->goals, cfg->goal_count,
                     (polyinv_goal){POLYINV_ANNOTATION, place->function, place->position, text});
    }
    place->template_count = 0;
    return true;
}

const polyinv_cfg *templates_as_goals(polyinv_arena *arena, const polyinv_cfg *cfg,
                                      const polyinv_poly *const *values) {
    polyinv_cfg *result = POLYINV_NEW(arena, polyinv_cfg, 1);
    result->idealisations = cfg->idealisations;
    result->location_count = cfg->location_count;
    result->locations =
        polyinv_duplicate(arena, cfg->locations, cfg->location_count, sizeof *cfg->locations);
    for (size_t i = 0; i < cfg->edge_count; i++)
        if (cfg->edges[i].target != POLYINV_NONE)
            POLYINV_PUSH(arena, result->edges, result->edge_count, cfg->edges[i]);
    for (size_t l = 0; l < cfg->location_count; l++)
        if (!add_goals(arena, result, l, values, cfg->unknown_count))
            return NULL;
    return result;
}
