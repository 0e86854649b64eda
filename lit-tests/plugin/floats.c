// A fact about floats is checked with room for rounding, and never assumed. One that holds only
// over the reals is labelled, and is neither checked, assumed nor folded.
// RUN: %clang -g -Xclang -disable-O0-optnone -S -emit-llvm %s -o %t.ll

// RUN: %opt -load-pass-plugin=%plugin -passes='polyinv<emit=check>' -S %t.ll -o %t.check.ll
// RUN: grep '%holds.* = fcmp' %t.check.ll
// RUN: %clang -O2 %t.check.ll -o %t && %t
// RUN: %opt -load-pass-plugin=%plugin -passes='polyinv<emit=assume>' -S %t.ll | not grep '%holds.* = fcmp'

// RUN: %opt -load-pass-plugin=%plugin -passes='print<polyinv;float=real>' -disable-output %t.ll 2>&1 \
// RUN:   | FileCheck %s --check-prefix=LABEL
// RUN: %opt -load-pass-plugin=%plugin -passes='polyinv<float=real;emit=check;fold=yes>' -S %t.ll \
// RUN:   -pass-remarks-missed=polyinv 2> %t.remarks | FileCheck %s --check-prefix=REAL
// RUN: FileCheck %s --check-prefix=KEPT < %t.remarks
#include <assert.h>

// LABEL: In function 'decay':
// LABEL: loop invariant: {{.*}}x{{.*}} (over the reals)
// LABEL: proved: assertion (over the reals)
// REAL-LABEL: define {{.*}} @decay
// REAL-NOT: %holds
// REAL: call void @__assert_fail
// REAL: !{!"loop", i32 {{[0-9]+}}, !"real",
// KEPT: kept assertion: it is proved only in an idealised model (over the reals)
double decay(int n) {
    double x = 0;
    for (int i = 0; i < n; i++) {
        x = 0.5 * x + 1;
        assert(x <= 3);
    }
    return x;
}

int main(void) {
    return decay(1000) == 2 ? 0 : 1;
}
