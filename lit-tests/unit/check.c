/* The checker: each rule of the calculus next to a near miss, and each way to break a graph. */
#include <stdlib.h>
#include <string.h>

#include "polyinv/check.h"
#include "support/unit.h"

/* Every graph here has its variables among these, in this order. */
static const char names[] = "x y z";

#define LIST(type, ...)                                                                            \
    ((type *)polyinv_duplicate(test_arena, (type[]){__VA_ARGS__}, 1, sizeof((type[]){__VA_ARGS__})))
#define COUNT(type, ...) (sizeof((type[]){__VA_ARGS__}) / sizeof(type))
#define POLYS(...) LIST(const polyinv_poly *, __VA_ARGS__)
#define REFUTATION(...)                                                                            \
    ((polyinv_refutation){.term_count = COUNT(polyinv_term, __VA_ARGS__),                          \
                          .terms = LIST(polyinv_term, __VA_ARGS__)})

static const polyinv_poly *poly(const char *text) {
    return parse_poly(names, text);
}

static polyinv_atom atom(const char *text) {
    return parse_atom(names, text);
}

/* Splits at commas. */
static size_t split(const char *text, const char ***pieces) {
    size_t count = 0;
    char *rest = NULL;
    for (char *piece = strtok_r(polyinv_format(test_arena, "%s", text), ",", &rest); piece;
         piece = strtok_r(NULL, ",", &rest))
        POLYINV_PUSH(test_arena, *pieces, count, piece);
    return count;
}

static const polyinv_poly **polys(const char *text, size_t *count) {
    const char **pieces = NULL;
    *count = split(text, &pieces);
    const polyinv_poly **result = POLYINV_NEW(test_arena, const polyinv_poly *, *count);
    for (size_t i = 0; i < *count; i++)
        result[i] = poly(pieces[i]);
    return result;
}

/* Each digit of `factors` is the number of a hypothesis. */
static polyinv_term times(const char *multiplier, const char *factors) {
    polyinv_term term = {.multiplier = poly(multiplier)};
    for (; *factors; factors++)
        POLYINV_PUSH(test_arena, term.factors, term.factor_count, (size_t)(*factors - '0'));
    return term;
}

static polyinv_term squares(const char *basis, const char *gram, const char *factors) {
    polyinv_term term = times("0", factors);
    size_t entries = 0;
    term.basis = polys(basis, &term.basis_size);
    term.gram = polys(gram, &entries);
    return term;
}

static polyinv_variable *variables(polyinv_sort sort) {
    return LIST(polyinv_variable, {.sort = sort}, {.sort = sort}, {.sort = sort});
}

static polyinv_edge edge(size_t source, const char *guards, size_t target, const char *update) {
    polyinv_edge result = {.source = source,
                           .variable_count = 3,
                           .variables = variables(POLYINV_INTEGER),
                           .target = target,
                           .goal = target == POLYINV_NONE ? 0 : POLYINV_NONE};
    const char **pieces = NULL;
    size_t count = split(guards, &pieces);
    for (size_t i = 0; i < count; i++)
        POLYINV_PUSH(test_arena, result.guards, result.guard_count, atom(pieces[i]));
    result.update = polys(update, &count);
    return result;
}

typedef struct {
    polyinv_cfg cfg;
    polyinv_certificate certificate;
} claim;

static const char *verdict(claim c) {
    const char *fault = "accepted";
    const polyinv_proof *proof = polyinv_check(test_arena, &c.cfg, &c.certificate, &fault);
    assert_int_equal(proof != NULL, strcmp(fault, "accepted") == 0);
    return fault;
}

#define ASSERT_VERDICT(c, words)                                                                   \
    assert_string_equal(strstr(verdict(c), words) ? (words) : verdict(c), words)

/* The claim that the guards have no solution. */
static claim refuting(polyinv_sort sort, const char *guards, polyinv_refutation proof) {
    claim c = {.cfg = {.goal_count = 1,
                       .goals = LIST(polyinv_goal, {.kind = POLYINV_CHECK}),
                       .edge_count = 1,
                       .edges = LIST(polyinv_edge, edge(POLYINV_NONE, guards, POLYINV_NONE, ""))},
               .certificate = {.edges = LIST(polyinv_edge_proof,
                                             {.infeasible = LIST(polyinv_refutation, proof)}),
                               .claimed = LIST(bool, true)}};
    c.cfg.edges[0].variables = variables(sort);
    return c;
}

