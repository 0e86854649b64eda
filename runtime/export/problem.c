#include "export/problem.h"

#include "export/smt.h"
#include "putinar/convex.h"
#include "putinar/ladder.h"

enum { BUDGET_SHARE = 4 };

static void add_guard(polyinv_arena *arena, polyinv_edge *edge, polyinv_atom guard) {
    for (size_t i = 0; guard.poly && i < edge->guard_count; i++)
        if (edge->guards[i].relation == guard.relation &&
            polyinv_equal(edge->guards[i].poly, guard.poly))
            return;
    if (guard.poly)
        POLYINV_PUSH(arena, edge->guards, edge->guard_count, guard);
}

/* A premise with no arguments is the source. */
static void add_linear_facts(polyinv_arena *arena, polyinv_edge *edge, const polyinv_proof *proof,
                             polyinv_premise premise) {
    const polyinv_invariant *invariant = polyinv_proof_invariant(proof, premise.location);
    for (size_t i = 0; i < invariant->count; i++) {
        polyinv_atom fact = invariant->facts[i].atom;
        if (fact.poly->degree > 1)
            continue;
        if (premise.arguments)
            fact.poly = polyinv_substitute(
                arena, fact.poly, premise.arguments,
                polyinv_proof_cfg(proof)->locations[premise.location].variable_count);
        add_guard(arena, edge, fact);
    }
}

static polyinv_edge supported_edge(polyinv_arena *arena, const polyinv_proof *proof,
                                   const polyinv_edge *old) {
    polyinv_edge edge = *old;
    edge.guard_count = 0;
    if (old->source != POLYINV_NONE)
        add_linear_facts(arena, &edge, proof, (polyinv_premise){.location = old->source});
    for (size_t i = 0; i < old->call_count; i++)
        add_linear_facts(arena, &edge, proof, old->calls[i]);
    for (size_t i = 0; i + 1 < old->guard_count; i++)
        add_guard(arena, &edge, old->guards[i]);
    if (old->guard_count > 0) /* the failing test stays last, even if it is known */
        POLYINV_PUSH(arena, edge.guards, edge.guard_count, old->guards[old->guard_count - 1]);
    return edge;
}

static size_t shifted(size_t index, size_t offset) {
    return index == POLYINV_NONE ? index : index + offset;
}

static void append_graph(polyinv_arena *arena, polyinv_cfg *all, const polyinv_proof *proof) {
    const polyinv_cfg *cfg = polyinv_proof_cfg(proof);
    size_t first = all->location_count;
    for (size_t i = 0; i < cfg->edge_count; i++) {
        polyinv_edge edge = supported_edge(arena, proof, &cfg->edges[i]);
        edge.source = shifted(edge.source, first);
        edge.target = shifted(edge.target, first);
        edge.goal = shifted(edge.goal, all->goal_count);
        edge.calls = polyinv_duplicate(arena, edge.calls, edge.call_count, sizeof *edge.calls);
        for (size_t c = 0; c < edge.call_count; c++)
            edge.calls[c].location += first;
        POLYINV_PUSH(arena, all->edges, all->edge_count, edge);
    }
    for (size_t i = 0; i < cfg->location_count; i++) {
        polyinv_location location = cfg->locations[i];
        location.entry += first;
        location.template_count = all->unknown_count ? location.template_count : 0;
        POLYINV_PUSH(arena, all->locations, all->location_count, location);
    }
    for (size_t i = 0; i < cfg->goal_count; i++)
        POLYINV_PUSH(arena, all->goals, all->goal_count, cfg->goals[i]);
}

static bool mark(bool *needed, size_t location) {
    bool fresh = location != POLYINV_NONE && !needed[location];
    if (fresh)
        needed[location] = true;
    return fresh;
}

/* A location gets a template if a goal or a given template depends on it, unless anyone may enter
 * it. */
static const polyinv_variable_set *template_variables(polyinv_arena *arena,
                                                      const polyinv_cfg *cfg) {
    bool *needed = POLYINV_NEW(arena, bool, cfg->location_count);
    for (size_t i = 0; i < cfg->location_count; i++)
        needed[i] = cfg->locations[i].template_count > 0;
    for (bool changed = true; changed;) {
        changed = false;
        for (const polyinv_edge *e = cfg->edges + cfg->edge_count; e-- > cfg->edges;) {
            if (e->target != POLYINV_NONE && !needed[e->target])
                continue;
            changed |= mark(needed, e->source);
            for (size_t i = 0; i < e->call_count; i++)
                changed |= mark(needed, e->calls[i].location);
        }
    }
    for (const polyinv_edge *e = cfg->edges; e < cfg->edges + cfg->edge_count; e++)
        if (e->source == POLYINV_NONE && e->target != POLYINV_NONE &&
            cfg->locations[e->target].kind == POLYINV_PRE)
            needed[e->target] = false;
    polyinv_variable_set *sets = POLYINV_NEW(arena, polyinv_variable_set, cfg->location_count);
    for (size_t i = 0; i < cfg->location_count; i++)
        sets[i] = needed[i] ? first_variables(cfg->locations[i].variable_count) : 0;
    return sets;
}

