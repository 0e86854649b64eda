/* Reports say what was checked and no more, and show any bytes safely. */
#include <stdlib.h>
#include <string.h>

#include "support/graph.h"

#include "report/plot.h"

/* No edge leads to the location, so any facts pass the checker there. */
typedef struct {
    polyinv_cfg *cfg;
    polyinv_location *location;
    polyinv_certificate *certificate;
    const char *names;
} scene;

static scene scene_new(polyinv_sort sort, polyinv_location_kind kind, const char *names) {
    scene made = {.cfg = graph_new(sort), .names = names};
    graph_location(made.cfg, POLYINV_PRE, "");
    graph_location(made.cfg, kind, names);
    graph_goal(made.cfg);
    made.location = &made.cfg->locations[1];
    made.location->position = (polyinv_position){"a.c", 2, 1};
    made.certificate = POLYINV_NEW(test_arena, polyinv_certificate, 1);
    made.certificate->invariants = POLYINV_NEW(test_arena, polyinv_invariant, 2);
    made.certificate->claimed = POLYINV_NEW(test_arena, bool, 1);
    return made;
}

static void add_fact(const scene *in, const char *text, bool notable) {
    polyinv_invariant *invariant = &in->certificate->invariants[1];
    POLYINV_PUSH(test_arena, invariant->facts, invariant->count,
                 (polyinv_fact){.atom = parse_atom(in->names, text), .notable = notable});
}

static const polyinv_proof *proof_of(const scene *in) {
    const polyinv_proof *proof = polyinv_check(test_arena, in->cfg, in->certificate, NULL);
    assert_non_null(proof);
    return proof;
}

static const char *finish(polyinv_report *report, polyinv_report_style style) {
    const char *text = polyinv_report_text(test_arena, report, &style);
    polyinv_report_free(report);
    return text;
}

static const char *facts_text(const scene *in) {
    polyinv_report *report = polyinv_report_new();
    polyinv_report_add_location(report, proof_of(in), 1);
    return finish(report, (polyinv_report_style){0});
}

static const char *verdict_text(polyinv_verdict verdict) {
    polyinv_report *report = polyinv_report_new();
    verdict.about = (polyinv_goal){.position = {"a.c", 3, 0}, .description = "assertion"};
    polyinv_report_add_goal(report, &verdict);
    return finish(report, (polyinv_report_style){0});
}

TEST(only_notable_facts_are_shown_and_never_those_of_a_join) {
    scene loop = scene_new(POLYINV_INTEGER, POLYINV_LOOP, "i s");
    add_fact(&loop, "s == i^2", true);
    add_fact(&loop, "s >= 0", false);
    assert_string_equal(facts_text(&loop), "a.c:2:1: loop invariant: s == i^2\n");
    loop.cfg->idealisations = POLYINV_OVER_REALS | POLYINV_BOUNDED_RUNS;
    assert_string_equal(facts_text(&loop),
                        "a.c:2:1: loop invariant: s == i^2 [over the reals] [for bounded runs]\n");
    loop.location->kind = POLYINV_JOIN;
    assert_string_equal(facts_text(&loop), "");
}

TEST(a_wrapping_variable_gives_a_congruence_and_no_order) {
    scene loop = scene_new(POLYINV_INTEGER, POLYINV_LOOP, "i s t");
    for (size_t i = 1; i < 3; i++) {
        loop.location->variables[i].view = POLYINV_MODULAR;
        loop.location->variables[i].width = i == 1 ? 64 : 32;
    }
    add_fact(&loop, "t == s + i", true);
    add_fact(&loop, "s >= i", true);
    add_fact(&loop, "i >= 0", true);
    assert_string_equal(facts_text(&loop), "a.c:2:1: loop invariant: t == i + s (mod 2^32)\n"
                                           "a.c:2:1: loop invariant: i >= 0\n");
}

