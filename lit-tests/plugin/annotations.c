// An annotation that is not proved is a warning at its own line, with or without optimisation and
// debug information. No annotation leaves anything in the object.
// RUN: %clang -O0 %load -I%include -c %s -o %t.o 2>&1 | FileCheck %s --implicit-check-not=warning:
// RUN: %clang -O2 %load -I%include -c %s -o %t.o 2>&1 | FileCheck %s --implicit-check-not=warning:
// RUN: %clang -O2 -g %load -I%include -c %s -o %t.o 2>&1 | FileCheck %s --implicit-check-not=warning:
// RUN: %clangxx -xc++ -O2 %load -I%include -c %s -o %t.o 2>&1 | FileCheck %s --implicit-check-not=warning:
// RUN: not %clang -O0 -Werror %load -I%include -c %s -o %t.o 2>&1 | FileCheck %s --check-prefix=ERROR
// RUN: not %clang -O2 -Werror %load -I%include -c %s -o %t.o 2>&1 | FileCheck %s --check-prefix=ERROR
// RUN: %clang -O2 -Werror -Wno-pass-failed %load -I%include -c %s -o %t.o
// RUN: %clang -O0 -Werror -DONLY_TRUE %load -I%include -c %s -o %t.o
// RUN: %clang -O0 -DONLY_TRUE -I%include -c %s -o %t.plain.o && cmp %t.o %t.plain.o
// RUN: %clang -O2 -Werror -DONLY_TRUE %load -I%include -c %s -o %t.o
// RUN: %clang -O2 -DONLY_TRUE -I%include -c %s -o %t.plain.o && cmp %t.o %t.plain.o
// RUN: not %clang -O2 -DONLY_TRUE -DTYPO %load -I%include -c %s -o %t.o 2>&1 | FileCheck %s --check-prefix=TYPO
#include <polyinv.h>

POLYINV_ENSURES("2*ret == n^2 - n")
long triangle(long n) {
    POLYINV_REQUIRES(n >= 0);
    long sum = 0;
    for (long i = 0; i < n; i++) {
        POLYINV_INVARIANT(2 * sum == i * i - i);
        sum += i;
    }
    POLYINV_ASSERT(2 * sum <= n * n);
    return sum;
}

// Without -g, these names are nowhere but in the source.
POLYINV_ENSURES("ret == high - low")
int distance(const char *unused /* , (not this) */, int (*nor)(int, int),
             int low __attribute__((unused)), // nor, this
             int high) {
    POLYINV_REQUIRES(0 <= low && low <= high);
    return high - low;
}

#ifndef ONLY_TRUE
POLYINV_ENSURES("ret == low - high")
// CHECK: annotations.c:[[@LINE+1]]:{{[0-9]+}}: warning: post-condition is not proved
int swapped(int low, int high) {
    return high - low;
}

long square(long n) {
    long sum = 0;
    for (long i = 0; i < n; i++)
        sum += 2 * i + 1;
    // CHECK: annotations.c:[[@LINE+2]]:{{[0-9]+}}: warning: {{.*}} is not proved: {{.*}}[-Wpass-failed=polyinv]
    // ERROR: annotations.c:[[@LINE+1]]:{{[0-9]+}}: error: {{.*}} is not proved
    POLYINV_ASSERT(sum == n * n);
    return sum;
}
#endif

#ifdef CALLER
// RUN: %clang -O2 -DONLY_TRUE -DCALLER %load -I%include -c %s -o %t.o 2>&1 | FileCheck %s --check-prefix=CALLER
// CALLER: warning: {{.*}} is not proved: {{.*}}, at a call in 'careless'
long careless(long n) {
    return triangle(n - 1);
}
#endif

#ifdef TYPO
// TYPO: annotations.c:{{[0-9:]+}} error: polyinv: {{.*}}twice{{.*}}cuont
POLYINV_ENSURES("ret == 2*cuont")
long twice(long count) {
    return 2 * count;
}
#endif
