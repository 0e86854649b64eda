/* What the pass does at each of its places in a pipeline. */
#include <stdlib.h>

#include "emit/emit.h"

/* The work for each function when nobody has asked for more than faster code. */
enum { FOLDING_BUDGET = 100000 };

typedef struct {
    polyinv_ir_facts facts; /* first, so that the session is found from them */
    emitter out;
    const module_analysis *analysis;
} session;

static bool ends_with(const char *text, const char *end) {
    size_t length = strlen(text);
    return length >= strlen(end) && strcmp(text + length - strlen(end), end) == 0;
}

/* Only clang's front end makes a module that is named after its source: one that was read from a
 * file is named after that file, and may have been optimised since. */
static bool is_from_front_end(LLVMModuleRef module) {
    size_t length = 0;
    const char *name = LLVMGetModuleIdentifier(module, &length);
    if (strcmp(name, LLVMGetSourceFileName(module, &length)) != 0 || ends_with(name, ".ll") ||
        ends_with(name, ".bc") || LLVMGetNamedMetadataNumOperands(module, "llvm.ident") != 1)
        return false;
    LLVMValueRef ident = NULL, text = NULL;
    LLVMGetNamedMetadataOperands(module, "llvm.ident", &ident);
    if (LLVMGetMDNodeNumOperands(ident) != 1)
        return false;
    LLVMGetMDNodeOperands(ident, &text);
    unsigned size = 0;
    const char *producer = text ? LLVMGetMDString(text, &size) : NULL;
    return producer && memmem(producer, size, "clang", strlen("clang"));
}

static bool adds_code(const polyinv_options *options) {
    return options->emit == POLYINV_EMIT_ASSUME || options->emit == POLYINV_EMIT_CHECK;
}

/* In a compiler's pipeline the pass only folds, unless its user asks for facts. */
static polyinv_options pipeline_defaults(polyinv_arena *arena, const pass_request *request) {
    polyinv_options options = polyinv_default_options();
    options.emit = POLYINV_EMIT_NONE;
    polyinv_options asked = options;
    polyinv_parse_options(&asked, request->options, arena);
    options.infer = asked.emit != POLYINV_EMIT_NONE;
    options.fold = request->optimising;
    bool at_start = request->stage == STAGE_START;
    if (!at_start || !module_has_annotations(request->module))
        options.budget = FOLDING_BUDGET;
    if (at_start && is_from_front_end(request->module))
        options.overflow = POLYINV_OVERFLOW_UNDEFINED;
    return options;
}

/* The request's options are valid: the shim has asked option_fault. */
static polyinv_options stage_options(polyinv_arena *arena, const pass_request *request) {
    pass_stage stage = request->stage;
    polyinv_options options =
        stage == STAGE_NAMED ? polyinv_default_options() : pipeline_defaults(arena, request);
    polyinv_parse_options(&options, request->options, arena);
    if (stage == STAGE_NAMED)
        return options;
    /* Code is added first, for the optimiser to work on. Metadata comes last, so as to be valid. */
    if (adds_code(&options) ? stage != STAGE_START : stage != STAGE_END)
        options.emit = POLYINV_EMIT_NONE;
    options.infer = options.infer && options.emit != POLYINV_EMIT_NONE;
    options.fold = options.fold && stage != STAGE_END;
    /* LLVM speculates nsw operations from its first simplification on. */
    if (stage != STAGE_START)
        options.overflow = POLYINV_OVERFLOW_POISON;
    return options;
}

static session *new_session(const pass_request *request) {
    polyinv_arena *arena = polyinv_arena_new();
    session *work = POLYINV_NEW(arena, session, 1);
    work->out = (emitter){arena, request->module, LLVMGetModuleContext(request->module)};
    return work;
}

/* A user who sets the budget, asks for facts or writes annotations has every goal tried. */
static bool is_thrifty(const pass_request *request, const polyinv_options *options) {
    return request->stage != STAGE_NAMED && request->optimising && !options->infer &&
           options->budget == FOLDING_BUDGET && !strstr(request->options, "budget");
}

static void run_analysis(session *work, const pass_request *request,
                         const polyinv_options *options) {
    request->pool->products_only = request->stage == STAGE_START;
    work->analysis = analyse_thriftily(work->out.arena, request->module, request->function, options,
                                       is_thrifty(request, options) ? request->pool : NULL);
    if (!request->function)
        work->facts = checked_facts(work->out.arena, request->module, work->analysis);
}

