/* The paper's method on graphs written by hand. Every certificate goes to the checker. */
#include <string.h>

#include "algebra/poly.h"
#include "polyinv/check.h"
#include "putinar/putinar.h"
#include "support/graph.h"

static const char *const ENGINES[] = {"engine=convex", "engine=qclp"};

/* Gives each loop and each post-condition a template over all its variables. */
static const polyinv_certificate *synthesize(const polyinv_cfg *cfg, const char *option_text) {
    polyinv_options options = polyinv_default_options();
    assert_null(polyinv_parse_options(&options, option_text, test_arena));
    assert_null(polyinv_cfg_fault(test_arena, cfg));
    polyinv_variable_set *variables =
        POLYINV_NEW(test_arena, polyinv_variable_set, cfg->location_count);
    for (size_t i = 0; i < cfg->location_count; i++)
        if (cfg->locations[i].kind != POLYINV_PRE)
            variables[i] = first_variables(cfg->locations[i].variable_count);
    template_problem problem = {cfg, variables, polyinv_sample(test_arena, cfg)};
    work_budget budget = {.limit = options.budget};
    const polyinv_certificate *certificate =
        putinar_synthesize(test_arena, &problem, &options, &budget);
    const char *fault = NULL;
    if (certificate && !polyinv_check(test_arena, cfg, certificate, &fault))
        fail_msg("%s", fault);
    return certificate;
}

static const char *first_fact(const polyinv_cfg *cfg, const polyinv_certificate *certificate) {
    assert_non_null(certificate);
    return polyinv_atom_text(test_arena, certificate->invariants[1].facts[0].atom,
                             cfg->locations[1].variables, cfg->locations[1].variable_count);
}

/* Each engine proves the first graph, and says that it did. Neither proves its near miss. */
static void assert_told_apart(const polyinv_cfg *holds, const polyinv_cfg *fails) {
    for (size_t i = 0; i < 2; i++) {
        const polyinv_certificate *certificate = synthesize(holds, ENGINES[i]);
        assert_non_null(certificate);
        assert_int_equal(certificate->invariants[1].facts[0].method,
                         i ? POLYINV_BY_QCLP : POLYINV_BY_CONVEX);
        assert_null(synthesize(fails, polyinv_format(test_arena, "%s;budget=200000", ENGINES[i])));
    }
}

/* A graph whose location 1 is of this kind. */
static polyinv_cfg *graph_with(polyinv_sort sort, polyinv_location_kind kind, const char *names) {
    polyinv_cfg *cfg = graph_new(sort);
    graph_location(cfg, POLYINV_PRE, "");
    graph_location(cfg, kind, names);
    graph_edge(cfg, POLYINV_NONE, "", "", 0, "");
    graph_goal(cfg);
    return cfg;
}

static polyinv_cfg *running_sum(polyinv_sort sort, const char *failure) {
    polyinv_cfg *cfg = graph_with(sort, POLYINV_LOOP, "n i sum");
    graph_edge(cfg, 0, "n", "n >= 1", 1, "n, 1, 0");
    graph_edge(cfg, 1, "", "i >= 1, i <= n", 1, "n, i + 1, sum + i");
    graph_edge(cfg, 1, "", "i >= 1, i <= n", 1, "n, i + 1, sum");
    graph_goal_edge(cfg, 1, "",
                    polyinv_format(test_arena, "i >= 1, i <= n + 1, i > n, %s", failure), 0);
    return cfg;
}

TEST(the_running_example_gets_its_readable_invariant) {
    polyinv_cfg *cfg = running_sum(POLYINV_INTEGER, "2*sum >= n^2 + n + 1");
    assert_told_apart(cfg, running_sum(POLYINV_INTEGER, "2*sum >= n^2 + n"));
    assert_string_equal(first_fact(cfg, synthesize(cfg, "")), "2*sum <= i^2 - i");
}

TEST(a_real_goal_may_be_met_exactly) {
    assert_told_apart(running_sum(POLYINV_REAL, "2*sum > n^2 + n"),
                      running_sum(POLYINV_REAL, "2*sum >= n^2 + n"));
}

/* A function of n with the post-condition at location 1, and a caller that fails on its result r.
 */
static polyinv_cfg *function_with(polyinv_sort sort, const char *domain, const char *failure) {
    polyinv_cfg *cfg = graph_new(sort);
    graph_location(cfg, POLYINV_PRE, "n");
    graph_location(cfg, POLYINV_POST, "n ret");
    size_t caller = graph_location(cfg, POLYINV_PRE, "n");
    graph_edge(cfg, POLYINV_NONE, "n", domain, caller, "n");
    graph_edge(cfg, caller, "", "", 0, "n");
    const char *guards = polyinv_format(test_arena, "%s, %s", domain, failure);
    graph_call(graph_goal_edge(cfg, caller, "r", guards, graph_goal(cfg)), 1, "n, r");
    return cfg;
}

