/* The search proves true goals of graphs written by hand, and leaves their near misses open. */
#include <string.h>

#include "polyinv/check.h"
#include "polyinv/synthesize.h"
#include "support/graph.h"

typedef struct {
    polyinv_synthesis synthesis;
    const polyinv_proof *proof;
} outcome;

static outcome analyse_with(const polyinv_cfg *cfg, const char *option_text) {
    polyinv_options options = polyinv_default_options();
    assert_null(polyinv_parse_options(&options, option_text, test_arena));
    assert_null(polyinv_cfg_fault(test_arena, cfg));
    outcome result = {.synthesis = polyinv_synthesize(test_arena, cfg, &options)};
    const char *fault = NULL;
    result.proof = polyinv_check(test_arena, cfg, result.synthesis.certificate, &fault);
    if (!result.proof)
        fail_msg("the checker refuses the certificate: %s", fault);
    return result;
}

static bool proves(const polyinv_cfg *cfg) {
    bool with_report = polyinv_proof_covers(analyse_with(cfg, "infer=yes").proof, 0);
    assert_int_equal(with_report, polyinv_proof_covers(analyse_with(cfg, "infer=no").proof, 0));
    return with_report;
}

/* The notable facts of a location, each followed by a semicolon. */
static const char *report(const polyinv_cfg *cfg, size_t location) {
    const polyinv_invariant *facts = polyinv_proof_invariant(analyse_with(cfg, "").proof, location);
    const polyinv_location *place = &cfg->locations[location];
    const char *text = "";
    for (size_t i = 0; i < facts->count; i++)
        if (facts->facts[i].notable)
            text = polyinv_format(test_arena, "%s%s; ", text,
                                  polyinv_atom_text(test_arena, facts->facts[i].atom,
                                                    place->variables, place->variable_count));
    return text;
}

static void assert_mentions(const char *text, const char *part) {
    if (!strstr(text, part))
        fail_msg("'%s' lacks '%s'", text, part);
}

/* A function with one loop, which is location 1. */
static polyinv_cfg *loop_graph(polyinv_sort sort, const char *parameters, const char *arguments,
                               const char *assumed, const char *state, const char *start) {
    polyinv_cfg *cfg = graph_new(sort);
    size_t pre = graph_location(cfg, POLYINV_PRE, parameters);
    size_t loop = graph_location(cfg, POLYINV_LOOP, state);
    graph_edge(cfg, POLYINV_NONE, parameters, "", pre, arguments);
    graph_edge(cfg, pre, "", assumed, loop, start);
    return cfg;
}

static polyinv_cfg *with_goal(polyinv_cfg *cfg, const char *failure) {
    graph_goal_edge(cfg, 1, "", failure, graph_goal(cfg));
    return cfg;
}

static polyinv_cfg *some_sum(void) {
    polyinv_cfg *cfg = loop_graph(POLYINV_INTEGER, "n", "n", "n >= 1", "n i sum", "n, 1, 0");
    graph_edge(cfg, 1, "", "i <= n", 1, "n, i + 1, sum + i");
    graph_edge(cfg, 1, "", "i <= n", 1, "n, i + 1, sum");
    return cfg;
}

TEST(extreme_runs_give_tight_bounds) {
    assert_true(proves(with_goal(some_sum(), "i > n, 2*sum > n^2 + n")));
    assert_false(proves(with_goal(some_sum(), "i > n, 2*sum >= n^2 + n")));
    assert_mentions(report(some_sum(), 1), "2*sum <= i^2 - i;");
}

static polyinv_cfg *cubes(const char *assumed) {
    polyinv_cfg *cfg =
        loop_graph(POLYINV_INTEGER, "n", "n", assumed, "n cube first second i", "n, 0, 1, 6, 0");
    graph_edge(cfg, 1, "", "i < n", 1, "n, cube + first, first + second, second + 6, i + 1");
    return cfg;
}

TEST(equalities_are_polynomials_in_the_counter) {
    assert_true(proves(with_goal(cubes("n >= 0"), "i >= n, cube != n^3")));
    assert_false(proves(with_goal(cubes(""), "i >= n, cube != n^3")));
    const char *facts = report(cubes("n >= 0"), 1);
    assert_mentions(facts, "cube == i^3;");
    assert_mentions(facts, "first == 3*i^2 + 3*i + 1;");
}

TEST(a_loop_may_be_skipped) {
    assert_true(proves(with_goal(cubes(""), "i >= n, cube*(n - i) != 0")));
    assert_false(proves(with_goal(cubes(""), "i >= n, first*(n - i) != 0")));
}

