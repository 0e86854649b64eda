/* What the command prints and saves. */
#ifndef POLYINV_COMMAND_OUTPUTS_H
#define POLYINV_COMMAND_OUTPUTS_H

#include "job.h"

/* Returns NULL, or a message about an output that could not be written. It is asked before the
 * analysis, which may take long. */
const char *check_outputs(polyinv_arena *arena, const request *wanted);

/* Prints and saves the merged report of `count` jobs. Returns NULL, or a message about a file that
 * could not be written. */
const char *write_outputs(polyinv_arena *arena, const request *wanted, const polyinv_report *report,
                          const job_result *results, size_t count);

/* The message for a write that has just failed. */
const char *cannot_write(polyinv_arena *arena, const char *path);

#endif
