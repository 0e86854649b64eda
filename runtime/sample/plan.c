#include "sample/plan.h"

#include "cfg/origin.h"

enum { MOST_WISHES = 16 };

static bool may_be_irrational(const polyinv_edge *edge, polyinv_atom guard) {
    const polyinv_poly *p = guard.poly;
    return guard.relation == POLYINV_EQ && p->degree > 1 && variable_set_size(p->support) == 1 &&
           edge->variables[__builtin_ctzll(p->support)].sort == POLYINV_REAL;
}

static formula *compile_all(polyinv_arena *arena, const polyinv_poly *const *polys, size_t count) {
    formula *formulas = POLYINV_NEW(arena, formula, count);
    for (size_t i = 0; i < count; i++)
        formulas[i] = formula_compile(arena, polys[i]);
    return formulas;
}

static void plan_guards(polyinv_arena *arena, edge_plan *plan) {
    const polyinv_edge *edge = plan->edge;
    polyinv_variable_set inputs =
        edge_variables_of(edge, POLYINV_INPUT) | edge_variables_of(edge, POLYINV_HIDDEN);
    for (size_t i = edge->guard_count; i-- > 0;) { /* the last is the likeliest to fail */
        polyinv_atom guard = edge->guards[i];
        if (may_be_irrational(edge, guard))
            continue;
        constraint_add(arena, &plan->guards, guard, false);
        constraint *items = plan->guards.items;
        for (size_t at = plan->guards.count - 1; at && items[at - 1].last > items[at].last; at--) {
            constraint later = items[at - 1];
            items[at - 1] = items[at];
            items[at] = later;
        }
        if (guard.poly->support & inputs & ~first_variables(plan->inherited))
            constraint_add(arena, &plan->hints,
                           (polyinv_atom){edge_idealise(arena, edge, guard.poly), guard.relation},
                           true);
    }
}

static edge_plan plan_edge(polyinv_arena *arena, const polyinv_cfg *cfg, const polyinv_edge *edge) {
    edge_plan plan = {.edge = edge,
                      .numerators = POLYINV_NEW(arena, formula, edge->variable_count),
                      .denominators = POLYINV_NEW(arena, formula, edge->variable_count),
                      .arguments = POLYINV_NEW(arena, formula *, edge->call_count)};
    if (edge->source != POLYINV_NONE)
        plan.inherited = cfg->locations[edge->source].variable_count;
    plan_guards(arena, &plan);
    plan.has_inputs_only =
        edge_variables_of(edge, POLYINV_INPUT) == first_variables(edge->variable_count);
    for (size_t i = plan.inherited; i < edge->variable_count; i++) {
        const polyinv_variable *v = &edge->variables[i];
        if (v->origin >= POLYINV_RATIO && v->origin <= POLYINV_WRAP) {
            plan.numerators[i] = formula_compile(arena, v->numerator);
            plan.denominators[i] = formula_compile(arena, v->denominator);
        }
    }
    for (size_t i = 0; i < edge->call_count; i++) {
        size_t entry = cfg->locations[edge->calls[i].location].entry;
        plan.arguments[i] =
            compile_all(arena, edge->calls[i].arguments, cfg->locations[entry].variable_count);
    }
    if (edge->target != POLYINV_NONE)
        plan.update = compile_all(arena, edge->update, cfg->locations[edge->target].variable_count);
    return plan;
}

/* A function's assumptions come after its entry, too late to steer the choice of its inputs. */
static void plan_wishes(polyinv_arena *arena, edge_plan *entry, const plan_list *next) {
    for (size_t i = 0; i < next->count && entry->wish_count < MOST_WISHES; i++) {
        const polyinv_edge *edge = next->edges[i]->edge;
        constraint_list wishes = {0};
        for (size_t g = 0; g < edge->guard_count; g++) {
            const polyinv_poly *p =
                polyinv_substitute(arena, edge_idealise(arena, edge, edge->guards[g].poly),
                                   entry->edge->update, next->edges[i]->inherited);
            if (!may_be_irrational(edge, edge->guards[g]))
                constraint_add(arena, &wishes, (polyinv_atom){p, edge->guards[g].relation}, true);
        }
        POLYINV_PUSH(arena, entry->wishes, entry->wish_count, wishes);
    }
}