#define OVER_REALS(guards, ...) refuting(POLYINV_REAL, guards, REFUTATION(__VA_ARGS__))

TEST(needs_a_positive_margin) {
    ASSERT_VERDICT(OVER_REALS("x > 0, -x >= 0", times("1", "0"), times("1", "1")), "accepted");
    ASSERT_VERDICT(OVER_REALS("x >= 0, -x >= 0", times("1", "0"), times("1", "1")), "margin");
    ASSERT_VERDICT(OVER_REALS("x > 0", times("0", "0")), "margin");
    ASSERT_VERDICT(OVER_REALS("x > 0, y >= 0, -x*y >= 0", times("1", "01"), times("1", "2")),
                   "margin");
    ASSERT_VERDICT(OVER_REALS("x > 0, y > 0, -x*y >= 0", times("1", "01"), times("1", "2")),
                   "accepted");
    ASSERT_VERDICT(OVER_REALS("-x^2 >= 0", squares("x", "1", ""), times("1", "0")), "margin");
    ASSERT_VERDICT(refuting(POLYINV_REAL, "", (polyinv_refutation){0}), "margin");
}

TEST(needs_an_exact_identity) {
    ASSERT_VERDICT(OVER_REALS("3*x > 0, -x >= 0", times("1/3", "0"), times("1", "1")), "accepted");
    ASSERT_VERDICT(OVER_REALS("3*x > 0, -x >= 0", times("1/3 + 1/10^30", "0"), times("1", "1")),
                   "add up");
}

TEST(allows_any_multiplier_only_on_an_equality) {
    ASSERT_VERDICT(OVER_REALS("x == 0, x*y > 0", times("-y", "0"), times("1", "1")), "accepted");
    ASSERT_VERDICT(OVER_REALS("x >= 0, -x*y > 0", times("y", "0"), times("1", "1")), "negative");
    ASSERT_VERDICT(OVER_REALS("x > 0", times("1", "0"), times("-1", "0")), "negative");
    ASSERT_VERDICT(OVER_REALS("x > 0", times("1", "0"), times("-x", "")), "negative");
}

TEST(uses_disequalities) {
    ASSERT_VERDICT(OVER_REALS("x != 0, x == 0", times("-2", "0"), times("2", "1")), "accepted");
    ASSERT_VERDICT(OVER_REALS("x != 0, -x >= 0", times("1", "0"), times("1", "1")), "negative");
    ASSERT_VERDICT(OVER_REALS("x != 0, -x != 0", times("1", "0"), times("1", "1")), "negative");
    ASSERT_VERDICT(OVER_REALS("x != 0, -x^2 >= 0", times("1", "00"), times("1", "1")), "accepted");
    ASSERT_VERDICT(OVER_REALS("x != 0, -x^3 >= 0", times("1", "000"), times("1", "1")), "negative");
    ASSERT_VERDICT(OVER_REALS("x != 0, y != 0, -x*y >= 0", times("1", "01"), times("1", "2")),
                   "negative");
    ASSERT_VERDICT(OVER_REALS("x != 0, y >= 0, x*y == 0", times("1", "01"), times("-1", "2")),
                   "negative");
}

/* The claim that the form of a matrix over x, y and z is never negative. */
static claim never_negative(const char *form, const char *gram) {
    return OVER_REALS(polyinv_format(test_arena, "-(%s) > 0", form), squares("x, y, z", gram, ""),
                      times("1", "0"));
}

TEST(needs_a_semidefinite_gram_matrix) {
    ASSERT_VERDICT(never_negative("(x + y)^2 + z^2", "1, 1,1, 0,0,1"), "accepted");
    ASSERT_VERDICT(never_negative("(y - z/3)^2", "0, 0,1, 0,-1/3,1/9"), "accepted");
    ASSERT_VERDICT(never_negative("2*x*y + y^2", "0, 1,1, 0,0,0"), "semi-definite");
    ASSERT_VERDICT(never_negative("(x + y)^2 + 2*y*z + z^2", "1, 1,1, 0,1,1"), "semi-definite");
    ASSERT_VERDICT(never_negative("(x + y)^2 - z^2/10^30", "1, 1,1, 0,0,-1/10^30"),
                   "semi-definite");
    ASSERT_VERDICT(never_negative("x^2", "x, 0,0, 0,0,0"), "not a constant");
}

