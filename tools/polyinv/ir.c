#include "ir.h"

#include <errno.h>
#include <string.h>

#include <llvm-c/Analysis.h>
#include <llvm-c/IRReader.h>
#include <llvm-c/Transforms/PassBuilder.h>
#include <llvm/Config/llvm-config.h>

#include "front_ends.h"
#include "replay/replay.h"

static void fail_with(job *work, const char *what, char *message) {
    size_t length = strlen(message);
    while (length && message[length - 1] == '\n')
        length--;
    job_fail(work, "%s\n%.*s", what, (int)length, message);
    LLVMDisposeMessage(message);
}

/* LLVM's own handler prints, and ends the process on an error. The parser reports those too. */
static void ignore_diagnostic(LLVMDiagnosticInfoRef diagnostic, void *context) {
    (void)diagnostic, (void)context;
}

LLVMModuleRef read_module(job *work, contents ir) {
    LLVMContextRef context = LLVMContextCreate();
    LLVMContextSetDiagnosticHandler(context, ignore_diagnostic, NULL);
    LLVMMemoryBufferRef buffer =
        LLVMCreateMemoryBufferWithMemoryRange(ir.bytes, ir.size, work->file->name, true);
    LLVMModuleRef module = NULL;
    char *message = NULL;
    if (LLVMParseIRInContext(context, buffer, &module, &message)) {
        fail_with(work,
                  polyinv_format(work->arena, "LLVM %d cannot read this IR:", LLVM_VERSION_MAJOR),
                  message);
        return NULL;
    }
    if (LLVMVerifyModule(module, LLVMReturnStatusAction, &message)) {
        fail_with(work, "the IR is not valid:", message);
        return NULL;
    }
    LLVMDisposeMessage(message);
    return module;
}

LLVMModuleRef read_compiled_module(job *work, word_list command, program_run run) {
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

bool run_passes(job *work, LLVMModuleRef module, const char *pipeline) {
    LLVMPassBuilderOptionsRef options = LLVMCreatePassBuilderOptions();
    LLVMErrorRef error = LLVMRunPasses(module, pipeline, NULL, options);
    LLVMDisposePassBuilderOptions(options);
    if (!error)
        return true;
    char *message = LLVMGetErrorMessage(error);
    job_fail(work, "cannot prepare the IR: %s", message);
    LLVMDisposeErrorMessage(message);
    return false;
}

bool is_library_function(const job *work, LLVMValueRef function) {
    unsigned name_length = 0, folder_length = 0;
    const char *name = LLVMGetDebugLocFilename(function, &name_length);
    const char *folder = LLVMGetDebugLocDirectory(function, &folder_length);
    if (!name_length)
        return false;
    const char *file = polyinv_format(work->arena, "%.*s", (int)name_length, name);
    if (strcmp(file, work->file->path) == 0)
        return false;
    if (*file != '/' && folder_length)
        file = polyinv_format(work->arena, "%.*s/%s", (int)folder_length, folder, file);
    return matches_any(file, "/usr/include/* /usr/local/include/* /usr/lib* /usr/src/rustc* "
                             "/rustc/* /rust/deps/*") ||
           strstr(file, "/include/c++/") || strstr(file, "/rustlib/src/");
}

/* The facts of an expanded copy hold for one caller only, and a library's are not the user's. */
static void add_unit(job *work, const lifted_unit *unit) {
    const polyinv_cfg *cfg = polyinv_proof_cfg(unit->proof);
    bool *shown = POLYINV_NEW(work->arena, bool, cfg->location_count);
    for (size_t i = 0; i < cfg->location_count; i++)
        shown[i] = cfg->locations[i].kind == POLYINV_BOUND ||
                   (unit->sites[i].function && !is_library_function(work, unit->sites[i].function));
    job_add_proof(work, unit->proof, &unit->synthesis, shown);
}

/* Only --audit can give a proved goal a witness. */
static void add_goal(job *work, const lifted_goal *goal, const polyinv_witness *witness) {
    if (witness && goal->proof)
        polyinv_report_add_error(work->report, goal->about.position,
                                 "this goal has both a proof and a witness, which is a fault in "
                                 "polyinv");
    polyinv_verdict verdict = {.about = goal->about,
                               .proof = witness ? NULL : goal->proof,
                               .index = goal->index,
                               .note = goal->note,
                               .witness = witness};
    polyinv_report_add_goal(work->report, &verdict);
}

void analyse_ir(job *work, LLVMModuleRef module) {
    const module_analysis *analysis = analyse_module(work->arena, module, &work->options);
    for (size_t i = 0; i < analysis->error_count; i++)
        polyinv_report_add_error(work->report, analysis->errors[i].position,
                                 analysis->errors[i].message);
    for (size_t i = 0; i < analysis->unit_count; i++)
        if (analysis->units[i].proof)
            add_unit(work, &analysis->units[i]);
    replay_request replay = {work->wanted->witness_effort, work->wanted->audit != NULL};
    const polyinv_witness **witnesses =
        find_witnesses(work->arena, module, analysis, &work->options, replay);
    for (size_t i = 0; i < analysis->goal_count; i++)
        add_goal(work, &analysis->goals[i], witnesses[i]);
}

void analyse_ir_file(job *work) {
    contents ir = read_text_file(work->arena, work->file->path);
    if (!ir.bytes) {
        job_fail(work, "cannot read the file: %s", strerror(errno));
        return;
    }
    LLVMModuleRef module = read_module(work, ir);
    if (module)
        analyse_ir(work, module);
}
