/* Candidates from goals, carried backwards. */
#include "search/candidates.h"
#include "search/carry.h"

enum { MOST_REQUIREMENTS = 32, MOST_DISTANCE = 4 };

/* An atom that should hold at a location. */
typedef struct {
    size_t location;
    polyinv_atom atom;
    size_t distance; /* in edges, from the goal */
} requirement;

typedef struct {
    search *s;
    size_t count;
    requirement *queue;
    size_t *offered; /* for each location */
} backward_walk;

static void require_at(backward_walk *walk, size_t location, polyinv_atom atom, size_t distance) {
    search *s = walk->s;
    if (!atom.poly || !atom.poly->degree || walk->offered[location] >= MOST_REQUIREMENTS)
        return;
    size_t before = s->locations[location].fact_count;
    offer(s, location, atom, false);
    if (atom.relation == POLYINV_EQ && !samples_allow(s->samples, location, atom))
        offer_both_sides(s, location, atom.poly);
    for (size_t i = before; i < s->locations[location].fact_count; i++, walk->offered[location]++)
        POLYINV_PUSH(s->arena, walk->queue, walk->count,
                     (requirement){location, s->locations[location].facts[i]->atom, distance});
}

/* Asks for an atom over the edge's variables at each premise that has them all. */
static void require_on(backward_walk *walk, const edge_state *e, polyinv_atom atom,
                       size_t distance) {
    search *s = walk->s;
    if (!atom.poly)
        return;
    for (size_t p = 0; p < e->premise_count; p++) {
        const premise_state *premise = &e->premises[p];
        polyinv_atom there = atom;
        if (premise->arguments) {
            inverse map;
            invert(s, &map, e->edge,
                   (polyinv_premise){premise->location, (const polyinv_poly **)premise->arguments});
            there.poly = express(s, &map, atom.poly);
        } else if (atom.poly->support &
                   ~first_variables(s->cfg->locations[premise->location].variable_count)) {
            continue;
        }
        require_at(walk, premise->location, there, distance);
    }
}

/* A loop ends where its counter meets a bound. So what is needed of the bound afterwards is often
 * true of the counter all along: try the atom with each variable of a guard swapped out. */
static void require_variants(backward_walk *walk, const edge_state *e, polyinv_atom atom,
                             size_t guard_count, size_t distance) {
    search *s = walk->s;
    const polyinv_edge *edge = e->edge;
    require_on(walk, e, atom, distance);
    if (!atom.poly || edge->source == POLYINV_NONE ||
        s->cfg->locations[edge->source].kind != POLYINV_LOOP)
        return;
    for (size_t g = 0; g < guard_count; g++) {
        polyinv_atom guard = ideal_guard(s, edge, g);
        if (!guard.poly || guard.relation == POLYINV_NE || guard.poly->degree != 1 ||
            is_huge(guard.poly) || variable_set_size(guard.poly->support) < 2)
            continue;
        FOR_EACH_VARIABLE(v, guard.poly->support & atom.poly->support) {
            const polyinv_poly *p =
                poly_replace_one(s->arena, atom.poly, v, solve_for(s->arena, guard.poly, v));
            require_on(walk, e, (polyinv_atom){p, atom.relation}, distance);
        }
    }
}

/* A nonlinear bound that was seen in an inner loop has to hold on the way in too. */
static void require_candidates(backward_walk *walk) {
    const search *s = walk->s;
    for (size_t l = 0; l < s->cfg->location_count; l++)
        for (size_t i = 0; i < s->locations[l].fact_count; i++) {
            const fact *f = s->locations[l].facts[i];
            if (f->state == FACT_CANDIDATE && is_ordering(f->atom) && f->atom.poly->degree > 1)
                POLYINV_PUSH(s->arena, walk->queue, walk->count,
                             (requirement){l, f->atom, MOST_DISTANCE - 1});
        }
}

void propose_requirements(search *s, index_list goal_edges) {
    backward_walk walk = {s, 0, NULL, POLYINV_NEW(s->arena, size_t, s->cfg->location_count)};
    require_candidates(&walk);
    for (size_t i = 0; i < goal_edges.count && search_may_go_on(s); i++) {
        const edge_state *e = &s->edges[goal_edges.items[i]];
        const polyinv_edge *edge = e->edge;
        if (!edge->guard_count)
            continue;
        polyinv_atom test = edge->guards[edge->guard_count - 1];
        test.poly = edge_idealise(s->arena, edge, test.poly);
        require_variants(
            &walk, e,
            polyinv_negate(s->arena, test, polyinv_integers(edge->variables, edge->variable_count)),
            edge->guard_count - 1, 0);
    }
    for (size_t at = 0; at < walk.count && search_may_go_on(s); at++) {
        requirement next = walk.queue[at];
        const index_list *incoming = &s->locations[next.location].incoming;
        for (size_t i = 0; next.distance < MOST_DISTANCE && i < incoming->count; i++) {
            const edge_state *e = &s->edges[incoming->items[i]];
            if (e->infeasible || e->edge->source == next.location)
                continue;
            const polyinv_poly *p =
                polyinv_substitute(s->arena, next.atom.poly, e->edge->update,
                                   s->cfg->locations[next.location].variable_count);
            require_variants(
                &walk, e, (polyinv_atom){edge_idealise(s->arena, e->edge, p), next.atom.relation},
                next.distance ? 0 : e->edge->guard_count, next.distance + 1);
        }
    }
}
