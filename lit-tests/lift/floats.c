// RUN: %verdicts
// RUN: %verdicts -- -ffp-contract=fast -fdenormal-fp-math=preserve-sign
#include <assert.h>

int choice(void);
double any_double(void);

void holds_with_a_margin(double x, double y) {
    if (x >= 0 && x <= 1 && y >= 0 && y <= 1)
        assert(0.1 * x + 0.2 * y <= 0.3001);
}

void fails_without_a_margin(double x, double y) {
    if (x >= 0 && x <= 1 && y >= 0 && y <= 1)
        assert(0.1 * x + 0.2 * y <= 0.3);
}

void fails_nan_passes_a_negated_test(double x) {
    if (!(x < 0))
        assert(x >= 0);
}

void holds_nan_is_ruled_out(double x) {
    if (x == x && !(x < -1))
        assert(x >= -1);
}

void fails_infinity_minus_itself(double x) {
    if (x >= 0)
        assert(x - x <= 1);
}

void fails_overflow(float x) {
    if (x >= 0 && x <= 1e30f)
        assert(x * x * 1e-30f <= 2e30f);
}

void fails_underflow(float x) {
    if (x > 0 && x <= 1)
        assert(x * 0.5f > 0);
}

void fails_narrowing(double x) {
    if (x > 1 && x < 2)
        assert((float)x > 1);
}

void fails_large_integer_rounds(int n) {
    assert((double)(float)n == (double)n);
}

void holds_truncation(double x) {
    if (x >= 0.001 && x < 10)
        assert((int)x >= 0 && (int)x <= 9);
}

void holds_absolute_value(double x) {
    if (__builtin_fabs(x) <= 3)
        assert(x * x <= 9.001);
}

void holds_contraction(void) {
    double x = 0;
    while (choice()) {
        double u = any_double();
        if (u >= -1 && u <= 1)
            x = 0.5 * x + u;
        assert(x >= -2.5 && x <= 2.5);
    }
}

// The float grows without bound, which must not cost the integer its proof.
void holds_integer_beside_a_wild_float(double x, int n) {
    int steps = 0;
    for (int i = 0; i < n; i++) {
        x = x * x + 1;
        if (x > 4)
            steps++;
        assert(steps <= i + 1);
    }
}

void fails_state_becomes_nan(void) {
    double x = 2;
    while (choice()) {
        assert(x - x == x - x);
        x = x * x;
    }
}

void fails_reassociation(float x) {
#pragma clang fp reassociate(on)
    if (x >= 0 && x <= 1)
        assert(x + 1 + 1 <= 4);
}

void fails_reciprocal_rounds(void) {
    double one = 1, d = 49;
    assert(one / d * d == 1);
}

void holds_exact_quotient(void) {
    double three = 3, d = 4;
    assert(three / d == 0.75);
}
