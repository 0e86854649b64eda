// A sanitizer's handler that the program defines may change its variables.
// RUN: not %polyinv --infer=no --witnesses=0 %s -- -fsanitize=signed-integer-overflow \
// RUN:   | FileCheck %s
#include <assert.h>

unsigned reports;

void __ubsan_handle_add_overflow(void *data, void *left, void *right) {
    reports++;
}

int may_overflow(int a, int b) {
    reports = 0;
    int sum = a + b;
    // CHECK: :[[@LINE+1]]:5: unknown: assertion
    assert(reports == 0);
    return sum;
}

int cannot_overflow(int a) {
    reports = 0;
    int sum = a < 9 ? a + 1 : a;
    // CHECK: :[[@LINE+1]]:5: proved: assertion
    assert(reports == 0);
    return sum;
}
