/* A report as a whole: its entries, and their JSON. */
#include "report/report.h"

#include <stdlib.h>
#include <string.h>

enum { FORMAT = 1 };

static const char *const section_names[SECTION_COUNT] = {
    [FACTS] = "facts", [BOUNDS] = "bounds", [NOTES] = "notes",
    [GOALS] = "goals", [ERRORS] = "errors", [PLOTS] = "plots"};

polyinv_report *polyinv_report_new(void) {
    polyinv_report *report = calloc(1, sizeof *report);
    if (!report)
        abort(); /* as arenas do */
    for (int section = 0; section < SECTION_COUNT; section++)
        report->sections[section] = json_array();
    report->statistics = json_pack("{si si si si si}", "locations", 0, "edges", 0, "work", 0,
                                   "unknowns", 0, "equations", 0);
    report->merged = json_object();
    return report;
}

void polyinv_report_free(polyinv_report *report) {
    if (!report)
        return;
    for (int section = 0; section < SECTION_COUNT; section++)
        json_decref(report->sections[section]);
    json_decref(report->statistics);
    json_decref(report->merged);
    free(report);
}

json_t *report_string(const char *text) {
    json_t *string = json_string(text);
    if (string)
        return string;
    polyinv_arena *arena = polyinv_arena_new();
    text_buffer mended = {.arena = arena};
    while (*text) {
        int size = (int)report_character_size(text);
        text_append(&mended, size ? polyinv_format(arena, "%.*s", size, text) : "\xEF\xBF\xBD");
        text += size ? size : 1;
    }
    string = json_string(text_finish(&mended));
    polyinv_arena_free(arena);
    return string;
}

void entry_set_text(json_t *entry, const char *field, const char *text) {
    if (text)
        json_object_set_new(entry, field, report_string(text));
}

const char *entry_text(const json_t *entry, const char *field) {
    return json_string_value(json_object_get(entry, field));
}

json_int_t entry_number(const json_t *entry, const char *field) {
    return json_integer_value(json_object_get(entry, field));
}

json_t *report_add_entry(polyinv_report *report, report_section section, polyinv_position position,
                         const char *function) {
    json_t *entry = json_pack("{sn sI sI}", "file", "line", (json_int_t)position.line, "column",
                              (json_int_t)position.column);
    entry_set_text(entry, "file", position.file);
    entry_set_text(entry, "function", function);
    json_array_append_new(report->sections[section], entry);
    return entry;
}

/* Sizes and work add up. Of the systems that solvers were given, the largest is kept. */
static void add_statistics(polyinv_report *report, const json_t *more) {
    static const char *const sums[] = {"locations", "edges", "work"};
    static const char *const system[] = {"unknowns", "equations"};
    json_t *total = report->statistics;
    for (size_t i = 0; i < sizeof sums / sizeof *sums; i++)
        json_integer_set(json_object_get(total, sums[i]),
                         entry_number(total, sums[i]) + entry_number(more, sums[i]));
    if (entry_number(more, "unknowns") > entry_number(total, "unknowns"))
        for (size_t i = 0; i < sizeof system / sizeof *system; i++)
            json_integer_set(json_object_get(total, system[i]), entry_number(more, system[i]));
}

void polyinv_report_add_work(polyinv_report *report, const polyinv_cfg *cfg,
                             const polyinv_synthesis *synthesis) {
    json_t *more =
        json_pack("{sI sI sI sI sI}", "locations", (json_int_t)cfg->location_count, "edges",
                  (json_int_t)cfg->edge_count, "work", (json_int_t)synthesis->work, "unknowns",
                  (json_int_t)synthesis->unknowns, "equations", (json_int_t)synthesis->equations);
    add_statistics(report, more);
    json_decref(more);
}

void polyinv_report_rename_files(polyinv_report *report,
                                 const char *(*rename)(const char *file, void *context),
                                 void *context) {
    for (int section = 0; section < SECTION_COUNT; section++)
        for (size_t i = 0; i < json_array_size(report->sections[section]); i++) {
            json_t *entry = json_array_get(report->sections[section], i);
            entry_set_text(entry, "file", rename(entry_text(entry, "file"), context));
        }
}

polyinv_tally polyinv_report_tally(const polyinv_report *report) {
    polyinv_tally tally = {.errors = json_array_size(report->sections[ERRORS])};
    for (size_t i = 0; i < json_array_size(report->sections[GOALS]); i++) {
        const char *verdict = entry_text(json_array_get(report->sections[GOALS], i), "verdict");
        if (strcmp(verdict, "proved") == 0)
            tally.proved++;
        else if (strcmp(verdict, "refuted") == 0)
            tally.refuted++;
        else
            tally.unknown++;
    }
    return tally;
}

const char *report_dump(polyinv_arena *arena, const json_t *document) {
    char *dumped = json_dumps(document, JSON_INDENT(2));
    const char *text = polyinv_format(arena, "%s\n", dumped);
    free(dumped);
    return text;
}

static const char *dump_sections(polyinv_arena *arena, const polyinv_report *report,
                                 bool with_plots) {
    static const report_section order[] = {GOALS, FACTS, BOUNDS, NOTES, ERRORS, PLOTS};
    json_t *document = json_pack("{si}", "format", FORMAT);
    for (size_t i = 0; i < SECTION_COUNT; i++)
        if (with_plots || order[i] != PLOTS)
            json_object_set(document, section_names[order[i]], report->sections[order[i]]);
    json_object_set(document, "statistics", report->statistics);
    const char *text = report_dump(arena, document);
    json_decref(document);
    return text;
}

const char *polyinv_report_json(polyinv_arena *arena, const polyinv_report *report) {
    return dump_sections(arena, report, false);
}

const char *polyinv_report_save(polyinv_arena *arena, const polyinv_report *report) {
    return dump_sections(arena, report, true);
}

/* A header's functions come again with each file that includes it. Equal entries of one file, such
 * as the checks of one macro, all stay. */
static void merge_section(polyinv_report *report, report_section section, const json_t *entries) {
    json_t *added = json_object();
    for (size_t i = 0; i < json_array_size(entries); i++) {
        json_t *entry = json_array_get(entries, i);
        char *key = json_dumps(entry, JSON_COMPACT);
        if (!json_object_get(report->merged, key))
            json_array_append(report->sections[section], entry);
        json_object_set_new(added, key, json_true());
        free(key);
    }
    json_object_update_new(report->merged, added);
}

bool polyinv_report_merge(polyinv_report *report, const char *saved) {
    json_t *document = json_loads(saved, 0, NULL);
    bool whole = entry_number(document, "format") == FORMAT;
    for (int section = 0; section < SECTION_COUNT; section++)
        whole = whole && json_is_array(json_object_get(document, section_names[section]));
    if (whole) {
        for (int section = 0; section < SECTION_COUNT; section++)
            merge_section(report, section, json_object_get(document, section_names[section]));
        add_statistics(report, json_object_get(document, "statistics"));
    }
    json_decref(document);
    return whole;
}
