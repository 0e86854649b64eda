#include "pool.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "files.h"
#include "process.h"

/* A worker writes the texts of its result, each with its zero byte, to a scratch file. */
typedef struct {
    pid_t process;
    int channel;
    size_t index;
} worker;

typedef struct {
    polyinv_arena *arena;
    const request *wanted;
    input_list inputs;
    job_result *results;
    worker *workers;
    size_t running, finished;
} pool;

static bool send_text(int channel, const char *text) {
    return write_descriptor(channel, text, strlen(text) + 1);
}

/* A worker leaves without any clean-up, which would only cost time. */
static _Noreturn void work_on(pool *jobs, size_t index, int channel) {
    dup2(STDERR_FILENO, STDOUT_FILENO); /* what a library prints must not get into a report */
    job_result result = run_job(jobs->arena, jobs->wanted, &jobs->inputs.items[index]);
    bool sent = send_text(channel, result.report) && send_text(channel, result.certificate) &&
                send_text(channel, result.output);
    _exit(sent ? EXIT_SUCCESS : EXIT_FAILURE);
}

static void fail(pool *jobs, size_t index, const char *what, const char *cause) {
    jobs->results[index] = failed_job(jobs->arena, &jobs->inputs.items[index],
                                      polyinv_format(jobs->arena, "%s: %s", what, cause));
}

static void start_worker(pool *jobs, size_t index) {
    int channel = open_scratch_file();
    pid_t process = channel < 0 ? -1 : fork_dependent();
    if (process == 0)
        work_on(jobs, index, channel);
    if (process > 0) {
        jobs->workers[jobs->running++] = (worker){process, channel, index};
        return;
    }
    fail(jobs, index, "cannot start the analysis", strerror(errno));
    jobs->finished++;
    if (channel >= 0)
        close(channel);
}

static void collect(pool *jobs, const worker *ended, int status) {
    contents sent = read_descriptor(jobs->arena, ended->channel);
    close(ended->channel);
    if (status != 0 || !sent.size) {
        fail(jobs, ended->index, "the analysis ended early", describe_status(jobs->arena, status));
        return;
    }
    job_result *result = &jobs->results[ended->index];
    result->report = sent.bytes;
    result->certificate = result->report + strlen(result->report) + 1;
    result->output = result->certificate + strlen(result->certificate) + 1;
}

static void await_worker(pool *jobs) {
    int status = 0;
    pid_t process = wait(&status);
    for (size_t i = 0; i < jobs->running; i++)
        if (jobs->workers[i].process == process) {
            collect(jobs, &jobs->workers[i], status);
            jobs->workers[i] = jobs->workers[--jobs->running];
            jobs->finished++;
        }
}

/* One line that is written over, so it must not wrap. */
static void show_progress(const pool *jobs) {
    struct winsize window = {0};
    ioctl(STDERR_FILENO, TIOCGWINSZ, &window);
    const char *name = jobs->inputs.items[jobs->workers[jobs->running - 1].index].name;
    char *line =
        polyinv_format(jobs->arena, "[%zu/%zu] %s", jobs->finished, jobs->inputs.count, name);
    for (char *at = line; *at; at++)
        *at = (unsigned char)*at < ' ' ? '?' : *at;
    fprintf(stderr, "\r%.*s\033[K", (window.ws_col ? window.ws_col : 80) - 1, line);
}

job_result *run_jobs(polyinv_arena *arena, const request *wanted, input_list inputs) {
    pool jobs = {.arena = arena,
                 .wanted = wanted,
                 .inputs = inputs,
                 .results = POLYINV_NEW(arena, job_result, inputs.count),
                 .workers = POLYINV_NEW(arena, worker, wanted->job_count)};
    bool progress = inputs.count > 1 && is_terminal(STDERR_FILENO);
    signal(SIGCHLD, SIG_DFL); /* if the caller ignored it, there would be no status to wait for */
    for (size_t next = 0; jobs.finished < inputs.count;) {
        if (next < inputs.count && jobs.running < wanted->job_count) {
            start_worker(&jobs, next++);
            continue;
        }
        if (progress)
            show_progress(&jobs);
        await_worker(&jobs);
    }
    if (progress)
        fputs("\r\033[K", stderr);
    return jobs.results;
}
