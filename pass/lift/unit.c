/* Builds the graph of a unit, has it searched and checked, and hands out the verdicts. */
#include "lift/unit.h"

enum { MIN_EFFORT = 20000, BUDGET_PER_EFFORT = 8 };

static size_t add_location(unit *u, const body *b, polyinv_location_kind kind,
                           polyinv_position position, size_t count) {
    polyinv_location location = {.kind = kind,
                                 .function = b->routine->name,
                                 .position = position,
                                 .entry =
                                     kind == POLYINV_PRE ? u->cfg->location_count : b->routine->pre,
                                 .variable_count = count,
                                 .variables = POLYINV_NEW(u->arena, polyinv_variable, count)};
    lifted_site site = {.variables = POLYINV_NEW(u->arena, lifted_variable, count)};
    POLYINV_PUSH(u->arena, u->cfg->locations, u->cfg->location_count, location);
    POLYINV_PUSH(u->arena, u->sites, u->site_count, site);
    return u->cfg->location_count - 1;
}

/* Describes the routine's parameters as the variables of a location from `first` on. */
static void add_parameters(unit *u, body *b, size_t index, size_t first) {
    name_state(b, b->blocks[0], b->parameters, b->parameter_count,
               u->cfg->locations[index].variables + first, u->sites[index].variables + first);
}

static void mark_changed_parameters(unit *u, body *b, polyinv_variable *variables) {
    for (size_t i = 0; i < b->parameter_count; i++) {
        const source_variable *source = variable_of_parameter(b, b->parameters[i]->value);
        if (variables[i].name && source && source->binding_count > 1)
            variables[i].name = polyinv_format(u->arena, "old(%s)", variables[i].name);
    }
}

static void add_post(unit *u, body *b, polyinv_position position) {
    size_t count = b->parameter_count;
    bool has_result = b->result_type != TYPE_OTHER;
    size_t index = b->routine->post =
        add_location(u, b, POLYINV_POST, position, count + has_result);
    polyinv_variable *variables = u->cfg->locations[index].variables;
    u->sites[index].function = b->routine->function;
    add_parameters(u, b, index, 0);
    mark_changed_parameters(u, b, variables);
    if (!has_result)
        return;
    variables[count] = variable_for(
        &(node){.type = b->result_type, .width = b->result_width, .view = b->result_view});
    variables[count].name = "ret";
    lifted_variable *result = &u->sites[index].variables[count];
    result->is_result = result->defined = true;
    for (size_t i = 0; i < b->block_count; i++)
        if (b->blocks[i]->returns)
            result->defined &= is_safe_to_read(b->blocks[i]->subject);
}

static polyinv_position position_of_loop(unit *u, const block *at) {
    for (size_t i = 0; i < at->predecessor_count; i++) {
        LLVMBasicBlockRef latch = at->predecessors[i]->reference;
        polyinv_position position =
            query_loop_position(u->arena, LLVMGetBasicBlockTerminator(latch));
        if (position.line && at->predecessors[i]->order >= at->order)
            return position;
    }
    if (at->original)
        EACH_INSTRUCTION(instruction, at->original) {
            polyinv_position position = query_position(u->arena, instruction);
            if (position.line && !LLVMIsADbgInfoIntrinsic(instruction) &&
                !LLVMIsAPHINode(instruction))
                return position;
        }
    return (polyinv_position){0};
}

static void add_cut(unit *u, body *b, block *at) {
    size_t count = 0;
    for (size_t i = 0; i < at->live_count; i++)
        if (u->has_floats || at->live[i]->type != TYPE_FLOAT)
            at->live[count++] = at->live[i];
    at->live_count = count;
    bool is_loop = at->is_loop && at->is_header && at->original;
    at->location =
        add_location(u, b, is_loop ? POLYINV_LOOP : POLYINV_JOIN, position_of_loop(u, at), count);
    lifted_site *site = &u->sites[at->location];
    name_state(b, at, at->live, count, u->cfg->locations[at->location].variables, site->variables);
    /* Inference has the last word on the loops of a function that is also proved in batches. */
    if (is_loop && (!b->is_lean || !b->routine->options.infer)) {
        site->function = b->routine->function;
        site->block = at->original;
    }
}

static void add_bound(unit *u, body *b, event *e) {
    e->index = POLYINV_NONE;
    if (!e->relevant || (e->subject->type == TYPE_FLOAT && !u->has_floats))
        return;
    e->index = add_location(u, b, POLYINV_BOUND, e->position, 1 + b->parameter_count);
    polyinv_variable *variables = u->cfg->locations[e->index].variables;
    variables[0] = variable_for(
        &(node){.type = e->subject->type, .width = e->subject->width, .view = e->view});
    variables[0].name = e->text;
    add_parameters(u, b, e->index, 1);
    mark_changed_parameters(u, b, variables + 1);
}

static void add_locations(unit *u, body *b) {
    routine *r = b->routine;
    polyinv_position position = query_position(u->arena, r->function);
    r->pre = add_location(u, b, POLYINV_PRE, position, b->parameter_count);
    add_parameters(u, b, r->pre, 0);
    u->sites[r->pre].function = r->function;
    u->sites[r->pre].block = b->blocks[0]->original;
    for (size_t i = 0; i < b->block_count; i++)
        if (b->blocks[i]->is_cut)
            add_cut(u, b, b->blocks[i]);
    if (r->summarised)
        add_post(u, b, position);
    for (size_t i = 0; i < b->goal_count; i++) {
        lifted_goal *goal = b->goals[i];
        if (is_skipped(b, goal))
            continue;
        goal->index = goal->note.reason && !goal->origin ? POLYINV_NONE : u->cfg->goal_count;
        if (goal->index != POLYINV_NONE)
            POLYINV_PUSH(u->arena, u->cfg->goals, u->cfg->goal_count, goal->about);
    }
    for (size_t i = 0; i < b->event_count; i++)
        if (b->events[i]->goal)
            b->events[i]->index = b->events[i]->goal->index;
        else if (b->events[i]->kind == EVENT_BOUND)
            add_bound(u, b, b->events[i]);
    if (b->has_floats && is_over_reals(b))
        u->cfg->idealisations |= POLYINV_OVER_REALS;
}

