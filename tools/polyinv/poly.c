/* The front end for the paper's language. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "front_ends.h"
#include "polyinv/language.h"
#include "strong.h"

/* One byte past the limit is enough for the reader to refuse the file, however long it is. */
static bool read_program(job *work, polyinv_program *program) {
    FILE *file = fopen(work->file->path, "rb");
    char *bytes = malloc(POLYINV_MAX_PROGRAM_BYTES + 1);
    size_t length = file && bytes ? fread(bytes, 1, POLYINV_MAX_PROGRAM_BYTES + 1, file) : 0;
    bool read = file && bytes && !ferror(file);
    polyinv_reading reading = {.every_label = work->wanted->labels != NULL,
                               .bounded = work->options.bounded};
    if (read)
        *program = polyinv_read_program(work->arena, work->file->name, bytes, length, reading);
    else
        job_fail(work, "cannot read the file: %s", strerror(errno));
    free(bytes);
    if (file)
        (void)fclose(file);
    return read;
}

static void note_unknowns(job *work, const polyinv_cfg *cfg, const polyinv_poly *const *values) {
    const char *point = "";
    for (size_t k = 0; values && k < cfg->unknown_count; k++)
        point =
            polyinv_format(work->arena, "%s%s%s = %s", point, k ? ", " : "", cfg->unknown_names[k],
                           polyinv_poly_text(work->arena, values[k], NULL));
    const polyinv_binding details[] = {{"kind", "unknowns"}, {"point", values ? point : NULL}};
    const polyinv_location *place = first_template(cfg);
    polyinv_report_add_note(work->report, place->position, place->function,
                            values
                                ? polyinv_format(work->arena, "the templates hold with %s", point)
                                : "no values were found that make the templates hold",
                            details, COUNT_OF(details));
}

static void prove_program(job *work, const polyinv_cfg *cfg) {
    polyinv_synthesis synthesis = polyinv_synthesize(work->arena, cfg, &work->options);
    const char *fault = NULL;
    const polyinv_proof *proof = polyinv_check(work->arena, cfg, synthesis.certificate, &fault);
    if (proof)
        job_add_proof(work, proof, &synthesis, NULL);
    if (cfg->unknown_count > 0 && !work->options.strong)
        note_unknowns(work, cfg, proof ? synthesis.unknown_values : NULL);
    for (size_t i = 0; i < cfg->goal_count; i++) {
        polyinv_verdict verdict = {
            .about = cfg->goals[i], .proof = proof, .index = i, .note = synthesis.notes[i]};
        if (!proof)
            verdict.note = (polyinv_goal_note){
                .reason = polyinv_format(work->arena, "the checker rejected the proof: %s", fault)};
        polyinv_report_add_goal(work->report, &verdict);
    }
}

void analyse_poly(job *work) {
    polyinv_program program;
    if (!read_program(work, &program))
        return;
    if (!program.cfg) {
        polyinv_report_add_error(work->report, program.error.position, program.error.message);
        return;
    }
    for (size_t i = 0; i < program.warning_count; i++) {
        polyinv_diagnostic warning = program.warnings[i];
        (void)fprintf(stderr, "%s:%u:%u: warning: %s\n", warning.position.file,
                      warning.position.line, warning.position.column, warning.message);
    }
    prove_program(work, program.cfg);
    if (work->options.strong && program.cfg->unknown_count > 0)
        describe_all_solutions(work, program.cfg);
}
