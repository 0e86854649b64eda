// Runs of a verification task start in main alone, and each call of its wrapper has a verdict.
// RUN: not %polyinv --infer=no %s | FileCheck %s
// RUN: not %polyinv --infer=no %s -- -m32 | FileCheck %s
// RUN: not %polyinv --infer=no --witnesses=0 %s | FileCheck %s --check-prefix=OFF
// RUN: not %polyinv --witnesses=many %s 2>&1 | FileCheck %s --check-prefix=USAGE
// OFF: 3 goals: 1 proved, 2 unknown
// USAGE: option '--witnesses' takes a whole number from 0 to 10000, not 'many'
extern void abort(void);
extern unsigned __VERIFIER_nondet_uint(void);

void reach_error(void) {
    abort();
}
void __VERIFIER_assert(int holds) {
    if (!holds)
        reach_error();
}
void assume_abort_if_not(int holds) {
    if (!holds)
        abort();
}

void helper(unsigned x) {
    // CHECK: [[@LINE+1]]:5: unknown: assertion
    __VERIFIER_assert(x != 0);
}

int main(void) {
    unsigned n = __VERIFIER_nondet_uint();
    assume_abort_if_not(n >= 4000000000u);
    helper(n);
    // CHECK: [[@LINE+1]]:5: proved: assertion
    __VERIFIER_assert(n > 7);
    // CHECK: [[@LINE+2]]:5: refuted: assertion: fails in main() when
    // CHECK-SAME: __VERIFIER_nondet_uint() = 4000000000{{$}}
    __VERIFIER_assert(n + n > n);
}
