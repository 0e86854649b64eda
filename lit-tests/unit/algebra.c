/* Polynomials obey the laws of a ring on seeded values, and stop at their limits. */
#include "algebra/poly.h"
#include "support/unit.h"

enum { ROUNDS = 200 };

static const size_t used[] = {0, 1, 7, 8, 63};

static const polyinv_poly *random_poly(flint_rand_t random) {
    const polyinv_poly *sum = polyinv_integer(test_arena, 0);
    fmpq *coefficient = arena_rationals(test_arena, 1);
    for (ulong terms = n_randint(random, 5); terms > 0; terms--) {
        monomial m = {{0}};
        for (ulong degree = n_randint(random, 4); degree > 0; degree--)
            m.exponents[used[n_randint(random, 5)]]++;
        fmpq_randtest(coefficient, random, 80);
        sum = poly_add_scaled(test_arena, sum, coefficient, poly_from_monomial(test_arena, &m));
    }
    return sum;
}

TEST(products_distribute_and_divide) {
    flint_rand_t random;
    flint_randinit(random);
    for (int round = 0; round < ROUNDS; round++) {
        const polyinv_poly *p = random_poly(random), *q = random_poly(random);
        const polyinv_poly *r = random_poly(random);
        const polyinv_poly *product = polyinv_mul(test_arena, p, polyinv_add(test_arena, q, r));
        const polyinv_poly *sum =
            polyinv_add(test_arena, polyinv_mul(test_arena, p, q), polyinv_mul(test_arena, r, p));
        assert_true(polyinv_equal(product, sum));
        assert_true(polyinv_hash(product) == polyinv_hash(sum));
        if (!poly_is_zero(p))
            assert_true(
                polyinv_equal(polyinv_div(test_arena, sum, p), polyinv_add(test_arena, q, r)));
    }
    flint_randclear(random);
}

TEST(substitution_commutes_with_evaluation) {
    flint_rand_t random;
    flint_randinit(random);
    fmpq *point = arena_rationals(test_arena, POLYINV_MAX_VARIABLES);
    fmpq *image = arena_rationals(test_arena, POLYINV_MAX_VARIABLES);
    fmpq *results = arena_rationals(test_arena, 2);
    for (int round = 0; round < ROUNDS; round++) {
        const polyinv_poly *p = random_poly(random), *values[POLYINV_MAX_VARIABLES] = {0};
        for (size_t i = 0; i < 5; i++) {
            fmpq_randtest(point + used[i], random, 20);
            values[used[i]] = random_poly(random);
        }
        for (size_t i = 0; i < 5; i++)
            poly_evaluate(image + used[i], values[used[i]], point);
        poly_evaluate(results, p, image);
        poly_evaluate(results + 1, polyinv_substitute(test_arena, p, values, 64), point);
        assert_true(fmpq_equal(results, results + 1));
    }
    flint_randclear(random);
}

TEST(terms_are_read_as_written) {
    const polyinv_poly *p = parse_poly("x y z", "3*x*z^2 - y/2 + 7");
    assert_int_equal(polyinv_degree(p), 3);
    assert_int_equal(polyinv_support(p), 7);
    assert_int_equal(poly_degree_in(p, 2), 2);
    assert_false(polyinv_is_integral(p));
    assert_string_equal(polyinv_poly_text(test_arena, p, NULL), "3*x0*x2^2 - 1/2*x1 + 7");
    assert_int_equal(polyinv_as_symbol(polyinv_symbol(test_arena, 63)), 63);
}

TEST(limits_give_null) {
    const polyinv_poly *x = polyinv_symbol(test_arena, 0);
    assert_non_null(polyinv_pow(test_arena, x, POLYINV_MAX_DEGREE));
    assert_null(polyinv_pow(test_arena, x, POLYINV_MAX_DEGREE + 1));
    assert_null(polyinv_symbol(test_arena, POLYINV_MAX_VARIABLES));
    assert_null(polyinv_pow(test_arena, polyinv_integer(test_arena, 3), 100000));
    assert_null(polyinv_div(test_arena, x, polyinv_integer(test_arena, 0)));
    assert_null(polyinv_add(test_arena, x, NULL));
}

TEST(atoms_read_naturally) {
    const polyinv_variable variables[] = {{.name = "n"}, {.name = "i"}, {.name = "sum"}};
    const char *const texts[] = {"2*sum <= i^2 - i", "i <= n + 1", "i >= 1", "sum == n*i",
                                 "n^2 + 3*i^2 < 5",  "n >= 0",     "i < n"};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++)
        assert_string_equal(
            polyinv_atom_text(test_arena, parse_atom("n i sum", texts[i]), variables, 3), texts[i]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(products_distribute_and_divide), CASE(substitution_commutes_with_evaluation),
        CASE(terms_are_read_as_written), CASE(limits_give_null), CASE(atoms_read_naturally)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
