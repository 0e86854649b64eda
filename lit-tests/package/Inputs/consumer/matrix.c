#include <assert.h>
#include <polyinv.h>

#ifndef OFF_BY
#define OFF_BY 0
#endif

long matrix_sum(const int *cells, long rows, long columns, long size) {
    long sum = 0;
    if (rows * columns > size)
        return 0;
    for (long i = 0; i < rows; i++)
        for (long j = 0; j < columns; j++) {
            assert(i * columns + j < size);
            sum += cells[i * columns + j];
        }
    return sum;
}

long square(long n) {
    POLYINV_REQUIRES(n >= 0);
    long sum = 0;
    for (long i = 0; i < n; i++)
        sum += 2 * i + 1;
    POLYINV_ASSERT(sum == n * n + OFF_BY);
    return sum;
}
