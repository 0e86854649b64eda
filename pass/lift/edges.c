/* Turns a path into an edge, without the variables and guards that nothing needs. */
#include "lift/path.h"
#include "lift/unit.h"

static polyinv_variable_set bit(size_t index) {
    return (polyinv_variable_set)1 << index;
}

/* An edge before its variables are numbered anew. */
typedef struct {
    path *path;
    size_t update_count;
    const polyinv_poly **update;
    bool keeps[MAX_GUARDS];
    polyinv_variable_set used;
    const polyinv_poly *renaming[POLYINV_MAX_VARIABLES];
    bool is_renamed;
} draft;

static size_t arity(const path *p, size_t location) {
    return p->unit->cfg->locations[location].variable_count;
}

static polyinv_variable_set support_of_all(const polyinv_poly *const *polys, size_t count) {
    polyinv_variable_set support = 0;
    for (size_t i = 0; i < count; i++)
        support |= polyinv_support(polys[i]);
    return support;
}

/* A condition on inputs that nothing else looks at is only a coin that was tossed. */
static void keep_conditions(draft *d, bool keeps_last) {
    const path *p = d->path;
    polyinv_variable_set seen = d->used, shared = d->used;
    for (size_t i = p->source_count; i < p->variable_count; i++)
        if (p->variables[i].about.origin > POLYINV_HIDDEN)
            shared |= bit(i);
    for (size_t i = 0; i < p->call_count; i++)
        shared |= support_of_all(p->calls[i].arguments, arity(p, p->calls[i].location));
    size_t last = 0;
    for (size_t i = 0; i < p->guard_count; i++) {
        polyinv_variable_set support = polyinv_support(p->guards[i].atom.poly);
        int owner = p->guards[i].owner;
        if (owner == INCIDENTAL || (owner >= 0 && support == bit((size_t)owner)))
            continue;
        shared |= owner == CONDITION ? seen & support : support;
        seen |= support;
        last = owner == CONDITION ? i : last;
    }
    for (size_t i = 0; i < p->guard_count; i++) {
        polyinv_variable_set support = polyinv_support(p->guards[i].atom.poly);
        d->keeps[i] =
            p->guards[i].owner == CONDITION && ((support & shared) || (keeps_last && i == last));
        d->used |= d->keeps[i] ? support : 0;
    }
}

static bool is_used(const draft *d, const polyinv_premise *call) {
    return polyinv_support(call->arguments[arity(d->path, call->location) - 1]) & d->used;
}

/* A variable is defined by earlier ones, so one pass from the last finds all that are needed. */
static void keep_definitions(draft *d) {
    const path *p = d->path;
    for (size_t i = p->variable_count; i--;) {
        const polyinv_variable *v = &p->variables[i].about;
        if (!(d->used & bit(i)))
            continue;
        for (size_t j = 0; j < p->guard_count; j++)
            if (p->guards[j].owner == (int)i) {
                d->keeps[j] = true;
                d->used |= polyinv_support(p->guards[j].atom.poly);
            }
        d->used |= (v->numerator ? polyinv_support(v->numerator) : 0) |
                   (v->denominator ? polyinv_support(v->denominator) : 0);
        for (size_t j = 0; v->origin == POLYINV_RESULT && j < p->call_count; j++)
            if (is_used(d, &p->calls[j]))
                d->used |= support_of_all(p->calls[j].arguments, arity(p, p->calls[j].location));
    }
    for (size_t i = 0; i < p->guard_count; i++)
        if (p->guards[i].owner == INCIDENTAL)
            d->keeps[i] = !(polyinv_support(p->guards[i].atom.poly) & ~d->used);
}

static const polyinv_poly *renamed(const draft *d, polyinv_arena *arena, const polyinv_poly *poly) {
    if (poly && d->is_renamed)
        poly = polyinv_substitute(d->path->arena, poly, d->renaming, d->path->variable_count);
    return arena == d->path->arena ? poly : polyinv_copy(arena, poly);
}

