/* The lifter's bounds on rounding errors against this machine's floats and exact rationals. */
#include <float.h>
#include <math.h>

#include "lift/rounding.h"
#include "support/unit.h"

enum { VARIABLES = 3, POINTS = 12 };

/* One expression: its model, and what a machine makes of it at each point. */
typedef struct {
    real model;
    double values[POINTS];
} expression;

typedef struct {
    uint64_t seed;
    unsigned width;
    float_format format;
    double points[POINTS][VARIABLES];
    bool is_modelled[POINTS]; /* no step so far could have overflowed there */
} trial;

static unsigned below(trial *t, unsigned limit) {
    t->seed = t->seed * 6364136223846793005u + 1442695040888963407u;
    return (unsigned)((t->seed >> 33) % limit);
}

/* Ordinary numbers, and those at the edges of the format. */
static double random_float(trial *t) {
    bool is_single = t->width == 32;
    double epsilon = is_single ? FLT_EPSILON : DBL_EPSILON, least = is_single ? FLT_MIN : DBL_MIN;
    double mantissa = 1 + below(t, 1u << 30) * 0x1p-30 + below(t, 1u << 22) * 0x1p-52;
    double edges[] = {0,
                      1,
                      2,
                      0.5,
                      1 + epsilon,
                      2 - epsilon,
                      epsilon / 2,
                      least,
                      least * epsilon,
                      least * (1 - epsilon),
                      least * mantissa,
                      sqrt(least) * mantissa,
                      is_single ? FLT_MAX : DBL_MAX,
                      ldexp(mantissa, is_single ? 62 : 510)};
    double x = below(t, 2) ? edges[below(t, sizeof edges / sizeof *edges)]
                           : ldexp(mantissa, (int)below(t, 40) - 20);
    x = is_single ? (float)x : x;
    return below(t, 2) ? x : -x;
}

static const polyinv_poly *exact(double x) {
    mpq_t value;
    mpq_init(value);
    mpq_set_d(value, x);
    const polyinv_poly *p = polyinv_rational(test_arena, value);
    mpq_clear(value);
    return p;
}

static double flush(const trial *t, double x) {
    return t->format.flushes && fabs(x) < (t->width == 32 ? FLT_MIN : DBL_MIN) ? 0 : x;
}

/* x*y + z, with one rounding. */
static double fused(const trial *t, double x, double y, double z) {
    x = flush(t, x), y = flush(t, y), z = flush(t, z);
    return flush(t, t->width == 32 ? fmaf((float)x, (float)y, (float)z) : fma(x, y, z));
}

static void note_overflow(trial *t, real x) {
    for (size_t i = 0; i < POINTS; i++) {
        int magnitudes[POLYINV_MAX_VARIABLES] = {0};
        for (size_t j = 0; j < VARIABLES; j++)
            frexp(t->points[i][j], &magnitudes[j]);
        t->is_modelled[i] &=
            x.ideal && x.error && stays_finite(x.ideal, x.error, magnitudes, t->format);
    }
}

static expression leaf(trial *t) {
    unsigned index = below(t, VARIABLES + 2);
    double constant = random_float(t);
    expression e = {
        {index < VARIABLES ? polyinv_symbol(test_arena, index) : exact(constant), exact(0)}, {0}};
    for (size_t i = 0; i < POINTS; i++)
        e.values[i] = index < VARIABLES ? t->points[i][index] : constant;
    return e;
}

static real as_operand(const trial *t, real x) {
    return flushed(test_arena, x, t->format);
}

static expression divided(trial *t, expression x) {
    double divisor = random_float(t);
    if (!is_normal(test_arena, exact(divisor), t->format))
        return x;
    x.model = rounded_quotient(test_arena, as_operand(t, x.model), exact(divisor), t->format);
    note_overflow(t, x.model);
    for (size_t i = 0; i < POINTS; i++) {
        double dividend = flush(t, x.values[i]);
        x.values[i] =
            flush(t, t->width == 32 ? (float)dividend / (float)divisor : dividend / divisor);
    }
    return x;
}

