// What a witness may suppose of callers, other units, the libraries and the machine.
// RUN: %witnesses %s
#include <assert.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int choice(void);
double any_double(void);
long lookup(long key);
void note(long number);
void fill(int *place);
int constant_of(int) __attribute__((const));

void refuted_choices(void) {
    long first = lookup(1);
    note(first);
    assert(!(first == 123456789 && choice() == -7 && any_double() == 0.75));
}
void spared_filled_in(void) {
    int x = 0;
    fill(&x);
    assert(x == 1);
}
void spared_pure_function(int x) {
    assert(constant_of(x) == constant_of(x));
}

void spared_rand(void) {
    assert(rand() >= 0);
}
void spared_getpid(void) {
    assert(getpid() > 0);
}
void spared_sine(double x) {
    assert(!(sin(x) > 1));
}
void spared_exit(int x) {
    if (x)
        exit(1);
    assert(!x);
}
void refuted_after_output(int x) {
    printf("%s %5d %.2f%%\n", "x is", x, 0.5);
    assert(x != (int)strlen(x ? "four" : ""));
}
void spared_bad_format(int x) {
    printf("%s\n", x);
    assert(x);
}

__attribute__((weak)) int replaceable(void) {
    return 0;
}
__attribute__((weak)) int replaceable_limit = 0;
extern int elsewhere;
void spared_weak_function(void) {
    assert(replaceable());
}
void spared_weak_variable(void) {
    assert(replaceable_limit);
}
void spared_external_variable(void) {
    assert(elsewhere == 1);
}

static int calls;
void spared_second_call(void) {
    assert(++calls == 1);
}
__attribute__((used)) static void spared_private(int x) {
    assert(x);
}

void spared_order_of_objects(void) {
    int a, b;
    assert((uintptr_t)&a < (uintptr_t)&b);
}
void spared_bits_of_address(void) {
    int a;
    assert((uintptr_t)&a & 64);
}
void spared_adjacent_objects(void) {
    int a, b;
    assert(&a + 1 == &b);
}
void refuted_distance(unsigned i) {
    int a[9], *p = a + i % 9;
    assert(p - a != 7 || p == NULL || (uintptr_t)p & 3);
}

void spared_boolean(_Bool flag) {
    assert(flag <= 1);
}
enum mode { OFF, SLOW, FAST };
void spared_enumeration(enum mode mode) {
    assert(mode <= FAST);
}
void refuted_enumeration(enum mode mode) {
    assert(mode != FAST);
}
void spared_null_argument(const int *p) {
    assert(p);
}
void spared_hidden_memory(void *p) {
    assert(*(char *)p);
}
void refuted_unused_pointer(void *p, unsigned char x) {
    assert(x < 200);
}
void refuted_array(const int *a, int n) {
    int sum = 0;
    for (int i = 0; i < n; i++)
        sum += a[i] > 0;
    assert(sum < 3);
}
struct filter {
    double gain;
    struct filter *next;
    short steps;
};
void refuted_struct(struct filter *f) {
    assert(f->gain < 2 || f->steps != -3);
}
void spared_pointer_in_struct(struct filter *f) {
    assert(f->next);
}
