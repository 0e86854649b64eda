/* The front ends for C and C++, which ask clang for IR that no pass has touched. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <llvm/Config/llvm-config.h>

#include "build_flags.h"
#include "front_ends.h"
#include "ir.h"
#include "shim/queries.h"

/* IR can be read only by the LLVM that wrote it, or a later one. */
static const char *clang_program(const job *work) {
    if (work->wanted->clang)
        return work->wanted->clang;
    if (access(LLVM_TOOLS_DIR "/clang", X_OK) == 0)
        return LLVM_TOOLS_DIR "/clang";
    return polyinv_format(work->arena, "clang-%d", LLVM_VERSION_MAJOR);
}

static void add_own_headers(polyinv_arena *arena, word_list *command) {
    char self[PATH_MAX];
    if (!realpath("/proc/self/exe", self))
        return;
    const char *prefix = folder_of(arena, folder_of(arena, self));
    add_words(arena, command, "-isystem",
              polyinv_format(arena, "%s/include/polyinv/overlay", prefix), "-idirafter",
              polyinv_format(arena, "%s/include", prefix), NULL);
}

/* Of the sanitizers' checks, only these are added by a pass and not by the front end. */
static bool add_local_bounds_checks(job *work, LLVMModuleRef module) {
    bool wanted = false;
    for (size_t i = 0; i < work->file->flags.count; i++) {
        char *names = polyinv_format(work->arena, "%s", work->file->flags.items[i]);
        const char *flag = strsep(&names, "=");
        while (names && matches_any(flag, "-fsanitize -fno-sanitize"))
            if (matches_any(strsep(&names, ","), "bounds local-bounds all"))
                wanted = strcmp(flag, "-fsanitize") == 0;
    }
    return !wanted ||
           run_passes(work, module,
                      LLVM_VERSION_MAJOR < 20 ? "sroa<preserve-cfg>,bounds-checking"
                                              : "sroa<preserve-cfg>,bounds-checking<trap>");
}

/* The user's flags override `defaults`. They cannot start the optimiser: -O2 only sets macros and
 * adds type information. The compilation folder of "." keeps file names as they were given. */
static LLVMModuleRef run_clang(job *work, const char *language, word_list defaults) {
    polyinv_arena *arena = work->arena;
    word_list command = {0};
    add_words(arena, &command, clang_program(work), NULL);
    add_word_list(arena, &command, defaults);
    add_word_list(arena, &command, work->file->flags);
    add_own_headers(arena, &command);
    add_words(arena, &command, "-g", "-gcolumn-info", "-fdebug-compilation-dir=.", "-w",
              "-fno-color-diagnostics", "-fno-crash-diagnostics", "-Xclang", "-disable-llvm-passes",
              "-Xclang", "-disable-O0-optnone", "-c", "-emit-llvm", "-o", "-", "-x", language,
              work->file->path, NULL);
    if (!work->wanted->overflow_given &&
        !has_match(work->file->flags, "-fwrapv -fno-strict-overflow"))
        work->options.overflow = POLYINV_OVERFLOW_UNDEFINED;
    program_run run = run_program(arena, command);
    if (run.status && work->file->directory &&
        drop_unknown_flags(&command, arena, run.diagnostics.bytes))
        run = run_program(arena, command);
    return read_compiled_module(work, command, run);
}

void analyse_c(job *work) {
    LLVMModuleRef module = run_clang(work, "c", (word_list){0});
    if (module && add_local_bounds_checks(work, module))
        analyse_ir(work, module);
}

/* Clang makes the deleting destructor (D0) of an abstract class a trap. Nothing can call it, and
 * the user did not write it, so it is no goal. The body that the user wrote is in D2. */
static void drop_abstract_destructor_traps(polyinv_arena *arena, LLVMModuleRef module) {
    LLVMValueRef trap = LLVMGetNamedFunction(module, "llvm.trap");
    for (LLVMUseRef use = trap ? LLVMGetFirstUse(trap) : NULL; use;) {
        LLVMValueRef call = LLVMGetUser(use);
        LLVMValueRef function = LLVMGetBasicBlockParent(LLVMGetInstructionParent(call));
        use = LLVMGetNextUse(use);
        size_t length = 0;
        const char *symbol = LLVMGetValueName2(function, &length);
        if (length > 4 && strcmp(symbol + length - 4, "D0Ev") == 0 &&
            strchr(query_function_name(arena, function), '~'))
            LLVMInstructionEraseFromParent(call);
    }
}

/* Only at -O1 and above does clang emit the bodies of extern templates, such as std::string's. */
void analyse_cxx(job *work) {
    word_list defaults = {0};
    add_words(work->arena, &defaults, "--driver-mode=g++", "-O1", NULL);
    if (!work->file->directory)
        add_words(work->arena, &defaults, "-std=gnu++20", NULL);
    LLVMModuleRef module = run_clang(work, "c++", defaults);
    if (!module)
        return;
    drop_abstract_destructor_traps(work->arena, module);
    if (expose_library_calls(work, module) && add_local_bounds_checks(work, module))
        analyse_ir(work, module);
}
