/* The kernel's arithmetic against FLINT's, on seeded random values. */
#include <flint/fmpq_mat.h>

#include "algebra/poly.h"
#include "proof/kernel/exact.h"
#include "support/unit.h"

enum { ROUNDS = 300, VARIABLES = 3, MAX_SIZE = 5 };

static exact_poly to_kernel(kernel *k, const polyinv_poly *p) {
    for (size_t i = 0; i < polyinv_term_count(p); i++) {
        exact_monomial m;
        polyinv_term_exponents(m.exponents, p, i);
        polyinv_term_coefficient(k->number, p, i);
        exact_add_term(k, &k->product, k->number, k->one, &m);
    }
    return exact_take(k, &k->product);
}

static void assert_same(exact_poly found, const polyinv_poly *expected) {
    const polyinv_poly *sum = polyinv_integer(test_arena, 0);
    for (const exact_term *term = found.terms; term < found.terms + found.count; term++)
        sum = polyinv_add(test_arena, sum,
                          polyinv_mul(test_arena, polyinv_rational(test_arena, term->coefficient),
                                      polyinv_monomial(test_arena, term->monomial.exponents,
                                                       KERNEL_MAX_VARIABLES)));
    assert_true(polyinv_equal(sum, expected));
    assert_int_equal(found.count, polyinv_term_count(expected));
    assert_int_equal(found.degree, polyinv_degree(expected));
    assert_int_equal(found.support, polyinv_support(expected));
    assert_int_equal(found.integral, polyinv_is_integral(expected));
}

static const polyinv_poly *random_poly(flint_rand_t seed, size_t last_variable) {
    const polyinv_poly *sum = polyinv_integer(test_arena, 0);
    fmpq *coefficient = arena_rationals(test_arena, 1);
    for (size_t terms = n_randint(seed, 6); terms > 0; terms--) {
        monomial m = {{0}};
        for (size_t i = 0; i < VARIABLES; i++)
            m.exponents[last_variable - i] = (uint8_t)n_randint(seed, 2);
        fmpq_randtest(coefficient, seed, n_randint(seed, 2) ? 2 : 100);
        sum = poly_add_scaled(test_arena, sum, coefficient, poly_from_monomial(test_arena, &m));
    }
    return sum;
}

static void compare_polynomials(kernel *k, void *seed) {
    const polyinv_poly *p = random_poly(seed, VARIABLES - 1);
    const polyinv_poly *values[VARIABLES];
    exact_poly copy = to_kernel(k, p);
    exact_poly copies[VARIABLES];
    for (size_t i = 0; i < VARIABLES; i++) {
        values[i] = random_poly(seed, i ? VARIABLES : KERNEL_MAX_VARIABLES - 1);
        copies[i] = to_kernel(k, values[i]);
    }
    assert_same(exact_multiply(k, &copy, &copies[1]), polyinv_mul(test_arena, p, values[1]));
    assert_same(exact_opposite(k, &copy, 1),
                polyinv_add_integer(test_arena, polyinv_neg(test_arena, p), -1));
    assert_same(exact_substitute(k, &copy, copies),
                polyinv_substitute(test_arena, p, values, VARIABLES));
}

/* A symmetric matrix has no negative eigenvalue exactly when the coefficients of det(t + M) are
 * not negative. */
static bool has_no_negative_eigenvalue(const fmpq *entries, slong size) {
    fmpq_mat_t matrix;
    fmpq_mat_init(matrix, size, size);
    for (slong i = 0; i < size * size; i++)
        fmpq_neg(matrix->entries + i, entries + i);
    fmpq_poly_t characteristic;
    fmpq_poly_init(characteristic);
    fmpq_mat_charpoly(characteristic, matrix);
    bool none = true;
    for (slong i = 0; i < fmpq_poly_length(characteristic); i++)
        none = none && fmpz_sgn(fmpq_poly_numref(characteristic) + i) >= 0;
    fmpq_poly_clear(characteristic);
    fmpq_mat_clear(matrix);
    return none;
}

static size_t answers[2];

/* Sums of few squares with many zeros have zero pivots, and one changed entry is a near miss. */
static void compare_definiteness(kernel *k, void *seed) {
    slong size = 1 + (slong)n_randint(seed, MAX_SIZE);
    fmpq *matrix = arena_rationals(test_arena, MAX_SIZE * MAX_SIZE);
    fmpq *vector = arena_rationals(test_arena, MAX_SIZE);
    for (size_t rank = n_randint(seed, MAX_SIZE); rank > 0; rank--) {
        for (slong i = 0; i < size; i++)
            fmpq_set_si(vector + i, (slong)n_randint(seed, 3) - 1, 1 + n_randint(seed, 3));
        for (slong i = 0; i < size * size; i++)
            fmpq_addmul(matrix + i, vector + i / size, vector + i % size);
    }
    slong row = (slong)n_randint(seed, (ulong)size);
    slong column = (slong)n_randint(seed, (ulong)size);
    fmpq_set_si(vector, (slong)n_randint(seed, 3) - 1, 1000);
    fmpq_add(matrix + row * size + column, matrix + row * size + column, vector);
    fmpq_set(matrix + column * size + row, matrix + row * size + column);

    mpq_t triangle[MAX_SIZE * MAX_SIZE];
    for (slong i = 0; i < size; i++) {
        for (slong j = 0; j <= i; j++) {
            fmpq_get_mpq(k->number, matrix + i * size + j);
            kernel_freeze(k, triangle[exact_triangle((size_t)i, (size_t)j)], k->number);
        }
    }
    bool found = exact_is_semidefinite(k, triangle[0], (size_t)size);
    assert_int_equal(found, has_no_negative_eigenvalue(matrix, size));
    answers[found]++;
}

/* Returns the fault, or "" if there is none. */
static const char *repeat(void (*task)(kernel *, void *), size_t rounds, uint64_t work) {
    flint_rand_t seed;
    flint_randinit(seed);
    kernel k;
    kernel_init(&k, work);
    while (rounds > 0 && kernel_run(&k, task, seed))
        rounds--;
    const char *fault = polyinv_format(test_arena, "%s", k.fault);
    kernel_clear(&k);
    flint_randclear(seed);
    return fault;
}

TEST(agrees_on_polynomials) {
    assert_string_equal(repeat(compare_polynomials, ROUNDS, KERNEL_MAX_WORK), "");
}

TEST(agrees_on_semidefinite_matrices) {
    assert_string_equal(repeat(compare_definiteness, 20 * ROUNDS, KERNEL_MAX_WORK), "");
    assert_true(answers[false] > ROUNDS && answers[true] > ROUNDS);
}

TEST(stops_when_the_work_is_spent) {
    assert_string_equal(repeat(compare_polynomials, ROUNDS, 10000), "the limit on work is passed");
    assert_string_equal(repeat(compare_definiteness, ROUNDS, 10000), "the limit on work is passed");
}

int main(void) {
    const struct CMUnitTest tests[] = {CASE(agrees_on_polynomials),
                                       CASE(agrees_on_semidefinite_matrices),
                                       CASE(stops_when_the_work_is_spent)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
