/* Which variables a template needs only in terms of degree 1. Variables that are copied into each
 * other along the edges form one family, and a family is judged as a whole. */
#include "putinar/template.h"

typedef struct {
    size_t parent;
    bool counts;  /* a step adds a constant to it */
    bool gathers; /* a step adds other variables to it */
    bool feeds;   /* another family's update reads it, or its own scales it */
    bool changes; /* a step gives it a value that does not depend on its own */
    bool limited; /* a linear guard compares it with something, other than from below with a number
                   */
} family;

typedef struct {
    polyinv_arena *arena;
    const template_problem *problem;
    size_t *first; /* for each location, the number of its first variable */
    family *families;
} survey;

static family *family_at(const survey *s, size_t location, size_t variable) {
    size_t at = s->first[location] + variable;
    while (s->families[at].parent != at)
        at = s->families[at].parent = s->families[s->families[at].parent].parent;
    return &s->families[at];
}

/* The family of an edge's variable, or NULL if it belongs to no template. */
static family *family_on(const survey *s, const polyinv_edge *edge, size_t variable) {
    if (edge->source != POLYINV_NONE &&
        (s->problem->template_variables[edge->source] & variable_bit(variable)))
        return family_at(s, edge->source, variable);
    for (const polyinv_premise *call = edge->calls; call < edge->calls + edge->call_count; call++) {
        FOR_EACH_VARIABLE(i, s->problem->template_variables[call->location]) {
            if (edge->variables[variable].origin == POLYINV_RESULT &&
                polyinv_as_symbol(call->arguments[i]) == (int)variable)
                return family_at(s, call->location, i);
        }
    }
    return NULL;
}

static void join_copies(const survey *s, const polyinv_edge *edge) {
    FOR_EACH_VARIABLE(i, s->problem->template_variables[edge->target]) {
        int symbol = polyinv_as_symbol(edge->update[i]);
        family *from = symbol < 0 ? NULL : family_on(s, edge, (size_t)symbol);
        if (from)
            from->parent = family_at(s, edge->target, i)->parent;
    }
}

static bool is_added_once(polyinv_arena *arena, const polyinv_poly *p, size_t variable) {
    const polyinv_poly *rest = polyinv_sub(arena, p, polyinv_symbol(arena, variable));
    return rest && !(rest->support & variable_bit(variable));
}

static void note_update(const survey *s, const polyinv_edge *edge, size_t variable) {
    const polyinv_poly *update = edge->update[variable];
    family *own = family_at(s, edge->target, variable);
    bool continues = false;
    FOR_EACH_VARIABLE(i, update->support) {
        family *read = family_on(s, edge, i);
        if (read == own && is_added_once(s->arena, update, i))
            continues = true;
        else if (read)
            read->feeds = true;
    }
    if (continues && polyinv_as_symbol(update) < 0)
        *(variable_set_size(update->support) > 1 ? &own->gathers : &own->counts) = true;
    if (!continues && edge->source != POLYINV_NONE)
        own->changes |= s->problem->template_variables[edge->source] != 0;
}

static void note_edge(const survey *s, const polyinv_edge *edge) {
    FOR_EACH_VARIABLE(i, s->problem->template_variables[edge->target]) {
        note_update(s, edge, i);
    }
    for (const polyinv_atom *guard = edge->guards; guard < edge->guards + edge->guard_count;
         guard++) {
        const polyinv_poly *p = guard->poly;
        if (p->degree != 1 || (variable_set_size(p->support) == 1 && polyinv_sign(p) > 0))
            continue;
        FOR_EACH_VARIABLE(i, p->support) {
            family *compared = family_on(s, edge, i);
            if (compared)
                compared->limited = true;
        }
    }
}

linear_variables linear_variables_of(polyinv_arena *arena, const template_problem *problem,
                                     size_t location) {
    const polyinv_cfg *cfg = problem->cfg;
    survey s = {arena, problem, POLYINV_NEW(arena, size_t, cfg->location_count + 1), NULL};
    for (size_t i = 0; i < cfg->location_count; i++)
        s.first[i + 1] =
            s.first[i] + (problem->template_variables[i] ? cfg->locations[i].variable_count : 0);
    s.families = POLYINV_NEW(arena, family, s.first[cfg->location_count]);
    for (size_t i = 0; i < s.first[cfg->location_count]; i++)
        s.families[i].parent = i;
    for (int pass = 0; pass < 2; pass++)
        for (const polyinv_edge *edge = cfg->edges; edge < cfg->edges + cfg->edge_count; edge++)
            if (edge->target != POLYINV_NONE && cfg->locations[edge->target].kind != POLYINV_BOUND)
                (pass ? note_edge : join_copies)(&s, edge);
    linear_variables found = {0};
    FOR_EACH_VARIABLE(i, problem->template_variables[location]) {
        const family *f = family_at(&s, location, i);
        if (!f->feeds && (f->gathers || (f->counts && !f->limited)))
            found.sums |= variable_bit(i);
        else if (!f->feeds && !f->counts && !f->changes &&
                 cfg->locations[location].kind != POLYINV_POST)
            found.limits |= variable_bit(i);
    }
    return found;
}