/* Returns NULL if no rate gives a solution. */
static const fmpq *find_rate(polyinv_arena *arena, const quadratic_system *system,
                             work_budget *budget) {
    static const long rates[][2] = {{1, 1}, {0, 1},   {2, 1},   {1, 2},  {3, 4},
                                    {7, 8}, {15, 16}, {31, 32}, {63, 64}};
    size_t count = system_has_role(system, ROLE_CYCLIC) ? sizeof rates / sizeof *rates : 1;
    fmpq *rate = arena_rationals(arena, 1);
    for (size_t i = 0; i < count && budget_remains(budget); i++) {
        polyinv_arena *scratch = polyinv_arena_new();
        fmpq_set_si(rate, rates[i][0], (ulong)rates[i][1]);
        const fmpq *lambdas = system_guess_lambdas(scratch, system, rate);
        bool solved = convex_solve(scratch, system, lambdas, false, budget).unknowns != NULL;
        polyinv_arena_free(scratch);
        if (solved)
            return rate;
    }
    return NULL;
}

static bool has_goal_edge(const polyinv_cfg *cfg) {
    for (size_t i = 0; i < cfg->edge_count; i++)
        if (cfg->edges[i].target == POLYINV_NONE)
            return true;
    return false;
}

const char *export_problem_build(export_problem *result, polyinv_arena *arena,
                                 const polyinv_proof *const *proofs, size_t count,
                                 const polyinv_options *options) {
    *result = (export_problem){0};
    if (count == 1) /* the unknowns of several graphs would share their numbers */
        result->cfg.unknown_count = polyinv_proof_cfg(proofs[0])->unknown_count;
    for (size_t i = 0; i < count; i++)
        append_graph(arena, &result->cfg, proofs[i]);
    if (!has_goal_edge(&result->cfg) && !result->cfg.unknown_count)
        return "there is no system to export, because no path leads to a goal";
    result->problem =
        (template_problem){.cfg = &result->cfg,
                           .template_variables = template_variables(arena, &result->cfg),
                           .samples = polyinv_sample(arena, &result->cfg)};
    work_budget budget = {.limit = options->budget / BUDGET_SHARE};
    ladder steps = ladder_for(arena, &result->problem, options, true);
    bool built = false;
    for (size_t i = 0; i < steps.count && !result->rate && budget_remains(&budget); i++) {
        encoding e = {.effort = steps.rungs[i].effort};
        e.templates = templates_empty(arena, &result->problem, steps.rungs[i].shape.rescaled);
        templates_add_given(arena, &e.templates);
        templates_fill(arena, &e.templates, steps.rungs[i].shape);
        if (!encode(&e, arena, &budget))
            continue;
        result->rate = find_rate(arena, &e.system, &budget);
        if (result->rate || !built)
            result->encoded = e;
        built = true;
    }
    if (!result->rate) {
        fmpq *one = arena_rationals(arena, 1);
        fmpq_one(one);
        result->rate = one;
    }
    return built ? NULL
                 : "there is no system to export: it is too large for the budget, or a goal is "
                   "reached with no test on the way";
}

static void append_template(text_buffer *text, const template_atom *atom,
                            const char *const *names) {
    static const char *const relations[] = {[POLYINV_EQ] = " == 0\n",
                                            [POLYINV_GE] = " >= 0\n",
                                            [POLYINV_GT] = " > 0\n",
                                            [POLYINV_NE] = " != 0\n"};
    append_label(text, polyinv_poly_text(text->arena, atom->known, names));
    for (const template_part *part = atom->parts; part < atom->parts + atom->part_count; part++)
        append_label(text, polyinv_format(text->arena, " + z%zu*(%s)", part->unknown,
                                          polyinv_poly_text(text->arena, part->poly, names)));
    text_append(text, relations[atom->relation]);
}

void append_templates(text_buffer *text, const export_problem *problem, const char *comment) {
    for (size_t l = 0; l < problem->cfg.location_count; l++) {
        const polyinv_location *place = &problem->cfg.locations[l];
        const location_template *here = &problem->encoded.templates.locations[l];
        const char *names[POLYINV_MAX_VARIABLES] = {0};
        for (size_t i = 0; i < place->variable_count; i++)
            names[i] = place->variables[i].name;
        for (size_t i = 0; i < here->count; i++) {
            text_append(text, polyinv_format(text->arena, "%s template in ", comment));
            append_label(text, place->function);
            text_append(text, polyinv_format(text->arena, ", line %u: ", place->position.line));
            append_template(text, &here->conjuncts[i], names);
        }
    }
}
