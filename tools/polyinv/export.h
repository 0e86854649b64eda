/* --export: the problem of one file, for another solver. */
#ifndef POLYINV_COMMAND_EXPORT_H
#define POLYINV_COMMAND_EXPORT_H

#include "job.h"

/* Returns NULL, or why the request cannot be met for this many files. */
const char *check_export(polyinv_arena *arena, const request *wanted, size_t file_count);

/* Makes the export of the job's graphs its output. */
void export_problem(job *work);

#endif
