#include <assert.h>

long sum_below(long n) {
    __builtin_assume(n >= 0);
    long sum = 0;
    for (long i = 0; i < n; i++)
        sum += i;
    assert(2 * sum == n * n - n);
    return sum;
}
