/* A report as compiler-style lines. */
#include <string.h>

#include "report/report.h"

#define BOLD "\033[1m"
#define RED "\033[1;31m"
#define GREEN "\033[1;32m"
#define MAGENTA "\033[1;35m"
#define CYAN "\033[1;36m"
#define PLAIN "\033[0m"

enum { LONGEST_SOURCE_LINE = 400 };

typedef struct {
    text_buffer text;
    const polyinv_report_style *style;
    source_cache sources;
} printer;

static void print(printer *out, const char *colour, const char *piece) {
    bool coloured = colour && out->style->colour;
    text_append(&out->text, coloured ? colour : "");
    text_append_printable(&out->text, piece);
    text_append(&out->text, coloured ? PLAIN : "");
}

static const char *colour_of(const report_finding *finding) {
    if (finding->section == FACTS || finding->section == BOUNDS)
        return CYAN;
    if (strcmp(finding->label, "proved") == 0)
        return GREEN;
    return strcmp(finding->label, "unknown") == 0 ? MAGENTA : RED;
}

/* The line, and a caret that keeps the line's tabs so that it stands under the column. */
static void print_source_line(printer *out, const report_finding *finding) {
    polyinv_arena *arena = out->text.arena;
    const char *line = source_line(&out->sources, finding->file, finding->line);
    if (!line || strlen(line) > LONGEST_SOURCE_LINE)
        return;
    print(out, NULL, polyinv_format(arena, "%5u | %s", finding->line, line));
    text_append(&out->text, "\n");
    if (!finding->column)
        return;
    text_append(&out->text, polyinv_format(arena, "%*s | ", finding->line > 99999 ? 6 : 5, ""));
    for (size_t i = 0; i + 1 < finding->column && line[i];) {
        size_t size = report_character_size(line + i);
        text_append(&out->text, line[i] == '\t' ? "\t" : " ");
        i += size ? size : 1;
    }
    print(out, colour_of(finding), "^");
    text_append(&out->text, "\n");
}

static void print_finding(printer *out, const report_finding *finding) {
    polyinv_arena *arena = out->text.arena;
    print(out, BOLD, polyinv_format(arena, "%s: ", report_place(arena, finding)));
    print(out, colour_of(finding), polyinv_format(arena, "%s: ", finding->label));
    for (char *rest = polyinv_format(arena, "%s", finding->message); rest;) {
        print(out, NULL, strsep(&rest, "\n"));
        text_append(&out->text, "\n");
    }
    if (finding->section != FACTS && finding->section != NOTES)
        print_source_line(out, finding);
}

static const char *print_findings(polyinv_arena *arena, report_findings findings,
                                  const polyinv_report_style *style) {
    printer out = {
        .text = {.arena = arena}, .style = style, .sources = {.arena = arena, .style = style}};
    for (size_t i = 0; i < findings.count; i++)
        print_finding(&out, &findings.items[i]);
    return text_finish(&out.text);
}

const char *polyinv_report_text(polyinv_arena *arena, const polyinv_report *report,
                                const polyinv_report_style *style) {
    return print_findings(arena, report_shown_findings(arena, report, style), style);
}

const char *polyinv_report_errors(polyinv_arena *arena, const polyinv_report *report,
                                  const polyinv_report_style *style) {
    return print_findings(arena, report_list_findings(arena, report, ERRORS, ERRORS), style);
}
