/* Lifts what has goals, unit by unit, and gathers the verdicts. */
#include "lift/unit.h"

static bool is_wanted(const routine *r) {
    return r->has_goals || r->options.infer;
}

static void start_routine(program *p, routine *r) {
    LLVMTypeKind result = LLVMGetTypeKind(LLVMGetReturnType(LLVMGlobalGetValueType(r->function)));
    bool is_number = result == LLVMIntegerTypeKind ||
                     (r->options.floats == POLYINV_FLOAT_REAL &&
                      (result == LLVMFloatTypeKind || result == LLVMDoubleTypeKind));
    r->summarised |= r->ensures_count || (r->options.infer && is_number && is_summarisable(p, r));
    lift_routine(p, r);
}

static void gather_goals(program *p, const routine *r) {
    for (size_t i = 0; r && r->body && i < r->body->goal_count; i++) {
        lifted_goal goal = *r->body->goals[i];
        if (r->body->refusal)
            goal.note = (polyinv_goal_note){.reason = r->body->refusal};
        POLYINV_PUSH(p->arena, p->result->goals, p->result->goal_count, goal);
    }
}

static void analyse_units(program *p) {
    for (size_t i = 0; i < p->lifted_count; i++) {
        routine *r = p->lifted[i];
        if (r->leader == r && r->is_sliced && !r->body->refusal)
            analyse_unit(p, r, 0);
    }
}

static program open_program(polyinv_arena *arena, LLVMModuleRef module,
                            const polyinv_options *options) {
    return (program){.arena = arena,
                     .scratch = polyinv_arena_new(),
                     .module = module,
                     .options = *options,
                     .result = POLYINV_NEW(arena, module_analysis, 1)};
}

static module_analysis *close_program(program *p) {
    for (size_t i = 0; i < p->lifted_count; i++)
        close_body(p->lifted[i]->body);
    polyinv_arena_free(p->scratch);
    return p->result;
}

static void lift_module(program *p) {
    find_goals(p);
    for (LLVMValueRef f = LLVMGetFirstFunction(p->module); f; f = LLVMGetNextFunction(f)) {
        routine *r = table_get(&p->routines, f);
        if (r && r->has_goals && is_worth_lifting(p, f))
            prove_in_batches(p, r);
    }
    for (LLVMValueRef f = LLVMGetFirstFunction(p->module); f; f = LLVMGetNextFunction(f)) {
        bool may_be_wanted = p->options.infer || table_get(&p->routines, f);
        if (may_be_wanted && !LLVMIsDeclaration(f) && is_wanted(routine_of(p, f)) &&
            is_worth_lifting(p, f))
            start_routine(p, routine_of(p, f));
    }
    analyse_units(p);
    for (LLVMValueRef f = LLVMGetFirstFunction(p->module); f; f = LLVMGetNextFunction(f))
        gather_goals(p, table_get(&p->routines, f));
}

static void lift_function(program *p) {
    routine *r = routine_of(p, p->only);
    if (!is_worth_lifting(p, p->only)) {
        skip_goals(p, r);
        return;
    }
    r->has_goals = true;
    prove_in_batches(p, r);
    start_routine(p, r);
    analyse_units(p);
    gather_goals(p, r);
}

module_analysis *analyse_thriftily(polyinv_arena *arena, LLVMModuleRef module,
                                   LLVMValueRef function, const polyinv_options *options,
                                   work_pool *pool) {
    program p = open_program(arena, module, options);
    p.only = function;
    p.pool = pool;
    if (!function)
        lift_module(&p);
    else if (!LLVMIsDeclaration(function))
        lift_function(&p);
    return close_program(&p);
}

module_analysis *analyse_module(polyinv_arena *arena, LLVMModuleRef module,
                                const polyinv_options *options) {
    return analyse_thriftily(arena, module, NULL, options, NULL);
}

module_analysis *analyse_function(polyinv_arena *arena, LLVMValueRef function,
                                  const polyinv_options *options) {
    return analyse_thriftily(arena, LLVMGetGlobalParent(function), function, options, NULL);
}
