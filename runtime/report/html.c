/* A report as one page, which has no script and loads nothing. */
#include <string.h>

#include "report/report.h"

static const char head[] =
    "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" "
    "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<meta name=\"generator\" content=\"polyinv " POLYINV_VERSION "\">\n"
    "<title>polyinv report</title>\n<style>\n"
    ":root { color-scheme: light dark; --paper: #fff; --ink: #1d2430; --faint: #66707f;\n"
    "  --rule: #d9dee6; --panel: #f4f6f9; --fact: #1a5fb4; --region: #d9e8fb; --proved: #18733b;\n"
    "  --unknown: #945a00; --refuted: #c01c28; --sample: #c2410c }\n"
    "@media (prefers-color-scheme: dark) { :root { --paper: #14181f; --ink: #e1e6ee;\n"
    "  --faint: #929cab; --rule: #333b48; --panel: #1d232d; --fact: #7db4f7; --region: #1f3552;\n"
    "  --proved: #63cf8b; --unknown: #eab54e; --refuted: #f98089; --sample: #fb9a55 } }\n"
    "body { margin: 2rem auto; padding: 0 1rem; max-width: 64rem; background: var(--paper);\n"
    "  color: var(--ink); font: 15px/1.5 system-ui, sans-serif }\n"
    "h1 { margin: 0; font-size: 1.5rem } h2 { margin-top: 2rem; font-size: 1rem }\n"
    "h2, li { overflow-wrap: anywhere } a { color: inherit } ul { padding-left: 1.2rem }\n"
    "section { border: 1px solid var(--rule); border-radius: 6px; padding: .6rem 0;\n"
    "  font: 13px/1.55 ui-monospace, 'DejaVu Sans Mono', monospace }\n"
    ".line, .note { white-space: pre-wrap; overflow-wrap: anywhere; tab-size: 4 }\n"
    ".line { padding: 0 1rem 0 4rem; min-height: 1.55em } .line:target { background: var(--region) "
    "}\n"
    ".line::before { content: attr(data-line); position: absolute; margin-left: -4rem;\n"
    "  width: 3rem; text-align: right; color: var(--faint) }\n"
    ".note { margin: 1px 1rem 1px 4rem; padding: .15rem .6rem; background: var(--panel);\n"
    "  border-left: 3px solid var(--tone) }\n"
    ".fact { --tone: var(--fact) } .proved { --tone: var(--proved) }\n"
    ".unknown { --tone: var(--unknown) } .refuted, .error { --tone: var(--refuted) }\n"
    "b { color: var(--tone) } small, figcaption { color: var(--faint); font-size: inherit }\n"
    "figure { margin: .6rem 1rem .8rem 4rem; max-width: 34rem }\n"
    "figcaption { font-family: system-ui, sans-serif }\n"
    "figure > svg { width: 100%; display: block } text { fill: var(--faint); font-size: 130px }\n"
    ".axis { fill: var(--ink); font-size: 150px } .region { fill: var(--region) }\n"
    ".outside { fill: var(--paper); fill-rule: evenodd }\n"
    ".edge { fill: none; stroke: var(--fact); stroke-width: 32 }\n"
    ".curve { fill: none; stroke: var(--fact); stroke-width: 16 }\n"
    ".frame { fill: none; stroke: var(--faint); stroke-width: 7 }\n"
    ".samples { stroke: var(--sample); stroke-width: 34; stroke-linecap: round; opacity: .75 }\n"
    "</style>\n</head>\n<body>\n<h1>polyinv report</h1>\n";

static void append_element(text_buffer *page, const char *open, const char *content,
                           const char *close) {
    text_append(page, open);
    text_append_markup(page, content);
    text_append(page, close);
}

static const char *tone_of(const report_finding *finding) {
    return finding->section == GOALS || finding->section == ERRORS ? finding->label : "fact";
}

static void append_finding(text_buffer *page, const report_finding *finding, bool with_place) {
    if (finding->section == PLOTS) {
        text_append(page, entry_text(finding->entry, "figure"));
        return;
    }
    text_append(page, polyinv_format(page->arena, "<div class=\"note %s\">", tone_of(finding)));
    if (with_place)
        append_element(page, "<small>", report_place(page->arena, finding), ": </small>");
    append_element(page, "<b>", finding->label, ":</b> ");
    text_append_markup(page, finding->message);
    const char *grounds = entry_text(finding->entry, "grounds");
    if (grounds)
        append_element(page, " <small>by ", grounds, "</small>");
    text_append(page, "</div>\n");
}

/* A finding with no line in the source stands before it, or after it if its line is too large. */
static void append_file(text_buffer *page, source_cache *sources, const report_finding *first,
                        const report_finding *end, size_t number) {
    append_element(page, "<h2>", first->file, "</h2>\n<section>\n");
    const report_finding *next = first;
    const char *text = "";
    for (unsigned line = 0; text; text = source_line(sources, first->file, ++line)) {
        if (line) {
            const char *open = "<div class=\"line\" id=\"f%zu-%u\" data-line=\"%u\">";
            append_element(page, polyinv_format(page->arena, open, number, line, line), text,
                           "</div>\n");
        }
        const report_finding *start = next;
        for (; next < end && next->line == line; next++)
            if (next->section != PLOTS)
                append_finding(page, next, !line);
        for (; start < next; start++)
            if (start->section == PLOTS)
                append_finding(page, start, !line);
    }
    for (; next < end; next++)
        append_finding(page, next, true);
    text_append(page, "</section>\n");
}

/* Links to what needs attention. */
static void append_index(text_buffer *page, const report_finding *first, const report_finding *end,
                         size_t number) {
    for (const report_finding *at = first; at < end; at++) {
        if (!needs_attention(at))
            continue;
        polyinv_arena *arena = page->arena;
        append_element(page,
                       polyinv_format(arena, "<li class=\"%s\"><a href=\"#f%zu-%u\">", tone_of(at),
                                      number, at->line),
                       report_place(arena, at), "</a> ");
        append_element(page, "<b>", at->label, ":</b> ");
        int length = (int)strcspn(at->message, "\n");
        append_element(page, "", polyinv_format(arena, "%.*s", length, at->message), "</li>\n");
    }
}

const char *polyinv_report_html(polyinv_arena *arena, const polyinv_report *report,
                                const polyinv_report_style *style) {
    report_findings findings = report_list_findings(arena, report, FACTS, PLOTS);
    source_cache sources = {.arena = arena, .style = style};
    text_buffer page = {.arena = arena}, files = {.arena = arena};
    text_append(&page, head);
    append_element(&page, "<p>", polyinv_report_summary(arena, report), "</p>\n<ul>\n");
    for (size_t start = 0, end = 0, number = 1; start < findings.count; start = end, number++) {
        while (end < findings.count &&
               strcmp(findings.items[end].file, findings.items[start].file) == 0)
            end++;
        append_index(&page, findings.items + start, findings.items + end, number);
        append_file(&files, &sources, findings.items + start, findings.items + end, number);
    }
    text_append(&page, "</ul>\n");
    text_append(&page, text_finish(&files));
    text_append(&page, "</body>\n</html>\n");
    return text_finish(&page);
}
