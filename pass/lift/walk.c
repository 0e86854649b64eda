/* Follows every path from each cut point of a routine to the next. */
#include "lift/path.h"
#include "lift/unit.h"

/* Past this many runs from one cut point, its paths split less for the sake of values. */
enum { MAX_RUNS = 512 };

/* The units of budget that a run costs. A graph that passes its limit is left unfinished. */
enum { RUN_WORK = 5, GUARD_WORK = 3 };

static bool is_abandoned(const unit *u) {
    return u->floats_fail || u->work > u->limit;
}

static bool is_overflow_undefined(const path *p) {
    return p->body->routine->options.overflow == POLYINV_OVERFLOW_UNDEFINED;
}

/* A branch on poison is undefined behaviour. */
static void branch_on(path *p, node *condition, bool truth) {
    p->strict = true;
    assume(p, condition, truth);
    p->strict = is_overflow_undefined(p);
}

static unsigned view_of(const polyinv_variable *variable) {
    return variable->view == POLYINV_SIGNED     ? AS_SIGNED
           : variable->view == POLYINV_UNSIGNED ? AS_UNSIGNED
                                                : AS_ANY;
}

/* The value as a variable of a location holds it. A float there is never a NaN. */
static const polyinv_poly *value_for(path *p, node *n, const polyinv_variable *variable) {
    if (variable->sort == POLYINV_INTEGER)
        return read_word(p, n, view_of(variable));
    bool may_be_nan;
    const polyinv_poly *value = read_float(p, n, &may_be_nan);
    if (may_be_nan && !p->dead && !is_over_reals(p->body)) {
        p->unit->floats_fail = true;
    }
    return value;
}

static const polyinv_location *location_at(const path *p, size_t index) {
    return &p->unit->cfg->locations[index];
}

/* Fills `update` from `first` on with the routine's parameters. */
static void pass_parameters(path *p, size_t target, const polyinv_poly **update, size_t first) {
    for (size_t i = 0; i < p->body->parameter_count; i++)
        update[first + i] =
            value_for(p, p->body->parameters[i], &location_at(p, target)->variables[first + i]);
}

static void bind_result(path *p, event *e, const polyinv_poly **arguments, size_t count) {
    const polyinv_location *post = location_at(p, e->callee->post);
    if (post->variable_count == count || p->call_count == MAX_CALLS)
        return;
    polyinv_variable about = post->variables[count];
    about.origin = POLYINV_RESULT;
    if (!(arguments[count] = add_variable(p, about, e->subject)))
        return;
    bind_variable(p, e->subject, arguments[count], view_of(&about));
    p->calls[p->call_count++] = (polyinv_premise){e->callee->post, arguments};
}

/* Returns whether the call unwinds, which only an invoke can be seen to do. */
static bool run_call(path *p, event *e) {
    const body *callee = e->callee->body;
    const polyinv_location *pre = location_at(p, e->callee->pre);
    const polyinv_poly **arguments =
        POLYINV_NEW(p->arena, const polyinv_poly *, pre->variable_count + 1);
    bool are_known = true;
    for (size_t i = 0; i < pre->variable_count; i++) {
        p->strict = is_overflow_undefined(p) || query_is_noundef(callee->parameters[i]->value);
        arguments[i] =
            value_for(p, argument_for(p->body, e, callee->parameters[i]), &pre->variables[i]);
        are_known &= arguments[i] != NULL;
    }
    p->strict = is_overflow_undefined(p);
    add_edge(p, e->callee->pre, arguments);
    bool unwinds = LLVMIsAInvokeInst(e->instruction) && choose(p, 2);
    if (are_known && !unwinds && e->callee->summarised && e->subject->relevant &&
        is_summarisable(p->body->program, e->callee))
        bind_result(p, e, arguments, pre->variable_count);
    return unwinds;
}

static void run_bound(path *p, const event *e) {
    const polyinv_poly *update[POLYINV_MAX_VARIABLES];
    if (e->index == POLYINV_NONE)
        return;
    update[0] = value_for(p, e->subject, &location_at(p, e->index)->variables[0]);
    pass_parameters(p, e->index, update, 1);
    add_edge(p, e->index, update);
}

/* Returns the successor that the block must go to, or POLYINV_NONE if its terminator decides. */
static size_t run_events(path *p, const block *at) {
    size_t forced = POLYINV_NONE;
    for (size_t i = 0; i < at->event_count && !p->dead; i++) {
        event *e = at->events[i];
        if (!e->relevant)
            continue;
        if (e->kind == EVENT_FAILURE) {
            add_goal_edge(p, e->index, NULL);
        } else if (e->kind == EVENT_ASSUME) {
            branch_on(p, e->subject, true);
        } else if (e->kind == EVENT_CALL) {
            bool unwinds = run_call(p, e);
            forced = LLVMIsAInvokeInst(e->instruction) ? unwinds : POLYINV_NONE;
        } else if (!choose(p, 2)) {
            /* This run ends here; the next one goes on as if there had been no annotation. */
            if (e->kind == EVENT_CHECK) {
                branch_on(p, e->subject, false);
                add_goal_edge(p, e->index, NULL);
            } else {
                run_bound(p, e);
            }
            p->dead = true;
        }
    }
    return forced;
}

static void run_return(path *p, const block *at) {
    const body *b = p->body;
    const polyinv_location *post = location_at(p, b->routine->post);
    const polyinv_poly *update[POLYINV_MAX_VARIABLES];
    pass_parameters(p, b->routine->post, update, 0);
    if (post->variable_count > b->parameter_count)
        update[b->parameter_count] =
            value_for(p, at->subject, &post->variables[b->parameter_count]);
    add_edge(p, b->routine->post, update);
}

