/* Reports: verdicts, facts and bounds, as text, JSON, SARIF or HTML. docs/reports.md describes
 * the formats. A fact or a verdict of "proved" enters a report only from a polyinv_proof. */
#ifndef POLYINV_REPORT_H
#define POLYINV_REPORT_H

#include "polyinv/check.h"
#include "polyinv/synthesize.h"

#ifdef __cplusplus
extern "C" {
#endif

/* A report keeps copies of what it is given, so it may outlive proofs and their arenas. */
typedef struct polyinv_report polyinv_report;

/* Returns an empty report, which the caller frees. */
polyinv_report *polyinv_report_new(void);

/* Accepts NULL. */
void polyinv_report_free(polyinv_report *report);

typedef struct {
    const char *name, *value;
} polyinv_binding;

/* A run that reaches a goal. Only one that was replayed may be put in a report. */
typedef struct {
    const char *function; /* where the run starts */
    size_t input_count;
    polyinv_binding *inputs; /* that function's parameters */
    size_t choice_count;
    polyinv_binding *choices; /* each unknown function that is called, in order, and its result */
} polyinv_witness;

/* A goal is proved if `proof` covers the goal with number `index`, else refuted if there is a
 * `witness`, else unknown. Both may be NULL. */
typedef struct {
    polyinv_goal about;
    const polyinv_proof *proof;
    size_t index;
    polyinv_goal_note note;
    const polyinv_witness *witness;
} polyinv_verdict;

void polyinv_report_add_goal(polyinv_report *report, const polyinv_verdict *verdict);

/* Adds the notable facts of a location, or the bounds of a POLYINV_BOUND location. */
void polyinv_report_add_location(polyinv_report *report, const polyinv_proof *proof,
                                 size_t location);

/* Adds a picture for the HTML page: the location's invariant over two of its variables, and its
 * states from polyinv_sample. Adds nothing if no pair of variables shows anything. */
void polyinv_report_add_plot(polyinv_report *report, const polyinv_proof *proof, size_t location,
                             const polyinv_states *states);

/* Counts a graph, and the work that was spent on it, towards the report's statistics. */
void polyinv_report_add_work(polyinv_report *report, const polyinv_cfg *cfg,
                             const polyinv_synthesis *synthesis);

/* Adds a remark on what was found. The details become further fields of its entry. */
void polyinv_report_add_note(polyinv_report *report, polyinv_position position,
                             const char *function, const char *message,
                             const polyinv_binding *details, size_t detail_count);

/* Adds a fault in the input. The message may have several lines. */
void polyinv_report_add_error(polyinv_report *report, polyinv_position position,
                              const char *message);

/* Replaces each file name by what `rename` returns for it. An unknown file is passed as NULL. */
void polyinv_report_rename_files(polyinv_report *report,
                                 const char *(*rename)(const char *file, void *context),
                                 void *context);

/* Returns the report in a form that takes it to another process of the same release. */
const char *polyinv_report_save(polyinv_arena *arena, const polyinv_report *report);

/* Adds what a saved report holds, but for entries that are here already. Returns false, and adds
 * nothing, if the text is not a whole saved report. The text is trusted as the report was. */
bool polyinv_report_merge(polyinv_report *report, const char *saved);

typedef struct {
    size_t proved, unknown, refuted, errors;
} polyinv_tally;

polyinv_tally polyinv_report_tally(const polyinv_report *report);

/* How a report is shown. All zero gives plain lines with no source. */
typedef struct {
    /* Returns a file's text, or NULL. */
    const char *(*read_source)(polyinv_arena *arena, const char *file);
    bool colour; /* with a terminal's escape sequences */
    bool quiet;  /* only the goals that are not proved */
} polyinv_report_style;

/* Compiler-style lines in the order of the source, without the errors. */
const char *polyinv_report_text(polyinv_arena *arena, const polyinv_report *report,
                                const polyinv_report_style *style);

/* Compiler-style lines for the errors. */
const char *polyinv_report_errors(polyinv_arena *arena, const polyinv_report *report,
                                  const polyinv_report_style *style);

/* One line such as "3 goals: 2 proved, 1 unknown", with no line end. */
const char *polyinv_report_summary(polyinv_arena *arena, const polyinv_report *report);

const char *polyinv_report_json(polyinv_arena *arena, const polyinv_report *report);

/* A SARIF 2.1.0 log. */
const char *polyinv_report_sarif(polyinv_arena *arena, const polyinv_report *report,
                                 const polyinv_report_style *style);

/* One page that needs no other file. */
const char *polyinv_report_html(polyinv_arena *arena, const polyinv_report *report,
                                const polyinv_report_style *style);

#ifdef __cplusplus
}
#endif
#endif
