#include "search/notes.h"

#include "algebra/text.h"
#include "search/edge.h"
#include "search/notable.h"

enum { MOST_GROUNDS = 4 };

typedef struct {
    search *s;
    size_t stamp;
    size_t count;
    const fact **used;
} survey;

static void survey_argument(survey *view, const argument *sum) {
    for (size_t i = 0; i < sum->count; i++)
        for (size_t k = 0; k < sum->summands[i].term.factor_count; k++) {
            claim *c = sum->summands[i].factors[k];
            size_t *stamp = c->kind == CLAIM_PREMISE ? &c->fact->surveyed : &c->surveyed;
            if (*stamp == view->stamp)
                continue;
            *stamp = view->stamp;
            if (c->kind == CLAIM_PREMISE)
                POLYINV_PUSH(view->s->arena, view->used, view->count, c->fact);
            else if (c->kind == CLAIM_DERIVED)
                survey_argument(view, c->proof);
        }
}

/* Each fact takes on the dearest method among those that it rests on, by passes to a fixed point.
 */
static void spread_methods(survey *view) {
    const search *s = view->s;
    for (bool changed = true; changed;) {
        changed = false;
        for (size_t at = 0; at < s->order.count; at++) {
            const edge_state *e = &s->edges[s->order.items[at]];
            if (e->edge->target == POLYINV_NONE || e->infeasible)
                continue;
            const location_state *target = &s->locations[e->edge->target];
            for (size_t i = 0; i < target->fact_count; i++) {
                fact *f = target->facts[i];
                if (!f->needed)
                    continue;
                view->stamp++;
                view->count = 0;
                survey_argument(view, f->proofs[e->place]->proof);
                for (size_t k = 0; k < view->count; k++) {
                    polyinv_method method =
                        FLINT_MAX(view->used[k]->method, view->used[k]->dearest);
                    changed = changed || method > f->dearest;
                    f->dearest = FLINT_MAX(f->dearest, method);
                }
            }
        }
    }
}

static polyinv_goal_note note_on_proof(polyinv_arena *arena, survey *view, size_t goal) {
    const search *s = view->s;
    polyinv_goal_note note = {0};
    view->stamp++;
    view->count = 0;
    for (size_t i = 0; i < s->goal_edges[goal].count; i++)
        survey_argument(view, s->edges[s->goal_edges[goal].items[i]].infeasible);
    text_buffer grounds = {.arena = arena};
    size_t shown = 0;
    for (int linear = 0; linear < 2; linear++)
        for (size_t i = 0; i < view->count; i++) {
            const fact *f = view->used[i];
            const polyinv_location *place = &s->cfg->locations[f->location];
            note.method = FLINT_MAX(note.method, FLINT_MAX(f->method, f->dearest));
            if ((f->atom.poly->degree == 1) != linear || shown == MOST_GROUNDS ||
                !is_presentable(s, f))
                continue;
            text_append(&grounds, shown++ ? ", " : "");
            text_append(&grounds, polyinv_atom_text(s->arena, f->atom, place->variables,
                                                    place->variable_count));
        }
    note.grounds = grounds.bytes;
    return note;
}

/* A walk backwards from a failing test, along the values that it depends on. */
typedef struct {
    const search *s;
    polyinv_variable_set *seen; /* for each location */
    const char *wrap, *hidden;
    size_t steps;
    bool exhausted;
} inquiry;

/* A search that was cut short may not have come to a wrap. One that the first edge of a function
 * has is still worth naming, since no loop's invariant can rule it out. */
static polyinv_variable_set suspect_wraps(const inquiry *walk, const edge_state *e) {
    const polyinv_edge *edge = e->edge;
    polyinv_variable_set wraps = e->stuck_wraps;
    if (!walk->exhausted || edge->source == POLYINV_NONE ||
        walk->s->cfg->locations[edge->source].kind != POLYINV_PRE)
        return wraps;
    for (size_t i = 0; i < edge->variable_count; i++)
        if (edge->variables[i].origin == POLYINV_WRAP)
            wraps |= variable_bit(i);
    return wraps;
}

