#include "outputs.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "files.h"
#include "process.h"

typedef enum { JSON, SARIF, HTML, CERTIFICATE, OUTPUT_COUNT } output;

/* NULL if the output is not wanted. */
static const char *path_of(const request *wanted, output which) {
    const char *paths[] = {wanted->json, wanted->sarif, wanted->html, wanted->certificate};
    return paths[which];
}

static bool is_standard_output(const char *path) {
    return path && strcmp(path, "-") == 0;
}

static size_t printed_count(const request *wanted) {
    size_t count = wanted->export != NULL;
    for (output which = 0; which < OUTPUT_COUNT; which++)
        count += is_standard_output(path_of(wanted, which));
    return count;
}

const char *cannot_write(polyinv_arena *arena, const char *path) {
    return polyinv_format(arena, "cannot write '%s': %s", path, strerror(errno));
}

const char *check_outputs(polyinv_arena *arena, const request *wanted) {
    if (printed_count(wanted) > 1)
        return "only one format can go to standard output; give the other a file, as in "
               "--sarif=FILE";
    for (output which = 0; which < OUTPUT_COUNT; which++) {
        const char *path = path_of(wanted, which);
        if (!path || is_standard_output(path))
            continue;
        if (is_program_name(path))
            return polyinv_format(arena, "'%s' is the name of a program, not of an output file",
                                  path);
        if (!can_replace_file(arena, path))
            return cannot_write(arena, path);
        for (output other = 0; other < which; other++)
            if (path_of(wanted, other) && strcmp(path, path_of(wanted, other)) == 0)
                return polyinv_format(arena, "two outputs are both named '%s'", path);
    }
    return NULL;
}

/* Debug information may name any path, so only plain files are read. */
static const char *read_source(polyinv_arena *arena, const char *path) {
    struct stat about;
    bool is_plain = stat(path, &about) == 0 && S_ISREG(about.st_mode);
    return is_plain ? read_text_file(arena, path).bytes : NULL;
}

static polyinv_report_style style_for(const request *wanted, FILE *stream) {
    const char *refusal = getenv("NO_COLOR");
    bool colour = is_terminal(fileno(stream)) && !(refusal && *refusal);
    if (wanted->colour && strcmp(wanted->colour, "auto") != 0)
        colour = strcmp(wanted->colour, "always") == 0;
    return (polyinv_report_style){read_source, colour, wanted->quiet != NULL};
}

/* Certificates that follow each other in a file are one certificate. */
static const char *joined_certificate(polyinv_arena *arena, const job_result *results,
                                      size_t count) {
    word_list parts = {0};
    for (size_t i = 0; i < count; i++)
        add_words(arena, &parts, results[i].certificate, NULL);
    return concatenate(arena, parts);
}

/* Standard output is left to the one format that was asked for there, if any. */
static void print_for_people(polyinv_arena *arena, const request *wanted,
                             const polyinv_report *report, const job_result *results,
                             size_t count) {
    FILE *stream = printed_count(wanted) ? stderr : stdout;
    for (size_t i = 0; i < count; i++)
        fputs(results[i].output, wanted->export ? stdout : stream);
    polyinv_report_style style = style_for(wanted, stdout);
    if (stream == stdout)
        fputs(polyinv_report_text(arena, report, &style), stdout);
    fflush(stdout);
    style = style_for(wanted, stderr);
    fputs(polyinv_report_errors(arena, report, &style), stderr);

    polyinv_tally tally = polyinv_report_tally(report);
    bool only_errors = tally.errors && !(tally.proved + tally.unknown + tally.refuted);
    const char *summary = polyinv_report_summary(arena, report);
    if (wanted->project || (count > 1 && stream == stdout))
        fprintf(stream, "%zu file%s, %s\n", count, count == 1 ? "" : "s", summary);
    else if (stream == stdout && !only_errors)
        puts(summary);
}

const char *write_outputs(polyinv_arena *arena, const request *wanted, const polyinv_report *report,
                          const job_result *results, size_t count) {
    print_for_people(arena, wanted, report, results, count);
    polyinv_report_style style = style_for(wanted, stdout);
    const char *texts[OUTPUT_COUNT] = {
        [JSON] = wanted->json ? polyinv_report_json(arena, report) : NULL,
        [SARIF] = wanted->sarif ? polyinv_report_sarif(arena, report, &style) : NULL,
        [HTML] = wanted->html ? polyinv_report_html(arena, report, &style) : NULL,
        [CERTIFICATE] = wanted->certificate ? joined_certificate(arena, results, count) : NULL};
    const char *fault = NULL;
    for (output which = 0; which < OUTPUT_COUNT; which++) {
        const char *path = path_of(wanted, which);
        if (is_standard_output(path))
            fputs(texts[which], stdout);
        else if (path && !replace_file(arena, path, texts[which]))
            fault = cannot_write(arena, path);
    }
    return fault;
}
