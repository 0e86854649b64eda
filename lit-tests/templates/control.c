// Filters and controllers in IEEE arithmetic, at several scales. Each near miss is a bound that some
// run breaks.
// RUN: %hit-and-miss --budget=3000000
#include <assert.h>

int choice(void);
double any_double(void);
int any_int(void);

#define WITHIN(x, limit) ((x) >= -(limit) && (x) <= (limit))
#define INPUT(u, limit)                                                                            \
    double u = any_double();                                                                       \
    __builtin_assume(u >= -(limit));                                                               \
    __builtin_assume(u <= (limit))
#define START(x, limit)                                                                            \
    __builtin_assume(x >= -(limit));                                                               \
    __builtin_assume(x <= (limit))

#define AT_SCALE(name, K)                                                                          \
    void filter_##name(void) {                                                                     \
        double x = 0, y = 0;                                                                       \
        while (choice()) {                                                                         \
            INPUT(u, K);                                                                           \
            double next = 1.4 * x - 0.65 * y + u;                                                  \
            y = x;                                                                                 \
            x = next;                                                                              \
            assert(WITHIN(x, (MISS ? 6 : 9.6) * K));                                               \
        }                                                                                          \
    }                                                                                              \
    void pendulum_##name(double x, double y) {                                                     \
        START(x, 0.4 * K);                                                                         \
        START(y, 0.4 * K);                                                                         \
        while (choice()) {                                                                         \
            double pull = x - 0.1666 / K / K * x * x * x;                                          \
            x = x + 0.1 * y;                                                                       \
            y = y - 0.1 * pull - 0.08 * y;                                                         \
            assert(WITHIN(x, (MISS ? 0.45 : 0.85) * K));                                           \
        }                                                                                          \
    }

AT_SCALE(small, 1e-3)
AT_SCALE(large, 32767.0)

/* The clamped steps need a rate above 1, and the other step one below. */
void clamped(double x, double y) {
    START(x, 600);
    START(y, 600);
    while (choice()) {
        double push = -0.8 * x - 1.2 * y;
        if (push > 1000)
            push = 1000;
        if (push < -1000)
            push = -1000;
        x = x + 0.1 * y;
        y = y + 0.1 * push;
        assert(WITHIN(x, MISS ? 700 : 1500));
    }
}

/* It takes thousands of steps to decay, so the samples see little of its range. */
void slow(void) {
    double x = 0, y = 0;
    while (choice()) {
        INPUT(u, 1);
        double next = x + 0.001 * y;
        y = y - 0.001 * x - 0.0005 * y + 0.001 * u;
        x = next;
        assert(WITHIN(x, MISS ? 2 : 5));
    }
}

/* The goal itself is cubic in the state. */
void stiff_spring(double x, double y) {
    START(x, 0.3);
    START(y, 0.3);
    while (choice()) {
        INPUT(u, 0.05);
        double next = x + 0.05 * y;
        y = y + 0.05 * (u - x - 0.6 * y - 0.5 * x * x * x);
        x = next;
        assert(WITHIN(y, MISS ? 0.3 : 1));
    }
}

/* The outer loop and the skipped samples leave the state as it is. */
void in_blocks(int size) {
    double x = 0, y = 0;
    while (choice()) {
        for (int i = 0; i < size; i++) {
            double u = any_double();
            if (!WITHIN(u, 1))
                continue;
            double next = 1.4 * x - 0.65 * y + u;
            y = x;
            x = next;
        }
        assert(WITHIN(x, MISS ? 6 : 9.6));
    }
}

void fixed_point(void) {
    int x = 0, y = 0;
    while (choice()) {
        int u = any_int();
        START(u, 1000);
        int next = (22 * x - 10 * y) / 16 + u;
        y = x;
        x = next;
        assert(WITHIN(x, MISS ? 5000 : 12000));
    }
}