TEST(a_long_fraction_is_also_shown_rounded) {
    scene loop = scene_new(POLYINV_REAL, POLYINV_LOOP, "x");
    add_fact(&loop, "1024*x <= 9830", true);
    add_fact(&loop, "5*x > -48", true);
    assert_string_equal(facts_text(&loop),
                        "a.c:2:1: loop invariant: 512*x <= 4915 (about x <= 9.59961)\n"
                        "a.c:2:1: loop invariant: 5*x > -48\n");
}

TEST(bounds_are_the_tightest_that_the_facts_state) {
    scene real = scene_new(POLYINV_REAL, POLYINV_BOUND, "x n");
    assert_string_equal(facts_text(&real), "a.c:2:1: bound: none found for x\n");
    add_fact(&real, "x <= 11", true);
    add_fact(&real, "125*x < 1254", false);
    add_fact(&real, "n*x <= 1", true);
    add_fact(&real, "x != 0", true);
    assert_string_equal(facts_text(&real), "a.c:2:1: bound: x <= 1254/125 (about 10.032)\n");

    scene whole = scene_new(POLYINV_INTEGER, POLYINV_BOUND, "s n");
    add_fact(&whole, "s <= 2147483647", false);
    add_fact(&whole, "2*s <= n^2 + n", true);
    add_fact(&whole, "s > -1", true);
    assert_string_equal(facts_text(&whole), "a.c:2:1: bound: 0 <= s <= (n^2 + n)/2\n");
    whole.location->variables[0].view = POLYINV_MODULAR;
    assert_string_equal(facts_text(&whole), "a.c:2:1: bound: none found for s\n");
}

TEST(proved_needs_a_proof_that_covers_the_goal) {
    scene open = scene_new(POLYINV_INTEGER, POLYINV_LOOP, "i");
    assert_string_equal(
        verdict_text((polyinv_verdict){.proof = proof_of(&open), .note.reason = "why"}),
        "a.c:3: unknown: assertion: why\n");
    open.certificate->claimed[0] = true;
    assert_string_equal(verdict_text((polyinv_verdict){.proof = proof_of(&open)}),
                        "a.c:3: proved: assertion\n");

    polyinv_binding inputs[] = {{"n", "3"}, {"x", "0.5"}}, choices[] = {{"choice", "1"}};
    polyinv_witness witness = {
        .function = "f", .input_count = 2, .inputs = inputs, .choice_count = 1, .choices = choices};
    assert_string_equal(
        verdict_text((polyinv_verdict){.witness = &witness}),
        "a.c:3: refuted: assertion: fails in f(n = 3, x = 0.5) when choice() = 1\n");
}

TEST(merging_drops_only_what_an_earlier_report_had) {
    polyinv_report *part = polyinv_report_new(), *all = polyinv_report_new();
    for (int copy = 0; copy < 2; copy++)
        polyinv_report_add_goal(part, &(polyinv_verdict){.about.position = {"a.h", 1, 1}});
    for (int copy = 0; copy < 2; copy++)
        assert_true(polyinv_report_merge(all, polyinv_report_save(test_arena, part)));
    assert_false(polyinv_report_merge(all, "{\"format\": 1, \"goals\": ["));
    assert_string_equal(polyinv_report_summary(test_arena, all), "2 goals: 0 proved, 2 unknown");
    polyinv_report_free(part);
    polyinv_report_free(all);
}

static const char *odd_source(polyinv_arena *arena, const char *file) {
    (void)arena, (void)file;
    return "first\r\n\t\xC3\xA9 \033[2J\xFF <b>\r\n";
}

