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
    /* y + k <= height fails where the loop is skipped, but y <= height may not. */
    if (variable_set_size(atom.poly->support) == 3)
        propose_differences(s, location, atom.poly->support);
}

static bool closes_loop(const search *s, const edge_state *e) {
    return e->edge->target != POLYINV_NONE &&
           s->cfg->locations[e->edge->target].kind == POLYINV_LOOP && !e->is_first;
}

/* Fourier-Motzkin elimination, of a variable that the target lacks, from two guards. */
static void carry_pair(search *s, const inverse *map, polyinv_atom a, polyinv_atom b) {
    if (!a.poly || !b.poly || !is_ordering(a) || !is_ordering(b) || is_huge(a.poly) ||
        is_huge(b.poly))
        return;
    polyinv_variable_set lost = a.poly->support & ~map->known;
    if (variable_set_size(lost) != 1 || lost != (b.poly->support & ~map->known) ||
        !(lost & solvable_variables(a.poly) & solvable_variables(b.poly)))
        return;
    size_t v = (size_t)__builtin_ctzll(lost);
    const polyinv_poly *ratio = polyinv_div(s->arena, poly_coefficient_of(s->arena, a.poly, v, 1),
                                            poly_coefficient_of(s->arena, b.poly, v, 1));
    if (!ratio || polyinv_sign(ratio) > 0)
        return;
    const polyinv_poly *sum = polyinv_sub(s->arena, a.poly, polyinv_mul(s->arena, ratio, b.poly));
    offer(s, map->location, (polyinv_atom){express(s, map, sum), FLINT_MAX(a.relation, b.relation)},
          false);
}

static void carry_guards(search *s, const edge_state *e, const inverse *map, bool thorough) {
    const polyinv_edge *edge = e->edge;
    polyinv_atom *guards = POLYINV_NEW(s->arena, polyinv_atom, edge->guard_count);
    for (size_t i = 0; i < edge->guard_count; i++) {
        polyinv_atom guard = guards[i] = ideal_guard(s, edge, i);
        if (!guard.poly || (guard.poly->degree > 1 && !thorough))
            continue;
        for (size_t k = 0; (guard.poly->support & ~map->known) && k < i; k++)
            carry_pair(s, map, guards[k], guard);
        guard.poly = express(s, map, guard.poly);
        if (guard.relation == POLYINV_NE && guard.poly && guard.poly->degree == 1)
            offer_both_sides(s, edge->target, guard.poly);
        offer(s, edge->target, guard, false);
        if (closes_loop(s, e))
            note_loop_bound(s, edge->target, guard);
    }
}

/* What the update says of the variables that it sets from others. */
static void carry_update(search *s, const polyinv_edge *edge, const inverse *map) {
    FOR_EACH_VARIABLE(i, map->unused) {
        const polyinv_poly *argument = map->arguments[i];
        if (argument->support & ~map->known)
            continue;
        const polyinv_poly *gap =
            polyinv_sub(s->arena, polyinv_symbol(s->arena, i),
                        poly_replace(s->arena, argument, map->values, map->known));
        offer(s, edge->target, (polyinv_atom){gap, POLYINV_EQ}, false);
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
                offer(s, map->location, atom, f->is_guess);
                continue;
            }
            fact *copy = propose(s, map->location, atom, f->method);
            if (copy)
                copy->progress = express(s, map, f->progress);
        }
    }
}

/* An outer loop's guard reaches the end of its body as a fact of an inner loop. */
static void carry_round(search *s, edge_state *e, const inverse *map) {
    const location_state *at = &s->locations[e->edge->source];
    for (size_t i = 0; e->edge->source != e->edge->target && i < at->fact_count; i++) {
        const fact *f = at->facts[i];
        if (f->state == FACT_DROPPED || f->is_guess || f->atom.relation != POLYINV_GE ||
            f->atom.poly->degree != 1 || variable_set_size(f->atom.poly->support) < 2)
            continue;
        polyinv_atom atom = {express(s, map, f->atom.poly), POLYINV_GE};
        offer(s, map->location, atom, false);
        note_loop_bound(s, map->location, atom);
    }
}

static bool leads_somewhere_wanted(const search *s, const edge_state *e) {
    return e->edge->target != POLYINV_NONE && s->locations[e->edge->target].wanted &&
           !e->infeasible;
}

/* A summary cannot name a loop's variables, so they are solved for: by its equalities, and then by
 * taking its exit test to be met exactly. Returns whether that gave any a value. */
static bool invert_loop_exit(search *s, edge_state *e, inverse *map) {
    if (s->cfg->locations[map->location].kind != POLYINV_POST || e->edge->source == POLYINV_NONE)
        return false;
    polyinv_variable_set before = map->known;
    const location_state *at = &s->locations[e->edge->source];
    for (int pass = 0; pass < PASSES; pass++)
        for (size_t i = 0; i < at->fact_count; i++)
            if (at->facts[i]->state != FACT_DROPPED && at->facts[i]->atom.relation == POLYINV_EQ)
                invert_equality(s, map, at->facts[i]->atom.poly);
    for (size_t i = 0; i < e->edge->guard_count; i++) {
        polyinv_atom guard = ideal_guard(s, e->edge, i);
        if (guard.poly && guard.poly->degree == 1 && !is_huge(guard.poly) &&
            (guard.relation == POLYINV_EQ ||
             (guard.relation == POLYINV_GE && variable_set_size(guard.poly->support) > 1)))
            invert_equality(s, map, guard.poly);
    }
    return map->known != before;
}

void propose_consequences(search *s, bool thorough) {
    inverse map;
    for (int pass = 0; pass < PASSES; pass++)
        for (size_t i = 0; i < s->order.count && search_may_go_on(s); i++) {
            edge_state *e = &s->edges[s->order.items[i]];
            uint64_t version = edge_version(s, e) + 1;
            bool guards_due = !e->carried_version || (thorough && !e->carried_thoroughly);
            /* What comes round a loop is its own facts, shifted. */
            bool facts_due = e->carried_version != version && !closes_loop(s, e);
            if (!leads_somewhere_wanted(s, e) || !(guards_due || facts_due))
                continue;
            invert(s, &map, e->edge, (polyinv_premise){e->edge->target, e->edge->update});
            if ((thorough && invert_loop_exit(s, e, &map)) || guards_due) {
                carry_guards(s, e, &map, thorough || !closes_loop(s, e));
                carry_update(s, e->edge, &map);
                e->carried_thoroughly = thorough || !closes_loop(s, e);
            }
            if (facts_due)
                carry_facts(s, e, &map);
            else if (!e->carried_version && e->edge->source != POLYINV_NONE)
                carry_round(s, e, &map);
            e->carried_version = version;
        }
}
