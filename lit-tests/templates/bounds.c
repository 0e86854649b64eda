// RUN: %polyinv %s | FileCheck %s --check-prefixes=CHECK,ALL
// RUN: %polyinv --engine=qclp %s -- -DPAPER_ONLY | FileCheck %s
#include <polyinv.h>

int choice(void);
double any_double(void);

/* Runs reach 9.273, and the best ellipsoid 10.032. */
void filter(void) {
    double x = 0, y = 0;
    while (choice()) {
        // CHECK: [[@LINE+1]]:{{[0-9]+}}: bound: {{.*}} <= x <= {{.*}}10.0{{[3-9]}}
        POLYINV_BOUND(x);
        double u = any_double();
        __builtin_assume(u >= -1);
        __builtin_assume(u <= 1);
        double next = 1.5 * x - 0.7 * y + u;
        y = x;
        x = next;
    }
}

void running_sum(long n) {
    __builtin_assume(n >= 1);
    long sum = 0;
    for (long i = 1; i <= n; i++)
        if (choice())
            sum += i;
    // CHECK: [[@LINE+1]]:{{[0-9]+}}: bound: 0 <= sum <= (n^2 + n)/2{{$}}
    POLYINV_BOUND(sum);
}

#ifndef PAPER_ONLY
void thousand_terms(void) {
    long sum = 0;
    for (long i = 0; i < 1000; i++)
        if (choice())
            sum += i;
    // ALL: [[@LINE+1]]:{{[0-9]+}}: bound: 0 <= sum <= 499500{{$}}
    POLYINV_BOUND(sum);
}

void unbounded(void) {
    long count = 0;
    while (choice())
        count++;
    // ALL: [[@LINE+1]]:{{[0-9]+}}: bound: 0 <= count{{$}}
    POLYINV_BOUND(count);
}
#endif
