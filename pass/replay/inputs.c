#include "replay/inputs.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#define ONE_OF(supply, list) (list)[supply_roll(supply, sizeof(list) / sizeof *(list))]

static void reserve(polyinv_arena *arena, tape *t, size_t count) {
    if (count <= t->capacity)
        return;
    input_entry *entries = POLYINV_NEW(arena, input_entry, 2 * count);
    if (t->count)
        memcpy(entries, t->entries, t->count * sizeof *entries);
    *t = (tape){t->count, 2 * count, entries};
}

void tape_copy(polyinv_arena *arena, tape *to, const tape *from) {
    reserve(arena, to, from->count);
    to->count = from->count;
    if (from->count)
        memcpy(to->entries, from->entries, from->count * sizeof *to->entries);
}

void tape_remove(tape *t, size_t first, size_t count) {
    count = count < t->count - first ? count : t->count - first;
    t->count -= count;
    memmove(t->entries + first, t->entries + first + count,
            (t->count - first) * sizeof *t->entries);
}

void constant_list_add(constant_list *list, word constant) {
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i] == constant)
            return;
    if (list->count < MOST_CONSTANTS)
        list->items[list->count++] = constant;
}

/* Steele, Lea and Flood's SplitMix64. */
static uint64_t random_bits(input_supply *supply) {
    uint64_t z = supply->seed += 0x9e3779b97f4a7c15;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
    z = (z ^ z >> 27) * 0x94d049bb133111eb;
    return z ^ z >> 31;
}

uint64_t supply_roll(input_supply *supply, uint64_t bound) {
    return (uint64_t)((word)random_bits(supply) * bound >> 64);
}

static bool chance(input_supply *supply, unsigned percent) {
    return supply_roll(supply, 100) < percent;
}

static word random_word(input_supply *supply) {
    word high = random_bits(supply);
    return high << 64 | random_bits(supply);
}

/* Each length in bits is as likely as any other. */
static word of_any_magnitude(input_supply *supply, unsigned width) {
    word mask = word_mask(1 + supply_roll(supply, width));
    return random_word(supply) & mask;
}

static word small_integer(input_supply *supply) {
    static const uint64_t bounds[] = {3, 6, 12, 48};
    return supply_roll(supply, ONE_OF(supply, bounds));
}

static word draw_integer(input_supply *supply, const input_source *source) {
    word nearby = (word)supply_roll(supply, 3) - 1;
    word sign = chance(supply, source->is_unsigned ? 3 : 20) ? ~(word)0 : 1;
    unsigned kind = supply_roll(supply, 100), width = source->width;
    /* Wraps often need several inputs to be large at once. */
    if (supply->run % 16 == 0 && !supply->reach)
        return random_word(supply) & word_mask(width) >> kind % 3;
    if (kind < 50)
        return sign * small_integer(supply);
    if (kind < 65 && supply->integers.count)
        return sign * supply->integers.items[supply_roll(supply, supply->integers.count)] + nearby;
    if (supply->reach)
        return sign * (supply_roll(supply, supply->reach) >> kind % 4);
    if (kind < 75)
        return sign * of_any_magnitude(supply, width < 10 ? width : 10);
    if (kind < 90) {
        const unsigned powers[] = {width, width - 1, width / 2, 7, 8, 15, 16, 31, 32, 63, 64};
        unsigned power = ONE_OF(supply, powers);
        return sign * (power < WORD_BITS ? (word)1 << power : 0) + nearby;
    }
    return sign * of_any_magnitude(supply, width);
}

static double draw_magnitude(input_supply *supply, unsigned width) {
    static const double wide[] = {INFINITY, NAN, DBL_MAX, DBL_MIN, DBL_TRUE_MIN, 0x1p53};
    static const double narrow[] = {INFINITY, NAN, FLT_MAX, FLT_MIN, FLT_TRUE_MIN, 0x1p24};
    double fraction = ldexp((double)(random_bits(supply) >> 11), -53);
    unsigned kind = supply_roll(supply, 100);
    if (kind < 30)
        return (double)small_integer(supply);
    if (kind < 45)
        return (double)small_integer(supply) / 8;
    if (kind < 60)
        return fraction;
    if (kind < 80 && supply->floats.count)
        return word_to_float(supply->floats.items[supply_roll(supply, supply->floats.count)],
                             DOUBLE_BITS);
    if (kind < 94)
        return ldexp(fraction, (int)supply_roll(supply, 80) - 20);
    return width == SINGLE_BITS ? ONE_OF(supply, narrow) : ONE_OF(supply, wide);
}

static word draw_float(input_supply *supply, unsigned width) {
    double magnitude = draw_magnitude(supply, width);
    word bits = float_to_word(chance(supply, 30) ? -magnitude : magnitude, width);
    /* Neighbouring bit patterns are neighbouring numbers. */
    return magnitude != 0 && chance(supply, 10) ? bits + supply_roll(supply, 3) - 1 : bits;
}

