/* polyinv [OPTION]... FILE... [-- COMPILER_FLAG...]: docs/command.md describes it. */
#include <stdio.h>
#include <stdlib.h>

#include <llvm/Config/llvm-config.h>

#include "export.h"
#include "outputs.h"
#include "pool.h"
#include "project.h"

enum { ALL_PROVED, SOME_NOT_PROVED, BAD_INPUT };

static int complain(const char *message) {
    fprintf(stderr, "polyinv: error: %s\n", message);
    return BAD_INPUT;
}

static const char *list_inputs(input_list *inputs, polyinv_arena *arena, const request *wanted) {
    if (wanted->project)
        return read_project(inputs, arena, wanted);
    for (size_t i = 0; i < wanted->files.count; i++) {
        const char *path = wanted->files.items[i];
        POLYINV_PUSH(arena, inputs->items, inputs->count,
                     (input){.path = path, .name = path, .flags = wanted->compiler_flags});
    }
    return inputs->count ? NULL : "no input files; --help shows the usage";
}

static int analyse(polyinv_arena *arena, const request *wanted, input_list inputs) {
    const job_result *results = run_jobs(arena, wanted, inputs);
    polyinv_report *report = polyinv_report_new();
    for (size_t i = 0; i < inputs.count; i++)
        if (!polyinv_report_merge(report, results[i].report))
            polyinv_report_add_error(report, (polyinv_position){.file = inputs.items[i].name},
                                     "the analysis gave no report");
    const char *fault = write_outputs(arena, wanted, report, results, inputs.count);
    polyinv_tally tally = polyinv_report_tally(report);
    polyinv_report_free(report);
    if (fault)
        return complain(fault);
    if (tally.errors)
        return BAD_INPUT;
    return !wanted->export && (tally.unknown || tally.refuted) ? SOME_NOT_PROVED : ALL_PROVED;
}

static int run(polyinv_arena *arena, int count, char **words) {
    request wanted;
    const char *fault = parse_request(&wanted, arena, count, words);
    if (fault)
        return complain(fault);
    if (wanted.help) {
        print_help();
        return EXIT_SUCCESS;
    }
    if (wanted.version) {
        puts("polyinv " POLYINV_VERSION " (LLVM " LLVM_VERSION_STRING ")");
        return EXIT_SUCCESS;
    }
    input_list inputs = {0};
    fault = check_outputs(arena, &wanted);
    fault = fault ? fault : list_inputs(&inputs, arena, &wanted);
    fault = fault ? fault : check_export(arena, &wanted, inputs.count);
    return fault ? complain(fault) : analyse(arena, &wanted, inputs);
}

int main(int count, char **words) {
    polyinv_arena *arena = polyinv_arena_new();
    int status = run(arena, count - 1, words + 1);
    if (fflush(stdout) != 0 || ferror(stdout))
        status = complain(cannot_write(arena, "standard output"));
    polyinv_arena_free(arena);
    return status;
}
