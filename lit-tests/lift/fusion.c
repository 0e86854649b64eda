// A product that a loop carries may be fused into a later sum, which then sees other digits than a
// comparison did. Without contraction, the two see the same float.
// RUN: %polyinv --infer=no %s -- -ffp-contract=off
// RUN: not %polyinv --infer=no --budget=200000 %s -- -ffp-contract=fast | FileCheck %s
// CHECK: 1 goal: 0 proved, 1 unknown
#include <assert.h>

int choice(void);
double any_double(void);

void carried_product(void) {
    double x = 0;
    while (choice()) {
        assert(x - x <= 0x1p-70);
        double a = any_double();
        if (!(a >= 0 && a <= 1))
            return;
        x = a * a;
    }
}
