/* On seeded random graphs, the checker accepts whatever the search claims, and two searches give
 * the same certificate. */
#include "algebra/poly.h"
#include "polyinv/check.h"
#include "polyinv/synthesize.h"
#include "support/graph.h"

enum { GRAPHS = 120 };

static flint_rand_t dice;

static const char *pick(const char *const *words, size_t count) {
    return words[n_randint(dice, count)];
}

#define PICK(...)                                                                                  \
    pick((const char *const[]){__VA_ARGS__}, sizeof((const char *[]){__VA_ARGS__}) / sizeof(char *))

static const char *random_term(void) {
    return PICK("0", "1", "2", "-1", "x", "y", "z", "n", "-x", "2*y", "x*n", "x^2", "-n");
}

static const char *random_atom(void) {
    const char *left = PICK("x", "y", "z", "x + y", "2*x", "y*z", "z - x");
    const char *relation = PICK("<", "<=", ">", ">=", "<", "!=", "==");
    return polyinv_format(test_arena, "%s %s (%s)", left, relation, random_term());
}

static const char *random_update(void) {
    const char *text = "n";
    for (const char *name = "xyz"; *name; name++) {
        const char *step = n_randint(dice, 3) ? PICK("0", "0", "1", "1", "2", "x") : random_term();
        text = polyinv_format(test_arena, "%s, %s%c + (%s)", text, PICK("", "", "", "", "0*", "2*"),
                              *name, step);
    }
    return text;
}

static polyinv_cfg *random_graph(void) {
    polyinv_cfg *cfg = graph_new(n_randint(dice, 4) ? POLYINV_INTEGER : POLYINV_REAL);
    size_t pre = graph_location(cfg, POLYINV_PRE, "n"), loops = 1 + n_randint(dice, 2);
    for (size_t i = 0; i < loops; i++)
        graph_location(cfg, POLYINV_LOOP, "n x y z");
    graph_edge(cfg, POLYINV_NONE, "n", "", pre, "n");
    const char *assumed = PICK("", "n >= 0", "n >= 1");
    graph_edge(cfg, pre, "", assumed, 1, PICK("n, 0, 0, 0", "n, 0, 1, n", "n, 1, n, n^2"));
    for (ulong edges = 1 + n_randint(dice, 4); edges > 0; edges--) {
        size_t source = 1 + n_randint(dice, loops), target = 1 + n_randint(dice, loops);
        const char *guard = random_atom();
        graph_edge(cfg, source, "", guard, target, random_update());
    }
    for (int goals = 0; goals < 3; goals++) {
        const char *path = random_atom(), *test = random_atom();
        graph_goal_edge(cfg, 1 + n_randint(dice, loops), "",
                        polyinv_format(test_arena, "%s, %s", path, test), graph_goal(cfg));
    }
    return cfg;
}

static const polyinv_proof *checked_search(const polyinv_cfg *cfg, const polyinv_options *options) {
    const char *fault = NULL;
    const polyinv_proof *proof = polyinv_check(
        test_arena, cfg, polyinv_synthesize(test_arena, cfg, options).certificate, &fault);
    if (!proof)
        fail_msg("%s\n%s", fault, polyinv_cfg_text(test_arena, cfg));
    return proof;
}

TEST(claims_are_accepted_and_repeatable) {
    flint_randinit(dice);
    polyinv_options options = polyinv_default_options();
    options.budget = 40000;
    size_t proved = 0, open = 0;
    for (int round = 0; round < GRAPHS; round++) {
        const polyinv_cfg *cfg = random_graph();
        options.infer = round % 2;
        const polyinv_proof *first = checked_search(cfg, &options);
        for (size_t goal = 0; goal < cfg->goal_count; goal++)
            ++*(polyinv_proof_covers(first, goal) ? &proved : &open);
        if (round % 5)
            continue;
        const polyinv_proof *second = checked_search(cfg, &options);
        assert_string_equal(polyinv_certificate_text(test_arena, &first, 1),
                            polyinv_certificate_text(test_arena, &second, 1));
    }
    assert_true(proved > GRAPHS / 2 && open > GRAPHS / 2);
    flint_randclear(dice);
}

int main(void) {
    const struct CMUnitTest tests[] = {CASE(claims_are_accepted_and_repeatable)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
