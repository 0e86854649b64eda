/* A report as a SARIF 2.1.0 log. */
#include <ctype.h>
#include <string.h>

#include "report/report.h"

typedef enum { PROVED, UNKNOWN, REFUTED, FACT, BOUND, RULE_COUNT } rule;

static const struct {
    const char *id, *kind, *level, *description;
} rules[RULE_COUNT] = {
    [PROVED] = {"proved", "pass", "none", "No run fails this check."},
    [UNKNOWN] = {"unknown", "fail", "warning", "This check was neither proved nor refuted."},
    [REFUTED] = {"refuted", "fail", "error", "A replayed run fails this check."},
    [FACT] = {"fact", "informational", "none", "This holds in every run that gets here."},
    [BOUND] = {"bound", "informational", "none", "The expression stays within these bounds."},
};

static rule rule_of(const report_finding *finding) {
    if (finding->section != GOALS)
        return finding->section == FACTS ? FACT : BOUND;
    if (strcmp(finding->label, "proved") == 0)
        return PROVED;
    return strcmp(finding->label, "refuted") == 0 ? REFUTED : UNKNOWN;
}

static const char *uri_of(polyinv_arena *arena, const char *path) {
    text_buffer uri = {.arena = arena};
    text_append(&uri, *path == '/' ? "file://" : "");
    for (const unsigned char *at = (const unsigned char *)path; *at; at++) {
        bool plain = *at < 0x80 && (isalnum(*at) || strchr("/-._~", *at));
        text_append(&uri, polyinv_format(arena, plain ? "%c" : "%%%02X", *at));
    }
    return text_finish(&uri);
}

/* Compilers count columns in bytes, and SARIF in characters. */
static json_int_t character_column(source_cache *sources, const report_finding *finding) {
    const char *line = source_line(sources, finding->file, finding->line);
    json_int_t column = finding->column;
    for (size_t i = 0; line && i + 1 < finding->column && line[i]; i++)
        column -= (line[i] & 0xC0) == 0x80;
    return column;
}

static json_t *locations_of(source_cache *sources, const report_finding *finding) {
    json_t *region =
        finding->line ? json_pack("{sI}", "startLine", (json_int_t)finding->line) : NULL;
    if (region && finding->column)
        json_object_set_new(region, "startColumn",
                            json_integer(character_column(sources, finding)));
    const char *function = entry_text(finding->entry, "function");
    json_t *logical =
        function ? json_pack("[{ss ss}]", "name", function, "kind", "function") : NULL;
    return json_pack("[{s{s{ss} so*} so*}]", "physicalLocation", "artifactLocation", "uri",
                     uri_of(sources->arena, finding->file), "region", region, "logicalLocations",
                     logical);
}

/* A message may hold placeholders and links, so braces and brackets are escaped. */
static json_t *message_of(polyinv_arena *arena, const report_finding *finding) {
    text_buffer text = {.arena = arena};
    const char *plain = polyinv_format(arena, "%s: %s", finding->label, finding->message);
    for (; *plain; plain++) {
        char character[] = {*plain, '\0'};
        text_append(&text, strchr("{}", *plain) ? character : strchr("[]", *plain) ? "\\" : "");
        text_append(&text, character);
    }
    return json_pack("{ss}", "text", text_finish(&text));
}

static json_t *results_of(source_cache *sources, const polyinv_report *report) {
    report_findings findings = report_shown_findings(sources->arena, report, sources->style);
    json_t *results = json_array();
    for (size_t i = 0; i < findings.count; i++) {
        const report_finding *finding = &findings.items[i];
        rule which = rule_of(finding);
        json_t *result = json_pack(
            "{ss si ss ss so so}", "ruleId", rules[which].id, "ruleIndex", (int)which, "kind",
            rules[which].kind, "level", rules[which].level, "message",
            message_of(sources->arena, finding), "locations", locations_of(sources, finding));
        if (which == REFUTED)
            json_object_set_new(
                result, "properties",
                json_pack("{sO}", "witness", json_object_get(finding->entry, "witness")));
        json_array_append_new(results, result);
    }
    return results;
}

static json_t *invocation_of(source_cache *sources, const polyinv_report *report) {
    report_findings errors = report_list_findings(sources->arena, report, ERRORS, ERRORS);
    json_t *notifications = json_array();
    for (size_t i = 0; i < errors.count; i++)
        json_array_append_new(notifications,
                              json_pack("{ss so so}", "level", "error", "message",
                                        message_of(sources->arena, &errors.items[i]), "locations",
                                        locations_of(sources, &errors.items[i])));
    return json_pack("{sb so}", "executionSuccessful", errors.count == 0,
                     "toolExecutionNotifications", notifications);
}

static json_t *driver(void) {
    json_t *list = json_array();
    for (size_t i = 0; i < RULE_COUNT; i++)
        json_array_append_new(list, json_pack("{ss s{ss} s{ss}}", "id", rules[i].id,
                                              "shortDescription", "text", rules[i].description,
                                              "defaultConfiguration", "level", rules[i].level));
    return json_pack("{ss ss so}", "name", "polyinv", "version", POLYINV_VERSION, "rules", list);
}

const char *polyinv_report_sarif(polyinv_arena *arena, const polyinv_report *report,
                                 const polyinv_report_style *style) {
    source_cache sources = {.arena = arena, .style = style};
    json_t *run = json_pack("{s{so} s[o] ss so}", "tool", "driver", driver(), "invocations",
                            invocation_of(&sources, report), "columnKind", "unicodeCodePoints",
                            "results", results_of(&sources, report));
    json_t *log = json_pack("{ss ss s[o]}", "$schema",
                            "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/"
                            "sarif-schema-2.1.0.json",
                            "version", "2.1.0", "runs", run);
    const char *text = report_dump(arena, log);
    json_decref(log);
    return text;
}