TEST(odd_bytes_stay_text_in_every_format) {
    polyinv_report *report = polyinv_report_new();
    polyinv_report_style style = {.read_source = odd_source};
    polyinv_goal goal = {.position = {"\xE9<.c", 2, 5}, .description = "{0} [a](1)"};
    polyinv_report_add_goal(report, &(polyinv_verdict){.about = goal, .note.reason = "<why>"});
    assert_non_null(strstr(polyinv_report_json(test_arena, report), "\"\xEF\xBF\xBD<.c\""));

    const char *sarif = polyinv_report_sarif(test_arena, report, &style);
    assert_non_null(strstr(sarif, "\"uri\": \"%EF%BF%BD%3C.c\""));
    assert_non_null(strstr(sarif, "\"startColumn\": 4"));
    assert_non_null(strstr(sarif, "{{0}} \\\\[a\\\\](1)"));

    const char *page = polyinv_report_html(test_arena, report, &style);
    assert_non_null(strstr(page, ">\t\xC3\xA9 ?[2J? &lt;b&gt;</div>"));
    assert_null(strstr(page, "<why>"));
    assert_null(strstr(page, "<.c"));
    assert_non_null(strstr(finish(report, style), "    2 | \t\xC3\xA9 ?[2J? <b>\n      | \t  ^\n"));
}

static const char *shadow_text(const scene *in) {
    shadow cast = shadow_choose(test_arena, in->location, &in->certificate->invariants[1]);
    const char *text = "";
    for (size_t i = 0; i < cast.count; i++)
        text = polyinv_format(test_arena, "%s%s; ", text,
                              polyinv_atom_text(test_arena, cast.atoms[i], in->location->variables,
                                                in->location->variable_count));
    return text;
}

TEST(a_shadow_follows_from_the_facts) {
    scene ball = scene_new(POLYINV_REAL, POLYINV_LOOP, "x y z");
    add_fact(&ball, "x^2 + y^2 + (z - 3*x)^2 <= 1", true);
    assert_string_equal(shadow_text(&ball), "x^2 + y^2 <= 1; ");

    scene chain = scene_new(POLYINV_REAL, POLYINV_LOOP, "x y z w");
    chain.location->variables[2].name = chain.location->variables[3].name = NULL;
    add_fact(&chain, "x^2 <= z", true);
    add_fact(&chain, "z <= w", true);
    add_fact(&chain, "w == 2*y", true);
    add_fact(&chain, "z^2 >= x + 1", true);
    assert_string_equal(shadow_text(&chain), "2*y >= x^2; ");
}

TEST(an_outline_lies_where_the_sign_changes) {
    plot_grid *grid = POLYINV_NEW(test_arena, plot_grid, 1);
    assert_string_equal(contour_path(test_arena, grid), "");
    for (int row = 0; row < GRID_SIZE; row++)
        for (int column = 0; column < GRID_SIZE; column++) {
            double x = (grid_fraction(column) - 0.5) * PLOT_WIDTH;
            double y = (grid_fraction(row) - 0.4) * PLOT_HEIGHT;
            grid->at[row][column] = x * x + y * y - 1000 * 1000;
        }
    char *path = polyinv_format(test_arena, "%s", contour_path(test_arena, grid));
    size_t points = 0;
    for (assert_int_equal(*path, 'M'); *path != 'Z'; points++) {
        long x = strtol(path + 1, &path, 10) - 2000;
        long y = strtol(path, &path, 10) - 1800;
        assert_in_range(x * x + y * y, 998 * 998, 1002 * 1002);
    }
    assert_true(points > 100);
    assert_string_equal(path, "Z");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(only_notable_facts_are_shown_and_never_those_of_a_join),
        CASE(a_wrapping_variable_gives_a_congruence_and_no_order),
        CASE(a_long_fraction_is_also_shown_rounded),
        CASE(bounds_are_the_tightest_that_the_facts_state),
        CASE(proved_needs_a_proof_that_covers_the_goal),
        CASE(merging_drops_only_what_an_earlier_report_had),
        CASE(odd_bytes_stay_text_in_every_format),
        CASE(a_shadow_follows_from_the_facts),
        CASE(an_outline_lies_where_the_sign_changes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