static const polyinv_poly **all_renamed(const draft *d, const polyinv_poly *const *polys,
                                        size_t count) {
    const polyinv_poly **copies = POLYINV_NEW(d->path->unit->arena, const polyinv_poly *, count);
    for (size_t i = 0; i < count; i++)
        copies[i] = renamed(d, d->path->unit->arena, polys[i]);
    return copies;
}

/* The expression that wraps, as in "rows*cols", or else where it is. */
static const char *name_of_wrap(const path *p, const path_variable *v) {
    const char *names[POLYINV_MAX_VARIABLES] = {0};
    const polyinv_poly *ideal = v->wrapped;
    for (size_t i = 0; i < p->variable_count; i++) {
        const path_variable *other = &p->variables[i];
        if (!(polyinv_support(ideal) & bit(i)))
            continue;
        names[i] = i < p->source_count                   ? other->about.name
                   : other->about.origin == POLYINV_WRAP ? NULL
                                                         : name_of_value(p->body, other->subject);
        if (!names[i] || polyinv_term_count(ideal) > 4)
            return describe_value(p->body, v->subject);
    }
    return polyinv_poly_text(p->unit->arena, ideal, names);
}

static polyinv_variable finished_variable(const draft *d, size_t index) {
    const path *p = d->path;
    const path_variable *v = &p->variables[index];
    polyinv_variable about = v->about;
    if (index < p->source_count || !v->subject)
        return about;
    about.numerator = renamed(d, p->unit->arena, about.numerator);
    about.denominator = renamed(d, p->unit->arena, about.denominator);
    if (about.origin == POLYINV_WRAP)
        about.name = name_of_wrap(p, v);
    else if (about.origin == POLYINV_HIDDEN)
        about.name = describe_value(p->body, v->subject);
    else if (about.origin <= POLYINV_RESULT)
        about.name = name_of_value(p->body, v->subject);
    return about;
}

static uint64_t mix(uint64_t hash, uint64_t value) {
    return (hash ^ value) * UINT64_C(0x100000001b3) + (hash >> 29);
}

static bool same_polys(const polyinv_poly *const *first, const polyinv_poly *const *second,
                       size_t count) {
    for (size_t i = 0; i < count; i++)
        if (!polyinv_equal(first[i], second[i]))
            return false;
    return true;
}

static bool same_edge(const path *p, const polyinv_edge *x, const polyinv_edge *y) {
    if (x->target != y->target || x->goal != y->goal || x->guard_count != y->guard_count ||
        x->variable_count != y->variable_count || x->call_count != y->call_count)
        return false;
    for (size_t i = 0; i < x->variable_count; i++)
        if (x->variables[i].sort != y->variables[i].sort)
            return false;
    for (size_t i = 0; i < x->guard_count; i++)
        if (x->guards[i].relation != y->guards[i].relation ||
            !polyinv_equal(x->guards[i].poly, y->guards[i].poly))
            return false;
    for (size_t i = 0; i < x->call_count; i++)
        if (x->calls[i].location != y->calls[i].location ||
            !same_polys(x->calls[i].arguments, y->calls[i].arguments,
                        arity(p, x->calls[i].location)))
            return false;
    return x->target == POLYINV_NONE || same_polys(x->update, y->update, arity(p, x->target));
}

void push_edge(unit *u, polyinv_edge edge) {
    if (u->cfg->edge_count == u->edge_capacity)
        POLYINV_PUSH(u->arena, u->cfg->edges, u->edge_capacity, edge);
    u->cfg->edges[u->cfg->edge_count++] = edge;
}

static void push_unless_repeated(path *p, polyinv_edge edge, size_t update_count) {
    uint64_t hash = mix(edge.target, edge.goal);
    for (size_t i = 0; i < edge.guard_count; i++)
        hash = mix(hash, polyinv_hash(edge.guards[i].poly) + edge.guards[i].relation);
    for (size_t i = 0; i < update_count; i++)
        hash = mix(hash, polyinv_hash(edge.update[i]));
    const void *key = (const void *)(uintptr_t)(hash | 1);
    size_t earlier = (size_t)table_get(&p->edges, key);
    if (earlier && same_edge(p, &p->unit->cfg->edges[earlier - 1], &edge))
        return;
    push_edge(p->unit, edge);
    table_set(p->arena, &p->edges, key, (void *)p->unit->cfg->edge_count);
}

