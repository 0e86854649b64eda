// Emitted code goes only where the IR has room for it, on 32-bit, big-endian and Windows targets too.
// DEFINE: %{compile} = %clangxx -w -O0 %load-with-options -mllvm -polyinv=emit=check -Xclang -llvm-verify-each \
// DEFINE:   -S -emit-llvm %s -o -
// RUN: %{compile} --target=x86_64-linux-gnu | FileCheck %s
// RUN: %{compile} --target=i686-linux-gnu | FileCheck %s
// RUN: %{compile} --target=s390x-linux-gnu | FileCheck %s
// RUN: %{compile} --target=x86_64-windows-msvc | FileCheck %s

// CHECK: loop invariant of computed failed
extern "C" {
int choice();
void may_throw(long);

long tail(long n, long sum) {
    if (n <= 0)
        return 0;
    [[clang::musttail]] return tail(n - 1, sum + n);
}

long caught(long n) {
    long sum = 0;
    for (long i = 0; i < n; i++)
        try {
            may_throw(sum += i);
        } catch (...) {
            for (long j = 0; j < i; j++)
                choice();
        }
    return sum;
}

long computed(long n) {
    static void *const places[] = {&&again, &&done};
    long sum = 0;
again:
    for (long i = 0; i < n; i++)
        sum += i * choice();
    goto *places[choice()];
done:
    return sum;
}

long assembled(long n) {
    long i = 0;
again:
    i++;
    asm goto("" : : : : again);
    return i;
}

// The name that a failed check calls is taken. The user's function must keep its callers.
// CHECK: define internal {{.*}}@{{"?(.01abort|abort.local)}}
__attribute__((noinline)) static int abort(int n) asm("abort");
static int abort(int n) {
    return choice() + n;
}

int uses_abort(int n) {
    return abort(n);
}
}
