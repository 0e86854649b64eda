// Every run that reaches the loop has made the quotient, but LLVM does not know that `stop` never
// returns. So the emitted code must read the variable, and not the instruction.
// RUN: %clang -g -Xclang -disable-O0-optnone -S -emit-llvm %s -o %t.ll
// RUN: %opt -load-pass-plugin=%plugin -passes='polyinv<emit=check;overflow=undefined>' \
// RUN:   -S %t.ll -o %t.check.ll
// RUN: FileCheck %s < %t.check.ll
// RUN: %clang %t.check.ll -o %t && %t
#include <stdlib.h>

static void stop(void) {
    exit(1);
}

// CHECK: call void @polyinv.check
int square_of_quotient(int a, int b) {
    int m;
    if (a > 0 && a < 100 && b > 0 && b < 100)
        m = a / b;
    else
        stop();
    int sum = 0;
    for (int i = 0; i < m; i++)
        sum += m;
    return sum;
}

int main(void) {
    return square_of_quotient(12, 4) != 9;
}
