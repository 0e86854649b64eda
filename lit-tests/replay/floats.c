// RUN: %witnesses %s
// RUN: not %polyinv --infer=no --budget=1 --float=real %s \
// RUN:   | FileCheck %s --check-prefix=REAL --implicit-check-not=refuted:
// RUN: not %polyinv --infer=no --budget=1 %s -- -ffast-math | not grep refuted:
// RUN: not %polyinv --infer=no --budget=1 --bounded=100 %s | not grep refuted:
#include <assert.h>
#include <math.h>
#include <string.h>

void refuted_by_rounding(double x) {
    __builtin_assume(0 <= x && x <= 100);
    assert((x + 1) - 1 == x);
}
void refuted_by_literals(void) {
    double a = 0.1, b = 0.2;
    assert(a + b == 0.3);
}
void refuted_by_underflow(float x) {
    assert(!(x > 0) || x * x > 0);
}
void refuted_by_nan(double x) {
    assert(x < 1 || x >= 1);
}
void refuted_by_floor(int n) {
    __builtin_assume(1 <= n && n <= 100);
    double one = 1.0 / n * n;
    assert(floor(one) == 1);
}

// REAL: refuted: assertion: fails in refuted_over_the_reals_too(n = 8)
void refuted_over_the_reals_too(int n) {
    double x = 0;
    for (int i = 0; i < n; i++)
        x = 0.9 * x + 0.1;
    assert(sqrt(x) < 0.75);
}

// The product is 1 - 2^-60, which rounds to 1 unless it is fused.
void spared_unless_fused(void) {
    double a = 1 + 0x1p-30, b = 1 - 0x1p-30;
    assert(a * b - 1 == 0);
}
void spared_if_fused(void) {
    double a = 1 + 0x1p-30, b = 1 - 0x1p-30;
    assert(a * b - 1 != 0);
}
void refuted_always_fused(void) {
    double a = 1 + 0x1p-30, b = 1 - 0x1p-30;
    assert(fma(a, b, -1) == 0);
}

void spared_sign_of_nan(void) {
    double zero = 0, x = zero / zero;
    long bits;
    memcpy(&bits, &x, sizeof bits);
    assert(bits < 0);
    assert(bits > 0);
}
