// Bounds on counts and sums.
// RUN: %hit-and-miss
#include <assert.h>
#include <stddef.h>

int choice(void);
long any_long(void);
double any_double(void);
extern int data[];

/* A counter that falls. */
long countdown(long n) {
    __builtin_assume(n >= 0);
    long s = 0;
    for (long i = n; i > 0; i--)
        if (choice())
            s += i;
    assert(2 * s + MISS <= n * n + n);
    assert(s >= 0);
    return s;
}

/* Some cells of a grid. */
long grid(long n, long m) {
    __builtin_assume(n >= 0);
    __builtin_assume(m >= 0);
    long s = 0;
    for (long i = 0; i < n; i++)
        for (long j = 0; j < m; j++)
            if (choice())
                s++;
    assert(s + MISS <= n * m);
    return s;
}

/* Three nested loops. */
long triples(long n) {
    __builtin_assume(n >= 0);
    long c = 0;
    for (long i = 0; i < n; i++)
        for (long j = 0; j < i; j++)
            for (long k = 0; k < j; k++)
                c++;
    assert(6 * c == n * (n - 1) * (n - 2) + MISS * c);
    return c;
}

/* The swaps of bubble sort. */
long bubble_sort(long n) {
    __builtin_assume(n >= 1);
    long c = 0;
    for (long i = 0; i < n - 1; i++)
        for (long j = 0; j < n - 1 - i; j++)
            if (choice())
                c++;
    assert(2 * c + MISS <= n * (n - 1));
    return c;
}

/* The moves of insertion sort. */
long insertion_sort(long n) {
    __builtin_assume(n >= 1);
    long c = 0;
    for (long i = 1; i < n; i++) {
        long j = i;
        while (j > 0 && choice()) {
            j--;
            c++;
        }
    }
    assert(2 * c + MISS <= n * (n - 1));
    return c;
}

/* The comparisons of quicksort, with any pivot. */
static long q(long n) {
    __builtin_assume(n >= 0);
    if (n <= 1)
        return 0;
    long k = any_long();
    __builtin_assume(k >= 0);
    __builtin_assume(k < n);
    return n - 1 + q(k) + q(n - 1 - k);
}
long quicksort(long n) {
    __builtin_assume(n >= 0);
    long c = q(n);
    assert(2 * c + MISS <= n * n - n);
    return c;
}

/* Needs bounds on three variables at once. */
long walk(long n) {
    __builtin_assume(n >= 0);
    long x = 0, y = 0;
    for (long i = 0; i < n; i++) {
        switch (choice()) {
        case 0:
            x++;
            break;
        case 1:
            x--;
            break;
        case 2:
            y++;
            break;
        default:
            y--;
        }
    }
    assert(x * x + y * y + MISS <= n * n);
    return x;
}

/* Terms with a bound that is not constant. */
long bounded_terms(long n, long k) {
    __builtin_assume(n >= 0);
    __builtin_assume(k >= 0);
    long s = 0;
    for (long i = 0; i < n; i++) {
        long d = any_long();
        __builtin_assume(d >= 0);
        __builtin_assume(d <= k + MISS);
        s += d;
    }
    assert(s <= n * k);
    return s;
}

/* A square root by bisection. */
long bisection(long n) {
    __builtin_assume(n >= 0);
    long lo = 0, hi = n + 1;
    while (hi - lo > 1) {
        long m = lo + (hi - lo) / 2;
        if (m * m <= n)
            lo = m;
        else
            hi = m;
    }
    assert(lo * lo <= n);
    assert(n + MISS < (lo + 1) * (lo + 1));
    return lo;
}

/* Cassini's identity. */
long fibonacci(void) {
    long a = 0, b = 1, s = 0;
    while (choice()) {
        s += b * b;
        long t = a + b;
        a = b;
        b = t;
    }
    assert(s == a * b);
    long d = b * b - a * b - a * a;
    assert(d * d == 1 - MISS * a);
    return a;
}
