// Without -g the IR does not say whether a type is signed, and a guess must not prove anything.
// RUN: %clang -O1 -fpass-plugin=%plugin -I%include -c %s -o %t.o 2>&1 | FileCheck %s --implicit-check-not=warning:
#include <polyinv.h>

typedef unsigned count;

POLYINV_ENSURES("ret < n")
long signed_predecessor(long n) {
    return n - 1;
}

POLYINV_ENSURES("ret < n")
// CHECK: post-condition-signs.c:[[@LINE+1]]:{{.*}}warning:{{.*}}without -g
count unsigned_predecessor(int n) {
    return n - 1;
}

POLYINV_ENSURES("ret <= 9")
count last_digit(count n) {
    return n % 10;
}
