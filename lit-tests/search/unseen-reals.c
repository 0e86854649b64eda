// Programs over the reals that were written after the search was tuned.
// RUN: %hit-and-miss --float=real
#include <assert.h>
#include <stddef.h>

int choice(void);
long any_long(void);
double any_double(void);
extern int data[];

/* Newton's iteration for a reciprocal approaches it from below. */
double reciprocal(double a) {
    __builtin_assume(a >= 0.5);
    __builtin_assume(a <= 1);
    double x = 1;
    while (choice())
        x = x * (2 - a * x);
    assert(a * x <= 1 - MISS / 1024.0);
    assert(x >= 1);
    return x;
}

/* A proportional-integral controller holds a speed against a bounded slope. */
double cruise(double error) {
    __builtin_assume(error >= -1);
    __builtin_assume(error <= 1);
    double integral = 0;
    while (choice()) {
        double slope = any_double();
        __builtin_assume(slope >= -1);
        __builtin_assume(slope <= 1);
        double force = -3 * error - 2 * integral;
        integral += error / 8;
        error += (force + slope / 2) / 8;
    }
    assert(error <= 2 - MISS * 1.001);
    assert(error >= -2);
    return error;
}
