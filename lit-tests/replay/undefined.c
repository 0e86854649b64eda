// A failure that only undefined behaviour leads to is no witness. Each has a defined twin.
// RUN: %witnesses %s
#include <assert.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

void spared_overflow(int x) {
    assert(x + 1 > x);
}
void refuted_wrap(unsigned x) {
    assert(x + 1 > x);
}
void spared_unused_overflow(int x) {
    int square = x * x;
    assert(x < 46341);
}
void refuted_just_before_overflow(int x) {
    int square = x * x;
    assert(x < 46340);
}

void spared_division_by_zero(int x, int y) {
    int quotient = x / y;
    assert(y != 0 && !(x == INT_MIN && y == -1));
}
void spared_remainder_overflow(int x, int y) {
    int remainder = x % y;
    assert(x != INT_MIN || y != -1);
}
void spared_long_shift(unsigned places) {
    unsigned bit = 1u << places;
    assert(places < 32);
}
void refuted_longest_shift(unsigned places) {
    unsigned bit = 1u << places;
    assert(places < 31);
}
void spared_conversion(double x) {
    int whole = (int)x;
    assert(x < 2147483648.0);
}
void spared_absolute_value(int x) {
    assert(abs(x) >= 0);
}

void spared_unset_variable(int x) {
    int y;
    if (x > 0)
        y = 1;
    int copy = y;
    assert(x > 0);
}
void spared_unset_element(unsigned i) {
    int a[2];
    a[0] = 1;
    assert(a[i % 2] == 1);
}
void spared_past_the_end(int i) {
    int a[4] = {0};
    a[i] = 1;
    assert(0 <= i && i < 4);
}
void refuted_last_element(int i) {
    int a[4] = {0};
    a[i] = 1;
    assert(a[3] == 0);
}
void spared_past_the_row(int j) {
    int a[2][2] = {0};
    a[0][j] = 1;
    assert(a[1][0] == 0);
}
void spared_far_pointer(int i) {
    int a[4], *p = a + i;
    assert(0 <= i && i <= 4);
}
void spared_misaligned(unsigned i) {
    long a[2] = {0};
    long *p = (long *)((char *)a + i % 8), x = *p;
    assert(i % 8 == 0);
}
void spared_write_to_constant(int x) {
    static const int one = 1;
    *(int *)&one = x;
    assert(x == 1);
}
void spared_overlapping_copy(unsigned n) {
    char text[8] = "abcdefg";
    memcpy(text + 2, text, n % 6);
    assert(n % 6 <= 2);
}
void refuted_overlapping_move(unsigned n) {
    char text[8] = "abcdefg";
    memmove(text + 2, text, n % 6);
    assert(text[4] != 'c');
}

static int *dangling(int x) {
    int *p = &x;
    return p;
}
void spared_dead_frame(int x) {
    assert(*dangling(x) == 0);
}
void spared_dead_array(int n) {
    int *p;
    {
        int a[n];
        *(p = a) = n;
    }
    assert(*p == 0);
}
void spared_empty_array(int n) {
    int a[n];
    assert(n > 0);
}
void spared_use_after_free(int x) {
    int *p = malloc(sizeof *p);
    *p = x;
    free(p);
    assert(*p == 0);
}
void spared_double_free(int x) {
    int *p = malloc(sizeof *p);
    free(p);
    if (x)
        free(p);
    assert(!x);
}
void refuted_heap(int x) {
    int *p = calloc(2, sizeof *p);
    p[1] = x;
    assert(p[0] + p[1] != 77);
    free(p);
}

static void set_both(int *restrict a, int *restrict b) {
    *a = 1;
    *b = 2;
}
void spared_restrict(int same) {
    int x, y;
    set_both(&x, same ? &x : &y);
    assert(x == 1);
}
static long twice(long x) {
    return 2 * x;
}
void spared_call_of_wrong_type(int x) {
    int (*volatile f)(int) = (int (*)(int))twice;
    assert(f(x) == 0);
}
void spared_unreachable(int x) {
    if (x == 5)
        __builtin_unreachable();
    assert(x != 5);
}
void spared_assumption(int x) {
    __builtin_assume(x > 5);
    assert(x != 5);
}
