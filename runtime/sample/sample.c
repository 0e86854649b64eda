/* The store of samples, and questions about them. */
#include "sample/sample.h"

#include <math.h>

enum { MOST_SAMPLES = 700, RUNS_FOR_USERS = 60, TESTS_PER_UNIT = 100 };

void samples_record(sampler *samples, size_t location, policy choices, const number *state) {
    sample_set *set = &samples->sets[location][choices];
    size_t width = samples->cfg->locations[location].variable_count;
    uint64_t hash = 0;
    for (size_t i = 0; i < width; i++)
        hash = (hash ^ (hash >> 31) ^ state[i].residue) * 0x9e3779b97f4a7c15U + 1;
    bool fresh = set->count < MOST_SAMPLES;
    for (size_t i = 0; fresh && i < set->count; i++)
        fresh = set->hashes[i] != hash;
    if (!fresh)
        return;
    size_t count = set->count;
    samples->recorded++;
    POLYINV_PUSH(samples->arena, set->hashes, count, hash);
    POLYINV_PUSH(samples->arena, set->states, set->count,
                 polyinv_duplicate(samples->arena, state, width, sizeof *state));
}

bool samples_allow(const sampler *samples, size_t location, polyinv_atom atom) {
    if (atom.poly->support & samples->loose[location])
        return true;
    polyinv_arena *scratch = polyinv_arena_new();
    formula f = formula_compile(scratch, atom.poly);
    bool allowed = true;
    size_t tests = 0;
    for (policy choices = 0; choices < POLICY_COUNT; choices++) {
        const sample_set *set = &samples->sets[location][choices];
        for (size_t i = 0; allowed && i < set->count; i++, tests++)
            allowed = formula_test(&f, atom.relation, set->states[i]) != FAILS;
    }
    budget_spend(samples->budget, 1 + tests * f.count / TESTS_PER_UNIT);
    polyinv_arena_free(scratch);
    return allowed;
}

double samples_minimum(const sampler *samples, size_t location, const polyinv_poly *p) {
    double least = NAN;
    if (!p || (p->support & samples->loose[location]))
        return least;
    polyinv_arena *scratch = polyinv_arena_new();
    formula f = formula_compile(scratch, p);
    for (policy choices = 0; choices < POLICY_COUNT; choices++) {
        const sample_set *set = &samples->sets[location][choices];
        for (size_t i = 0; i < set->count; i++) {
            number value = formula_estimate(&f, set->states[i]);
            if (!(value.value + value.error >= least))
                least = value.value + value.error;
        }
        budget_spend(samples->budget, set->count * f.count / TESTS_PER_UNIT);
    }
    polyinv_arena_free(scratch);
    return least;
}

double samples_extent(const sampler *samples, size_t location, size_t variable) {
    double extent = 0;
    for (policy choices = 0; choices < POLICY_COUNT; choices++) {
        const sample_set *set = &samples->sets[location][choices];
        for (size_t i = 0; i < set->count; i++)
            extent = fmax(extent, fabs(set->states[i][variable].value));
    }
    return extent;
}

polyinv_states *samples_as_doubles(polyinv_arena *arena, const sampler *samples) {
    polyinv_states *all = POLYINV_NEW(arena, polyinv_states, samples->cfg->location_count);
    for (size_t l = 0; l < samples->cfg->location_count; l++) {
        const sample_set *sets = samples->sets[l];
        size_t width = samples->cfg->locations[l].variable_count;
        for (policy choices = 0; choices < POLICY_COUNT && !samples->loose[l]; choices++)
            all[l].count += sets[choices].count;
        double *next = all[l].values = POLYINV_NEW(arena, double, all[l].count *width);
        for (policy choices = 0; choices < POLICY_COUNT && all[l].count; choices++)
            for (size_t i = 0; i < sets[choices].count; i++)
                for (size_t v = 0; v < width; v++)
                    *next++ = sets[choices].states[i][v].value;
    }
    return all;
}

polyinv_states *polyinv_sample(polyinv_arena *arena, const polyinv_cfg *cfg) {
    polyinv_arena *scratch = polyinv_arena_new();
    work_budget budget = {.limit = polyinv_default_options().budget};
    sampler *samples = sampler_new(scratch, cfg, &budget);
    sampler_run(samples, AT_RANDOM, RUNS_FOR_USERS);
    polyinv_states *states = samples_as_doubles(arena, samples);
    polyinv_arena_free(scratch);
    return states;
}
