/* Child processes. No command line goes through a shell. */
#ifndef POLYINV_COMMAND_PROCESS_H
#define POLYINV_COMMAND_PROCESS_H

#include <sys/types.h>

#include "files.h"
#include "words.h"

/* As fork, but the child is ended when its parent ends. */
pid_t fork_dependent(void);

typedef struct {
    int start_error; /* the errno if the program could not be started, else 0 */
    int status;      /* as from wait: 0 for success */
    contents output, diagnostics;
} program_run;

/* Runs a program, which is looked up in PATH, to its end. */
program_run run_program(polyinv_arena *arena, word_list command);

/* The same, with this text as its standard input. */
program_run run_program_on(polyinv_arena *arena, word_list command, const char *text);

/* Words for a status from wait, such as "Segmentation fault" or "exit status 1". */
const char *describe_status(polyinv_arena *arena, int status);

/* Whether this is a terminal that understands escape sequences. */
bool is_terminal(int descriptor);

#endif
