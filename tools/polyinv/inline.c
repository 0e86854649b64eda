/* Which calls of C++ and Rust to inline before the analysis. */
#include <search.h>
#include <string.h>

#include "emit/emit.h"
#include "ir.h"
#include "lift/markers.h"
#include "shim/debug_info.h"

/* In unoptimised instructions, with those of the calls that are inlined in turn. */
enum { LARGEST_LIBRARY_FUNCTION = 2000, LARGEST_ACCESSOR = 400, DEEPEST_CALL = 64 };

typedef struct {
    LLVMValueRef function;
    bool finished, recursive, inlined;
    size_t size;
} choice;

typedef struct {
    const job *work;
    void *choices; /* a tree for tsearch, which is never walked */
} planner;

static int compare_functions(const void *left, const void *right) {
    const choice *a = left, *b = right;
    return (a->function > b->function) - (a->function < b->function);
}

/* Only a function that goes away once it is inlined: any other is analysed in its own right. One
 * that does not return may be what marks a goal. */
static bool may_inline(LLVMValueRef function) {
    LLVMLinkage linkage = LLVMGetLinkage(function);
    bool discardable = linkage == LLVMInternalLinkage || linkage == LLVMPrivateLinkage ||
                       linkage == LLVMLinkOnceODRLinkage ||
                       linkage == LLVMAvailableExternallyLinkage;
    return discardable && !LLVMIsDeclaration(function) && !function_is(function, "noreturn") &&
           !function_is(function, "optnone") && !function_is(function, "naked");
}

/* Inlining would drop the code behind a constant branch, which is where annotations stand. */
static bool has_loop_or_dead_code(LLVMValueRef function) {
    LLVMContextRef context = LLVMGetTypeContext(LLVMTypeOf(function));
    unsigned kind = LLVMGetMDKindIDInContext(context, "llvm.loop", strlen("llvm.loop"));
    EACH_BLOCK(block, function) {
        LLVMValueRef end = LLVMGetBasicBlockTerminator(block);
        if (LLVMGetMetadata(end, kind) || (LLVMIsABranchInst(end) && LLVMIsConditional(end) &&
                                           LLVMIsConstant(LLVMGetCondition(end))))
            return true;
    }
    return false;
}

/* A function of the user's that reaches its operands through a pointer, which a summary over
 * numbers cannot follow. An annotation uses its function without calling it, and so keeps it. */
static bool is_accessor(LLVMValueRef function) {
    for (LLVMUseRef use = LLVMGetFirstUse(function); use; use = LLVMGetNextUse(use))
        if (called_function(LLVMGetUser(use)) != function)
            return false;
    for (LLVMValueRef parameter = LLVMGetFirstParam(function); parameter;
         parameter = LLVMGetNextParam(parameter))
        if (LLVMGetTypeKind(LLVMTypeOf(parameter)) == LLVMPointerTypeKind)
            return LLVMGetFirstUse(function) && !has_loop_or_dead_code(function);
    return false;
}

static const choice *choose(planner *plan, LLVMValueRef function, size_t depth);

static size_t expanded_size(planner *plan, LLVMValueRef function, size_t depth) {
    size_t size = 0;
    EACH_INSTRUCTION(at, function) {
        LLVMValueRef callee = called_function(at);
        const choice *made = callee ? choose(plan, callee, depth + 1) : NULL;
        size += made && made->inlined ? made->size : 1;
    }
    return size;
}

static const choice *choose(planner *plan, LLVMValueRef function, size_t depth) {
    choice *const *known =
        tfind(&(choice){.function = function}, &plan->choices, compare_functions);
    if (known) {
        (*known)->recursive |= !(*known)->finished;
        return *known;
    }
    choice *made = POLYINV_NEW(plan->work->arena, choice, 1);
    made->function = function;
    tsearch(made, &plan->choices, compare_functions);
    if (may_inline(function) && depth < DEEPEST_CALL) {
        made->size = expanded_size(plan, function, depth);
        made->inlined =
            !made->recursive && (is_library_function(plan->work, function)
                                     ? made->size <= LARGEST_LIBRARY_FUNCTION
                                     : made->size <= LARGEST_ACCESSOR && is_accessor(function));
    }
    made->finished = true;
    return made;
}

static void mark_for_inlining(const job *work, LLVMValueRef function) {
    LLVMContextRef context = LLVMGetTypeContext(LLVMTypeOf(function));
    LLVMRemoveEnumAttributeAtIndex(function, LLVMAttributeFunctionIndex,
                                   attribute_kind("noinline"));
    LLVMAddAttributeAtIndex(function, LLVMAttributeFunctionIndex,
                            LLVMCreateEnumAttribute(context, attribute_kind("alwaysinline"), 0));
    if (is_library_function(work, function))
        strip_debug_info(function);
}

bool expose_library_calls(job *work, LLVMModuleRef module) {
    planner plan = {.work = work};
    EACH_FUNCTION(function, module) {
        if (choose(&plan, function, 0)->inlined)
            mark_for_inlining(work, function);
    }
    return run_passes(work, module,
                      "always-inline,function(sroa<preserve-cfg>,early-cse<memssa>,"
                      "sroa<preserve-cfg>,lower-expect,instsimplify)");
}
