#include "export.h"

#include <string.h>

#include "polyinv/export.h"

const char *check_export(polyinv_arena *arena, const request *wanted, size_t file_count) {
    if (!wanted->export)
        return NULL;
    if (!matches_any(wanted->export, "horn smtlib sdpa"))
        return polyinv_format(arena, "option '--export' takes horn|smtlib|sdpa, not '%s'",
                              wanted->export);
    if (wanted->print_cfg)
        return "only one of --export and --print-cfg can go to standard output";
    return file_count == 1 ? NULL : "option '--export' takes one file at a time";
}

/* An export that lacked an open goal would let a solver prove too much. */
static bool has_every_goal(const job *work) {
    size_t open = 0;
    for (size_t i = 0; i < work->proof_count; i++)
        for (size_t goal = 0; goal < polyinv_proof_cfg(work->proofs[i])->goal_count; goal++)
            open += !polyinv_proof_covers(work->proofs[i], goal);
    polyinv_tally tally = polyinv_report_tally(work->report);
    return open >= tally.unknown + tally.refuted;
}

static polyinv_export export_horn(const job *work) {
    const polyinv_cfg **cfgs = POLYINV_NEW(work->arena, const polyinv_cfg *, work->proof_count);
    for (size_t i = 0; i < work->proof_count; i++)
        cfgs[i] = polyinv_proof_cfg(work->proofs[i]);
    return (polyinv_export){.text = polyinv_export_horn(work->arena, cfgs, work->proof_count)};
}

void export_problem(job *work) {
    const char *format = work->wanted->export;
    if (polyinv_report_tally(work->report).errors)
        return;
    polyinv_export result = {0};
    if (!has_every_goal(work))
        result.fault = "a goal has no graph to export; run without --export to see why";
    else if (strcmp(format, "horn") == 0)
        result = export_horn(work);
    else if (strcmp(format, "smtlib") == 0)
        result =
            polyinv_export_smtlib(work->arena, work->proofs, work->proof_count, &work->options);
    else
        result = polyinv_export_sdpa(work->arena, work->proofs, work->proof_count, &work->options);
    if (result.fault)
        job_fail(work, "%s", result.fault);
    else
        add_words(work->arena, &work->output, result.text, NULL);
}
