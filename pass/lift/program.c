#include "lift/program.h"

#include "shim/queries.h"

/* Instructions, with those of nested expansions; memory traffic at -O0 is not counted. */
enum { MAX_EXPANDED_SIZE = 96, MAX_EXPANDED_BLOCKS = 24, MAX_EXPANSION_DEPTH = 12 };

static const char options_attribute[] = "polyinv-options";

/* Returns whether the function has any. */
static bool apply_own_options(polyinv_options *options, LLVMValueRef function,
                              polyinv_arena *arena) {
    LLVMAttributeRef saved = LLVMGetStringAttributeAtIndex(
        function, LLVMAttributeFunctionIndex, options_attribute, sizeof options_attribute - 1);
    if (saved) {
        unsigned length;
        const char *text = LLVMGetStringAttributeValue(saved, &length);
        polyinv_parse_options(options, polyinv_format(arena, "%.*s", (int)length, text), arena);
        return true;
    }
    bool has_any = false;
    function_annotation note;
    for (unsigned at = 0; next_function_annotation(LLVMGetGlobalParent(function), &at, &note);)
        if (note.function == function && note.is_options) {
            polyinv_parse_options(options, note.text, arena);
            has_any = true;
        }
    return has_any;
}

polyinv_options function_options(polyinv_arena *arena, LLVMValueRef function,
                                 const polyinv_options *base) {
    polyinv_options options = *base;
    apply_own_options(&options, function, arena);
    return options;
}

routine *routine_of(program *p, LLVMValueRef function) {
    routine *r = table_get(&p->routines, function);
    if (r)
        return r;
    r = POLYINV_NEW(p->scratch, routine, 1);
    r->function = function;
    r->name = query_function_name(p->arena, function);
    r->options = p->options;
    r->has_own_options = apply_own_options(&r->options, function, p->scratch);
    /* An annotation outlasts optimisation, so it cannot vouch that the IR holds no harmless poison.
     */
    if (p->options.overflow == POLYINV_OVERFLOW_POISON)
        r->options.overflow = POLYINV_OVERFLOW_POISON;

    r->leader = r;
    r->member_count = 1;
    table_set(p->scratch, &p->routines, function, r);
    return r;
}

routine *callee_of(program *p, LLVMValueRef instruction) {
    LLVMValueRef callee = called_function(instruction);
    if (!callee || LLVMIsDeclaration(callee) ||
        LLVMGetCalledFunctionType(instruction) != LLVMGlobalGetValueType(callee))
        return NULL;
    return routine_of(p, callee);
}

LLVMValueRef function_around(LLVMValueRef instruction) {
    return LLVMGetBasicBlockParent(LLVMGetInstructionParent(instruction));
}

bool is_in_copy(const program *p, LLVMValueRef user) {
    return LLVMIsAInstruction(user) && LLVMGetGlobalParent(function_around(user)) != p->module;
}

bool has_local_linkage(LLVMValueRef function) {
    return LLVMGetLinkage(function) == LLVMInternalLinkage ||
           LLVMGetLinkage(function) == LLVMPrivateLinkage;
}

bool is_summarisable(program *p, routine *r) {
    if (r->summarisable == UNDECIDED) {
        /* Copies of an inline function agree until an optimiser has refined one of them. */
        bool same_source = p->options.overflow == POLYINV_OVERFLOW_UNDEFINED;
        bool can = query_body_is_final(r->function, same_source) &&
                   !query_has_hidden_edges(r->function) && !is_failure_function(r->function);
        r->summarisable = can ? YES : NO;
    }
    return r->summarisable == YES;
}

/* Whether a cycle, or a jump that cannot be copied, can be reached from blocks[at]. */
static bool reaches_cycle(LLVMBasicBlockRef *blocks, decision *visits, size_t at) {
    if (visits[at] != UNDECIDED)
        return visits[at] == DECIDING;
    visits[at] = DECIDING;
    LLVMValueRef end = LLVMGetBasicBlockTerminator(blocks[at]);
    if (LLVMIsAIndirectBrInst(end) || LLVMIsACallBrInst(end))
        return true;
    for (unsigned i = 0; i < LLVMGetNumSuccessors(end); i++) {
        size_t next = 0;
        while (blocks[next] != LLVMGetSuccessor(end, i))
            next++;
        if (reaches_cycle(blocks, visits, next))
            return true;
    }
    visits[at] = NO;
    return false;
}

static bool is_small_and_acyclic(LLVMValueRef function) {
    LLVMBasicBlockRef blocks[MAX_EXPANDED_BLOCKS];
    decision visits[MAX_EXPANDED_BLOCKS] = {UNDECIDED};
    size_t count = 0;
    EACH_BLOCK(block, function) {
        if (count == MAX_EXPANDED_BLOCKS)
            return false;
        blocks[count++] = block;
    }
    return count && !reaches_cycle(blocks, visits, 0);
}

static bool decide_expansion(program *p, routine *r, unsigned depth);

/* Adds up the routine's size, in quarters of an instruction. Fails on recursion. */
static bool measure(program *p, routine *r, unsigned depth) {
    EACH_BLOCK(block, r->function) {
        EACH_INSTRUCTION(instruction, block) {
            bool is_traffic = LLVMIsAAllocaInst(instruction) || LLVMIsALoadInst(instruction) ||
                              LLVMIsAStoreInst(instruction) || LLVMIsABranchInst(instruction);
            r->size += LLVMIsADbgInfoIntrinsic(instruction) ? 0 : is_traffic ? 1 : 4;
            routine *callee = callee_of(p, instruction);
            if (callee && callee->expandable == DECIDING)
                return false;
            if (callee && decide_expansion(p, callee, depth + 1))
                r->size += callee->size;
            if (r->size > 4 * (size_t)MAX_EXPANDED_SIZE)
                return false;
        }
    }
    return true;
}

