// Cut points carry only what the goals need, under the source's names and in its order.
// RUN: %polyinv --print-cfg --infer=no %s -- -I%include | FileCheck %s
#include <assert.h>
#include <polyinv.h>

extern int data[];

// CHECK: loop of grid, line {{[0-9]+}} (rows: s64, cols: s64, i: s64)
// CHECK: loop of grid, line {{[0-9]+}} (rows: s64, cols: s64, i: s64, j: s64)
// CHECK-NOT: loop of grid
long grid(long rows, long cols, long unused) {
    long size = rows * cols, sum = unused;
    for (long i = 0; i < rows; i++)
        for (long j = 0; j < cols; j++) {
            assert(i * cols + j < size);
            for (int k = 0; k < data[j]; k++)
                sum += data[k] > 0 ? 1 : 2;
        }
    return sum;
}

// CHECK: loop of drain, line {{[0-9]+}} (old(n): s32, n: s32, taken: s32, hash: m32)
// CHECK: bound of drain, line {{[0-9]+}} (taken + 1: s32, old(n): s32)
void drain(int n) {
    int taken = 0;
    unsigned hash = 0;
    while (n > 0) {
        n--, taken++;
        hash += 3;
    }
    assert(hash == 3u * taken);
    POLYINV_BOUND(taken + 1);
}
