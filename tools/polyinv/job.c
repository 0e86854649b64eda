#include "job.h"

#include <ctype.h>
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "export.h"
#include "files.h"
#include "front_ends.h"
#include "strong.h"

typedef void front_end(job *work);

static const struct {
    const char *suffixes;
    front_end *analyse;
} front_ends[] = {
    {C_SUFFIXES, analyse_c},      {CXX_SUFFIXES, analyse_cxx}, {".rs", analyse_rust},
    {".ll .bc", analyse_ir_file}, {".poly", analyse_poly},
};

void job_fail(job *work, const char *format, ...) {
    char *message = NULL;
    va_list arguments;
    va_start(arguments, format);
    if (vasprintf(&message, format, arguments) < 0)
        abort();
    va_end(arguments);
    polyinv_report_add_error(work->report, (polyinv_position){0}, message);
    free(message);
}

void job_add_proof(job *work, const polyinv_proof *proof, const polyinv_synthesis *synthesis,
                   const bool *shown) {
    const polyinv_cfg *cfg = polyinv_proof_cfg(proof);
    POLYINV_PUSH(work->arena, work->proofs, work->proof_count, proof);
    polyinv_report_add_work(work->report, cfg, synthesis);
    const polyinv_states *states = NULL;
    for (size_t i = 0; i < cfg->location_count; i++) {
        if (shown && !shown[i])
            continue;
        polyinv_report_add_location(work->report, proof, i);
        if (!work->wanted->html || cfg->locations[i].kind != POLYINV_LOOP)
            continue;
        states = states ? states : polyinv_sample(work->arena, cfg);
        polyinv_report_add_plot(work->report, proof, i, &states[i]);
    }
    if (synthesis->complete_to)
        note_completeness(work, cfg, synthesis->complete_to, shown);
    if (work->wanted->print_cfg)
        add_words(work->arena, &work->output, polyinv_cfg_text(work->arena, cfg), NULL);
}

static bool open_input(job *work) {
    const input *file = work->file;
    struct stat about;
    if (file->directory && chdir(file->directory) != 0)
        job_fail(work, "cannot enter '%s': %s", file->directory, strerror(errno));
    else if (stat(file->path, &about) != 0 || access(file->path, R_OK) != 0)
        job_fail(work, "cannot read the file: %s", strerror(errno));
    else if (S_ISDIR(about.st_mode))
        job_fail(work, "this is a folder; -p takes the build folder of a project");
    else
        return true;
    return false;
}

/* Case does not matter, except that .C is C++. */
static front_end *front_end_for(const char *path) {
    const char *typed = strrchr(path, '.');
    char suffix[8] = "";
    for (size_t i = 0; typed && typed[i] && i + 1 < sizeof suffix; i++)
        suffix[i] = strcmp(typed, ".C") == 0 ? typed[i] : (char)tolower((unsigned char)typed[i]);
    for (size_t i = 0; i < COUNT_OF(front_ends); i++)
        if (matches_any(suffix, front_ends[i].suffixes))
            return front_ends[i].analyse;
    return NULL;
}

bool is_program_name(const char *path) {
    return front_end_for(path) != NULL;
}

static void run_front_end(job *work) {
    front_end *analyse = front_end_for(work->file->suffix ? work->file->suffix : work->file->path);
    if (analyse)
        analyse(work);
    else
        job_fail(work, "unknown kind of file; polyinv takes .c, .cpp, .rs, .ll, .bc and .poly");
}

static const char *shown_name(const char *file, void *context) {
    const job *work = context;
    if (!file || !work->file->directory)
        return file ? file : work->file->name;
    return path_from(work->wanted->start_folder,
                     full_path(work->arena, work->file->directory, file));
}

job_result run_job(polyinv_arena *arena, const request *wanted, const input *file) {
    job work = {.arena = arena,
                .wanted = wanted,
                .file = file,
                .options = wanted->options,
                .report = polyinv_report_new()};
    if (open_input(&work))
        run_front_end(&work);
    if (wanted->export)
        export_problem(&work);
    polyinv_report_rename_files(work.report, shown_name, &work);
    job_result result = {polyinv_report_save(arena, work.report), "",
                         concatenate(arena, work.output)};
    if (wanted->certificate)
        result.certificate = polyinv_certificate_text(arena, work.proofs, work.proof_count);
    polyinv_report_free(work.report);
    return result;
}

job_result failed_job(polyinv_arena *arena, const input *file, const char *message) {
    polyinv_report *report = polyinv_report_new();
    polyinv_report_add_error(report, (polyinv_position){.file = file->name}, message);
    job_result result = {polyinv_report_save(arena, report), "", ""};
    polyinv_report_free(report);
    return result;
}
