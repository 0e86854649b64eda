/* From checked facts to metadata, code, text and remarks. */
#ifndef POLYINV_EMIT_EMIT_H
#define POLYINV_EMIT_EMIT_H

#include <string.h>

#include "emit/backend.h"
#include "lift/lift.h"
#include "shim/edits.h"

#define EACH_FUNCTION(function, module)                                                            \
    for (LLVMValueRef function = LLVMGetFirstFunction(module); function;                           \
         function = LLVMGetNextFunction(function))
#define EACH_BLOCK(block, function)                                                                \
    for (LLVMBasicBlockRef block = LLVMGetFirstBasicBlock(function); block;                        \
         block = LLVMGetNextBasicBlock(block))
#define EACH_INSTRUCTION(instruction, function)                                                    \
    EACH_BLOCK(instruction##_block, function)                                                      \
    for (LLVMValueRef instruction = LLVMGetFirstInstruction(instruction##_block); instruction;     \
         instruction = LLVMGetNextInstruction(instruction))

/* A module to write to. */
typedef struct {
    polyinv_arena *arena;
    LLVMModuleRef module;
    LLVMContextRef context;
} emitter;

/* The sites of one function. */
typedef struct {
    LLVMValueRef function;
    size_t count;
    const polyinv_ir_site *sites;
} function_sites;

/* facts.c: the only way from an analysis to the emitters, and it reads only checked proofs. */

/* The notable facts of the analysis. */
polyinv_ir_facts checked_facts(polyinv_arena *arena, LLVMModuleRef module,
                               const module_analysis *analysis);
/* Whether a checked proof covers the goal, in any model of arithmetic. */
bool goal_is_proved(const lifted_goal *goal);
/* Whether a checked proof covers the goal, in the machine's own arithmetic. */
bool goal_holds_on_machine(const lifted_goal *goal);

/* metadata.c */

/* Replaces the function's !polyinv metadata. */
void emit_metadata(const emitter *out, function_sites sites);

/* evaluate.c */

/* Builds an i1 that is true wherever the fact holds, and that is never poison or undef. `result` is
 * the value being returned, or NULL. Returns NULL, having built nothing, where that cannot be done.
 * With `exact` false, an equality may be tested modulo a word, and floats are left alone. */
LLVMValueRef build_fact(const emitter *out, LLVMBuilderRef builder, const polyinv_ir_site *site,
                        const polyinv_ir_fact *fact, LLVMValueRef result, bool exact);

/* instrument.c */

/* Adds an assume, or a run-time check, for each fact that code can evaluate. Returns whether it
 * added code. */
bool emit_code(const emitter *out, function_sites sites, bool check);
/* Whether emit_code has been through this function, or made it. */
bool has_emitted_code(LLVMValueRef function, bool check);

/* fold.c */

/* Removes each check that holds on the machine among these goals, which all belong to one function,
 * and reports it. Returns whether there was one; the function's analysis is then stale. */
bool fold_goals(const emitter *out, const lifted_goal *goals, size_t count);

/* remarks.c */

void report_folded(const emitter *out, const lifted_goal *goal);
/* Says why each check among these goals stays, if it does. */
void report_missed(const emitter *out, const lifted_goal *goals, size_t count);
/* Reports faulty annotations as errors, and those that are not proved as warnings. */
void report_annotations(const emitter *out, const module_analysis *analysis);
/* Notes on each failure call why its checks stay, because a later stage may yet remove them. */
void defer_missed(const emitter *out, const lifted_goal *goals, size_t count);
/* Whether the function has a failure call with no such note: one that no stage has seen. */
bool has_new_checks(const emitter *out, LLVMValueRef function);
/* Reports the checks that have stayed, and drops the notes. */
void report_deferred(const emitter *out);

/* text.c */

/* "a.c:9:5: ", as much of it as is known. */
const char *position_prefix(polyinv_arena *arena, polyinv_position position);
/* Such as "loop invariant". */
const char *site_title(polyinv_location_kind kind);
/* Such as " (over the reals)", or nothing. */
const char *idealisation_label(unsigned idealisations);
/* Why a goal's check cannot be removed. */
const char *obstacle_text(polyinv_arena *arena, const lifted_goal *goal);
/* What print<polyinv> prints. */
const char *analysis_text(polyinv_arena *arena, LLVMModuleRef module, const polyinv_ir_facts *facts,
                          const module_analysis *analysis);

static inline const char *value_name(LLVMValueRef value) {
    size_t length = 0;
    const char *name = LLVMGetValueName2(value, &length);
    return length ? name : "";
}

static inline unsigned attribute_kind(const char *name) {
    return LLVMGetEnumAttributeKindForName(name, strlen(name));
}

static inline bool function_is(LLVMValueRef function, const char *attribute) {
    return LLVMGetEnumAttributeAtIndex(function, LLVMAttributeFunctionIndex,
                                       attribute_kind(attribute)) != NULL;
}

static inline unsigned metadata_kind(const emitter *out, const char *name) {
    return LLVMGetMDKindIDInContext(out->context, name, strlen(name));
}

static inline LLVMMetadataRef metadata_text(const emitter *out, const char *text) {
    return LLVMMDStringInContext2(out->context, text ? text : "", text ? strlen(text) : 0);
}

static inline LLVMMetadataRef metadata_number(const emitter *out, size_t number) {
    return LLVMValueAsMetadata(LLVMConstInt(LLVMInt32TypeInContext(out->context), number, false));
}

#define METADATA_TUPLE(out, ...)                                                                   \
    LLVMMDNodeInContext2((out)->context, (LLVMMetadataRef[]){__VA_ARGS__},                         \
                         sizeof((LLVMMetadataRef[]){__VA_ARGS__}) / sizeof(LLVMMetadataRef))

#endif
