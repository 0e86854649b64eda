// By default clang spends little where a proof is unlikely, and never at the cost of a check that
// is likely. With a budget, every check is tried.
// RUN: %clang -O2 %load -Rpass=polyinv -Rpass-missed=polyinv -c %s -o %t.o 2>&1 | FileCheck %s --check-prefixes=CHECK,DEFAULT
// RUN: %clang -O2 %load-with-options -mllvm -polyinv=budget=600000 -Rpass=polyinv -Rpass-missed=polyinv -c %s -o %t.o 2>&1 \
// RUN:   | FileCheck %s --check-prefixes=CHECK,ASKED
#include <assert.h>

int choice(void);
void act(int);

#define FOUR(what) what what what what
#define PADDING FOUR(FOUR(if (choice()) act(1); if (choice()) act(2);))

// This uses up the reserve for checks that look unpromising.
#define HARD(name)                                                                                 \
    void name(unsigned n) {                                                                        \
        for (unsigned long x = n; x > 4;) {                                                        \
            x = x % 2 ? 3 * x + 1 : x / 2;                                                         \
            assert(x != n);                                                                        \
        }                                                                                          \
    }
HARD(first)

long large(const int *cells, long rows, long cols) {
    PADDING
    long sum = 0;
    for (long i = 0; i < rows; i++)
        for (long j = 0; j < cols; j++) {
            // CHECK-DAG: thrift.c:[[@LINE+1]]:{{[0-9]+}}: remark: removed assertion
            assert(i * cols + j < rows * cols);
            sum += cells[i * cols + j];
        }
    return sum;
}

long linear(long left) {
    PADDING
    long done = 0;
    for (long all = left; left > 0 && choice(); left--) {
        // DEFAULT-DAG: thrift.c:[[@LINE+2]]:{{[0-9]+}}: remark: kept assertion: {{.*}} tried only if the option 'budget' is set
        // ASKED-DAG: thrift.c:[[@LINE+1]]:{{[0-9]+}}: remark: removed assertion
        assert(done < all);
        done += choice() != 0;
    }
    return done;
}
