#include "process.h"

#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

pid_t fork_dependent(void) {
    pid_t parent = getpid(), child = fork();
    if (child == 0 && (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != parent))
        _exit(EXIT_FAILURE);
    return child;
}

static int spawn(pid_t *child, char *const *words, int input, int output, int diagnostics) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, diagnostics, STDERR_FILENO);
    posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
    int error = posix_spawnp(child, words[0], &actions, NULL, words, environ);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

program_run run_program(polyinv_arena *arena, word_list command) {
    return run_program_on(arena, command, "");
}

program_run run_program_on(polyinv_arena *arena, word_list command, const char *text) {
    char **words = POLYINV_NEW(arena, char *, command.count + 1);
    memcpy(words, command.items, command.count * sizeof *words);
    program_run run = {0};
    pid_t child = 0;
    int output = open_scratch_file(), diagnostics = open_scratch_file();
    int input = open_scratch_file();
    bool ready = input >= 0 && output >= 0 && diagnostics >= 0 &&
                 write_descriptor(input, text, strlen(text)) && lseek(input, 0, SEEK_SET) == 0;
    run.start_error = ready ? spawn(&child, words, input, output, diagnostics) : errno;
    if (!run.start_error) {
        waitpid(child, &run.status, 0);
        run.output = read_descriptor(arena, output);
        run.diagnostics = read_descriptor(arena, diagnostics);
    }
    close(input);
    close(output);
    close(diagnostics);
    return run;
}

const char *describe_status(polyinv_arena *arena, int status) {
    if (WIFSIGNALED(status))
        return strsignal(WTERMSIG(status));
    return polyinv_format(arena, "exit status %d", WEXITSTATUS(status));
}

bool is_terminal(int descriptor) {
    const char *kind = getenv("TERM");
    return isatty(descriptor) && !(kind && strcmp(kind, "dumb") == 0);
}
