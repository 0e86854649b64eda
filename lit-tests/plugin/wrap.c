// Within clang's small budget, the remark still names the product that keeps the check.
// RUN: %clang -O2 -g %load -Rpass-missed=polyinv -c %s -o %t.o 2>&1 | FileCheck %s
#include <assert.h>

void clear(char *cells, unsigned long size, unsigned long rows, unsigned long cols) {
    if (rows * cols > size)
        return;
    for (unsigned long i = 0; i < rows; i++)
        for (unsigned long j = 0; j < cols; j++) {
            // CHECK: wrap.c:[[@LINE+1]]:{{[0-9]+}}: remark: kept assertion: rows*cols may wrap
            assert(i * cols + j < size);
            cells[i * cols + j] = 0;
        }
}
