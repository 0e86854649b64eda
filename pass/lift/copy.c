/* Makes the private copy of a function: expands its small callees, and finds its goals. */
#include <string.h>

#include "lift/body.h"

enum { MAX_COPIED_VALUES = 400000, MEMORY_ROUNDS = 4 };

/* One copied function body: the routine's own, or a callee's. */
typedef struct {
    routine *routine;
    LLVMValueRef site;    /* the call in the routine's own body that led here, or NULL */
    bool muted;           /* its goals get their verdicts elsewhere */
    bool is_preview;      /* it is here only to check the callee's pre-condition */
    LLVMValueRef promise; /* the branch into the pre-condition that it is part of, or NULL */
    bool never_runs;      /* it is part of any annotation */
} frame;

/* Where an instruction stands among the annotations of its function. */
typedef enum { IN_CODE, IN_ASIDE, IN_PROMISE } region;

static void read_frame(body *b, frame f, size_t first);

LLVMValueRef unknown_value(body *b, LLVMTypeRef type, LLVMValueRef before) {
    LLVMPositionBuilderBefore(b->builder, before);
    return LLVMBuildLoad2(b->builder, type, b->unset, "");
}

static LLVMValueRef unknown_condition(body *b, LLVMValueRef before) {
    return unknown_value(b, LLVMInt1TypeInContext(LLVMGetModuleContext(b->program->module)),
                         before);
}

/* The conditional branch that is the one way into the block, or NULL. */
static LLVMValueRef only_branch_to(LLVMBasicBlockRef target) {
    LLVMUseRef use = LLVMGetFirstUse(LLVMBasicBlockAsValue(target));
    LLVMValueRef branch = use && !LLVMGetNextUse(use) ? LLVMIsABranchInst(LLVMGetUser(use)) : NULL;
    return branch && LLVMIsConditional(branch) ? branch : NULL;
}

static event *add_event(body *b, event_kind kind, LLVMValueRef instruction) {
    event *e = POLYINV_NEW(b->arena, event, 1);
    *e = (event){.kind = kind, .instruction = instruction};
    POLYINV_PUSH(b->arena, b->events, b->event_count, e);
    table_set(b->arena, &b->event_at, instruction, e);
    return e;
}

/* Without debug information, assertions and markers still carry their file and line. */
static polyinv_position position_of_call(body *b, LLVMValueRef call) {
    polyinv_position position = query_position(b->program->arena, call);
    if (position.line || !called_function(call) || LLVMGetNumArgOperands(call) != 4)
        return position;
    unsigned first = marker_of(call, NULL) ? 2 : 1;
    const char *file = constant_text(LLVMGetOperand(call, first));
    LLVMValueRef line = LLVMIsAConstantInt(LLVMGetOperand(call, first + 1));
    if (!file || !line || LLVMGetIntTypeWidth(LLVMTypeOf(line)) != 32 ||
        (first == 1 && !is_failure_call(call)))
        return position;
    return (polyinv_position){polyinv_format(b->program->arena, "%s", file),
                              (unsigned)LLVMConstIntGetZExtValue(line), 0};
}

static lifted_goal *add_goal(body *b, frame f, event *e, LLVMValueRef original,
                             const char *description) {
    lifted_goal *goal = POLYINV_NEW(b->arena, lifted_goal, 1);
    if (f.site && is_assertion_wrapper(f.routine->function))
        description = "assertion";
    else if (f.site)
        description = polyinv_format(b->program->arena, "%s %s %s", description,
                                     f.is_preview ? "of" : "in", f.routine->name);
    goal->function = b->routine->function;
    goal->origin = original;
    goal->anchor = f.site ? f.site : original;
    goal->about = (polyinv_goal){marker_of(original, NULL) ? POLYINV_ANNOTATION : POLYINV_CHECK,
                                 b->routine->name, position_of_call(b, goal->anchor), description};
    if (!goal->about.position.line && f.site && !is_assertion_wrapper(f.routine->function))
        goal->about.position = position_of_call(b, original);
    POLYINV_PUSH(b->arena, b->goals, b->goal_count, goal);
    return e->goal = goal;
}

