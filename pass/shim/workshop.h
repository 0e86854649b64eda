/* A private copy of one function, which the lifter reshapes. The copy is never run or verified: it
 * lives in a module of its own, and refers to the globals of the original's. */
#ifndef POLYINV_SHIM_WORKSHOP_H
#define POLYINV_SHIM_WORKSHOP_H

#include <llvm-c/Core.h>
#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct workshop workshop;

/* Copies a function. Close the workshop before the original's module changes. */
workshop *workshop_open(LLVMValueRef function);
void workshop_close(workshop *shop);
LLVMValueRef workshop_function(const workshop *shop);

/* Every argument, block and instruction that was copied has a number, in order of copying. Its copy
 * is NULL once it is deleted. */
size_t workshop_count(const workshop *shop);
LLVMValueRef workshop_copy(const workshop *shop, size_t index);
LLVMValueRef workshop_original(const workshop *shop, size_t index);

/* Puts the callee's body in the place of a plain call. */
void workshop_expand(workshop *shop, LLVMValueRef call, LLVMValueRef callee);

/* Adds a side road before a call or invoke, taken if `condition` holds: the callee's body, with no
 * way back. */
void workshop_preview(workshop *shop, LLVMValueRef call, LLVMValueRef callee,
                      LLVMValueRef condition);

/* Replaces the instruction and the rest of its block by `unreachable`. */
void workshop_stop_at(LLVMValueRef instruction);

/* Gives a new load the line of those that it stands for, and their range if they share one. */
void workshop_describe_like(LLVMValueRef load, const LLVMValueRef *others, size_t count);

bool workshop_is_promotable(LLVMValueRef slot);

/* Turns stack slots into SSA values. The name of each phi of slots[i] starts with the number
 * first + i. No other value of the copy has a name. */
void workshop_promote(workshop *shop, const LLVMValueRef *slots, size_t count, size_t first);

/* The branches must not change after the first call of this, of workshop_promote, or of
 * workshop_may_change. */
bool workshop_dominates(workshop *shop, LLVMValueRef definition, LLVMValueRef instruction);

/* Whether code after the phis of a block of the original may use this value of it. The copy cannot
 * tell: it lacks some branches, such as the way back from a callee that never returns. */
bool workshop_is_available(workshop *shop, LLVMValueRef original, LLVMBasicBlockRef block);

/* Whether `writer` may change what a later `load` reads. */
bool workshop_may_change(workshop *shop, LLVMValueRef writer, LLVMValueRef load);

#ifdef __cplusplus
}
#endif
#endif
