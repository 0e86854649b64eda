#include "search/carry.h"

#include "search/candidates.h"
#include "search/houdini.h"

enum { MOST_PARALLELS = 4 };

/* Solves `p == image` for the one variable of p that has no value yet. */
static bool invert_one(polyinv_arena *arena, inverse *map, const polyinv_poly *p,
                       const polyinv_poly *image) {
    polyinv_variable_set open = p->support & ~map->known;
    if (variable_set_size(open) != 1 || !(open & solvable_variables(p)))
        return false;
    size_t v = (size_t)__builtin_ctzll(open);
    const polyinv_poly *rest =
        poly_replace(arena, poly_coefficient_of(arena, p, v, 0), map->values, map->known);
    map->values[v] =
        polyinv_div(arena, polyinv_sub(arena, image, rest), poly_coefficient_of(arena, p, v, 1));
    map->known |= open;
    return true;
}

bool invert_equality(search *s, inverse *map, const polyinv_poly *p) {
    return p && (p->support & ~map->known) &&
           invert_one(s->arena, map, p, polyinv_integer(s->arena, 0));
}

void invert(search *s, inverse *map, const polyinv_edge *edge, polyinv_premise image) {
    *map = (inverse){.location = image.location};
    for (size_t i = 0; i < s->cfg->locations[image.location].variable_count; i++) {
        map->arguments[i] = edge_idealise(s->arena, edge, image.arguments[i]);
        map->unused |= map->arguments[i] ? variable_bit(i) : 0;
    }
    for (polyinv_variable_set before = 0; before != map->unused;) {
        before = map->unused;
        FOR_EACH_VARIABLE(i, before) {
            if (invert_one(s->arena, map, map->arguments[i], polyinv_symbol(s->arena, i)))
                map->unused &= ~variable_bit(i);
        }
    }
    budget_spend(&s->budget, 2 * edge->variable_count);
}

const polyinv_poly *express(search *s, const inverse *map, const polyinv_poly *p) {
    if (!p || !p->degree)
        return NULL;
    FOR_EACH_VARIABLE(i, map->unused) {
        const polyinv_poly *argument = map->arguments[i];
        int direction = poly_parallel(p, argument);
        if (!direction || !((p->support & ~map->known) || is_huge(p)))
            continue;
        const polyinv_poly *change =
            polyinv_mul(s->arena, leading_ratio(s->arena, p, argument),
                        polyinv_sub(s->arena, polyinv_symbol(s->arena, i), argument));
        return (direction > 0 ? polyinv_add : polyinv_sub)(s->arena, p, change);
    }
    if (p->support & ~map->known)
        return NULL;
    FOR_EACH_VARIABLE(i, is_huge(p) ? p->support : 0) {
        if (!map->values[i] || polyinv_as_symbol(map->values[i]) < 0)
            return NULL; /* a shifted range of a type says nothing */
    }
    budget_spend(&s->budget, poly_length(p));
    return poly_replace(s->arena, p, map->values, map->known);
}

polyinv_atom ideal_guard(search *s, const polyinv_edge *edge, size_t index) {
    polyinv_atom guard = edge->guards[index];
    FOR_EACH_VARIABLE(i, guard.poly->support) {
        if (edge->variables[i].origin == POLYINV_ROUNDING && poly_degree_in(guard.poly, i) == 2)
            return (polyinv_atom){NULL, guard.relation};
    }
    guard.poly = edge_idealise(s->arena, edge, guard.poly);
    return atom_tighten(s->arena, guard, polyinv_integers(edge->variables, edge->variable_count),
                        NULL);
}

/* Whether each edge from the location has the bound as a guard, as it has the range of a type. */
static bool is_given(const search *s, size_t location, polyinv_atom atom) {
    const index_list *users = &s->locations[location].users;
    if (!is_huge(atom.poly))
        return false;
    for (size_t i = 0; i < users->count; i++) {
        const polyinv_edge *edge = s->edges[users->items[i]].edge;
        bool found = false;
        for (size_t g = 0; edge->source == location && !found && g < edge->guard_count; g++)
            found = atom_dominates(edge->guards[g], atom);
        if (!found)
            return false;
    }
    return true;
}

/* Carrying an atom round a loop shifts it for ever. */
static bool has_enough_parallels(const location_state *at, const polyinv_poly *p) {
    size_t parallels = 0;
    for (size_t i = 0; i < at->fact_count; i++)
        parallels += poly_parallel(at->facts[i]->atom.poly, p) > 0;
    return parallels >= MOST_PARALLELS + (variable_set_size(p->support) == 1 ? 2 : 0);
}

void offer(search *s, size_t location, polyinv_atom atom, bool is_guess) {
    if (!atom.poly || !atom.poly->degree || is_given(s, location, atom))
        return;
    if (atom.relation == POLYINV_EQ)
        propose(s, location, atom, POLYINV_BY_EQUALITIES);
    else if (is_ordering(atom) && !has_enough_parallels(&s->locations[location], atom.poly))
        propose_with_neighbour(s, location, atom, is_guess);
}

void offer_both_sides(search *s, size_t location, const polyinv_poly *p) {
    offer(s, location, (polyinv_atom){p, POLYINV_GE}, p && p->degree == 1);
    offer(s, location, (polyinv_atom){polyinv_neg(s->arena, p), POLYINV_GE}, p && p->degree == 1);
}