/* Whether the call is all that its block does, and several blocks lead to it. */
static bool is_shared_failure(LLVMValueRef call) {
    LLVMBasicBlockRef home = LLVMGetInstructionParent(call);
    EACH_INSTRUCTION(instruction, home) {
        if (instruction != call && LLVMIsACallInst(instruction) &&
            !LLVMIsADbgInfoIntrinsic(instruction))
            return false;
    }
    size_t ways_in = 0;
    EACH_USE(use, LLVMBasicBlockAsValue(home)) {
        if (!LLVMIsABranchInst(LLVMGetUser(use)))
            return false;
        ways_in++;
    }
    return ways_in > 1 && LLVMIsAUnreachableInst(LLVMGetBasicBlockTerminator(home));
}

/* Optimisers merge the failures of many checks into one block. Each way in is a goal. */
static void split_failure(body *b, frame f, LLVMValueRef copy, LLVMValueRef original) {
    LLVMBasicBlockRef shared = LLVMGetInstructionParent(copy);
    for (LLVMUseRef use; (use = LLVMGetFirstUse(LLVMBasicBlockAsValue(shared)));) {
        LLVMValueRef branch = LLVMGetUser(use);
        LLVMBasicBlockRef own = LLVMAppendBasicBlockInContext(
            LLVMGetModuleContext(b->program->module), b->function, "");
        for (unsigned i = 0; i < LLVMGetNumSuccessors(branch); i++)
            if (LLVMGetSuccessor(branch, i) == shared)
                LLVMSetSuccessor(branch, i, own);
        LLVMPositionBuilderAtEnd(b->builder, own);
        event *e = add_event(b, EVENT_FAILURE, LLVMBuildUnreachable(b->builder));
        lifted_goal *goal =
            add_goal(b, f, e, original, failure_description(called_function(original)));
        LLVMValueRef test = table_get(&b->originals, branch);
        goal->failure = original;
        goal->from = LLVMGetInstructionParent(test);
        polyinv_position position = query_position(b->program->arena, test);
        if (!goal->about.position.line && position.line) {
            goal->about.position = position;
            goal->anchor = test;
        }
    }
}

static bool never_returns(LLVMValueRef function) {
    if (LLVMGetEnumAttributeAtIndex(function, LLVMAttributeFunctionIndex,
                                    LLVMGetEnumAttributeKindForName("noreturn", 8)))
        return true;
    if (!query_body_is_final(function, true))
        return false;
    EACH_BLOCK(each, function) {
        if (LLVMIsAReturnInst(LLVMGetBasicBlockTerminator(each)))
            return false;
    }
    return true;
}

/* A sanitizer's handler that returns is a detour from a branch to its other successor. Returns
 * that branch, or NULL for any other shape, and for a handler that the program itself defines. */
static LLVMValueRef branch_of_detour(LLVMValueRef call) {
    size_t length;
    LLVMBasicBlockRef home = LLVMGetInstructionParent(call);
    LLVMValueRef branch = only_branch_to(home), end = LLVMGetBasicBlockTerminator(home);
    if (!branch || !LLVMIsABranchInst(end) || LLVMIsConditional(end) ||
        !LLVMIsDeclaration(called_function(call)) ||
        !strstr(LLVMGetValueName2(called_function(call), &length), "__ubsan_handle_"))
        return NULL;
    EACH_INSTRUCTION(instruction, home) {
        if (instruction != call && (query_may_write(instruction) || LLVMIsACallInst(instruction)))
            return NULL;
    }
    LLVMBasicBlockRef rejoined = LLVMGetSuccessor(end, 0);
    bool is_detour = LLVMGetSuccessor(branch, LLVMGetSuccessor(branch, 0) == home) == rejoined &&
                     !LLVMIsAPHINode(LLVMGetFirstInstruction(rejoined));
    return is_detour ? branch : NULL;
}

