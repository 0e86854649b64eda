/* The calls that mean something to the lifter: failures, assumptions and annotations. Nothing here
 * uses the core, so the plugin can look for work before it loads anything. */
#ifndef POLYINV_LIFT_MARKERS_H
#define POLYINV_LIFT_MARKERS_H

#include <llvm-c/Core.h>
#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The function that a call or invoke names, or NULL for any other value. */
LLVMValueRef called_function(LLVMValueRef instruction);

/* What a call to this function reports, such as "assertion"; NULL if it is no failure. */
const char *failure_description(LLVMValueRef function);
bool is_failure_function(LLVMValueRef function);
bool is_failure_call(LLVMValueRef instruction);

/* Whether this is SV-COMP's __VERIFIER_assert, with or without a body. */
bool is_assertion_wrapper(LLVMValueRef function);

/* Whether the function has no body, and by convention returns only if its argument is not zero. */
bool is_assumption(LLVMValueRef function);

/* <polyinv.h> brackets each annotation's code with two markers, in a branch that is never taken. */
typedef enum {
    MARKER_NONE,
    MARKER_OPEN,
    MARKER_OPEN_PROMISE,
    MARKER_REQUIRES,
    MARKER_ASSERT,
    MARKER_INVARIANT,
    MARKER_BOUND
} marker_kind;

/* Sets `*text`, unless it is NULL, to the source of the expression that a MARKER_BOUND bounds. */
marker_kind marker_of(LLVMValueRef instruction, const char **text);

/* Whether the function is the intrinsic that markers call. */
bool is_marker_function(LLVMValueRef function);

/* POLYINV_ENSURES or POLYINV_OPTIONS on a function. The strings belong to the module. */
typedef struct {
    LLVMValueRef function;
    bool is_options;
    const char *text, *file;
    unsigned line;
} function_annotation;

/* Reads the next of them, starting with `*cursor` at 0. Returns false past the last. */
bool next_function_annotation(LLVMModuleRef module, unsigned *cursor, function_annotation *out);

/* Whether the module uses any macro of <polyinv.h>. */
bool module_has_annotations(LLVMModuleRef module);

/* The text of a global that holds a constant C string, or NULL. */
const char *constant_text(LLVMValueRef global);

#ifdef __cplusplus
}
#endif
#endif