static polyinv_cfg *recursive_sum(const char *addend, const char *failure) {
    polyinv_cfg *cfg = function_with(POLYINV_INTEGER, "n >= 0", failure);
    graph_edge(cfg, 0, "", "n == 0", 1, "n, 0");
    graph_edge(cfg, 0, "", "n >= 1", 0, "n - 1");
    graph_call(graph_edge(cfg, 0, "r", "n >= 1", 1, "n, r"), 1, "n - 1, r");
    const char *update = polyinv_format(test_arena, "n, r + %s", addend);
    graph_call(graph_edge(cfg, 0, "r", "n >= 1", 1, update), 1, "n - 1, r");
    return cfg;
}

TEST(post_conditions_carry_recursion) {
    assert_told_apart(recursive_sum("n^2", "100*r >= 34*n^3 + 50*n^2 + 17*n + 100"),
                      recursive_sum("n^2", "100*r >= 33*n^3 + 50*n^2 + 17*n + 100"));
    assert_told_apart(recursive_sum("n^3", "4*r >= n^2*(n + 1)^2 + 4"),
                      recursive_sum("n^3", "4*r >= n^2*(n + 1)^2"));
}

TEST(the_options_fix_the_degree) {
    polyinv_cfg *cfg = recursive_sum("n^2", "6*r > 2*n^3 + 3*n^2 + n");
    assert_non_null(synthesize(cfg, "degree=3"));
    assert_null(synthesize(cfg, "degree=2;budget=400000"));
}

static polyinv_cfg *power_of_two(const char *failure) {
    polyinv_cfg *cfg = function_with(POLYINV_REAL, "n >= 1", failure);
    graph_edge(cfg, 0, "", "n >= 1, n < 2", 1, "n, 1");
    graph_edge(cfg, 0, "", "n >= 2", 0, "n/2");
    graph_call(graph_edge(cfg, 0, "r", "n >= 2", 1, "n, 2*r"), 1, "n/2, r");
    return cfg;
}

TEST(a_strict_goal_with_no_margin_needs_a_strict_template) {
    assert_told_apart(power_of_two("2*r <= n"), power_of_two("199*r <= 100*n"));
}

static polyinv_cfg *filter(const char *unit, const char *bound) {
    polyinv_cfg *cfg = graph_with(POLYINV_REAL, POLYINV_LOOP, "x y");
    graph_edge(cfg, 0, "", "", 1, "0, 0");
    graph_edge(cfg, 1, "u", polyinv_format(test_arena, "u >= -%s, u <= %s", unit, unit), 1,
               "3*x/2 - 7*y/10 + u, x");
    graph_goal_edge(cfg, 1, "", polyinv_format(test_arena, "x > %s*%s", bound, unit), 0);
    graph_goal_edge(cfg, 1, "", polyinv_format(test_arena, "x < -%s*%s", bound, unit), 0);
    return cfg;
}

/* The best ellipsoid gives 10.032, and runs reach 9.273. */
TEST(ellipsoids_are_found_at_any_scale) {
    static const char *const units[] = {"1", "1/1000", "32767"};
    for (size_t i = 0; i < sizeof units / sizeof *units; i++)
        assert_told_apart(filter(units[i], "101/10"), filter(units[i], "9"));
}

static polyinv_cfg *pendulum(const char *bound) {
    polyinv_cfg *cfg = graph_with(POLYINV_REAL, POLYINV_LOOP, "x y");
    graph_edge(cfg, 0, "x y", "4*x >= -1, 4*x <= 1, 4*y >= -1, 4*y <= 1", 1, "x, y");
    graph_edge(cfg, 1, "", "", 1, "x + y/32, y - (2*x + 4*y + 5*x^3/3)/32");
    graph_goal_edge(cfg, 1, "", polyinv_format(test_arena, "x >= %s", bound), 0);
    return cfg;
}

TEST(a_nonlinear_step_may_assume_the_goal) {
    assert_told_apart(pendulum("1/2"), pendulum("27/100"));
}

TEST(an_equality_goal_takes_two_conjuncts) {
    polyinv_cfg *cfg[2];
    for (int i = 0; i < 2; i++) {
        cfg[i] = graph_with(POLYINV_INTEGER, POLYINV_LOOP, "i sum");
        graph_edge(cfg[i], 0, "", "", 1, "0, 0");
        graph_edge(cfg[i], 1, "", "", 1, "i + 1, sum + i");
        graph_goal_edge(cfg[i], 1, "", i ? "2*sum != i^2" : "2*sum != i^2 - i", 0);
    }
    assert_told_apart(cfg[0], cfg[1]);
}

