/* The order in which sizes of templates and identities are tried, likeliest first. */
#ifndef POLYINV_PUTINAR_LADDER_H
#define POLYINV_PUTINAR_LADDER_H

#include "putinar/identity.h"

typedef struct {
    template_shape shape;
    proof_effort effort;
} rung;

typedef struct {
    size_t count, likely_count; /* the likely ones come first */
    rung *rungs;
} ladder;

/* The rungs that can matter for the problem and that the options allow, each once. */
ladder ladder_for(polyinv_arena *arena, const template_problem *problem,
                  const polyinv_options *options, bool convex);

/* The effort of this level under the options. */
proof_effort effort_under(const polyinv_options *options, unsigned level);

/* The highest level that the options ask for, or `usual` if that is more. */
unsigned highest_level(const polyinv_options *options, unsigned usual);

#endif
