// RUN: %verdicts
// RUN: %verdicts --overflow=poison -- -O2
#include <assert.h>
#include <setjmp.h>
#include <stdlib.h>

int choice(void);
extern int data[];

void holds_switch(int kind, long n) {
    long step;
    switch (kind) {
    case 1: step = 1; break;
    case 2: case 5: step = kind; break;
    default: step = 3;
    }
    long s = 0;
    for (long i = 0; i < n; i++)
        s += step;
    assert(s >= 0 && step <= 5);
}

void fails_switch_default(int kind) {
    switch (kind) {
    case 1: case 2: return;
    }
    assert(kind != 3);
}

void holds_irreducible(long n) {
    long i = 0, s = 0;
    if (choice())
        goto middle;
    while (i < n) {
        i++, s += 2;
    middle:
        i++, s += 2;
    }
    assert(s == 2 * i);
}

void holds_unrelated_loops_and_branches(int n) {
    for (int k = 0; data[k]; k++)
        for (int i = 0; i < 16; i++) {
            for (int j = 0; j < data[i]; j++)
                if (data[j] > n)
                    data[j] = 0;
            assert(i >= 0 && i < 16);
        }
}

// The load is a new value in each turn of a loop that the goal does not otherwise need.
void fails_value_from_earlier_turn(void) {
    int last = 0, now = 0;
    while (choice()) {
        last = now;
        now = choice();
    }
    assert(last == now);
}

void fails_outer_loop_reloads(void) {
    for (int k = 0; k < 2; k++) {
        int limit = data[k];
        if (k == 0 && limit > 3)
            return;
        for (int i = 0; i < limit; i++)
            assert(i <= 3);
    }
}

void holds_exit_restricts(int x) {
    if (x < 0)
        exit(1);
    if (x > 9)
        abort();
    assert(x * x <= 81);
}

void holds_unreachable_goal(void) {
    int zero = 0;
    if (zero)
        __builtin_trap();
}

void fails_uninitialised(void) {
    int x;
    if (choice())
        x = 5;
    assert(x == 5);
}

void holds_computed_goto(long n) {
    static void *const targets[] = {&&up, &&out};
    long i = 0;
up:
    i++;
    goto *targets[i >= n];
out:
    assert(i >= 1);
}

void fails_computed_goto(int k) {
    static void *const targets[] = {&&first, &&second};
    int x = 0;
    goto *targets[k];
first:
    x = 1;
second:
    assert(x == 1);
}

void fails_asm_goto(void) {
    int x = 0;
    __asm__ goto("" : : : : late);
    x = 1;
late:
    assert(x == 1);
}

jmp_buf again;

void fails_setjmp_with_plain_local(void) {
    int visits = 0;
    setjmp(again);
    assert(++visits == 1);
    longjmp(again, 1);
}

void holds_many_branches(void) {
    long s = 0;
#define TWICE(x) x x
    TWICE(TWICE(TWICE(TWICE(if (choice()) s += 2; else s += 1;))))
    assert(s >= 16);
}

void fails_many_branches(void) {
    long s = 0;
    TWICE(TWICE(TWICE(TWICE(if (choice()) s += 2; else s += 1;))))
    assert(s >= 17);
}

// These are large enough for their goals to be tried in batches.
#define COUNT_TO(last)                                                                             \
    for (int i = 0; i <= last; i++)                                                                \
        if (data[i] > (int)scale)                                                                  \
            assert(i >= 0 && i < 8);

void holds_in_batches(float scale) {
    TWICE(TWICE(TWICE(COUNT_TO(7))))
}

void fails_in_one_batch(float scale) {
    TWICE(TWICE(COUNT_TO(7))) COUNT_TO(8) TWICE(TWICE(COUNT_TO(7)))
}

// A lean slice leaves floats out, but must still see that each turn converts a new one.
void fails_conversion_in_each_turn(float scale) {
    TWICE(TWICE(TWICE(COUNT_TO(7))))
    for (int first = 1; choice(); first = 0, scale += 1) {
        int n = (int)scale;
        if (first && n > 3)
            return;
        for (int i = 0; i < n; i++)
            assert(i <= 3);
    }
}
