/* Decides which goals to try, and from where. */
#include "replay/replay.h"

#include "replay/seek.h"

/* Fuel is counted in steps of the evaluator. */
enum {
    FUEL_FOR_A_MODULE = 16000000,
    LEAST_FUEL_FOR_A_START = 1000000,
    FUEL_FOR_SHRINKING = 8000000,
    LONGEST_RUNS_IN_A_SHARE = 14
};

static bool is_tried(const lifted_goal *goal, bool audit) {
    bool is_proved = goal->proof && polyinv_proof_covers(goal->proof, goal->index);
    return (goal->origin || goal->claim) && (audit || !is_proved);
}

/* One evaluator serves the module, so it follows the strictest rules of any function. */
static polyinv_options strictest_options(polyinv_arena *arena, LLVMModuleRef module,
                                         const polyinv_options *base) {
    polyinv_options strictest = *base;
    function_annotation note;
    for (unsigned at = 0; next_function_annotation(module, &at, &note);) {
        polyinv_options own = *base;
        if (!note.is_options || polyinv_parse_options(&own, note.text, arena))
            continue;
        if (own.floats == POLYINV_FLOAT_REAL)
            strictest.floats = own.floats;
        if (own.overflow == POLYINV_OVERFLOW_UNDEFINED)
            strictest.overflow = own.overflow;
        if (own.bounded != 0)
            strictest.bounded = own.bounded;
    }
    return strictest;
}

static void add_target(machine *m, target *t, const lifted_goal *goal) {
    /* A goal for one way into a shared failure may be anchored at its branch. */
    LLVMValueRef anchor = goal->from ? goal->origin : goal->anchor;
    table_set(m->arena, &m->goal_owners, goal->function, t);
    t->goal = goal;
    if (t->is_open && goal->claim) {
        watch_post_condition(m, t);
    } else if (t->is_open) {
        t->next = table_get(&m->targets, anchor);
        table_set(m->arena, &m->targets, anchor, t);
    }
}

typedef struct {
    table members;
    size_t count;
    LLVMValueRef *items;
} value_set;

static void add_member(polyinv_arena *arena, value_set *set, LLVMValueRef v) {
    if (table_get(&set->members, v))
        return;
    table_set(arena, &set->members, v, v);
    POLYINV_PUSH(arena, set->items, set->count, v);
}

/* The functions with open goals, and whatever refers to them, however indirectly. */
static value_set find_leads(const witness_search *search) {
    polyinv_arena *arena = search->machine->arena;
    value_set leads = {0};
    for (size_t i = 0; i < search->target_count; i++)
        if (search->targets[i].is_open)
            add_member(arena, &leads, search->targets[i].goal->function);
    for (size_t i = 0; i < leads.count; i++) {
        EACH_USE(use, leads.items[i]) {
            LLVMValueRef user = LLVMGetUser(use);
            add_member(arena, &leads, LLVMIsAInstruction(user) ? function_around(user) : user);
        }
    }
    return leads;
}

static bool is_verification_task(LLVMModuleRef module) {
    for (LLVMValueRef f = LLVMGetFirstFunction(module); f; f = LLVMGetNextFunction(f))
        if (strstr(symbol_name(f), "__VERIFIER_") || strcmp(symbol_name(f), "reach_error") == 0)
            return true;
    return false;
}

typedef struct {
    size_t count;
    const start_point **items;
} start_list;

static void add_start(machine *m, start_list *starts, const value_set *leads, LLVMValueRef f) {
    const start_point *start = table_get(&leads->members, f) ? start_point_at(m, f) : NULL;
    if (start)
        POLYINV_PUSH(m->arena, starts->items, starts->count, start);
}

/* A failure of the whole program says most, so main comes first. */
static start_list find_starts(const witness_search *search) {
    machine *m = search->machine;
    value_set leads = find_leads(search);
    start_list starts = {0};
    LLVMValueRef program_entry = LLVMGetNamedFunction(m->module, "main");
    if (program_entry && !LLVMIsDeclaration(program_entry)) {
        add_start(m, &starts, &leads, program_entry);
        if (is_verification_task(m->module))
            return starts;
    }
    for (LLVMValueRef f = LLVMGetFirstFunction(m->module); f; f = LLVMGetNextFunction(f))
        if (f != program_entry)
            add_start(m, &starts, &leads, f);
    return starts;
}

/* The starts share the fuel, and one that has no open goal left in reach takes none. */
static void seek_from_each_start(witness_search *search, int64_t effort) {
    start_list starts = find_starts(search);
    value_set leads = {0};
    size_t open_count = 0;
    int64_t share = FUEL_FOR_A_MODULE / (int64_t)(starts.count + !starts.count);
    share = effort * (share < LEAST_FUEL_FOR_A_START ? LEAST_FUEL_FOR_A_START : share);
    search->longest_run = share / LONGEST_RUNS_IN_A_SHARE;
    search->shrinking_fuel = effort * FUEL_FOR_SHRINKING;
    for (size_t i = 0; i < starts.count && search->open_count; i++) {
        search->start = starts.items[i];
        if (open_count != search->open_count)
            leads = find_leads(search);
        open_count = search->open_count;
        if (table_get(&leads.members, search->start->procedure->function))
            seek_witnesses(search, share);
    }
}

const polyinv_witness **find_witnesses(polyinv_arena *arena, LLVMModuleRef module,
                                       const module_analysis *analysis,
                                       const polyinv_options *options, replay_request request) {
    witness_search search = {.target_count = analysis->goal_count,
                             .targets = POLYINV_NEW(arena, target, analysis->goal_count),
                             .results = arena,
                             .witnesses =
                                 POLYINV_NEW(arena, const polyinv_witness *, analysis->goal_count)};
    for (size_t i = 0; i < analysis->goal_count; i++)
        search.open_count += search.targets[i].is_open =
            is_tried(&analysis->goals[i], request.audit);
    if (!search.open_count || !request.effort)
        return search.witnesses;
    polyinv_arena *scratch = polyinv_arena_new();
    polyinv_options rules = strictest_options(scratch, module, options);
    /* Under `bounded` a goal speaks only of some runs, and a replay cannot tell which. */
    search.machine = rules.bounded == 0 ? machine_open(scratch, module, &rules) : NULL;
    if (search.machine) {
        for (size_t i = 0; i < analysis->goal_count; i++)
            add_target(search.machine, &search.targets[i], &analysis->goals[i]);
        seek_from_each_start(&search, (int64_t)request.effort);
        machine_close(search.machine);
    }
    polyinv_arena_free(scratch);
    return search.witnesses;
}
