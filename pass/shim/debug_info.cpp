#include "shim/debug_info.h"

#include <llvm/IR/DebugInfo.h>
#include <llvm/IR/Function.h>

void strip_debug_info(LLVMValueRef function) {
    llvm::stripDebugInfo(*llvm::unwrap<llvm::Function>(function));
}