TEST(rounds_only_integers) {
    polyinv_refutation proof = REFUTATION(times("1", "1"), times("2", "2"), times("1", ""));
    proof.lemma_count = 1;
    proof.lemmas =
        LIST(polyinv_lemma,
             {atom("x - 1 >= 0"), REFUTATION(times("1", "0"), times("2", "2"), times("1", ""))});
    const char *guards = "2*x - 1 >= 0, 1 - 2*x >= 0";
    ASSERT_VERDICT(refuting(POLYINV_INTEGER, guards, proof), "accepted");
    ASSERT_VERDICT(refuting(POLYINV_REAL, guards, proof), "add up");

    /* x/2 < 0 does not give x/2 <= -1. */
    proof = REFUTATION(times("-1", "0"), times("2", "1"), times("1", ""));
    POLYINV_PUSH(test_arena, proof.lemmas, proof.lemma_count,
                 (polyinv_lemma){atom("x/2 >= 0"),
                                 REFUTATION(times("1", "0"), times("2", "1"), times("1", ""))});
    ASSERT_VERDICT(refuting(POLYINV_INTEGER, "x + 1 == 0", proof), "add up");
}

TEST(drops_the_negation_of_a_lemma) {
    polyinv_refutation proof = REFUTATION(times("1", "1"), times("1", "2"));
    proof.lemma_count = 1;
    proof.lemmas =
        LIST(polyinv_lemma, {atom("x >= 0"), REFUTATION(times("1", "0"), times("1", "1"))});
    ASSERT_VERDICT(refuting(POLYINV_REAL, "x >= 0", proof), "hypothesis that does not exist");
    proof.terms[1] = times("1", "0");
    ASSERT_VERDICT(refuting(POLYINV_REAL, "x >= 0", proof), "margin");
}

TEST(stops_at_its_limits) {
    polyinv_refutation proof = {.lemma_count = 1,
                                .lemmas = LIST(polyinv_lemma, {.claim = atom("x > 0")})};
    proof.lemmas[0].proof = proof;
    ASSERT_VERDICT(refuting(POLYINV_REAL, "", proof), "limit on nested lemmas");
    ASSERT_VERDICT(OVER_REALS("x^32 > 0", times("1", "00000")), "limit on degree");
}

/* x = y = 0; while (*) { y += 2*x + 1; x++; } z = the y of any such run; assert(z >= 0). */
static claim squaring(void) {
    enum { LOOP, POST };
    polyinv_location location = {.variable_count = 2, .variables = variables(POLYINV_INTEGER)};
    claim c = refuting(POLYINV_INTEGER, "", (polyinv_refutation){0});
    c.cfg.location_count = 2;
    c.cfg.locations = LIST(polyinv_location, location, location);
    c.cfg.locations[POST].variable_count = 1;
    c.cfg.edge_count = 4;
    c.cfg.edges = LIST(polyinv_edge, edge(POLYINV_NONE, "", LOOP, "0, 0"),
                       edge(LOOP, "", LOOP, "x + 1, y + 2*x + 1"), edge(LOOP, "", POST, "y"),
                       edge(POLYINV_NONE, "-z > 0", POLYINV_NONE, ""));
    c.cfg.edges[3].call_count = 1;
    c.cfg.edges[3].calls = LIST(polyinv_premise, {POST, POLYS(poly("z"))});
    c.certificate.invariants =
        LIST(polyinv_invariant, {1, LIST(polyinv_fact, {.atom = atom("y - x^2 == 0")})},
             {1, LIST(polyinv_fact, {.atom = atom("x >= 0")})});
    polyinv_refutation *proofs =
        LIST(polyinv_refutation, REFUTATION(times("1", "0")),
             REFUTATION(times("1", "1"), times("-1", "0")),
             REFUTATION(times("1", "0"), times("1", "1"), squares("x", "1", ""), times("1", "")),
             REFUTATION(times("1", "0"), times("1", "1")));
    c.certificate.edges = POLYINV_NEW(test_arena, polyinv_edge_proof, 4);
    for (size_t i = 0; i < 3; i++)
        c.certificate.edges[i] =
            (polyinv_edge_proof){.obligation_count = 1, .obligations = proofs + i};
    c.certificate.edges[3].infeasible = proofs + 3;
    return c;
}

