// RUN: %verdicts
// RUN: not %polyinv --infer=no --witnesses=0 %s | FileCheck %s
extern void __assert_fail(const char *, const char *, unsigned, const char *) __attribute__((noreturn));
extern void abort(void);
extern int __VERIFIER_nondet_int(void);
extern void __VERIFIER_assume(int);
extern void __VERIFIER_error(void);

void reach_error() { __assert_fail("0", "sv-comp.c", 9, "reach_error"); }

void assume_abort_if_not(int cond) {
    if (!cond)
        abort();
}

void __VERIFIER_assert(int cond) {
    if (!cond) {
    ERROR:
        reach_error();
    }
}

void holds_with_wrappers(void) {
    int n = __VERIFIER_nondet_int(), m = __VERIFIER_nondet_int();
    assume_abort_if_not(n >= 0);
    __VERIFIER_assume(m > n);
    long long s = 0;
    for (int i = 0; i < n; i++) {
        // CHECK: sv-comp.c:[[@LINE+1]]:9: proved: assertion
        __VERIFIER_assert(s == (long long)i * i);
        s += 2LL * i + 1;
    }
    if (s >= (long long)m * m)
        // CHECK: sv-comp.c:[[@LINE+1]]:9: proved: call to __VERIFIER_error
        __VERIFIER_error();
}

void fails_at_its_own_line(void) {
    // CHECK: sv-comp.c:[[@LINE+1]]:5: {{unknown|refuted}}: assertion
    __VERIFIER_assert(__VERIFIER_nondet_int() > 0);
}

// The wrappers have no verdicts of their own.
// CHECK: 3 goals: 2 proved
