// RUN: %verdicts
// RUN: %verdicts --overflow=poison
#include <assert.h>
#include <setjmp.h>
#include <stdarg.h>

int choice(void);

static int element(int i, int n) {
    assert(i < n);
    return i;
}

void holds_at_this_call(int n) {
    for (int i = 0; i < n; i++)
        element(i, n);
}

void fails_at_this_call(int n) {
    for (int i = 0; i <= n; i++)
        element(i, n);
}

static void holds_by_its_callers(long n) {
    long i = 0;
    while (i < n)
        i++;
    assert(i == n);
}

static void fails_by_one_caller(long n) {
    long i = 0;
    while (i < n)
        i++;
    assert(i == n);
}

// Anyone may call this one.
void fails_for_the_world(long n) {
    assert(n >= 0);
}

static void pass_on(long n) {
    fails_by_one_caller(n);
}

void first_caller(long n) {
    if (n >= 0) {
        holds_by_its_callers(n);
        fails_by_one_caller(n);
        fails_for_the_world(n);
    }
}

void second_caller(unsigned char n) {
    holds_by_its_callers(n);
    pass_on(n - 1);
}

static void fails_under_setjmp(long n) {
    while (choice())
        assert(n == 0);
}

jmp_buf again;

void jumping_caller(void) {
    long n = 0;
    setjmp(again);
    fails_under_setjmp(n++);
    longjmp(again, 1);
}

static void fails_through_an_alias(long n) {
    while (choice())
        assert(n == 0);
}

void other_name(long) __attribute__((alias("fails_through_an_alias")));

void aliasing_caller(void) {
    fails_through_an_alias(0);
}

static long triple(long n) {
    long s = 0;
    for (int i = 0; i < 3; i++)
        s += n;
    return s;
}

void holds_by_summary(long a, long b) {
    assert(triple(a) + triple(b) == 3 * (a + b));
}

void fails_by_summary(long a, long b) {
    assert(triple(a) == triple(b));
}

static int coin(void) {
    while (choice())
        continue;
    return choice();
}

void fails_two_calls_differ(void) {
    assert(coin() == coin());
}

static long first_extra(long count, ...) {
    va_list list;
    va_start(list, count);
    long x = va_arg(list, long);
    va_end(list);
    return count > 0 ? count : x;
}

void holds_variadic(void) {
    assert(first_extra(2, 7L) == 2);
}

void fails_variadic(void) {
    assert(first_extra(0, 7L) == 0);
}

struct large {
    long a, b, c, d;
};

static void change_copy(struct large copy) {
    copy.a = 2;
}

void fails_copy_is_not_the_original(void) {
    struct large own = {1, 0, 0, 0};
    change_copy(own);
    assert(own.a == 2);
}