/* Without its condition, successors that lead to the same place are one. */
static bool is_worth_taking(const block *at, size_t index) {
    step next = step_along(at, index);
    for (size_t i = index > 8 ? index - 8 : 0; !at->decides && i < index; i++)
        if (step_along(at, i).to == next.to && step_along(at, i).way_in == next.way_in)
            return false;
    return next.to;
}

static step take_branch(path *p, const block *at) {
    size_t count = 0, index = 0;
    for (size_t i = 0; i < at->successor_count; i++)
        count += is_worth_taking(at, i);
    if (!count)
        return (step){0};
    for (size_t left = choose(p, count); !is_worth_taking(at, index) || left--;)
        index++;
    bool is_switch = LLVMIsASwitchInst(LLVMGetBasicBlockTerminator(at->reference));
    if (at->decides && !is_switch)
        branch_on(p, at->subject, at->successors[index].number == 0);
    for (size_t i = 1; at->decides && is_switch && i < at->successor_count; i++)
        if (!index || i == index)
            branch_on(p, at->successors[i].condition, i == index);
    return step_along(at, index);
}

static void arrive(path *p, step next) {
    const polyinv_location *target = location_at(p, next.to->location);
    const polyinv_poly *update[POLYINV_MAX_VARIABLES];
    for (size_t i = 0; i < target->variable_count; i++) {
        node *n = next.to->live[i];
        if (n->op == OP_PHI && n->block == next.to)
            n = n->operands[next.way_in];
        update[i] = value_for(p, n, &target->variables[i]);
    }
    add_edge(p, next.to->location, update);
}

static void follow(path *p, const block *at) {
    for (;;) {
        size_t forced = run_events(p, at);
        if (!p->dead && at->returns && p->body->routine->summarised)
            run_return(p, at);
        step next = p->dead                        ? (step){0}
                    : forced < at->successor_count ? step_along(at, forced)
                                                   : take_branch(p, at);
        if (p->dead || !next.to)
            return;
        if (next.to->is_cut) {
            arrive(p, next);
            return;
        }
        at = next.to;
        for (size_t i = 0; i < at->phi_count; i++)
            memo_of(p, at->phis[i])->alias = at->phis[i]->operands[next.way_in];
    }
}

static void restart(path *p) {
    p->stamp = ++p->unit->stamp;
    p->cursor = p->variable_count = p->guard_count = p->known_count = p->call_count = 0;
    p->splits = 0;
    p->reals = 0;
    p->dead = false;
    p->strict = is_overflow_undefined(p);
}

static void enter_source(path *p, node *const *state, const bool *in_range) {
    const polyinv_location *source = location_at(p, p->source);
    for (size_t i = 0; i < source->variable_count; i++) {
        const polyinv_poly *variable = add_variable(p, source->variables[i], state[i]);
        unsigned view = state[i]->type == TYPE_WORD ? state[i]->view : AS_ANY;
        bind_variable(p, state[i], variable, view);
        if (view && in_range[i])
            add_type_range(p, i, state[i]->width, view);
    }
}

/* Moves on to the next list of choices. Returns false after the last. */
static bool advance(path *p) {
    while (p->choice_count &&
           p->choices[p->choice_count - 1].taken + 1 == p->choices[p->choice_count - 1].count)
        p->choice_count--;
    if (p->choice_count)
        p->choices[p->choice_count - 1].taken++;
    p->replayed = p->choice_count;
    return p->choice_count;
}

/* Returns false if the runs are too many or too dear, unless no path may split for a value. */
static bool run_all(path *p, const block *at, node *const *state) {
    bool in_range[POLYINV_MAX_VARIABLES];
    for (size_t i = 0; i < p->source_count; i++)
        in_range[i] = !state[i]->may_stray || is_defined(state[i]);
    p->arena = polyinv_arena_new();
    p->edges = (table){0};
    p->choice_count = p->replayed = 0;
    size_t runs = 0;
    do {
        restart(p);
        enter_source(p, state, in_range);
        follow(p, at);
        p->unit->work += RUN_WORK + GUARD_WORK * (int64_t)p->guard_count;
    } while (!is_abandoned(p->unit) && advance(p) &&
             (!p->split_limit || (++runs < MAX_RUNS && p->unit->effort < p->unit->effort_limit)));
    polyinv_arena_free(p->arena);
    return !p->choice_count || is_abandoned(p->unit);
}

static void add_edges_from(path *p, const block *at, size_t source, node *const *state) {
    static const unsigned split_limits[] = {10, 4, 0};
    size_t first_edge = p->unit->cfg->edge_count;
    p->source = source;
    p->source_count = location_at(p, source)->variable_count;
    for (const unsigned *limit = split_limits; p->split_limit = *limit, !run_all(p, at, state);
         limit++)
        p->unit->cfg->edge_count = first_edge;
}

static void add_edge_from_outside(path *p) {
    const body *b = p->body;
    const polyinv_poly *update[POLYINV_MAX_VARIABLES];
    p->source = POLYINV_NONE;
    p->arena = polyinv_arena_new();
    restart(p);
    for (size_t i = 0; i < b->parameter_count; i++)
        update[i] = add_unknown(p, b->parameters[i], POLYINV_INPUT);
    add_edge(p, b->routine->pre, update);
    polyinv_arena_free(p->arena);
}

void add_routine_edges(unit *u, body *b) {
    path p = {.body = b, .unit = u};
    if (b->routine->closed != YES)
        add_edge_from_outside(&p);
    add_edges_from(&p, b->blocks[0], b->routine->pre, b->parameters);
    for (size_t i = 0; i < b->block_count; i++)
        if (b->blocks[i]->is_cut && !is_abandoned(u))
            add_edges_from(&p, b->blocks[i], b->blocks[i]->location, b->blocks[i]->live);
}
