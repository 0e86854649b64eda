/* That one inequality does not imply another is shown by a point at which only the first holds. An
 * inequality for which no such point turns up is taken to be implied, and is not reported. */
#include <math.h>

#include "strong/strong.h"

enum { POINTS = 2048, WORD_BITS = 64, STEPS = 16 };

typedef struct {
    fact *inequality;
    uint64_t holds[POINTS / WORD_BITS];
} truth_table;

/* Coordinates of all sizes, from those of the samples' differences to far beyond the samples. */
static void draw_point(fmpq *point, const polyinv_location *place, const int *sizes,
                       flint_rand_t seed) {
    static const int shifts[] = {-4, -2, -1, 0, 0, 1, 3, 10};
    bool by_samples = n_randint(seed, 4) > 0;
    int shift = shifts[n_randint(seed, sizeof shifts / sizeof *shifts)];
    for (size_t i = 0; i < place->variable_count; i++) {
        int exponent = (by_samples ? sizes[i] : 2) + shift + (int)n_randint(seed, 3) - 1;
        fmpq_set_si(point + i, (slong)n_randint(seed, 2 * STEPS + 1) - STEPS, STEPS);
        if (exponent >= 0)
            fmpq_mul_2exp(point + i, point + i, (ulong)exponent);
        else
            fmpq_div_2exp(point + i, point + i, (ulong)-exponent);
        if (place->variables[i].sort == POLYINV_INTEGER) {
            fmpz_tdiv_q(fmpq_numref(point + i), fmpq_numref(point + i), fmpq_denref(point + i));
            fmpz_one(fmpq_denref(point + i));
        }
    }
}

static void fill_tables(search *s, size_t location, truth_table *tables, size_t count) {
    const polyinv_location *place = &s->cfg->locations[location];
    int sizes[POLYINV_MAX_VARIABLES] = {0};
    for (size_t i = 0; i < place->variable_count; i++)
        (void)frexp(samples_extent(s->samples, location, i), &sizes[i]);
    fmpq *point = arena_rationals(s->arena, place->variable_count);
    fmpq *value = arena_rationals(s->arena, 1);
    flint_rand_t seed;
    flint_randinit(seed);
    for (size_t n = 0; n < POINTS; n++) {
        draw_point(point, place, sizes, seed);
        for (truth_table *table = tables; table < tables + count; table++) {
            polyinv_atom atom = table->inequality->atom;
            poly_evaluate(value, atom.poly, point);
            bool holds = fmpq_sgn(value) >= (atom.relation == POLYINV_GT);
            table->holds[n / WORD_BITS] |= (uint64_t)holds << n % WORD_BITS;
        }
    }
    flint_randclear(seed);
}

static bool may_imply(const truth_table *first, const truth_table *second) {
    for (size_t i = 0; i < POINTS / WORD_BITS; i++)
        if (first->holds[i] & ~second->holds[i])
            return false;
    return true;
}

static void drop_at(search *s, size_t location) {
    const location_state *at = &s->locations[location];
    truth_table *tables = NULL;
    size_t count = 0;
    for (size_t i = 0; i < at->fact_count; i++)
        if (at->facts[i]->notable && is_ordering(at->facts[i]->atom))
            POLYINV_PUSH(s->arena, tables, count, (truth_table){.inequality = at->facts[i]});
    if (count < 2)
        return;
    fill_tables(s, location, tables, count);
    for (size_t i = count; i-- > 0;)
        for (size_t j = 0; j < count; j++)
            if (j != i && tables[j].inequality->notable && may_imply(&tables[j], &tables[i]))
                tables[i].inequality->notable = false;
}

void drop_implied_inequalities(search *s) {
    for (size_t l = 0; s->samples && l < s->cfg->location_count; l++)
        if (is_reported(&s->cfg->locations[l]))
            drop_at(s, l);
}