static void inquire(inquiry *walk, const edge_state *e, polyinv_variable_set variables) {
    enum { MOST_STEPS = 200 };
    const polyinv_edge *edge = e->edge;
    size_t inherited =
        edge->source == POLYINV_NONE ? 0 : walk->s->cfg->locations[edge->source].variable_count;
    for (size_t i = edge->variable_count; i-- > inherited;) {
        const polyinv_variable *v = &edge->variables[i];
        if (!(variables & variable_bit(i)))
            continue;
        if (v->origin == POLYINV_HIDDEN && !walk->hidden)
            walk->hidden = v->name ? v->name : "a value";
        if (v->origin >= POLYINV_RATIO)
            variables |= v->numerator->support;
    }
    for (size_t g = 0; g < edge->guard_count; g++)
        FOR_EACH_VARIABLE(i, edge->guards[g].poly->support & variables
                                 ? edge->guards[g].poly->support & suspect_wraps(walk, e)
                                 : 0) {
            if (!walk->wrap)
                walk->wrap = edge->variables[i].name ? edge->variables[i].name : "an operation";
        }
    variables &= inherited ? first_variables(inherited) & ~walk->seen[edge->source] : 0;
    if (!variables || walk->steps++ > MOST_STEPS)
        return;
    walk->seen[edge->source] |= variables;
    const index_list *incoming = &walk->s->locations[edge->source].incoming;
    for (size_t i = 0; i < incoming->count; i++) {
        const edge_state *before = &walk->s->edges[incoming->items[i]];
        polyinv_variable_set sources = 0;
        FOR_EACH_VARIABLE(v, variables) {
            sources |= before->edge->update[v]->support;
        }
        if (!before->infeasible)
            inquire(walk, before, sources);
    }
}

static polyinv_goal_note obstacle(polyinv_obstacle kind, const char *reason) {
    return (polyinv_goal_note){.obstacle = kind, .reason = reason};
}

static polyinv_goal_note note_on_failure(polyinv_arena *arena, const search *s, size_t goal,
                                         bool exhausted) {
    polyinv_arena *scratch = polyinv_arena_new();
    inquiry walk = {.s = s,
                    .exhausted = exhausted,
                    .seen = POLYINV_NEW(scratch, polyinv_variable_set, s->cfg->location_count)};
    for (size_t i = 0; i < s->goal_edges[goal].count; i++) {
        const edge_state *e = &s->edges[s->goal_edges[goal].items[i]];
        if (!e->infeasible && e->edge->guard_count)
            inquire(&walk, e, e->edge->guards[e->edge->guard_count - 1].poly->support);
    }
    polyinv_arena_free(scratch);
    bool reached = s->samples && s->samples->reached[goal];
    if (walk.hidden && (reached || !(exhausted || walk.wrap)))
        return obstacle(
            POLYINV_HIDDEN_VALUE,
            polyinv_format(arena, "it depends on %s, which is not modelled", walk.hidden));
    if (reached)
        return obstacle(POLYINV_SAMPLE_REACHES,
                        "it fails for some values that the code before it allows");
    if (walk.wrap)
        return obstacle(POLYINV_MAY_WRAP, polyinv_format(arena, "%s may wrap", walk.wrap));
    if (exhausted)
        return obstacle(POLYINV_OUT_OF_BUDGET,
                        polyinv_format(arena,
                                       "the budget of %lld ran out; the option 'budget' raises it",
                                       (long long)s->options->budget));
    return obstacle(POLYINV_NO_PROOF, "no polynomial invariant was found that proves it");
}

polyinv_goal_note *write_notes(polyinv_arena *arena, search *s, const bool *claimed,
                               bool exhausted) {
    polyinv_goal_note *notes = POLYINV_NEW(arena, polyinv_goal_note, s->cfg->goal_count);
    survey view = {.s = s};
    if (s->cfg->goal_count)
        spread_methods(&view);
    for (size_t goal = 0; goal < s->cfg->goal_count; goal++)
        notes[goal] = claimed[goal] ? note_on_proof(arena, &view, goal)
                                    : note_on_failure(arena, s, goal, exhausted);
    return notes;
}