/* Those of the first routine that has its own. */
static polyinv_options options_of(const unit *u) {
    const routine *chosen = u->leader;
    while (!chosen->has_own_options && chosen->next_member)
        chosen = chosen->next_member;
    polyinv_options options = chosen->options;
    if (u->leader->body->is_lean) {
        options.infer = false;
        options.budget = u->lean_budget;
    }
    return options;
}

static void build_graph(unit *u) {
    u->cfg = POLYINV_NEW(u->arena, polyinv_cfg, 1);
    u->sites = NULL;
    u->site_count = u->edge_capacity = u->effort = 0;
    u->effort_limit =
        MIN_EFFORT + (size_t)(options_of(u).budget / BUDGET_PER_EFFORT) * u->leader->member_count;
    u->side_goal = POLYINV_NONE;
    EACH_MEMBER(member, u->leader) {
        add_locations(u, member->body);
    }
    EACH_MEMBER(member, u->leader) {
        add_routine_edges(u, member->body);
        add_ensures_edges(u, member->body);
    }
}

/* Returns NULL, or why there is no proof. */
static const char *search(unit *u, lifted_unit *out) {
    polyinv_options options = options_of(u);
    *out = (lifted_unit){.sites = u->sites};
    /* A graph that was abandoned lacks edges, and must never be searched. */
    if (u->floats_fail)
        return "its floats could not be modelled";
    if (u->work > u->limit)
        return "its function has more paths than the budget pays for; the option 'budget' raises "
               "it";
    if (u->program->pool)
        options.budget = (u->limit - u->work) / (int64_t)u->leader->member_count;
    const char *fault = polyinv_cfg_fault(u->arena, u->cfg);
    if (fault)
        return polyinv_format(u->arena, "internal error: the graph is malformed: %s", fault);
    out->cfg = polyinv_bound_runs(u->arena, u->cfg, options.bounded);
    out->synthesis = polyinv_synthesize(u->arena, out->cfg, &options);
    u->work += out->synthesis.work;
    out->proof = polyinv_check(u->arena, out->cfg, out->synthesis.certificate, &fault);
    return out->proof ? NULL
                      : polyinv_format(u->arena, "the checker refused the certificate: %s", fault);
}

static void hand_out(unit *u, const lifted_unit *outcome, const char *fault, bool gave_up_floats) {
    EACH_MEMBER(member, u->leader) {
        for (size_t i = 0; i < member->body->goal_count; i++) {
            lifted_goal *goal = member->body->goals[i];
            if (is_skipped(member->body, goal) || goal->index == POLYINV_NONE)
                continue;
            goal->note = fault ? (polyinv_goal_note){.reason = fault}
                               : outcome->synthesis.notes[goal->index];
            if (!fault && polyinv_proof_covers(outcome->proof, goal->index))
                goal->proof = outcome->proof;
            else if (!fault && gave_up_floats && goal->note.obstacle != POLYINV_OUT_OF_BUDGET)
                goal->note = (polyinv_goal_note){
                    .reason =
                        "it may depend on floats that were not shown to stay finite and not NaN; "
                        "bound the inputs, or use float=real"};
        }
    }
    if (!fault)
        POLYINV_PUSH(u->arena, u->program->result->units, u->program->result->unit_count, *outcome);
}

static bool has_work(routine *leader) {
    EACH_MEMBER(member, leader) {
        const body *b = member->body;
        if (b->has_bounds || (member->options.infer && member->summarised))
            return true;
        for (size_t i = 0; i < b->goal_count; i++)
            if (!is_skipped(b, b->goals[i]))
                return true;
        for (size_t i = 0; member->options.infer && i < b->block_count; i++)
            if (b->blocks[i]->is_header)
                return true;
    }
    return false;
}

int64_t analyse_unit(program *p, routine *leader, int64_t lean_budget) {
    if (!has_work(leader))
        return 0;
    unit u = {.program = p,
              .arena = p->arena,
              .leader = leader,
              .lean_budget = lean_budget,
              .has_floats = !leader->body->is_lean};
    /* The second pass sees the views that callees chose for their parameters. */
    for (size_t pass = leader->member_count > 1 ? 0 : 1; pass < 2; pass++)
        EACH_MEMBER(member, leader) {
            choose_views(member->body);
        }
    EACH_MEMBER(member, leader) {
        choose_cuts(member->body);
        count_trips(member->body);
        choose_state(member->body);
        u.has_floats &=
            is_over_reals(member->body) || member->body->float_behaviour != FLOATS_EXCESS_PRECISION;
    }
    u.limit = allowance(&u, options_of(&u).budget);
    build_graph(&u);
    lifted_unit outcome = {0};
    const char *fault = search(&u, &outcome);
    bool gave_up_floats = u.floats_fail || (fault && u.side_goal != POLYINV_NONE);
    if (gave_up_floats) {
        u.has_floats = u.floats_fail = false;
        build_graph(&u);
        fault = search(&u, &outcome);
    }
    hand_out(&u, &outcome, fault, gave_up_floats);
    settle_work(&u);
    return outcome.synthesis.work + (int64_t)u.effort;
}