static void finish_edge(path *p, size_t target, size_t goal, const polyinv_poly **update) {
    polyinv_arena *arena = p->unit->arena;
    draft d = {.path = p, .update_count = update ? arity(p, target) : 0};
    d.used = (bit(p->source_count) - 1) | support_of_all(update, d.update_count);
    keep_conditions(&d, !update);
    keep_definitions(&d);
    polyinv_edge edge = {.source = p->source, .target = target, .goal = goal};
    edge.variables = POLYINV_NEW(arena, polyinv_variable, (size_t)__builtin_popcountll(d.used));
    for (size_t i = 0; i < p->variable_count; i++)
        if (d.used & bit(i)) {
            d.is_renamed |= i != edge.variable_count;
            d.renaming[i] = polyinv_symbol(p->arena, edge.variable_count);
            edge.variables[edge.variable_count++] = finished_variable(&d, i);
        }
    edge.guards = POLYINV_NEW(arena, polyinv_atom, p->guard_count);
    for (size_t i = 0; i < p->guard_count; i++)
        if (d.keeps[i])
            edge.guards[edge.guard_count++] = (polyinv_atom){
                renamed(&d, arena, p->guards[i].atom.poly), p->guards[i].atom.relation};
    edge.calls = POLYINV_NEW(arena, polyinv_premise, p->call_count);
    for (const polyinv_premise *call = p->calls; call < p->calls + p->call_count; call++)
        if (is_used(&d, call))
            edge.calls[edge.call_count++] = (polyinv_premise){
                call->location, all_renamed(&d, call->arguments, arity(p, call->location))};
    edge.update = update ? all_renamed(&d, update, d.update_count) : NULL;
    push_unless_repeated(p, edge, d.update_count);
}

static bool is_new(const path *p) {
    return !p->dead && p->cursor >= p->replayed;
}

void add_edge(path *p, size_t target, const polyinv_poly **update) {
    if (!is_new(p))
        return;
    const polyinv_location *location = &p->unit->cfg->locations[target];
    const polyinv_poly *complete[POLYINV_MAX_VARIABLES];
    size_t variable_count = p->variable_count;
    for (size_t i = 0; i < location->variable_count; i++) {
        if ((complete[i] = update[i]))
            continue;
        polyinv_variable about = location->variables[i];
        about.origin = POLYINV_HIDDEN;
        about.name = "a value past the limit of variables on a path";
        p->variables[p->variable_count] = (path_variable){.about = about};
        complete[i] = polyinv_symbol(p->arena, p->variable_count++);
    }
    finish_edge(p, target, POLYINV_NONE, complete);
    p->variable_count = variable_count;
}

void add_goal_edge(path *p, size_t goal, const polyinv_atom *failure) {
    if (!is_new(p))
        return;
    bool adds_guard = failure && p->guard_count < MAX_GUARDS;
    if (adds_guard)
        p->guards[p->guard_count++] = (guard){*failure, CONDITION};
    finish_edge(p, POLYINV_NONE, goal, NULL);
    p->guard_count -= adds_guard;
}

void add_side_edge(path *p, const polyinv_atom *failure) {
    unit *u = p->unit;
    if (u->side_goal == POLYINV_NONE) {
        const routine *r = p->body->routine;
        u->side_goal = u->cfg->goal_count;
        POLYINV_PUSH(u->arena, u->cfg->goals, u->cfg->goal_count,
                     (polyinv_goal){POLYINV_SIDE, r->name, query_position(u->arena, r->function),
                                    "floats stay finite"});
    }
    add_goal_edge(p, u->side_goal, failure);
}
