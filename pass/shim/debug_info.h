/* What llvm-c cannot do to debug information. */
#ifndef POLYINV_SHIM_DEBUG_INFO_H
#define POLYINV_SHIM_DEBUG_INFO_H

#include <llvm-c/Core.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Removes the places and variable names of one function. Where it is inlined afterwards, its code
 * takes the place of the call. */
void strip_debug_info(LLVMValueRef function);

#ifdef __cplusplus
}
#endif
#endif
