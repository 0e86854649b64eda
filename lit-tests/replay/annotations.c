// RUN: %witnesses %s -- -I%include
// RUN: not %polyinv --infer=no %s -- -I%include | FileCheck %s
#include <assert.h>
#include <polyinv.h>

void spared_promise(int x) {
    POLYINV_REQUIRES(x > 5);
    assert(x != 5);
}

long halved(long n) {
    POLYINV_REQUIRES(n % 2 == 0);
    return n / 2;
}

// Only the call that breaks the pre-condition is refuted.
void refuted_caller(long n) {
    // CHECK: [[@LINE+1]]:5: proved: pre-condition of halved
    halved(2 * n);
    // CHECK: [[@LINE+1]]:5: refuted: pre-condition of halved: fails in refuted_caller(n = 1)
    halved(n);
}

void refuted_hint(long n) {
    for (long i = 0, s = 0; i < n; s += i++)
        // CHECK: refuted: invariant: fails in refuted_hint(n = 5)
        POLYINV_INVARIANT(s <= i);
}

void spared_overflow_in_annotation(int x) {
    POLYINV_ASSERT(x + 1 > x);
}

static int calls;
static int counted(void) {
    return ++calls;
}

// An annotation never runs, so it leaves nothing behind.
void spared_side_effects(int x) {
    int y = 0;
    POLYINV_ASSERT(counted() + ++y > 0);
    assert(calls == 0 && y == 0);
}

static void check_both(int x) {
    assert(x < 100);
    assert(x > 0);
}

// A callee's goal is one for each call.
void refuted_second_check_of_second_call(int x) {
    // CHECK-COUNT-2: [[@LINE+1]]:5: proved: assertion in check_both
    check_both(1);
    // CHECK-DAG: [[@LINE+2]]:5: proved: assertion in check_both
    // CHECK-DAG: [[@LINE+1]]:5: refuted: assertion in check_both: {{.*}}(x = 0)
    check_both(x % 50);
}

// CHECK: refuted: post-condition: fails in refuted_claim(n = 1){{$}}
POLYINV_ENSURES("ret >= 0 && 2*ret == n^2 - n")
long refuted_claim(long n) {
    POLYINV_REQUIRES(n >= 0);
    long sum = 0;
    while (n > 0)
        sum += n--;
    return sum;
}

// CHECK: refuted: post-condition: fails in refuted_sign(x = 2147483648){{$}}
POLYINV_ENSURES("ret == x")
int refuted_sign(unsigned x) {
    return (int)x;
}

// A claim is about numbers, so its own arithmetic does not wrap.
POLYINV_ENSURES("ret*ret*ret >= x && ret >= 0")
unsigned long spared_claim(unsigned long x) {
    return x;
}
