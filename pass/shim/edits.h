/* The diagnostics and the changes to control flow that llvm-c lacks. */
#ifndef POLYINV_SHIM_EDITS_H
#define POLYINV_SHIM_EDITS_H

#include <llvm-c/Types.h>

#include "polyinv/cfg.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum { MESSAGE_PASSED, MESSAGE_MISSED, MESSAGE_WARNING, MESSAGE_ERROR } message_kind;

/* Hands a message to the compiler. `name` is one word, for optimisation records. */
void send_message(message_kind kind, const char *name, LLVMValueRef function,
                  polyinv_position position, const char *text);

/* An instruction that never runs or, if `from` is not NULL, the way from there to its block. */
typedef struct {
    LLVMValueRef instruction;
    LLVMBasicBlockRef from;
} dead_place;

/* Removes these places of one function, the branches to them, and what only those used. */
void remove_dead_places(LLVMValueRef function, const dead_place *places, size_t count);

#ifdef __cplusplus
}
#endif
#endif
