/* Confirms a witness, and makes it easy to read. */
#include <math.h>

#include "replay/seek.h"

enum { SHRINKING_ROUNDS = 4, COUNTERS_TRIED = 3, LEAST_SHRINKING_FUEL = 20000 };

static bool reaches(witness_search *search, const target *t, const tape *inputs, uint32_t fusion,
                    int64_t limit, int64_t *fuel) {
    machine *m = search->machine;
    m->wanted = t;
    m->fusion = fusion;
    *fuel -= run_from(m, search->start, inputs, false, limit);
    m->wanted = NULL;
    m->fusion = 0;
    return t->run == m->supply.run;
}

static bool took_same_inputs(const tape *a, const tape *b) {
    for (size_t i = 0; i < a->count && i < b->count; i++)
        if (a->entries[i].source != b->entries[i].source)
            return false;
    return a->count == b->count;
}

/* None fused, all fused, and every other one in both ways. */
static bool confirm_within(witness_search *search, const target *t, tape *inputs, int64_t limit,
                           int64_t *fuel) {
    static const uint32_t fusions[] = {0xffffffff, 0x55555555, 0xaaaaaaaa};
    machine *m = search->machine;
    if (!reaches(search, t, inputs, 0, limit, fuel))
        return false;
    tape_copy(m->arena, inputs, &m->supply.record);
    for (size_t i = 0; i < ROWS_IN(fusions) && m->met_multiply_add; i++)
        if (!reaches(search, t, inputs, fusions[i], limit, fuel) ||
            !took_same_inputs(inputs, &m->supply.record))
            return false;
    return true;
}

bool confirm_witness(witness_search *search, const target *t, tape *inputs, int64_t *fuel) {
    return confirm_within(search, t, inputs, search->longest_run, fuel);
}

typedef struct {
    witness_search *search;
    const target *target;
    tape *best, trial;
    int64_t fuel, longest_run;
    bool has_shrunk;
} shrinker;

static tape *new_trial(shrinker *s) {
    tape_copy(s->search->machine->arena, &s->trial, s->best);
    return &s->trial;
}

static bool accept_trial(shrinker *s, size_t most_inputs) {
    s->fuel -= (int64_t)s->trial.count;
    if (s->fuel <= 0 ||
        !confirm_within(s->search, s->target, &s->trial, s->longest_run, &s->fuel) ||
        s->trial.count > most_inputs)
        return false;
    tape_copy(s->search->machine->arena, s->best, &s->trial);
    return s->has_shrunk = true;
}

static bool try_value(shrinker *s, size_t index, word bits) {
    if (s->fuel <= 0 || index >= s->best->count || s->best->entries[index].bits == bits)
        return false;
    new_trial(s)->entries[index].bits = bits;
    return accept_trial(s, s->best->count);
}

/* Takes a round out of a loop: its choices, and one from an early input that may count them. */
static bool drop_round(shrinker *s, size_t first, size_t size) {
    for (size_t i = 0; i < first && i < COUNTERS_TRIED; i++) {
        input_entry counter = s->best->entries[i];
        if (counter.source->is_float || input_number(counter) < 1)
            continue;
        tape_remove(new_trial(s), first, size);
        s->trial.entries[i].bits--;
        if (accept_trial(s, s->best->count - 1))
            return true;
    }
    return false;
}

static void drop_choices(shrinker *s) {
    for (size_t size = s->best->count; size; size = size > 4 ? size / 2 : size - 1)
        for (size_t first = 0; first < s->best->count && s->fuel > 0;) {
            if (s->best->entries[first].source->role == INPUT_CHOICE) {
                tape_remove(new_trial(s), first, size);
                if (accept_trial(s, s->best->count - 1) ||
                    (size <= 2 && drop_round(s, first, size)))
                    continue;
                first += size - 1;
            }
            first++;
        }
}

/* Bisects as if failures did not go away as the magnitude grows, which is often so. */
static void shrink_integer(shrinker *s, size_t index) {
    input_entry entry = s->best->entries[index];
    word mask = word_mask(entry.source->width);
    word sign = input_number(entry) < 0 ? mask : 1, high = entry.bits * sign & mask, low = 0;
    for (; low < 4 && low < high; low++)
        if (try_value(s, index, low) || (sign != 1 && try_value(s, index, -low & mask)))
            return;
    if (sign != 1 && high <= mask / 2 && try_value(s, index, high))
        sign = 1;
    while (low < high && s->fuel > 0) {
        /* Far apart, it halves the number of digits. */
        word middle =
            high / 16 > low ? (word)sqrt((double)low * (double)high) : low + (high - low) / 2;
        if (try_value(s, index, middle * sign & mask))
            high = middle;
        else
            low = middle + 1;
    }
}

static bool try_float(shrinker *s, size_t index, double number) {
    return index < s->best->count &&
           try_value(s, index, float_to_word(number, s->best->entries[index].source->width));
}

/* Prefers the simplest numbers, then a power of two that is nearer to 1, then fewer digits. */
static void shrink_float(shrinker *s, size_t index) {
    static const double simple[] = {0, 1, -1, 2, -2, 0.5, -0.5, 1.5, 3};
    double number = input_number(s->best->entries[index]);
    for (size_t i = 0; i < ROWS_IN(simple); i++)
        if ((number == simple[i] && signbit(number) == signbit(simple[i])) ||
            try_float(s, index, simple[i]))
            return;
    if (!isfinite(number))
        return;
    int exponent;
    double fraction = frexp(number, &exponent);
    for (int step = exponent / 2; step; step /= 2)
        while (exponent / step > 0 && try_float(s, index, ldexp(fraction, exponent - step)))
            exponent -= step;
    for (int digits = 1; digits <= 24; digits += 1 + digits / 4) {
        double scaled = ldexp(fraction, digits);
        if (scaled == trunc(scaled) ||
            try_float(s, index, ldexp(trunc(scaled), exponent - digits)) ||
            try_float(s, index, ldexp(trunc(scaled) + copysign(1, scaled), exponent - digits)))
            return;
    }
}

/* Each witness may take half of the fuel that is left, so that many goals cost little more than
 * one. A trial that runs much longer than the witness is no simpler. */
void shrink_witness(witness_search *search, const target *t, tape *inputs) {
    int64_t granted = search->shrinking_fuel / 2 + LEAST_SHRINKING_FUEL, length = 0;
    reaches(search, t, inputs, 0, search->longest_run, &length);
    shrinker s = {search, t, inputs, {0}, granted, 1000 - 2 * length, true};
    for (unsigned round = 0; round < SHRINKING_ROUNDS && s.has_shrunk; round++) {
        s.has_shrunk = false;
        for (size_t i = 0; i < inputs->count && s.fuel > 0; i++) {
            if (i == 0 || (inputs->entries[i].source->role == INPUT_CHOICE &&
                           inputs->entries[i - 1].source->role != INPUT_CHOICE))
                drop_choices(&s);
            if (i < inputs->count)
                (inputs->entries[i].source->is_float ? shrink_float : shrink_integer)(&s, i);
        }
    }
    search->shrinking_fuel -= granted - s.fuel;
    search->shrinking_fuel = search->shrinking_fuel < 0 ? 0 : search->shrinking_fuel;
}