/* Makes the detour a check on the way, so that it does not double the paths. */
static event *check_instead_of_detour(body *b, LLVMValueRef call, LLVMValueRef branch) {
    bool fails_if_true = LLVMGetSuccessor(branch, 0) == LLVMGetInstructionParent(call);
    LLVMValueRef test = LLVMGetCondition(branch);
    LLVMPositionBuilderBefore(b->builder, branch);
    LLVMValueRef holds = fails_if_true ? LLVMBuildNot(b->builder, test, "") : test;
    LLVMSetCondition(branch, LLVMConstInt(LLVMTypeOf(test), !fails_if_true, false));
    return add_event(b, EVENT_CHECK, LLVMBuildFreeze(b->builder, holds, ""));
}

static void read_failure(body *b, frame f, LLVMValueRef copy, LLVMValueRef original) {
    LLVMValueRef callee = called_function(original);
    if (LLVMIsACallInst(copy) && never_returns(callee))
        POLYINV_PUSH(b->arena, b->dead_ends, b->dead_end_count, copy);
    if (f.muted)
        return;
    if (!f.site && (b->program->only || !position_of_call(b, original).line) &&
        is_shared_failure(original)) {
        POLYINV_PUSH(b->arena, b->shared_failures, b->shared_failure_count, copy);
        return;
    }
    LLVMValueRef branch = branch_of_detour(copy);
    event *e =
        branch ? check_instead_of_detour(b, copy, branch) : add_event(b, EVENT_FAILURE, copy);
    add_goal(b, f, e, original, failure_description(callee))->failure = f.site ? NULL : original;
}

/* Lets control into an annotation's dead branch: always for a promise, else at will. Returns that
 * branch, or NULL. */
static LLVMValueRef open_region(body *b, LLVMValueRef marker, bool always) {
    LLVMBasicBlockRef inside = LLVMGetInstructionParent(marker);
    LLVMValueRef branch = only_branch_to(inside);
    if (!branch || LLVMGetSuccessor(branch, 0) != inside ||
        !LLVMIsAConstantInt(LLVMGetCondition(branch)) || !LLVMIsNull(LLVMGetCondition(branch)))
        return NULL;
    LLVMSetCondition(branch, always ? LLVMConstAllOnes(LLVMTypeOf(LLVMGetCondition(branch)))
                                    : unknown_condition(b, branch));
    /* In SSA form, what the annotation assigns shows in the phis after it. */
    EACH_INSTRUCTION(phi, LLVMGetSuccessor(branch, 1)) {
        for (unsigned i = 0; LLVMIsAPHINode(phi) && i < LLVMCountIncoming(phi); i++)
            if (LLVMGetIncomingBlock(phi, i) == LLVMGetInstructionParent(branch) &&
                LLVMCountIncoming(phi) == 2)
                LLVMSetOperand(phi, 1 - i, LLVMGetIncomingValue(phi, i));
    }
    return branch;
}

/* The marker follows a volatile store of the expression, and its argument tells the signedness. */
static void read_bound(body *b, LLVMValueRef marker, LLVMValueRef original, const char *text) {
    LLVMValueRef store = marker;
    while (store && !(LLVMIsAStoreInst(store) && LLVMGetVolatile(store)))
        store = LLVMGetPreviousInstruction(store);
    if (!store)
        return;
    event *e = add_event(b, EVENT_BOUND, store);
    e->text = polyinv_format(b->program->arena, "%s", text);
    e->view = LLVMIsNull(LLVMGetOperand(marker, 0)) ? AS_UNSIGNED : AS_SIGNED;
    e->position = position_of_call(b, original);
}

static void read_marker(body *b, frame f, LLVMValueRef copy, LLVMValueRef original, region within) {
    const char *text;
    marker_kind kind = marker_of(original, &text);
    if (kind == MARKER_REQUIRES && f.is_preview)
        add_goal(b, f, add_event(b, EVENT_CHECK, copy), original, "pre-condition");
    else if (kind == MARKER_REQUIRES)
        add_event(b, EVENT_ASSUME, copy);
    else if (kind == MARKER_BOUND && !f.muted)
        read_bound(b, copy, original, text);
    else if (kind > MARKER_REQUIRES && !f.muted)
        add_goal(b, f, add_event(b, EVENT_CHECK, copy), original,
                 kind == MARKER_ASSERT ? "assertion" : "invariant");
    LLVMValueRef end = LLVMGetBasicBlockTerminator(LLVMGetInstructionParent(copy));
    if (kind > MARKER_REQUIRES && within == IN_ASIDE && LLVMIsABranchInst(end))
        workshop_stop_at(end);
}

