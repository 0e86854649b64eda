/* What the command line asks for. */
#ifndef POLYINV_COMMAND_REQUEST_H
#define POLYINV_COMMAND_REQUEST_H

#include "polyinv/options.h"
#include "words.h"

typedef struct {
    word_list files, compiler_flags;
    polyinv_options options;
    /* Where these were not given, the default depends on the input. */
    bool overflow_given, infer_given;

    /* The command's own options. Each is NULL if it was not given. */
    const char *json, *sarif; /* a file, or "-" for standard output */
    const char *html, *certificate, *quiet, *colour, *print_cfg;
    const char *project, *jobs, *clang, *rustc, *help, *version;
    const char *labels, *export, *qepcad;
    const char *witnesses, *audit;
    size_t job_count, witness_effort;
    const char *start_folder; /* the working directory that the command was given */
} request;

/* Fills in `*wanted`. Returns NULL, or a message that names the fault. */
const char *parse_request(request *wanted, polyinv_arena *arena, int count, char **words);

void print_help(void);

#endif
