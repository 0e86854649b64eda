/* Candidates from guards and facts, carried forwards. */
#include "search/candidates.h"
#include "search/carry.h"
#include "search/edge.h"
#include "search/houdini.h"

enum { PASSES = 2 };

static void note_loop_bound(search *s, size_t location, polyinv_atom atom) {
    location_state *at = &s->locations[location];
    if (!atom.poly || atom.relation != POLYINV_GE || atom.poly->degree != 1 || is_huge(atom.poly) ||
        variable_set_size(atom.poly->support) < 2)
        return;
    for (size_t i = 0; i < at->loop_bound_count; i++)
        if (polyinv_equal(at->loop_bounds[i], atom.poly))
            return;
    POLYINV_PUSH(s->arena, at->loop_bounds, at->loop_bound_count, atom.poly);
}

static bool closes_loop(const search *s, const edge_state *e) {
    return s->cfg->locations[e->edge->target].kind == POLYINV_LOOP && !e->is_first;
}

static void carry_guards(search *s, const edge_state *e, const inverse *map) {
    const polyinv_edge *edge = e->edge;
    polyinv_variable_set integers = polyinv_integers(edge->variables, edge->variable_count);
    polyinv_variable_set noise =
        edge_variables_of(edge, POLYINV_WRAP) | edge_variables_of(edge, POLYINV_ROUNDING);
    for (size_t i = 0; i < edge->guard_count; i++) {
        polyinv_atom guard = edge->guards[i];
        if (guard.poly->degree > 1 && (guard.poly->support & noise & ~integers))
            continue;
        guard = atom_tighten(
            s->arena, (polyinv_atom){edge_idealise(s->arena, edge, guard.poly), guard.relation},
            integers, NULL);
        guard.poly = express(s, map, guard.poly);
        if (guard.relation == POLYINV_NE && guard.poly && guard.poly->degree == 1)
            offer_both_sides(s, edge->target, guard.poly);
        offer(s, edge->target, guard);
        if (closes_loop(s, e))
            note_loop_bound(s, edge->target, guard);
    }
    FOR_EACH_VARIABLE(i, map->unused) {
        const polyinv_poly *argument = map->arguments[i];
        if (argument->support & ~map->known)
            continue;
        const polyinv_poly *gap =
            polyinv_sub(s->arena, polyinv_symbol(s->arena, i),
                        poly_replace(s->arena, argument, map->values, map->known));
        offer(s, edge->target, (polyinv_atom){gap, POLYINV_EQ});
        if (gap && !samples_allow(s->samples, edge->target, (polyinv_atom){gap, POLYINV_EQ}))
            offer_both_sides(s, edge->target, gap);
    }
}

static void carry_facts(search *s, edge_state *e, const inverse *map) {
    for (size_t p = 0; p < e->premise_count; p++) {
        const location_state *at = &s->locations[e->premises[p].location];
        if (e->premises[p].location == e->edge->target)
            continue;
        for (size_t i = 0; i < at->fact_count; i++) {
            const fact *f = at->facts[i];
            if (f->state == FACT_DROPPED || (f->progress && p > 0))
                continue;
            polyinv_atom atom = edge_premise_claim(s, e, p, i)->atom;
            atom.poly = express(s, map, edge_idealise(s->arena, e->edge, atom.poly));
            if (!f->progress) {
                offer(s, map->location, atom);
                continue;
            }
            fact *copy = propose(s, map->location, atom, f->method);
            if (copy)
                copy->progress = express(s, map, f->progress);
        }
    }
}

static bool leads_somewhere_wanted(const search *s, const edge_state *e) {
    return e->edge->target != POLYINV_NONE && s->locations[e->edge->target].wanted &&
           !e->infeasible;
}

void propose_consequences(search *s) {
    inverse map;
    for (int pass = 0; pass < PASSES; pass++)
        for (size_t i = 0; i < s->order.count && search_may_go_on(s); i++) {
            edge_state *e = &s->edges[s->order.items[i]];
            uint64_t version = edge_version(s, e) + 1;
            if (!leads_somewhere_wanted(s, e) || e->carried_version == version ||
                (e->carried_version && e->edge->source == e->edge->target))
                continue;
            invert(s, &map, e->edge, (polyinv_premise){e->edge->target, e->edge->update});
            if (!e->carried_version)
                carry_guards(s, e, &map);
            /* What comes round a loop is its own facts, shifted. */
            if (!closes_loop(s, e))
                carry_facts(s, e, &map);
            e->carried_version = version;
        }
}