static bool spread_loose(const polyinv_cfg *cfg, const polyinv_edge *edge,
                         polyinv_variable_set *loose, graph_plan *plan) {
    polyinv_variable_set here = edge->source == POLYINV_NONE ? 0 : loose[edge->source];
    for (size_t i = 0; i < edge->guard_count; i++)
        if (may_be_irrational(edge, edge->guards[i]))
            here |= edge->guards[i].poly->support;
    plan->is_loose = plan->is_loose || here;
    if (!here || edge->target == POLYINV_NONE)
        return false;
    polyinv_variable_set before = loose[edge->target];
    for (size_t i = 0; i < cfg->locations[edge->target].variable_count; i++)
        if (edge->update[i]->support & here)
            loose[edge->target] |= variable_bit(i);
    return loose[edge->target] != before;
}

/* The list that an edge belongs in. A call that gives something back is run from the edge that
 * waits for it, so its own edge belongs in none. */
static plan_list *list_for(graph_plan *plan, const polyinv_cfg *cfg, const polyinv_edge *edge,
                           const bool *goes_on, const bool *awaited) {
    if (edge->source == POLYINV_NONE)
        return &plan->entries;
    location_plan *from = &plan->locations[edge->source];
    if (edge->target == POLYINV_NONE)
        return &from->asides;
    polyinv_location_kind kind = cfg->locations[edge->target].kind;
    if (kind == POLYINV_PRE)
        return awaited[edge->target] ? NULL : &from->asides;
    if (kind != POLYINV_POST && !goes_on[edge->target])
        return &from->asides;
    return edge->target == edge->source ? &from->staying : &from->leaving;
}

graph_plan plan_graph(polyinv_arena *arena, const polyinv_cfg *cfg, polyinv_variable_set *loose) {
    graph_plan plan = {.locations = POLYINV_NEW(arena, location_plan, cfg->location_count)};
    edge_plan *edges = POLYINV_NEW(arena, edge_plan, cfg->edge_count);
    bool *goes_on = POLYINV_NEW(arena, bool, cfg->location_count);
    bool *awaited = POLYINV_NEW(arena, bool, cfg->location_count);
    for (size_t i = 0; i < cfg->edge_count; i++) {
        const polyinv_edge *edge = &cfg->edges[i];
        edges[i] = plan_edge(arena, cfg, edge);
        if (edge->source != POLYINV_NONE && edge->target != POLYINV_NONE)
            goes_on[edge->source] = true;
        for (size_t k = 0; k < edge->call_count; k++)
            awaited[cfg->locations[edge->calls[k].location].entry] = true;
    }
    for (size_t i = 0; i < cfg->edge_count; i++) {
        plan_list *list = list_for(&plan, cfg, &cfg->edges[i], goes_on, awaited);
        if (list)
            POLYINV_PUSH(arena, list->edges, list->count, &edges[i]);
    }
    for (size_t i = 0; i < cfg->edge_count; i++)
        if (cfg->edges[i].source == POLYINV_NONE && cfg->edges[i].target != POLYINV_NONE) {
            const location_plan *next = &plan.locations[cfg->edges[i].target];
            plan_wishes(arena, &edges[i], next->leaving.count ? &next->leaving : &next->asides);
        }
    for (bool changed = true; changed;) {
        changed = false;
        for (size_t i = 0; i < cfg->edge_count; i++)
            changed = spread_loose(cfg, &cfg->edges[i], loose, &plan) || changed;
    }
    return plan;
}
