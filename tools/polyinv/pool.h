/* Runs jobs in child processes, so that they run side by side and a crash costs one file. */
#ifndef POLYINV_COMMAND_POOL_H
#define POLYINV_COMMAND_POOL_H

#include "job.h"

/* Returns a result for each input, in their order. */
job_result *run_jobs(polyinv_arena *arena, const request *wanted, input_list inputs);

#endif