static bool decide_expansion(program *p, routine *r, unsigned depth) {
    if (r->expandable == UNDECIDED) {
        r->expandable = DECIDING;
        bool can = depth < MAX_EXPANSION_DEPTH && is_small_and_acyclic(r->function) &&
                   query_can_expand(r->function) && is_summarisable(p, r) &&
                   r->options.floats == p->options.floats && measure(p, r, depth);
        r->expandable = can ? YES : NO;
    }
    return r->expandable == YES;
}

bool is_expandable(program *p, routine *r) {
    return decide_expansion(p, r, 0);
}

/* Whether the constant is only a row of the table of annotations, which no code reads. */
static bool is_annotation_row(program *p, LLVMValueRef user) {
    LLVMValueRef rows = LLVMGetNamedGlobal(p->module, "llvm.global.annotations");
    if (!rows || !LLVMIsAConstantStruct(user))
        return false;
    EACH_USE(use, user) {
        if (LLVMGetUser(use) != LLVMGetInitializer(rows))
            return false;
    }
    return true;
}

bool is_only_called(program *p, routine *r, bool allow_invokes) {
    EACH_USE(use, r->function) {
        LLVMValueRef user = LLVMGetUser(use);
        if (is_in_copy(p, user) || is_annotation_row(p, user))
            continue;
        if (callee_of(p, user) != r || (!allow_invokes && !LLVMIsACallInst(user)) ||
            LLVMGetOperandUse(user, (unsigned)LLVMGetNumOperands(user) - 1) != use)
            return false;
    }
    return true;
}

bool is_transparent(program *p, routine *r) {
    if (r->transparent == UNDECIDED) {
        bool is_private =
            has_local_linkage(r->function) || LLVMGetLinkage(r->function) == LLVMLinkOnceODRLinkage;
        bool belongs_to_callers =
            is_assertion_wrapper(r->function) || (is_private && LLVMGetFirstUse(r->function));
        bool is = !p->only && belongs_to_callers && !r->ensures_count && !r->has_own_options &&
                  is_expandable(p, r) && is_only_called(p, r, false);
        r->transparent = is ? YES : NO;
    }
    return r->transparent == YES;
}

static void note_goals_in(program *p, routine *r);

static void note_goals_in_callers(program *p, LLVMValueRef function) {
    EACH_USE(use, function) {
        LLVMValueRef user = LLVMGetUser(use);
        if (called_function(user) == function)
            note_goals_in(p, routine_of(p, function_around(user)));
    }
}

static void note_goals_in(program *p, routine *r) {
    /* Each call to a function such as reach_error is a goal, and its body adds nothing. */
    if (is_failure_function(r->function) && is_only_called(p, r, true))
        return;
    if (!is_transparent(p, r)) {
        r->has_goals = true;
    } else if (!r->passed_goals_up) {
        r->passed_goals_up = true;
        note_goals_in_callers(p, r->function);
    }
}

void report_error(program *p, const function_annotation *annotation, const char *message) {
    lifted_error error = {
        .function = annotation->function,
        .position = {annotation->file ? polyinv_format(p->arena, "%s", annotation->file) : NULL,
                     annotation->line, 0},
        .message = polyinv_format(p->arena, "in %s of function '%s': %s",
                                  annotation->is_options ? "POLYINV_OPTIONS" : "POLYINV_ENSURES",
                                  query_function_name(p->scratch, annotation->function), message)};
    POLYINV_PUSH(p->arena, p->result->errors, p->result->error_count, error);
}

static void read_function_annotations(program *p) {
    function_annotation note;
    for (unsigned at = 0; next_function_annotation(p->module, &at, &note);) {
        if (LLVMIsDeclaration(note.function))
            continue;
        routine *r = routine_of(p, note.function);
        if (note.is_options) {
            polyinv_options ignored = p->options;
            const char *fault = polyinv_parse_options(&ignored, note.text, p->scratch);
            if (fault)
                report_error(p, &note, fault);
        } else {
            POLYINV_PUSH(p->scratch, r->ensures, r->ensures_count, note);
            r->has_goals = true;
        }
    }
}

static void note_markers(program *p, LLVMValueRef intrinsic) {
    EACH_USE(use, intrinsic) {
        marker_kind kind = marker_of(LLVMGetUser(use), NULL);
        if (kind < MARKER_REQUIRES)
            continue;
        routine *r = routine_of(p, function_around(LLVMGetUser(use)));
        if (kind != MARKER_REQUIRES) {
            note_goals_in(p, r);
        } else if (!r->has_requires) {
            r->has_requires = true;
            note_goals_in_callers(p, r->function);
        }
    }
}

void find_goals(program *p) {
    read_function_annotations(p);
    for (LLVMValueRef f = LLVMGetFirstFunction(p->module); f; f = LLVMGetNextFunction(f))
        if (is_failure_function(f) || (is_assertion_wrapper(f) && LLVMIsDeclaration(f)))
            note_goals_in_callers(p, f);
        else if (is_marker_function(f))
            note_markers(p, f);
}
