/* The analysis of one input file, which runs in a process of its own. */
#ifndef POLYINV_COMMAND_JOB_H
#define POLYINV_COMMAND_JOB_H

#include "polyinv/report.h"
#include "request.h"

typedef struct {
    const char *path;      /* as the compiler is given it */
    const char *name;      /* as reports show it */
    const char *directory; /* where its build compiles it; NULL for a file of the command line */
    const char *suffix;    /* stands for the path's own suffix, if not NULL */
    word_list flags;
} input;

typedef struct {
    size_t count;
    input *items;
} input_list;

/* A front end reads `file` and fills in the rest. */
typedef struct {
    polyinv_arena *arena;
    const request *wanted;
    const input *file;
    polyinv_options options;

    polyinv_report *report;
    size_t proof_count;
    const polyinv_proof **proofs;
    word_list output; /* printed before the report */
} job;

/* Reports that the file cannot be analysed, in the manner of printf. */
void job_fail(job *work, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Takes in a checked graph: its certificate, its statistics, and the facts of each location that
 * is `shown`, or of all if that is NULL. Goals go to polyinv_report_add_goal. */
void job_add_proof(job *work, const polyinv_proof *proof, const polyinv_synthesis *synthesis,
                   const bool *shown);

/* Whether the path has the suffix of a kind of input. */
bool is_program_name(const char *path);

/* What a job hands back. */
typedef struct {
    const char *report; /* for polyinv_report_merge */
    const char *certificate, *output;
} job_result;

/* Analyses the file with the front end for its suffix. It may change the working directory. */
job_result run_job(polyinv_arena *arena, const request *wanted, const input *file);

/* The result of a job that could not report for itself. */
job_result failed_job(polyinv_arena *arena, const input *file, const char *message);

#endif