static bool emit_facts(const session *work, pass_stage stage, const polyinv_options *options) {
    const polyinv_ir_facts *facts = &work->facts;
    bool changed = false;
    size_t next = 0;
    EACH_FUNCTION(function, work->out.module) {
        function_sites sites = {function, 0, NULL};
        for (; next < facts->site_count && facts->sites[next].function == function; next++)
            if (!sites.count++)
                sites.sites = &facts->sites[next];
        if (LLVMIsDeclaration(function))
            continue;
        polyinv_options own = function_options(work->out.arena, function, options);
        bool code = adds_code(&own) && stage != STAGE_END, check = own.emit == POLYINV_EMIT_CHECK;
        if (code && has_emitted_code(function, check))
            continue;
        /* Under opt, a fact that no code can evaluate is still there to read. */
        if (stage == STAGE_NAMED ? own.emit != POLYINV_EMIT_NONE
                                 : stage == STAGE_END && own.emit == POLYINV_EMIT_METADATA)
            emit_metadata(&work->out, sites);
        if (code)
            changed |= emit_code(&work->out, sites, check);
    }
    return changed;
}

static bool wants_folding(const session *work, const pass_request *request, LLVMValueRef function,
                          const polyinv_options *options) {
    if (request->stage != STAGE_NAMED && request->optimising && function_is(function, "optnone"))
        return false;
    return request->stage != STAGE_END && function_options(work->out.arena, function, options).fold;
}

static bool fold_checks(const session *work, const pass_request *request,
                        const polyinv_options *options) {
    const module_analysis *analysis = work->analysis;
    bool changed = false;
    for (size_t first = 0, count = 0; first < analysis->goal_count; first += count) {
        const lifted_goal *goals = analysis->goals + first;
        for (count = 1; first + count < analysis->goal_count; count++)
            if (goals[count].function != goals->function)
                break;
        if (!wants_folding(work, request, goals->function, options))
            continue;
        (request->stage == STAGE_NAMED ? report_missed : defer_missed)(&work->out, goals, count);
        changed |= fold_goals(&work->out, goals, count);
    }
    return changed;
}

static bool run_on_function(session *work, const pass_request *request,
                            const polyinv_options *options) {
    if (!wants_folding(work, request, request->function, options) ||
        (request->stage == STAGE_LATE && !has_new_checks(&work->out, request->function)))
        return false;
    run_analysis(work, request, options);
    return fold_checks(work, request, options);
}

static bool run_on_module(session *work, const pass_request *request,
                          const polyinv_options *options) {
    pass_stage stage = request->stage;
    if (stage == STAGE_END)
        report_deferred(&work->out);
    bool annotated = stage != STAGE_END && module_has_annotations(request->module);
    /* Folding this early pays only where C's rule on overflow can be used. */
    bool folds =
        options->fold && (options->overflow == POLYINV_OVERFLOW_UNDEFINED || !request->optimising);
    if (stage != STAGE_NAMED && !annotated && !folds && options->emit == POLYINV_EMIT_NONE)
        return false;
    if (!work->analysis)
        run_analysis(work, request, options);
    if (annotated)
        report_annotations(&work->out, work->analysis);
    bool changed = emit_facts(work, stage, options);
    changed |= fold_checks(work, request, options);
    return changed;
}

static void release(const polyinv_ir_facts *facts) {
    polyinv_arena_free(((const session *)facts)->out.arena);
}

static bool run(const pass_request *request, const polyinv_ir_facts *known) {
    session *work = new_session(request);
    if (known) {
        work->facts = *known;
        work->analysis = ((const session *)known)->analysis;
    }
    polyinv_options options = stage_options(work->out.arena, request);
    bool changed = (request->function ? run_on_function : run_on_module)(work, request, &options);
    release(&work->facts);
    return changed;
}

static const polyinv_ir_facts *analyse(const pass_request *request) {
    session *work = new_session(request);
    polyinv_options options = stage_options(work->out.arena, request);
    run_analysis(work, request, &options);
    return &work->facts;
}

static const char *describe(const polyinv_ir_facts *facts) {
    const session *work = (const session *)facts;
    return analysis_text(work->out.arena, work->out.module, facts, work->analysis);
}

static char *option_fault(const char *text) {
    polyinv_arena *arena = polyinv_arena_new();
    polyinv_options options = polyinv_default_options();
    const char *fault = polyinv_parse_options(&options, text, arena);
    char *copy = fault ? strdup(fault) : NULL;
    polyinv_arena_free(arena);
    return copy;
}

const pass_backend polyinv_pass_backend = {option_fault, run, analyse, describe, release};
