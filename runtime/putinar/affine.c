/* Gauss-Jordan elimination. Most rows have an entry of a Gram matrix to themselves, and solving for
 * that changes no other row. */
#include "putinar/affine.h"

#include <stdlib.h>

/* The solver sees the result in floating point, so a pivot is at most this many bits smaller than
 * the largest coefficient of its row. */
enum { PIVOT_SLACK_BITS = 4 };

affine_space affine_new(polyinv_arena *arena, size_t unknown_count, const size_t *reluctance,
                        work_budget *budget) {
    size_t count = unknown_count + 1;
    affine_space space = {.arena = arena,
                          .budget = budget,
                          .one = unknown_count,
                          .reluctance = reluctance,
                          .forms = POLYINV_NEW(arena, linear_form, count),
                          .solved = POLYINV_NEW(arena, bool, count),
                          .sum = arena_rationals(arena, count),
                          .touched = POLYINV_NEW(arena, bool, count),
                          .touched_list = POLYINV_NEW(arena, size_t, count)};
    size_t *numbers = POLYINV_NEW(arena, size_t, count);
    fmpq *unit = arena_rationals(arena, 1);
    fmpq_one(unit);
    for (size_t i = 0; i < count; i++) {
        numbers[i] = i;
        space.forms[i] = (linear_form){1, numbers + i, unit};
    }
    return space;
}

void affine_add(affine_space *space, size_t unknown, const fmpq_t factor) {
    const linear_form *form = &space->forms[unknown];
    for (size_t i = 0; i < form->count; i++) {
        size_t free_unknown = form->unknowns[i];
        fmpq_addmul(space->sum + free_unknown, factor, form->values + i);
        space->operations += 1 + fmpq_height_bits(space->sum + free_unknown) / 24;
        if (!space->touched[free_unknown])
            space->touched_list[space->touched_count++] = free_unknown;
        space->touched[free_unknown] = true;
    }
}

static int by_number(const void *left, const void *right) {
    size_t a = *(const size_t *)left;
    size_t b = *(const size_t *)right;
    return (a > b) - (a < b);
}

/* Takes the sum out of the space. */
static linear_form take_sum(affine_space *space) {
    qsort(space->touched_list, space->touched_count, sizeof(size_t), by_number);
    linear_form form = {0, POLYINV_NEW(space->arena, size_t, space->touched_count),
                        arena_rationals(space->arena, space->touched_count)};
    for (size_t i = 0; i < space->touched_count; i++) {
        size_t unknown = space->touched_list[i];
        space->touched[unknown] = false;
        if (fmpq_is_zero(space->sum + unknown))
            continue;
        form.unknowns[form.count] = unknown;
        fmpq_swap(form.values + form.count++, space->sum + unknown);
    }
    space->touched_count = 0;
    return form;
}

static long size_in_bits(const fmpq_t value) {
    return (long)fmpz_bits(fmpq_numref(value)) - (long)fmpz_bits(fmpq_denref(value));
}

static size_t choose_pivot(const affine_space *space, const linear_form *form) {
    size_t count = form->count - (form->unknowns[form->count - 1] == space->one);
    size_t best = 0;
    for (size_t i = 1; i < count; i++)
        if (size_in_bits(form->values + i) > size_in_bits(form->values + best))
            best = i;
    long least = size_in_bits(form->values + best) - PIVOT_SLACK_BITS;
    for (size_t i = 0; i < count; i++)
        if ((size_in_bits(form->values + i) >= least ||
             space->reluctance[form->unknowns[i]] == 0) &&
            space->reluctance[form->unknowns[i]] < space->reluctance[form->unknowns[best]])
            best = i;
    return best;
}

/* Turns form = 0 into the value of its unknown at `place`. */
static void isolate(linear_form *form, size_t place) {
    form->count--;
    for (size_t i = place; i < form->count; i++) {
        form->unknowns[i] = form->unknowns[i + 1];
        fmpq_swap(form->values + i, form->values + i + 1);
    }
    fmpq *divisor = form->values + form->count;
    fmpq_neg(divisor, divisor);
    for (size_t i = 0; i < form->count; i++)
        fmpq_div(form->values + i, form->values + i, divisor);
}

bool affine_equate(affine_space *space) {
    linear_form equation = take_sum(space);
    if (equation.count == 0 || equation.unknowns[0] == space->one)
        return equation.count == 0;
    size_t place = choose_pivot(space, &equation);
    size_t pivot = equation.unknowns[place];
    isolate(&equation, place);
    space->forms[pivot] = equation;
    for (size_t unknown = 0; unknown < space->one; unknown++) {
        linear_form *form = &space->forms[unknown];
        if (!space->solved[unknown] ||
            !bsearch(&pivot, form->unknowns, form->count, sizeof pivot, by_number))
            continue;
        for (size_t i = 0; i < form->count; i++)
            affine_add(space, form->unknowns[i], form->values + i);
        *form = take_sum(space);
    }
    space->solved[pivot] = true;
    size_t cost = 1 + space->one / 200 + space->operations / 5;
    space->operations = 0;
    return budget_spend(space->budget, cost);
}

void affine_complete(const affine_space *space, fmpq *point) {
    fmpq_one(point + space->one);
    for (size_t unknown = 0; unknown < space->one; unknown++) {
        const linear_form *form = &space->forms[unknown];
        if (!space->solved[unknown])
            continue;
        fmpq_zero(point + unknown);
        for (size_t i = 0; i < form->count; i++)
            fmpq_addmul(point + unknown, form->values + i, point + form->unknowns[i]);
    }
}