static expression random_expression(trial *t, unsigned depth) {
    if (!depth)
        return leaf(t);
    if (!below(t, 5))
        return divided(t, random_expression(t, depth - 1));
    expression x = random_expression(t, below(t, depth)), y = random_expression(t, depth - 1);
    expression z = leaf(t), e;
    enum { SUM, PRODUCT, MULTIPLY_ADD } kind = below(t, 3);
    e.model = (kind == SUM ? rounded_sum : rounded_product)(test_arena, as_operand(t, x.model),
                                                            as_operand(t, y.model), t->format);
    note_overflow(t, e.model);
    if (kind == MULTIPLY_ADD)
        e.model =
            rounded_sum(test_arena, as_operand(t, e.model), as_operand(t, z.model), t->format);
    note_overflow(t, e.model);
    for (size_t i = 0; i < POINTS; i++) {
        double a = x.values[i], b = y.values[i];
        e.values[i] = kind == SUM       ? fused(t, a, 1, b)
                      : kind == PRODUCT ? fused(t, a, b, 0)
                      : below(t, 2)     ? fused(t, a, b, z.values[i])
                                        : fused(t, fused(t, a, b, 0), 1, z.values[i]);
    }
    return e;
}

/* Returns whether the point has a rounding error. */
static bool check_point(const trial *t, const expression *e, const polyinv_poly *bound, size_t i) {
    assert_true(isfinite(e->values[i]));
    const polyinv_poly *point[VARIABLES];
    for (size_t j = 0; j < VARIABLES; j++)
        point[j] = exact(t->points[i][j]);
    const polyinv_poly *error =
        polyinv_sub(test_arena, exact(e->values[i]),
                    polyinv_substitute(test_arena, e->model.ideal, point, VARIABLES));
    const polyinv_poly *slack =
        polyinv_sub(test_arena, polyinv_substitute(test_arena, bound, point, VARIABLES),
                    polyinv_mul(test_arena, error, error));
    assert_true(!slack || polyinv_sign(slack) >= 0);
    return slack && polyinv_sign(error);
}

TEST(errors_are_within_their_bounds) {
    size_t inexact = 0;
    for (unsigned number = 0; number < 2000; number++) {
        trial t = {.seed = number * 0x9e3779b97f4a7c15u, .width = number % 2 ? 32 : 64};
        t.format = float_format_for(t.width, number % 4 >= 2);
        for (size_t i = 0; i < POINTS; i++) {
            t.is_modelled[i] = true;
            for (size_t j = 0; j < VARIABLES; j++)
                t.points[i][j] = random_float(&t);
        }
        expression e = random_expression(&t, 1 + number / 4 % 3);
        const polyinv_poly *bound = squared_error(test_arena, e.model.error, t.format);
        for (size_t i = 0; i < POINTS; i++)
            inexact += t.is_modelled[i] && check_point(&t, &e, bound, i);
    }
    assert_true(inexact > 6000);
}

TEST(narrowing_is_within_its_bound) {
    trial t = {.width = 64};
    real x = {polyinv_symbol(test_arena, 0), exact(0)};
    float_format single = float_format_for(32, false);
    expression e = {rounded(test_arena, x, single), {0}};
    const polyinv_poly *bound = squared_error(test_arena, e.model.error, single);
    size_t inexact = 0;
    for (unsigned number = 0; number < 2000; number++) {
        t.width = number % 2 ? 32 : 64;
        t.points[0][0] = random_float(&t) * (1 - 0x1p-25 * below(&t, 4));
        e.values[0] = (float)t.points[0][0];
        inexact += fabs(t.points[0][0]) <= 0x1p127 && check_point(&t, &e, bound, 0);
    }
    assert_true(inexact > 1000);
}

/* A bound that is far too wide would pass the tests above. */
TEST(a_sum_errs_by_about_one_unit) {
    float_format format = float_format_for(64, false);
    real x = {polyinv_symbol(test_arena, 0), exact(0)},
         y = {polyinv_symbol(test_arena, 1), exact(0)};
    assert_true(polyinv_equal(rounded_sum(test_arena, x, y, format).error,
                              polyinv_mul(test_arena, exact(0x1p-53), parse_poly("x y", "x + y"))));
    assert_int_equal(
        polyinv_sign(rounded_product(test_arena, x, (real){exact(-4), exact(0)}, format).error), 0);
    assert_int_equal(
        polyinv_sign(rounded_product(test_arena, x, (real){exact(0.5), exact(0)}, format).error),
        1);
}

int main(void) {
    const struct CMUnitTest tests[] = {CASE(errors_are_within_their_bounds),
                                       CASE(narrowing_is_within_its_bound),
                                       CASE(a_sum_errs_by_about_one_unit)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
