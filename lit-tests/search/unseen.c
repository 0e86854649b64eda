// Programs that were written after the search was tuned. Two more are in unseen-reals.c.
// RUN: %hit-and-miss
#include <assert.h>
#include <stddef.h>

int choice(void);
long any_long(void);
double any_double(void);
extern int data[];

/* Pentagonal numbers and their running total, by additions alone. */
long pentagonal(long n) {
    __builtin_assume(n >= 0);
    long gap = 1, number = 0, total = 0;
    for (long i = 0; i < n; i++) {
        number += gap;
        gap += 3;
        total += number;
    }
    assert(2 * total == n * n * (n + 1) + MISS);
    return total;
}

/* The integer fourth root, with the next power kept by finite differences. */
long fourth_root(long n) {
    __builtin_assume(n >= 0);
    long root = 0, next = 1, first = 15, second = 50, third = 60;
    while (next <= n) {
        root++;
        next += first;
        first += second;
        second += third;
        third += 24;
    }
    long square = root * root, above = (root + 1) * (root + 1);
    assert(square * square <= n);
    assert(n + MISS < above * above);
    return root;
}

/* Multiplication by the digits of one factor in base three. */
long ternary_product(long x, long y) {
    __builtin_assume(y >= -MISS);
    long product = 0, weight = x, rest = y;
    while (rest > 0) {
        long digit = rest % 3;
        if (digit == 1)
            product += weight;
        else if (digit == 2)
            product += 2 * weight;
        weight *= 3;
        rest /= 3;
    }
    assert(product == x * y);
    return product;
}

/* The midpoint algorithm keeps its error term exact, and stays within a step of the circle. */
long circle(long radius) {
    __builtin_assume(radius >= 1);
    long x = radius, y = 0, error = 0;
    while (y < x) {
        error += 2 * y + 1;
        y++;
        if (error > 0) {
            error -= 2 * x - 1;
            x--;
        }
    }
    assert(x * x + y * y - error == radius * radius);
    assert(x * x + y * y + MISS <= radius * radius);
    return x;
}

/* Recursively counts some of the pairs that the last element makes with the others. */
static long pairs(long n) {
    if (n <= 1)
        return 0;
    long count = pairs(n - 1);
    for (long other = 0; other < n - 1; other++)
        if (choice())
            count++;
    return count;
}

long pair_count(long n) {
    __builtin_assume(n >= 0);
    long count = pairs(n);
    assert(2 * count + MISS <= n * (n - 1));
    return count;
}

/* Division by recursive doubling of the divisor. */
static long quotient(long x, long y) {
    if (x < y)
        return 0;
    long q = 2 * quotient(x, 2 * y);
    return x - q * y >= y ? q + 1 : q;
}

long recursive_division(long x, long y) {
    __builtin_assume(x >= 0);
    __builtin_assume(y >= 1);
    long q = quotient(x, y);
    assert(q * y <= x);
    assert(x + MISS < (q + 1) * y);
    return q;
}

/* A body that accelerates by at most one unit a step covers a bounded distance. */
long braking(long steps) {
    __builtin_assume(steps >= 0);
    long speed = 0, distance = 0;
    for (long t = 0; t < steps; t++) {
        if (choice())
            speed++;
        else if (speed > 0)
            speed--;
        distance += speed;
    }
    assert(distance >= 0);
    assert(2 * distance + MISS <= steps * (steps + 1));
    return distance;
}

/* Solutions of Pell's equation for three, each from the one before. */
long pell(void) {
    long x = 2, y = 1;
    while (choice()) {
        long next = 2 * x + 3 * y;
        y = x + 2 * y;
        x = next;
    }
    assert(x * x - 3 * y * y == 1);
    assert(x > y);
    assert(x + MISS <= 2 * y);
    return x;
}
