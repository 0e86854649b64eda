#include "search/box.h"

#include <float.h>
#include <math.h>

#include "search/edge.h"
#include "search/houdini.h"

/* Random runs stay well inside the worst case, and an ellipsoid is wider still. So the box is as
 * wide as it can be while the errors inside it keep SAFE_BITS below the state. */
enum { SAFE_BITS = 15, LEAST_MARGIN_BITS = 3, MOST_MARGIN_BITS = 16 };

static int margin_bits(const search *s, size_t location, polyinv_variable_set variables) {
    const index_list *incoming = &s->locations[location].incoming;
    unsigned degree = 1;
    int precision = DBL_MANT_DIG;
    FOR_EACH_VARIABLE(v, variables) {
        if (s->cfg->locations[location].variables[v].width < 64)
            precision = FLT_MANT_DIG;
        for (size_t i = 0; i < incoming->count; i++)
            degree = FLINT_MAX(degree, s->edges[incoming->items[i]].edge->update[v]->degree);
    }
    return FLINT_MIN(FLINT_MAX((precision - SAFE_BITS) / (int)degree, LEAST_MARGIN_BITS),
                     MOST_MARGIN_BITS);
}

static bool is_rounded(const search *s) {
    for (size_t i = 0; i < s->cfg->goal_count; i++)
        if (s->cfg->goals[i].kind == POLYINV_SIDE)
            return true;
    return false;
}

static void suppose_side(search *s, box *sides, size_t location, const polyinv_poly *p) {
    box_side side = {location, {p, POLYINV_GE}, NULL};
    const index_list *users = &s->locations[location].users;
    if (!p || is_established(s, location, side.bound))
        return;
    side.claims = POLYINV_NEW(s->arena, claim *, users->count);
    for (size_t i = 0; i < users->count; i++) {
        edge_state *e = &s->edges[users->items[i]];
        side.claims[i] = claim_open(s->arena, side.bound, NULL, 0);
        POLYINV_PUSH(s->arena, e->lemmas, e->lemma_count, side.claims[i]);
    }
    POLYINV_PUSH(s->arena, sides->sides, sides->count, side);
}

static void suppose_at(search *s, box *sides, size_t location, polyinv_variable_set variables) {
    double widest = 0;
    FOR_EACH_VARIABLE(v, variables) {
        widest = fmax(widest, samples_extent(s->samples, location, v));
    }
    FOR_EACH_VARIABLE(v, variables & ~s->locations[location].boxed) {
        double extent = samples_extent(s->samples, location, v);
        extent = extent > 0 ? extent : widest;
        const polyinv_poly *x = polyinv_symbol(s->arena, v);
        const polyinv_poly *radius = polyinv_power_of_two(
            s->arena, (extent > 0 ? ilogb(extent) : 0) + margin_bits(s, location, variables));
        suppose_side(s, sides, location, polyinv_sub(s->arena, radius, x));
        suppose_side(s, sides, location, polyinv_add(s->arena, radius, x));
    }
    s->locations[location].boxed |= variables;
}

box suppose_box(search *s, const reduced_graph *graph) {
    box sides = {0};
    for (size_t l = 0; l < s->cfg->location_count && (l || is_rounded(s)); l++) {
        const polyinv_location *place = &s->cfg->locations[l];
        polyinv_variable_set reals = ~polyinv_integers(place->variables, place->variable_count);
        if (place->kind != POLYINV_POST && place->kind != POLYINV_BOUND)
            suppose_at(s, &sides, l, graph->template_variables[l] & reals);
    }
    return sides;
}

void require_box(search *s, reduced_graph *graph, box sides) {
    if (sides.count && !graph->cfg.goal_count)
        POLYINV_PUSH(s->arena, graph->cfg.goals, graph->cfg.goal_count,
                     (polyinv_goal){.kind = POLYINV_SIDE, .function = "", .description = "box"});
    for (size_t i = 0; i < sides.count; i++) {
        const polyinv_location *place = &s->cfg->locations[sides.sides[i].location];
        polyinv_atom outside = polyinv_negate(s->arena, sides.sides[i].bound, 0);
        polyinv_edge edge = {.source = sides.sides[i].location,
                             .variable_count = place->variable_count,
                             .variables = place->variables,
                             .guard_count = 1,
                             .guards = polyinv_duplicate(s->arena, &outside, 1, sizeof outside),
                             .target = POLYINV_NONE};
        POLYINV_PUSH(s->arena, graph->cfg.edges, graph->cfg.edge_count, edge);
    }
}

void withdraw_box(search *s, box sides) {
    s->now++;
    for (size_t i = 0; i < sides.count; i++) {
        location_state *at = &s->locations[sides.sides[i].location];
        at->boxed &= ~sides.sides[i].bound.poly->support;
        at->version++;
        for (size_t k = 0; k < at->users.count; k++)
            sides.sides[i].claims[k]->lapsed = true;
    }
    for (size_t i = 0; sides.count && i < s->cfg->edge_count; i++)
        edge_is_infeasible(s, &s->edges[i]);
}
