/* The words for each entry of a report, which text, SARIF and HTML share. */
#include <stdlib.h>
#include <string.h>

#include "report/report.h"

enum { MOST_CHOICES_SHOWN = 12 };

static void append_field(text_buffer *text, const char *before, const json_t *entry,
                         const char *field, const char *after) {
    const char *value = entry_text(entry, field);
    if (value)
        text_append(text, polyinv_format(text->arena, "%s%s%s", before, value, after));
}

/* " (about 10.032)" after a fraction, which is hard to read. */
static void append_decimal(text_buffer *text, const char *number) {
    mpq_t value;
    mpq_init(value);
    if (strchr(number, '/') && mpq_set_str(value, number, 10) == 0)
        text_append(text, polyinv_format(text->arena, " (about %.6g)", mpq_get_d(value)));
    mpq_clear(value);
}

static void append_bounds(text_buffer *text, const json_t *entry) {
    const char *lower = entry_text(entry, "lower"), *upper = entry_text(entry, "upper");
    if (!lower && !upper) {
        append_field(text, "none found for ", entry, "expression", "");
        return;
    }
    append_field(text, "", entry, "lower", " <= ");
    append_field(text, "", entry, "expression", "");
    append_field(text, " <= ", entry, "upper", "");
    append_decimal(text, upper ? upper : lower);
}

static void append_witness(text_buffer *text, const json_t *witness) {
    const json_t *inputs = json_object_get(witness, "inputs");
    const json_t *choices = json_object_get(witness, "choices");
    append_field(text, ": fails in ", witness, "function", "(");
    for (size_t i = 0; i < json_array_size(inputs); i++) {
        append_field(text, i ? ", " : "", json_array_get(inputs, i), "name", " = ");
        append_field(text, "", json_array_get(inputs, i), "value", "");
    }
    text_append(text, ")");
    size_t count = json_array_size(choices);
    for (size_t i = 0; i < count && i < MOST_CHOICES_SHOWN; i++) {
        append_field(text, i ? ", " : " when ", json_array_get(choices, i), "name", "() = ");
        append_field(text, "", json_array_get(choices, i), "value", "");
    }
    if (count > MOST_CHOICES_SHOWN)
        text_append(text, polyinv_format(text->arena, ", and %zu more (--json lists them)",
                                         count - MOST_CHOICES_SHOWN));
}

static const char *message_of(polyinv_arena *arena, report_section section, const json_t *entry) {
    text_buffer text = {.arena = arena};
    if (section == BOUNDS)
        append_bounds(&text, entry);
    append_field(&text, "", entry, "message", "");
    append_field(&text, "", entry, "text", "");
    append_field(&text, " (about ", entry, "about", ")");
    append_field(&text, " (mod ", entry, "modulus", ")");
    append_field(&text, "", entry, "description", "");
    append_field(&text, ": ", entry, "reason", "");
    if (json_object_get(entry, "witness"))
        append_witness(&text, json_object_get(entry, "witness"));
    const json_t *labels = json_object_get(entry, "idealisations");
    for (size_t i = 0; i < json_array_size(labels); i++)
        text_append(&text,
                    polyinv_format(arena, " [%s]", json_string_value(json_array_get(labels, i))));
    return text_finish(&text);
}

static const char *label_of(polyinv_arena *arena, report_section section, const json_t *entry) {
    static const char *const labels[] = {
        [BOUNDS] = "bound", [NOTES] = "note", [ERRORS] = "error", [PLOTS] = "plot"};
    if (section == GOALS)
        return entry_text(entry, "verdict");
    if (section != FACTS)
        return labels[section];
    const char *kind = entry_text(entry, "kind");
    if (strcmp(kind, "loop") == 0)
        return "loop invariant";
    if (strcmp(kind, "label") == 0)
        return "invariant";
    return polyinv_format(arena, "%s-condition", kind);
}

static int compare_numbers(size_t a, size_t b) {
    return (a > b) - (a < b);
}

static int compare_places(const void *left, const void *right) {
    const report_finding *a = left, *b = right;
    int order = strcmp(a->file, b->file);
    order = order ? order : compare_numbers(a->line, b->line);
    order = order ? order : compare_numbers(a->column, b->column);
    return order ? order : compare_numbers(a->order, b->order);
}

report_findings report_list_findings(polyinv_arena *arena, const polyinv_report *report,
                                     report_section first, report_section last) {
    report_findings findings = {0};
    for (report_section section = first; section <= last; section++)
        for (size_t i = 0; i < json_array_size(report->sections[section]); i++) {
            const json_t *entry = json_array_get(report->sections[section], i);
            const char *file = entry_text(entry, "file");
            report_finding finding = {.entry = entry,
                                      .section = section,
                                      .file = file ? file : "<unknown>",
                                      .line = (unsigned)entry_number(entry, "line"),
                                      .column = (unsigned)entry_number(entry, "column"),
                                      .label = label_of(arena, section, entry),
                                      .message = message_of(arena, section, entry),
                                      .order = findings.count};
            POLYINV_PUSH(arena, findings.items, findings.count, finding);
        }
    if (findings.count)
        qsort(findings.items, findings.count, sizeof *findings.items, compare_places);
    return findings;
}

bool needs_attention(const report_finding *finding) {
    return finding->section == ERRORS ||
           (finding->section == GOALS && strcmp(finding->label, "proved") != 0);
}

report_findings report_shown_findings(polyinv_arena *arena, const polyinv_report *report,
                                      const polyinv_report_style *style) {
    report_findings all = report_list_findings(arena, report, FACTS, GOALS), shown = {0, all.items};
    for (size_t i = 0; i < all.count; i++)
        if (!style->quiet || needs_attention(&all.items[i]))
            shown.items[shown.count++] = all.items[i];
    return shown;
}

const char *report_place(polyinv_arena *arena, const report_finding *finding) {
    const char *function = entry_text(finding->entry, "function");
    if (!finding->line)
        return function ? polyinv_format(arena, "%s: in %s", finding->file, function)
                        : finding->file;
    if (!finding->column)
        return polyinv_format(arena, "%s:%u", finding->file, finding->line);
    return polyinv_format(arena, "%s:%u:%u", finding->file, finding->line, finding->column);
}

const char *polyinv_report_summary(polyinv_arena *arena, const polyinv_report *report) {
    polyinv_tally tally = polyinv_report_tally(report);
    size_t goals = tally.proved + tally.unknown + tally.refuted;
    text_buffer text = {.arena = arena};
    text_append(&text, goals ? polyinv_format(arena, "%zu goal%s: %zu proved", goals,
                                              goals == 1 ? "" : "s", tally.proved)
                             : "no goals");
    if (tally.unknown)
        text_append(&text, polyinv_format(arena, ", %zu unknown", tally.unknown));
    if (tally.refuted)
        text_append(&text, polyinv_format(arena, ", %zu refuted", tally.refuted));
    if (tally.errors)
        text_append(&text, polyinv_format(arena, "; %zu error%s", tally.errors,
                                          tally.errors == 1 ? "" : "s"));
    return text_finish(&text);
}
