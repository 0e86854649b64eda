/* The inputs of a whole project, from its compile_commands.json. */
#ifndef POLYINV_COMMAND_PROJECT_H
#define POLYINV_COMMAND_PROJECT_H

#include "job.h"

/* Appends each C and C++ file of the project, or only the files that the request names. Returns
 * NULL, or a message that names the fault. */
const char *read_project(input_list *inputs, polyinv_arena *arena, const request *wanted);

#endif
