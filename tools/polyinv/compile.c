/* The front ends for source code, which ask a compiler for IR that no pass has touched. */
#include <errno.h>
#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <llvm/Config/llvm-config.h>

#include "build_flags.h"
#include "front_ends.h"
#include "ir.h"
#include "process.h"
#include "shim/queries.h"

static LLVMModuleRef module_from(job *work, word_list command, program_run run) {
    if (run.start_error) {
        job_fail(work, "cannot run %s: %s", command.items[0], strerror(run.start_error));
        return NULL;
    }
    if (run.status == 0 && run.output.size)
        return read_module(work, run.output);
    size_t length = run.diagnostics.size;
    while (length && run.diagnostics.bytes[length - 1] == '\n')
        length--;
    const char *outcome = run.status ? describe_status(work->arena, run.status) : "no output";
    job_fail(work, "the file does not compile (%s: %s)%s%.*s", basename(command.items[0]), outcome,
             length ? "\n" : "", (int)length, run.diagnostics.bytes);
    return NULL;
}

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
    return module_from(work, command, run);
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

static int remove_entry(const char *path, const struct stat *about, int kind, struct FTW *place) {
    (void)about, (void)kind, (void)place;
    return remove(path);
}

/* At level 0 rustc leaves generic code in the standard library, and at 2 it inlines early, with the
 * library's names and places. Without link-dead-code it leaves out the functions that nothing calls
 * yet. Only an incremental build keeps small public functions apart from private ones. */
static LLVMModuleRef run_rustc(job *work, const char *scratch) {
    polyinv_arena *arena = work->arena;
    word_list command = {0}, flags = work->file->flags;
    add_words(arena, &command, work->wanted->rustc ? work->wanted->rustc : "rustc", NULL);
    if (!has_match(flags, "--edition*"))
        add_words(arena, &command, "--edition=2021", NULL);
    if (!has_match(flags, "--crate-type*"))
        add_words(arena, &command, "--crate-type=lib", NULL);
    if (!has_match(flags, "--crate-name*"))
        add_words(arena, &command, "--crate-name=input", NULL);
    for (size_t i = 0; i < flags.count; i++)
        if (strcmp(flags.items[i], "-O") != 0 && strcmp(flags.items[i], "-g") != 0)
            add_words(arena, &command, flags.items[i], NULL);
    add_words(arena, &command, "-Copt-level=1", "-Cno-prepopulate-passes", "-Clink-dead-code",
              polyinv_format(arena, "-Cincremental=%s", scratch), "-Cdebuginfo=2",
              "-Ccodegen-units=1", "--cap-lints=allow", "--color=never", "--emit=llvm-bc=-",
              "--out-dir", scratch, work->file->path, NULL);
    return module_from(work, command, run_program(arena, command));
}

/* Undoes link-dead-code for what only this crate can call: its copies of library functions, its
 * closures, and its private functions. A hidden function with an inline hint may be public. */
static void internalise_rust(const job *work, LLVMModuleRef module) {
    for (LLVMValueRef function = LLVMGetFirstFunction(module); function;
         function = LLVMGetNextFunction(function)) {
        if (LLVMIsDeclaration(function))
            continue;
        size_t length = 0;
        bool is_closure = strstr(LLVMGetValueName2(function, &length), "$u7b$closure$u7d$");
        bool is_private = LLVMGetVisibility(function) == LLVMHiddenVisibility &&
                          LLVMGetFirstUse(function) &&
                          (is_closure || !function_has_attribute(function, "inlinehint"));
        if (is_private || is_library_function(work, function))
            LLVMSetLinkage(function, LLVMInternalLinkage);
    }
}

void analyse_rust(job *work) {
    const char *folder = getenv("TMPDIR");
    folder = folder && *folder ? folder : P_tmpdir;
    char *scratch = polyinv_format(work->arena, "%s/polyinv-XXXXXX", folder);
    if (!mkdtemp(scratch)) {
        job_fail(work, "cannot make a folder in '%s': %s", folder, strerror(errno));
        return;
    }
    LLVMModuleRef module = run_rustc(work, scratch);
    nftw(scratch, remove_entry, FOPEN_MAX, FTW_DEPTH | FTW_PHYS);
    if (!module)
        return;
    internalise_rust(work, module);
    if (expose_library_calls(work, module))
        analyse_ir(work, module);
}
