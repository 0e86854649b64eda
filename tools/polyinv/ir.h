/* The analysis of LLVM IR, which every front end but that for .poly ends in. */
#ifndef POLYINV_COMMAND_IR_H
#define POLYINV_COMMAND_IR_H

#include <llvm-c/Core.h>

#include "job.h"
#include "process.h"

/* Reads and verifies text or bitcode. Returns NULL after job_fail if it is malformed. The module
 * lasts as long as the job's process. */
LLVMModuleRef read_module(job *work, contents ir);

/* The same for what a compiler printed, or its diagnostics if it failed. */
LLVMModuleRef read_compiled_module(job *work, word_list command, program_run run);

/* Runs a pipeline in the syntax of opt's -passes. Returns false after job_fail if it could not. */
bool run_passes(job *work, LLVMModuleRef module, const char *pipeline);

/* Inlines what hides the loops and sizes of C++ and Rust: iterators, containers and accessors. It
 * speculates nothing, so an overflow that was undefined still is, and it folds no branch of the
 * caller, so each of its goals is still there. */
bool expose_library_calls(job *work, LLVMModuleRef module);

/* Whether debug information places the function in a system header or a standard library. */
bool is_library_function(const job *work, LLVMValueRef function);

/* Analyses the module, and reports its goals and facts. */
void analyse_ir(job *work, LLVMModuleRef module);

#endif