#define AFTER(change, words)                                                                       \
    do {                                                                                           \
        claim c = squaring();                                                                      \
        (change);                                                                                  \
        ASSERT_VERDICT(c, words);                                                                  \
    } while (0)

TEST(reports_what_it_accepted) {
    claim c = squaring();
    const polyinv_proof *proof = polyinv_check(test_arena, &c.cfg, &c.certificate, NULL);
    assert_non_null(proof);
    assert_ptr_equal(polyinv_proof_cfg(proof), &c.cfg);
    assert_ptr_equal(polyinv_proof_invariant(proof, 1), &c.certificate.invariants[1]);
    assert_true(polyinv_proof_covers(proof, 0));
    assert_false(polyinv_proof_covers(proof, POLYINV_NONE));

    c.certificate.claimed[0] = false;
    c.certificate.edges[3].infeasible = NULL;
    proof = polyinv_check(test_arena, &c.cfg, &c.certificate, NULL);
    assert_non_null(proof);
    assert_false(polyinv_proof_covers(proof, 0));
    c.cfg.goals[0].kind = POLYINV_SIDE;
    ASSERT_VERDICT(c, "side goal 0 is not claimed");
}

TEST(derives_the_obligations_from_the_graph) {
    AFTER(c.certificate.edges[1].obligation_count = 0, "edge 1: it needs 1 obligations");
    AFTER(c.certificate.edges[3].infeasible = NULL, "edge 3: it leads to a claimed goal");
    AFTER(c.cfg.edges[0].update[1] = poly("1"), "edge 0, fact 0");
    AFTER(c.cfg.edges[1].update[0] = poly("x + 2"), "edge 1, fact 0");
    AFTER(c.cfg.edges[1].source = POLYINV_NONE, "edge 1, fact 0");
    AFTER(c.cfg.edges[3].calls[0].arguments[0] = poly("y"), "edge 3");
    AFTER(c.cfg.edges[3].guards[0].relation = POLYINV_GE, "margin");
    AFTER(c.certificate.invariants[1].facts[0].atom.relation = POLYINV_GT, "edge 2, fact 0");
}

TEST(rejects_graphs_that_are_not_well_formed) {
    AFTER(c.cfg.edges[2].update[0] = poly("y/2"), "may not be an integer");
    AFTER(c.cfg.edges[3].variables[2].sort = POLYINV_REAL, "may not be an integer");
    AFTER(c.cfg.edges[1].variables[0].sort = POLYINV_REAL, "differs in sort");
    AFTER(c.cfg.edges[1].variable_count = 1, "fewer variables");
    AFTER(c.cfg.edges[3].variable_count = 2, "variable that does not exist");
    AFTER(c.certificate.invariants[1].facts[0].atom = atom("y > 0"), "variable that does not");
    AFTER(c.cfg.edges[1].source = 2, "location does not exist");
    AFTER(c.cfg.edges[1].target = 2, "location does not exist");
    AFTER(c.cfg.edges[3].calls[0].location = 2, "location does not exist");
    AFTER(c.cfg.edges[3].goal = 1, "goal does not exist");
    AFTER(c.cfg.edges[3].goal = POLYINV_NONE, "location does not exist");
    AFTER(c.cfg.edges[1].goal = 0, "both a target and a goal");
    AFTER(c.cfg.edges[1].update[0] = NULL, "missing");
    AFTER(c.certificate.edges[1].obligations = NULL, "missing");
    AFTER(c.cfg.edges[3].guards[0].relation = (polyinv_relation)4, "relation does not exist");
}

int main(void) {
    const struct CMUnitTest tests[] = {CASE(needs_a_positive_margin),
                                       CASE(needs_an_exact_identity),
                                       CASE(allows_any_multiplier_only_on_an_equality),
                                       CASE(uses_disequalities),
                                       CASE(needs_a_semidefinite_gram_matrix),
                                       CASE(rounds_only_integers),
                                       CASE(drops_the_negation_of_a_lemma),
                                       CASE(stops_at_its_limits),
                                       CASE(reports_what_it_accepted),
                                       CASE(derives_the_obligations_from_the_graph),
                                       CASE(rejects_graphs_that_are_not_well_formed)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
