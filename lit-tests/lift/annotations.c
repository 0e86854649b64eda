// RUN: %verdicts -- -I%include
// RUN: %verdicts -- -I%include -O2
// RUN: cp %s %t.cpp
// RUN: %python %S/support/verdicts.py %polyinv %t.cpp -- -I%include
#include <polyinv.h>

int choice(void);

POLYINV_ENSURES("2*ret <= n^2 + n && ret >= 0")
long holds_everything(long n) {
    POLYINV_REQUIRES(n >= 0 && n < 1000000);
    long s = 0;
    for (long i = 1; i <= n; i++) {
        POLYINV_INVARIANT(2 * s <= i * i - i);
        if (choice())
            s += i;
    }
    POLYINV_ASSERT(s >= 0 || n < 0);
    return s;
}

void holds_pre_condition_at_the_call(unsigned char k) {
    POLYINV_ASSERT(2 * holds_everything(k) <= 255 * 256);
}

void fails_pre_condition_at_the_call(signed char k) {
    holds_everything(k);
}

static inline int half(int n) {
    POLYINV_REQUIRES(n >= 0);
    return n / 2;
}

int fails_pre_condition_of_a_small_callee(int n) {
    return half(n);
}

POLYINV_ENSURES("ret > old(n)")
long fails_post_condition(long n) {
    while (choice())
        n++;
    return n;
}

POLYINV_ENSURES("ret >= n")
unsigned fails_post_condition_wraps(unsigned n) {
    return n + 1;
}

POLYINV_ENSURES("ret >= 0")
int fails_post_condition_is_signed(void) {
    return (int)((unsigned)choice() * 3u);
}

// A hint that is not proved must not be used: the trap stays unproved, too.
// RUN: not %polyinv --infer=no --witnesses=0 %s -- -I%include | FileCheck %s
void fails_wrong_hint(long n) {
    for (long i = 0; i < n; i++) {
        POLYINV_INVARIANT(i < 5);
        if (i >= 5)
            // CHECK: annotations.c:[[@LINE+1]]:13: {{unknown|refuted}}: trap
            __builtin_trap();
    }
}

void fails_conditions_never_run(int n) {
    int x = 0, y = 0;
    POLYINV_REQUIRES((x = 1) > 0);
    POLYINV_ASSERT((y = 1) > 0);
    POLYINV_ASSERT(x == 1 || y == 1);
}

POLYINV_OPTIONS("float=real")
void holds_over_the_reals(double x) {
    POLYINV_ASSERT(x + 1 > x);
}

void fails_on_the_machine(double x) {
    POLYINV_ASSERT(x + 1 > x);
}

// A pre-condition never runs, so undefined behaviour in it excuses nothing.
void fails_promise_divides(int d) {
    POLYINV_REQUIRES(10 / d + d <= 11);
    POLYINV_ASSERT(d != 0);
}

void fails_caller_would_divide_by_zero(void) {
    fails_promise_divides(0);
}

void fails_promise_overflows(int n, unsigned m) {
    POLYINV_REQUIRES(n + 1 > n);
    POLYINV_ASSERT(n < 2147483647 || m + 1 < m);
}

void holds_promise_divides(int d) {
    POLYINV_REQUIRES(d > 0 && 10 / d >= 2);
    POLYINV_ASSERT(d <= 5);
}

static int positive_or_trap(int n) {
    if (n <= 0)
        __builtin_trap();
    return 1;
}

static int positive_by_promise(int n) {
    POLYINV_REQUIRES(n > 0);
    return 1;
}

void fails_promise_stops(int n) {
    POLYINV_REQUIRES(positive_or_trap(n));
    POLYINV_REQUIRES(positive_by_promise(n));
    POLYINV_ASSERT(n > 0);
}
