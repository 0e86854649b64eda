/* The search for runs that reach goals, from one start. */
#ifndef POLYINV_REPLAY_SEEK_H
#define POLYINV_REPLAY_SEEK_H

#include "replay/start.h"

typedef struct {
    machine *machine;
    const start_point *start;
    size_t target_count, open_count;
    target *targets;
    polyinv_arena *results;
    const polyinv_witness **witnesses; /* for each target */
    int64_t longest_run;
    int64_t shrinking_fuel; /* what is left of it */
} witness_search;

/* seek.c: spends about this much fuel, and closes each target that gets a witness. */
void seek_witnesses(witness_search *search, int64_t fuel);

/* shrink.c: replays the inputs. Returns whether they reach the target however multiply-adds are
 * fused, and then leaves just those that were used. Takes what that costs from `*fuel`. */
bool confirm_witness(witness_search *search, const target *t, tape *inputs, int64_t *fuel);

/* Makes confirmed inputs fewer and smaller, and keeps them confirmed. */
void shrink_witness(witness_search *search, const target *t, tape *inputs);

#endif
