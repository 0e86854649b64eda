// libstdc++'s checks on std::vector go once operator[] is inlined, unless the size may change.
// RUN: %clangxx -O2 -D_GLIBCXX_ASSERTIONS %load -S -emit-llvm %s -o - | FileCheck %s
#include <vector>

// CHECK-LABEL: define {{.*}} @scale(
// CHECK-NOT: assert_fail
// CHECK: fmul <{{[0-9]+}} x double>
// CHECK-NOT: assert_fail
extern "C" void scale(std::vector<double> &cells, unsigned rows, unsigned cols) {
    if (std::size_t{rows} * cols > cells.size())
        return;
    for (std::size_t i = 0; i < rows; i++)
        for (std::size_t j = 0; j < cols; j++)
            cells[i * cols + j] *= 3;
}

void visit(std::vector<double> &);

// CHECK-LABEL: define {{.*}} @scale_and_visit(
// CHECK: call {{.*}}assert_fail
extern "C" void scale_and_visit(std::vector<double> &cells, unsigned rows, unsigned cols) {
    if (std::size_t{rows} * cols > cells.size())
        return;
    for (std::size_t i = 0; i < rows; i++, visit(cells))
        for (std::size_t j = 0; j < cols; j++)
            cells[i * cols + j] *= 3;
}