TEST(samples_that_miss_a_case_do_not_mislead) {
    polyinv_cfg *cfg = loop_graph(POLYINV_INTEGER, "n", "n", "", "n i s t", "n, 0, 0, 0");
    graph_edge(cfg, 1, "", "i != 4242", 1, "n, i + 1, s + 1, t + 2");
    graph_edge(cfg, 1, "", "i == 4242", 1, "n, i + 1, s + 2, t + 1");
    with_goal(cfg, "s + t != 3*i");
    with_goal(cfg, "s != i");
    const polyinv_proof *proof = analyse_with(cfg, "").proof;
    assert_true(polyinv_proof_covers(proof, 0));
    assert_false(polyinv_proof_covers(proof, 1));
}

static polyinv_cfg *straight(polyinv_sort sort, const char *names, const char *guards) {
    polyinv_cfg *cfg = graph_new(sort);
    graph_location(cfg, POLYINV_PRE, "");
    graph_goal_edge(cfg, POLYINV_NONE, names, guards, graph_goal(cfg));
    return cfg;
}

TEST(products_prove_index_checks) {
    const char *names = "d r c z y x", *ranges = "z >= 0, y >= 0, x >= 0, z < d, y < r";
    assert_true(proves(
        straight(POLYINV_INTEGER, names,
                 polyinv_format(test_arena, "%s, x < c, (z*r + y)*c + x >= d*r*c", ranges))));
    assert_false(proves(
        straight(POLYINV_INTEGER, names,
                 polyinv_format(test_arena, "%s, x <= c, (z*r + y)*c + x >= d*r*c", ranges))));
}

TEST(integers_are_not_reals) {
    assert_true(proves(straight(POLYINV_INTEGER, "x", "x^2 < x")));
    assert_false(proves(straight(POLYINV_REAL, "x", "x^2 < x")));
    assert_true(proves(straight(POLYINV_INTEGER, "x y", "2*x >= 2*y + 1, 2*x <= 2*y + 1")));
    assert_false(proves(straight(POLYINV_REAL, "x y", "2*x >= 2*y + 1, 2*x <= 2*y + 1")));
}

TEST(a_factor_cancels_only_if_it_is_not_zero) {
    assert_true(proves(straight(POLYINV_REAL, "x y z", "x != 0, x*y == x*z, y != z")));
    assert_false(proves(straight(POLYINV_REAL, "x y z", "x*y == x*z, y != z")));
}

TEST(the_last_bit_of_a_word_counts) {
    const char *guards = "i < n, n <= 18446744073709551615, i + %d > 18446744073709551615";
    assert_true(proves(straight(POLYINV_INTEGER, "i n", polyinv_format(test_arena, guards, 1))));
    assert_false(proves(straight(POLYINV_INTEGER, "i n", polyinv_format(test_arena, guards, 2))));
}

static polyinv_cfg *triangle(const char *base) {
    polyinv_cfg *cfg = graph_new(POLYINV_INTEGER);
    size_t pre = graph_location(cfg, POLYINV_PRE, "n");
    size_t post = graph_location(cfg, POLYINV_POST, "n ret");
    graph_edge(cfg, POLYINV_NONE, "n", "n >= 0", pre, "n");
    graph_edge(cfg, pre, "", "n <= 0", post, base);
    graph_edge(cfg, pre, "", "n > 0", pre, "n - 1");
    graph_call(graph_edge(cfg, pre, "r", "n > 0", post, "n, r + n"), post, "n - 1, r");
    return with_goal(cfg, "2*ret != n^2 + n");
}

TEST(recursion_goes_through_post_conditions) {
    assert_true(proves(triangle("n, 0")));
    assert_false(proves(triangle("n, 1")));
}

TEST(an_empty_budget_gives_unknown) {
    outcome result = analyse_with(with_goal(some_sum(), "i > n, 2*sum > n^2 + n"), "budget=50");
    assert_false(polyinv_proof_covers(result.proof, 0));
    assert_int_equal(result.synthesis.notes[0].obstacle, POLYINV_OUT_OF_BUDGET);
}

TEST(every_budget_gives_a_valid_certificate) {
    for (long budget = 1; budget < 20000; budget += 1 + budget / 8)
        analyse_with(with_goal(cubes(""), "i >= n, cube*(n - i) != 0"),
                     polyinv_format(test_arena, "budget=%ld", budget));
}

int main(void) {
    const struct CMUnitTest tests[] = {CASE(extreme_runs_give_tight_bounds),
                                       CASE(equalities_are_polynomials_in_the_counter),
                                       CASE(a_loop_may_be_skipped),
                                       CASE(samples_that_miss_a_case_do_not_mislead),
                                       CASE(products_prove_index_checks),
                                       CASE(integers_are_not_reals),
                                       CASE(a_factor_cancels_only_if_it_is_not_zero),
                                       CASE(the_last_bit_of_a_word_counts),
                                       CASE(recursion_goes_through_post_conditions),
                                       CASE(an_empty_budget_gives_unknown),
                                       CASE(every_budget_gives_a_valid_certificate)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
