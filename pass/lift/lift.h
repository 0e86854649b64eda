/* From LLVM IR to checked facts about it. The plugin and the polyinv command share this. */
#ifndef POLYINV_LIFT_LIFT_H
#define POLYINV_LIFT_LIFT_H

#include <llvm-c/Core.h>

#include "lift/markers.h"
#include "polyinv/check.h"
#include "polyinv/synthesize.h"

#ifdef __cplusplus
extern "C" {
#endif

/* What a location's variable stands for, in the caller's own module. */
typedef struct {
    /* A value that is available at the site, or NULL if there is none. A pointer stands for its
     * address. At a POST location a result
     * has NULL here: it is the operand of each return. */
    LLVMValueRef value;
    /* If not NULL, `value` is a stack slot, and the variable is what a load of this type reads. */
    LLVMTypeRef slot_type;
    bool is_result;
    /* Shown to be neither poison nor undef at the site, so that code may compute with it. */
    bool defined;
} lifted_variable;

/* Where a location is. The facts hold after the phis of `block`, or for a POST location at each
 * return. `function` is NULL where they hold only in one caller's expanded copy of a function. */
typedef struct {
    LLVMValueRef function;
    LLVMBasicBlockRef block;
    lifted_variable *variables;
} lifted_site;

/* A goal and its verdict. A goal in a wrapper such as __VERIFIER_assert is one for each call. */
typedef struct {
    polyinv_goal about;
    LLVMValueRef function;
    /* The call that is never reached if the goal is proved; NULL if there is no such call. */
    LLVMValueRef failure;
    /* If not NULL, the goal is only that control never goes from this block to that of `failure`.
     */
    LLVMBasicBlockRef from;
    /* The failing call or the marker, also where it is in an expanded callee; or NULL. */
    LLVMValueRef origin;
    const char *claim; /* the text of a POLYINV_ENSURES, or NULL */
    /* An instruction of `function` to hang remarks on, or NULL. */
    LLVMValueRef anchor;
    /* The goal's place in a checked proof that covers it, or NULL if it is not proved. */
    const polyinv_proof *proof;
    size_t index;
    polyinv_goal_note note;
} lifted_goal;

/* Some functions that were analysed together. */
typedef struct {
    const polyinv_cfg *cfg;
    const polyinv_proof *proof;
    lifted_site *sites; /* for each location */
    polyinv_synthesis synthesis;
} lifted_unit;

/* A fault in an annotation. */
typedef struct {
    LLVMValueRef function;
    polyinv_position position;
    const char *message;
} lifted_error;

typedef struct {
    size_t unit_count;
    lifted_unit *units; /* those whose certificate the checker accepted */
    size_t goal_count;
    lifted_goal *goals; /* every goal of the module but the side goals, in the module's order */
    size_t error_count;
    lifted_error *errors;
} module_analysis;

/* Lifts the module, searches, and checks. Without `options->infer`, only what a goal or annotation
 * depends on is lifted. The module is left as it was, and the result refers to its values. */
module_analysis *analyse_module(polyinv_arena *arena, LLVMModuleRef module,
                                const polyinv_options *options);

/* The same for the goals in one function's own body, whoever calls it. The cost does not depend on
 * the size of the module. */
module_analysis *analyse_function(polyinv_arena *arena, LLVMValueRef function,
                                  const polyinv_options *options);

/* Keeps down the cost of a compiler's default, where nobody has asked for a proof. Each function
 * may spend a little for each of its instructions, and more while the module's reserves last. What
 * it spends in vain is noted here. Start from {0} for each module. */
typedef struct work_pool {
    int64_t wasted_on_promising, wasted_on_others;
    bool products_only; /* leave out each goal but the promising ones with a product of variables */
} work_pool;

/* analyse_function within a pool, or analyse_module if `function` is NULL. */
module_analysis *analyse_thriftily(polyinv_arena *arena, LLVMModuleRef module,
                                   LLVMValueRef function, const polyinv_options *options,
                                   work_pool *pool);

/* The options of one function: `base`, changed by its POLYINV_OPTIONS. */
polyinv_options function_options(polyinv_arena *arena, LLVMValueRef function,
                                 const polyinv_options *base);

#ifdef __cplusplus
}
#endif
#endif
