/* polyinv [OPTION]... FILE... [-- COMPILER_FLAG...]: docs/command.md describes it. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include <llvm/Config/llvm-config.h>

#include "pool.h"
#include "process.h"

enum { ALL_PROVED, SOME_NOT_PROVED, BAD_INPUT };

static int complain(const char *message) {
    fprintf(stderr, "polyinv: error: %s\n", message);
    return BAD_INPUT;
}

static int cannot_write(polyinv_arena *arena, const char *path) {
    return complain(polyinv_format(arena, "cannot write '%s': %s", path, strerror(errno)));
}

/* Debug information may name any path, so only plain files are read. */
static const char *read_source(polyinv_arena *arena, const char *path) {
    struct stat about;
    return stat(path, &about) == 0 && S_ISREG(about.st_mode) ? read_file(arena, path).bytes : NULL;
}

static polyinv_report_style style_for(const request *wanted, int descriptor) {
    const char *refusal = getenv("NO_COLOR");
    bool colour = is_terminal(descriptor) && !(refusal && *refusal);
    if (wanted->colour && strcmp(wanted->colour, "auto") != 0)
        colour = strcmp(wanted->colour, "always") == 0;
    return (polyinv_report_style){read_source, colour, wanted->quiet != NULL};
}

static void print_report(polyinv_arena *arena, const request *wanted,
                         const polyinv_report *report) {
    polyinv_report_style style = style_for(wanted, STDERR_FILENO);
    fputs(polyinv_report_errors(arena, report, &style), stderr);
    if (wanted->json) {
        fputs(polyinv_report_json(arena, report), stdout);
        return;
    }
    style = style_for(wanted, STDOUT_FILENO);
    fputs(polyinv_report_text(arena, report, &style), stdout);
    puts(polyinv_report_summary(arena, report));
}

static int analyse(polyinv_arena *arena, const request *wanted, input_list inputs) {
    const job_result *results = run_jobs(arena, wanted, inputs);
    polyinv_report *report = polyinv_report_new();
    const char *certificate = "";
    for (size_t i = 0; i < inputs.count; i++) {
        polyinv_report_merge(report, results[i].report);
        certificate = polyinv_format(arena, "%s%s", certificate, results[i].certificate);
        fputs(results[i].output, wanted->json ? stderr : stdout);
    }
    print_report(arena, wanted, report);
    polyinv_tally tally = polyinv_report_tally(report);
    polyinv_report_free(report);
    if (wanted->certificate && *certificate &&
        !replace_file(arena, wanted->certificate, certificate))
        return cannot_write(arena, wanted->certificate);
    if (tally.errors)
        return BAD_INPUT;
    return tally.unknown || tally.refuted ? SOME_NOT_PROVED : ALL_PROVED;
}

static int run(polyinv_arena *arena, int count, char **words) {
    request wanted;
    const char *fault = parse_request(&wanted, arena, count, words);
    if (fault)
        return complain(fault);
    if (wanted.help)
        print_help();
    else if (wanted.version)
        puts("polyinv " POLYINV_VERSION " (LLVM " LLVM_VERSION_STRING ")");
    if (wanted.help || wanted.version)
        return EXIT_SUCCESS;
    input_list inputs = {0};
    for (size_t i = 0; i < wanted.files.count; i++) {
        const char *path = wanted.files.items[i];
        POLYINV_PUSH(arena, inputs.items, inputs.count,
                     (input){.path = path, .name = path, .flags = wanted.compiler_flags});
    }
    return analyse(arena, &wanted, inputs);
}

int main(int count, char **words) {
    polyinv_arena *arena = polyinv_arena_new();
    int status = run(arena, count - 1, words + 1);
    if (fflush(stdout) != 0 || ferror(stdout))
        status = cannot_write(arena, "standard output");
    polyinv_arena_free(arena);
    return status;
}