/* Whether the hypotheses are refuted, and the checker agrees. */
static bool refutes(polyinv_sort sort, const char *names, const char *hypotheses,
                    const char *option_text) {
    polyinv_options options = polyinv_default_options();
    assert_null(polyinv_parse_options(&options, option_text, test_arena));
    polyinv_cfg *cfg = graph_new(sort);
    const polyinv_edge *edge =
        graph_goal_edge(cfg, POLYINV_NONE, names, hypotheses, graph_goal(cfg));
    work_budget budget = {.limit = options.budget};
    polyinv_edge_proof proof = {
        .infeasible = putinar_refute(test_arena, edge->guards, edge->guard_count,
                                     polyinv_integers(edge->variables, edge->variable_count),
                                     &options, &budget)};
    polyinv_certificate certificate = {.edges = &proof, .claimed = (bool[]){true}};
    const char *fault = NULL;
    if (proof.infeasible && !polyinv_check(test_arena, cfg, &certificate, &fault))
        fail_msg("%s", fault);
    return proof.infeasible != NULL;
}

TEST(squares_refute_with_no_interior) {
    assert_true(refutes(POLYINV_REAL, "y", "y^2 <= 100, y > 10", ""));
    assert_false(refutes(POLYINV_REAL, "y", "y^2 <= 100, y >= 10", ""));
    assert_true(refutes(POLYINV_REAL, "x y z", "x^2 + y^2 + z^2 < x*y + y*z + z*x", ""));
    assert_true(refutes(POLYINV_REAL, "a b c d", "(a*c + b*d)^2 > (a^2 + b^2)*(c^2 + d^2)", ""));
    assert_false(refutes(POLYINV_REAL, "x", "x^2 <= 1, x^2 > 1 - 1/2^40", ""));
}

TEST(equalities_take_any_multiplier) {
    assert_true(refutes(POLYINV_REAL, "x y", "x^2 + y^2 == 1, 2*x*y > 1", ""));
    assert_false(refutes(POLYINV_REAL, "x y", "x^2 + y^2 == 1, 2*x*y >= 1", ""));
    assert_true(refutes(POLYINV_REAL, "x y", "x^2 <= y, y <= 0, y != 0", ""));
    assert_false(refutes(POLYINV_REAL, "x y", "x^2 <= y, y <= 1, y != 0", ""));
}

TEST(nothing_lies_between_two_integers) {
    assert_true(refutes(POLYINV_INTEGER, "x y", "x^2 + y^2 < x + y", ""));
    assert_false(refutes(POLYINV_REAL, "x y", "x^2 + y^2 < x + y", ""));
}

TEST(stengle_reaches_what_putinar_cannot) {
    const char *hypotheses = "(1 - x^2)^3 >= 0, 1 - x^2 < 0";
    assert_true(refutes(POLYINV_REAL, "x", hypotheses, "certificate=stengle"));
    assert_false(refutes(POLYINV_REAL, "x", hypotheses, ""));
    assert_false(
        refutes(POLYINV_REAL, "x", "(1 - x^2)^3 >= 0, 1 - x^2 <= 0", "certificate=stengle"));
}

TEST(upsilon_rises_unless_it_is_fixed) {
    const char *hypotheses = "x^2 + y^2 <= 1, x^4 + y^4 > 11/10";
    assert_true(refutes(POLYINV_REAL, "x y", hypotheses, ""));
    assert_true(refutes(POLYINV_REAL, "x y", hypotheses, "upsilon=2"));
    assert_false(refutes(POLYINV_REAL, "x y", hypotheses, "upsilon=0"));
}

TEST(extreme_coefficients_cost_only_the_goal) {
    assert_true(refutes(POLYINV_REAL, "x", "x^2 <= 2^300, x > 2^151", ""));
    assert_false(refutes(POLYINV_REAL, "x y", "x^2 <= 2^4000*y, x*y/2^4000 > 3^900", ""));
}

TEST(no_budget_means_no_solver) {
    assert_null(synthesize(pendulum("1/2"), "budget=100"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(the_running_example_gets_its_readable_invariant),
        CASE(a_real_goal_may_be_met_exactly),
        CASE(post_conditions_carry_recursion),
        CASE(the_options_fix_the_degree),
        CASE(a_strict_goal_with_no_margin_needs_a_strict_template),
        CASE(ellipsoids_are_found_at_any_scale),
        CASE(a_nonlinear_step_may_assume_the_goal),
        CASE(an_equality_goal_takes_two_conjuncts),
        CASE(squares_refute_with_no_interior),
        CASE(equalities_take_any_multiplier),
        CASE(nothing_lies_between_two_integers),
        CASE(stengle_reaches_what_putinar_cannot),
        CASE(upsilon_rises_unless_it_is_fixed),
        CASE(extreme_coefficients_cost_only_the_goal),
        CASE(no_budget_means_no_solver),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
