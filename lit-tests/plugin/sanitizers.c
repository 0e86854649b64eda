// Sanitizer checks that are true go, as traps and as calls. None goes on the strength of the very
// fault that it tests for.
// DEFINE: %{ir} = %clang -O2 %load -S -emit-llvm %s -o -
// RUN: %{ir} -fsanitize=array-bounds | FileCheck %s --check-prefix=BOUNDS
// RUN: %{ir} -fsanitize=array-bounds -fsanitize-trap=all | FileCheck %s --check-prefix=BOUNDS
// RUN: %{ir} -fsanitize=local-bounds | FileCheck %s --check-prefix=BOUNDS
// RUN: %{ir} -fsanitize=signed-integer-overflow | FileCheck %s --check-prefix=OVERFLOW
// RUN: %{ir} -fsanitize=signed-integer-overflow -fsanitize-trap=all | FileCheck %s --check-prefix=OVERFLOW

// RUN: %clang -O2 %load -fsanitize=array-bounds,signed-integer-overflow -fsanitize-trap=all %s -o %t
// RUN: %t && not --crash %t index && not --crash %t signed overflow

unsigned cells[4096];

// BOUNDS-LABEL: define {{.*}} @inside(
// BOUNDS-NOT: call {{.*}}{{trap|__ubsan}}
// BOUNDS: add <{{[0-9]+}} x i32>
// BOUNDS-NOT: call {{.*}}{{trap|__ubsan}}
// OVERFLOW-LABEL: define {{.*}} @inside(
// OVERFLOW-NOT: call {{.*}}{{trap|__ubsan}}
// OVERFLOW: add <{{[0-9]+}} x i32>
// OVERFLOW-NOT: call {{.*}}{{trap|__ubsan}}
unsigned inside(int rows, int cols) {
    if (rows < 0 || cols < 0 || (long)rows * cols > 4096)
        return 0;
    unsigned sum = 0;
    for (int i = 0; i < rows; i++)
        for (int j = 0; j < cols; j++)
            sum += cells[i * cols + j];
    return sum;
}

// BOUNDS-LABEL: define {{.*}} @one_past(
// BOUNDS: call {{.*}}{{trap|__ubsan}}
// OVERFLOW-LABEL: define {{.*}} @one_past(
unsigned one_past(int rows, int cols) {
    if (rows < 0 || cols < 0 || (long)rows * cols > 4097)
        return 0;
    unsigned sum = 0;
    for (int i = 0; i < rows; i++)
        for (int j = 0; j < cols; j++)
            sum += cells[i * cols + j];
    return sum;
}

// OVERFLOW-LABEL: define {{.*}} @grows(
// OVERFLOW: call {{.*}}{{trap|__ubsan}}
int grows(int n) {
    int sum = 0;
    for (int i = 0; i < n; i++)
        sum += i;
    return sum;
}

int main(int count, char **words) {
    volatile int side = 17, many = 70000;
    volatile unsigned result = inside(side, 240) + one_past(side, 239 + (count == 2 ? 2 : 1));
    result = grows(count == 3 ? many : side);
    return 0;
}