static void read_call(body *b, frame f, LLVMValueRef copy, LLVMValueRef original) {
    program *p = b->program;
    routine *callee = callee_of(p, original);
    if (!callee)
        return;
    frame inner = {.routine = callee,
                   .site = f.site ? f.site : original,
                   .promise = f.promise,
                   .never_runs = f.never_runs};
    frame preview = {.routine = callee, .site = inner.site, .muted = true, .is_preview = true};
    if (callee->has_requires && !f.muted && b->refusal) {
        add_goal(b, preview, add_event(b, EVENT_FAILURE, copy), original, "pre-condition")
            ->about.kind = POLYINV_ANNOTATION;
    } else if (callee->has_requires && !f.muted) {
        size_t first = workshop_count(b->shop);
        workshop_preview(b->shop, copy, callee->function, unknown_condition(b, copy));
        read_frame(b, preview, first);
    }
    if (LLVMIsACallInst(copy) && is_expandable(p, callee)) {
        size_t first = workshop_count(b->shop);
        inner.muted = f.muted || !is_transparent(p, callee);
        if (query_float_behaviour(callee->function) > b->float_behaviour)
            b->float_behaviour = query_float_behaviour(callee->function);
        workshop_expand(b->shop, copy, callee->function);
        read_frame(b, inner, first);
    } else if (!f.is_preview && !f.promise) {
        add_event(b, EVENT_CALL, copy)->callee = callee;
    }
}

static bool takes_one_integer(LLVMValueRef call) {
    return LLVMGetNumArgOperands(call) == 1 &&
           LLVMGetTypeKind(LLVMTypeOf(LLVMGetOperand(call, 0))) == LLVMIntegerTypeKind;
}

static void read_instruction(body *b, frame f, size_t index, region within) {
    LLVMValueRef copy = workshop_copy(b->shop, index);
    LLVMValueRef original = workshop_original(b->shop, index);
    bool is_called_by_annotation = f.never_runs;
    f.never_runs |= within != IN_CODE;
    if (f.never_runs)
        table_set(b->arena, &b->annotation_code, copy, copy);
    /* Only the original can tell: reshaping the copy gives undef and poison one of their values. */
    if (LLVMIsAFreezeInst(original) && query_is_defined(LLVMGetOperand(original, 0)) &&
        LLVMGetOperand(copy, 0) != copy)
        LLVMReplaceAllUsesWith(copy, LLVMGetOperand(copy, 0));
    /* A promise never runs, so its stores may count only as something that changes memory. */
    if (LLVMIsAStoreInst(original) &&
        (within == IN_PROMISE || (f.promise && !LLVMIsAAllocaInst(LLVMGetOperand(original, 1)))))
        LLVMSetVolatile(copy, true);
    /* Nor may it stop a run. If it could, the run is free to pass it by. */
    if (f.promise && (LLVMIsAUnreachableInst(original) || LLVMIsAResumeInst(original) ||
                      is_failure_call(original)))
        LLVMSetCondition(f.promise, unknown_condition(b, f.promise));
    LLVMValueRef callee = called_function(original);
    if (!callee || (f.never_runs && is_assumption(callee)))
        return;
    if (is_marker_function(callee)) {
        /* No call checks the pre-condition of a function that only an annotation calls. */
        if (!is_called_by_annotation)
            read_marker(b, f, copy, original, within);
        return;
    }
    f.muted |= within != IN_CODE;

    if (is_failure_function(callee))
        read_failure(b, f, copy, original);
    else if (is_assumption(callee) && LLVMIsACallInst(copy) && takes_one_integer(copy))
        add_event(b, EVENT_ASSUME, copy);
    else if (is_assertion_wrapper(callee) && LLVMIsDeclaration(callee) && !f.muted &&
             takes_one_integer(copy))
        add_goal(b, f, add_event(b, EVENT_CHECK, copy), original, "assertion");
    else
        read_call(b, f, copy, original);
}

