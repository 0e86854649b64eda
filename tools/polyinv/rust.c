/* The front end for Rust. */
#include <errno.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "emit/emit.h"
#include "front_ends.h"
#include "ir.h"
#include "lift/markers.h"
#include "shim/queries.h"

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
    return read_compiled_module(work, command, run_program(arena, command));
}

/* Undoes link-dead-code for what only this crate can call: its copies of library functions, its
 * closures, and its private functions. A hidden function that is marked inline may be public. */
static void internalise_rust(const job *work, LLVMModuleRef module) {
    EACH_FUNCTION(function, module) {
        if (LLVMIsDeclaration(function))
            continue;
        bool is_closure = strstr(value_name(function), "$u7b$closure$u7d$");
        bool is_inline =
            function_is(function, "inlinehint") || function_is(function, "alwaysinline");
        bool is_private = LLVMGetVisibility(function) == LLVMHiddenVisibility &&
                          LLVMGetFirstUse(function) && (is_closure || !is_inline);
        if (is_private || is_library_function(work, function))
            LLVMSetLinkage(function, LLVMInternalLinkage);
        else /* a copy in each caller would give its goals a second verdict */
            LLVMRemoveEnumAttributeAtIndex(function, LLVMAttributeFunctionIndex,
                                           attribute_kind("alwaysinline"));
    }
}

/* The source from the place of an instruction to the end of its line, or "". */
static const char *source_at(polyinv_arena *arena, LLVMValueRef instruction) {
    polyinv_position place = query_position(arena, instruction);
    polyinv_arena *scratch = polyinv_arena_new();
    const char *text =
        place.file && place.column ? read_text_file(scratch, place.file).bytes : NULL;
    for (unsigned line = 1; text && line < place.line; line++)
        text = (text = strchr(text, '\n')) ? text + 1 : NULL;
    bool is_there = text && strcspn(text, "\n") >= place.column;
    const char *rest = is_there ? text + place.column - 1 : "";
    rest = polyinv_format(arena, "%.*s", (int)strcspn(rest, "\n"), rest);
    polyinv_arena_free(scratch);
    return rest;
}

/* A failed assert! calls what panic! calls, and a panic is no goal. Only the source tells them
 * apart. These calls are sent to C's function for a failed assertion. */
static void mark_assertions(polyinv_arena *arena, LLVMModuleRef module, LLVMValueRef panic) {
    static const char macros[] =
        "assert!* assert_eq!* assert_ne!* debug_assert!* debug_assert_eq!* "
        "debug_assert_ne!* std::assert* core::assert*";
    for (LLVMUseRef use = LLVMGetFirstUse(panic); use;) {
        LLVMValueRef call = LLVMGetUser(use);
        use = LLVMGetNextUse(use);
        if (called_function(call) != panic || !matches_any(source_at(arena, call), macros))
            continue;
        LLVMValueRef failure = LLVMGetNamedFunction(module, "__assert");
        if (!failure)
            failure = LLVMAddFunction(module, "__assert", LLVMGlobalGetValueType(panic));
        LLVMSetOperand(call, (unsigned)LLVMGetNumOperands(call) - 1, failure);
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
    EACH_FUNCTION(function, module) {
        if (function_is(function, "noreturn"))
            mark_assertions(work->arena, module, function);
    }
    internalise_rust(work, module);
    if (expose_library_calls(work, module))
        analyse_ir(work, module);
}
