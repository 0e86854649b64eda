/* Inside a report. Its entries are the very objects of the JSON format, and every other format is
 * written from those, so that all of them say the same. */
#ifndef POLYINV_REPORT_REPORT_H
#define POLYINV_REPORT_REPORT_H

#include <jansson.h>

#include "algebra/text.h"
#include "polyinv/report.h"

typedef enum { FACTS, BOUNDS, NOTES, GOALS, ERRORS, PLOTS, SECTION_COUNT } report_section;

struct polyinv_report {
    json_t *sections[SECTION_COUNT];
    json_t *statistics;
    json_t *merged; /* the text of each merged entry, as a set */
};

/* Appends an entry that has only its place, and returns it. */
json_t *report_add_entry(polyinv_report *report, report_section section, polyinv_position position,
                         const char *function);

/* Returns a JSON string in which U+FFFD stands for each byte that is not UTF-8. */
json_t *report_string(const char *text);

/* Sets a field, unless `text` is NULL. */
void entry_set_text(json_t *entry, const char *field, const char *text);

/* A field's text, or NULL if it has none. */
const char *entry_text(const json_t *entry, const char *field);

/* A field's number, or 0 if it has none. */
json_int_t entry_number(const json_t *entry, const char *field);

/* Returns indented JSON that ends with a line end. */
const char *report_dump(polyinv_arena *arena, const json_t *document);

/* Sets "lower" and "upper" from the facts of a POLYINV_BOUND location. */
void entry_set_bounds(json_t *entry, polyinv_arena *arena, const polyinv_location *location,
                      const polyinv_invariant *invariant);

/* An entry in words. */
typedef struct {
    const json_t *entry;
    report_section section;
    const char *file;
    unsigned line, column;
    const char *label;   /* the verdict, "error", or the kind of fact */
    const char *message; /* what follows the label */
    size_t order;        /* among findings at one place */
} report_finding;

typedef struct {
    size_t count;
    report_finding *items;
} report_findings;

/* The entries of the sections from `first` to `last`, sorted by place. */
report_findings report_list_findings(polyinv_arena *arena, const polyinv_report *report,
                                     report_section first, report_section last);

/* The facts, bounds and goals, or only what needs attention if the style is quiet. */
report_findings report_shown_findings(polyinv_arena *arena, const polyinv_report *report,
                                      const polyinv_report_style *style);

/* Whether this is an error, or a goal that is not proved. */
bool needs_attention(const report_finding *finding);

/* As in "a.c:9:5", with as much of that as is known. */
const char *report_place(polyinv_arena *arena, const report_finding *finding);

/* The lines of the file that was last asked for. Start from {.arena = arena, .style = style}. */
typedef struct {
    polyinv_arena *arena;
    const polyinv_report_style *style;
    const char *file;
    size_t count;
    char **lines;
} source_cache;

/* A line without its line end, counting from 1; NULL if there is none or it cannot be read. */
const char *source_line(source_cache *cache, const char *file, unsigned line);

/* The bytes of the UTF-8 character at `text`, or 0 if they are not a valid one. */
size_t report_character_size(const char *text);

/* Appends text with '?' for each control character but the tab, and each byte that is not UTF-8. */
void text_append_printable(text_buffer *text, const char *piece);

/* The same for HTML, with line ends kept. */
void text_append_markup(text_buffer *text, const char *piece);

#endif