word supply_draw(input_supply *supply, const input_source *source) {
    static const word lengths[] = {1, 2, 8, 16, 64};
    if (source->is_float)
        return draw_float(supply, source->width);
    if (source->role == INPUT_LENGTH)
        return supply->reach && chance(supply, 20) ? supply->reach : ONE_OF(supply, lengths);
    if (source->limit && source->limit <= 16)
        return supply_roll(supply, source->limit);
    return draw_integer(supply, source) & word_mask(source->width);
}

/* Loops need values that go together: a choice that is rarely false, or a signal that is held. A
 * source keeps one such habit for a run. */
static word invent(input_supply *supply, input_source *source) {
    static const struct {
        unsigned held, flags, zeros; /* in percent; zeros are among the flags */
    } habits[] = {{0, 0, 0},  {0, 0, 0},    {0, 0, 0},    {0, 0, 0},   {100, 0, 0},
                  {90, 0, 0}, {0, 100, 50}, {0, 100, 10}, {0, 100, 1}, {0, 100, 85}};
    if (source->role < INPUT_ELEMENT)
        return supply_draw(supply, source);
    unsigned habit = source->habit % (sizeof habits / sizeof *habits);
    if (source->has_previous && chance(supply, habits[habit].held))
        return source->previous;
    if (!habits[habit].flags)
        return supply_draw(supply, source);
    bool is_set = !chance(supply, habits[habit].zeros);
    return source->is_float ? float_to_word(is_set ? 1 : -1, source->width) : is_set;
}

/* One value of each kind is enough, and it is one that the text of a witness can name. */
static word admissible(const input_supply *supply, const input_source *source, word bits) {
    bits &= word_mask(source->width);
    if (!source->is_float)
        return source->limit && bits >= source->limit ? source->limit - 1 : bits;
    double number = word_to_float(bits, source->width);
    if (supply->only_finite && !isfinite(number))
        return 0;
    return isnan(number) ? float_to_word(NAN, source->width) : bits;
}

void supply_restart(input_supply *supply, const tape *plan, bool invents) {
    supply->run++;
    supply->plan = plan;
    supply->invents = invents;
    supply->record.count = 0;
}

bool supply_next(input_supply *supply, input_source *source, word *out) {
    const tape *plan = supply->plan;
    if (supply->record.count == MOST_INPUTS)
        return false;
    if (source->run != supply->run) {
        source->run = supply->run;
        source->cursor = 0;
        source->has_previous = false;
        source->habit = (unsigned)random_bits(supply);
    }
    while (source->cursor < plan->count && plan->entries[source->cursor].source != source)
        source->cursor++;
    if (source->cursor < plan->count)
        *out = plan->entries[source->cursor++].bits;
    else
        *out = supply->invents ? invent(supply, source) : 0;
    source->previous = *out = admissible(supply, source, *out);
    source->has_previous = true;
    reserve(supply->arena, &supply->record, supply->record.count + 1);
    supply->record.entries[supply->record.count++] = (input_entry){source, *out};
    return true;
}

double input_number(input_entry entry) {
    const input_source *source = entry.source;
    if (source->is_float)
        return word_to_float(entry.bits, source->width);
    return source->is_unsigned ? (double)entry.bits
                               : (double)word_signed(entry.bits, source->width);
}

word input_moved(input_entry entry, double change) {
    unsigned width = entry.source->width;
    if (entry.source->is_float)
        return float_to_word(input_number(entry) + change, width);
    word size = (word)fmin(fmax(fabs(change), 1), 0x1p127);
    return (change < 0 ? entry.bits - size : entry.bits + size) & word_mask(width);
}

static const char *float_text(polyinv_arena *arena, double number, unsigned width) {
    if (number == trunc(number) && fabs(number) < 1e15)
        return polyinv_format(arena, number == 0 && signbit(number) ? "%.1f" : "%.0f", number);
    for (int digits = 1;; digits++) {
        const char *text = polyinv_format(arena, "%.*g", digits, number);
        word read_back = float_to_word(strtod(text, NULL), width);
        if (digits == DBL_DECIMAL_DIG || word_to_float(read_back, width) == number)
            return text;
    }
}

const char *input_text(polyinv_arena *arena, input_entry entry) {
    if (entry.source->is_float)
        return float_text(arena, input_number(entry), entry.source->width);
    bool is_negative = input_number(entry) < 0;
    word rest = is_negative ? -entry.bits & word_mask(entry.source->width) : entry.bits;
    char digits[WORD_BITS / 3 + 1] = {0}, *first = digits + sizeof digits - 1;
    do
        *--first = (char)('0' + rest % 10);
    while (rest /= 10);
    return polyinv_format(arena, "%s%s", is_negative ? "-" : "", first);
}
