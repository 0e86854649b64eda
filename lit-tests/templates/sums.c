// Sums of bounded terms, whose extreme runs random samples do not meet.
// RUN: %hit-and-miss
#include <assert.h>

long any_long(void);

/* The margin is one part in five thousand million. */
long constant_trip_count(void) {
    long sum = 0;
    for (long i = 0; i < 100000; i++) {
        long term = any_long();
        __builtin_assume(term >= 0 && term <= i);
        sum += term;
    }
    assert(sum <= 4999950000 - MISS);
    return sum;
}

long three_loops(long n) {
    __builtin_assume(n >= 0);
    long cost = 0;
    for (long i = 0; i < n; i++)
        for (long j = 0; j < i; j++)
            for (long k = 0; k < j; k++) {
                long step = any_long();
                __builtin_assume(step >= 0 && step <= 2);
                cost += step;
            }
    assert((3 + MISS) * cost <= n * n * n);
    return cost;
}
