/* Seeded runs of the graph. They suggest facts, and rule out false ones before any proof. */
#ifndef POLYINV_SAMPLE_SAMPLE_H
#define POLYINV_SAMPLE_SAMPLE_H

#include "polyinv/synthesize.h"
#include "sample/number.h"
#include "search/budget.h"

/* How a run settles a non-deterministic choice. Always taking the same way often gives the extreme
 * runs, whose equalities are the tight bounds on all others. */
typedef enum { AT_RANDOM, ALWAYS_FIRST, ALWAYS_LAST, POLICY_COUNT } policy;

typedef struct {
    size_t count;
    const number **states;
    uint64_t *hashes;
} sample_set;

typedef struct {
    polyinv_arena *arena;
    const polyinv_cfg *cfg;
    work_budget *budget;
    sample_set (*sets)[POLICY_COUNT]; /* for each location */
    size_t recorded;
    bool *reached;    /* for each goal */
    bool has_choices; /* some state was seen to have two ways on */
    /* For each location, the variables under a guard such as x^2 == 2 that no rational meets. Runs
     * ignore that guard, so their values here mean nothing. */
    polyinv_variable_set *loose;
    struct machine *machine;
} sampler;

sampler *sampler_new(polyinv_arena *arena, const polyinv_cfg *cfg, work_budget *budget);

/* Makes this many more runs from each way into the graph. */
void sampler_run(sampler *samples, policy choices, size_t runs);

void samples_record(sampler *samples, size_t location, policy choices, const number *state);

/* False if some sample is known to break the atom. */
bool samples_allow(const sampler *samples, size_t location, polyinv_atom atom);

/* The least value of p on the samples; NAN if they do not say. */
double samples_minimum(const sampler *samples, size_t location, const polyinv_poly *p);

/* The largest magnitude of a variable. */
double samples_extent(const sampler *samples, size_t location, size_t variable);

/* The samples of each location, as doubles. */
polyinv_states *samples_as_doubles(polyinv_arena *arena, const sampler *samples);

#endif