/* Reads the values from `first` on, which are one function's. It goes backwards, so that each
 * expansion moves only the instructions up to the next. */
static void read_frame(body *b, frame f, size_t first) {
    size_t end = workshop_count(b->shop);
    if (end > MAX_COPIED_VALUES)
        b->refusal = "the function is too large";
    region *regions = POLYINV_NEW(b->arena, region, end - first);
    region within = IN_CODE;
    LLVMValueRef *promises = POLYINV_NEW(b->arena, LLVMValueRef, end - first), branch = NULL;
    for (size_t i = first; i < end; i++) {
        marker_kind kind = marker_of(workshop_original(b->shop, i), NULL);
        if ((kind == MARKER_OPEN || kind == MARKER_OPEN_PROMISE) &&
            (branch = open_region(b, workshop_copy(b->shop, i), kind == MARKER_OPEN_PROMISE)))
            within = kind == MARKER_OPEN ? IN_ASIDE : IN_PROMISE;
        regions[i - first] = within;
        promises[i - first] = !f.promise && within == IN_PROMISE ? branch : f.promise;
        if (kind >= MARKER_REQUIRES)
            within = IN_CODE;
    }
    for (size_t i = end; i-- > first;) {
        f.promise = promises[i - first];
        if (workshop_copy(b->shop, i))
            read_instruction(b, f, i, regions[i - first]);
    }
}

/* Deleted copies leave their addresses to new values, so the table is made anew. */
static void index_originals(body *b, size_t count) {
    b->originals = (table){0};
    for (size_t i = 0; i < count; i++)
        if (workshop_copy(b->shop, i))
            table_set(b->arena, &b->originals, workshop_copy(b->shop, i),
                      workshop_original(b->shop, i));
}

static void find_body_goals(body *b, size_t own_count) {
    frame own = {.routine = b->routine, .muted = !b->routine->has_goals};
    read_frame(b, own, 0);
    index_originals(b, own_count);
    for (size_t i = 0; i < b->goal_count / 2; i++) {
        lifted_goal *swapped = b->goals[i];
        b->goals[i] = b->goals[b->goal_count - 1 - i];
        b->goals[b->goal_count - 1 - i] = swapped;
    }
    for (size_t i = b->shared_failure_count; i--;)
        split_failure(b, own, b->shared_failures[i],
                      table_get(&b->originals, b->shared_failures[i]));
}

body *open_body(program *p, routine *r) {
    LLVMContextRef context = LLVMGetModuleContext(p->module);
    body *b = POLYINV_NEW(p->scratch, body, 1);
    *b = (body){.program = p,
                .arena = p->scratch,
                .routine = r,
                .shop = workshop_open(r->function),
                .builder = LLVMCreateBuilderInContext(context),
                .float_behaviour = query_float_behaviour(r->function)};
    b->function = workshop_function(b->shop);
    b->unset = LLVMAddGlobal(LLVMGetGlobalParent(b->function), LLVMInt8TypeInContext(context), "");
    size_t own_count = workshop_count(b->shop);
    b->whim = unknown_condition(b, LLVMGetFirstInstruction(LLVMGetEntryBasicBlock(b->function)));
    probe_debug_bindings(b);
    find_body_goals(b, own_count);
    if (query_has_hidden_edges(r->function))
        b->refusal = "control can come back into the function through setjmp or a coroutine";
    if (b->refusal)
        return b;
    find_blocks(b);
    for (unsigned round = 0; round < MEMORY_ROUNDS; round++) {
        while (promote_slots(b))
            index_originals(b, own_count);
        split_aggregates(b);
        merge_repeats(b);
        bool forwarded = forward_loads(b);
        index_originals(b, own_count);
        if (!forwarded)
            break;
    }
    detach_added_loads(b);
    collect_bindings(b);
    read_blocks(b);
    return b;
}

void close_body(body *b) {
    LLVMDisposeBuilder(b->builder);
    workshop_close(b->shop);
}
