/* The search for facts and their proofs. */
#ifndef POLYINV_SYNTHESIZE_H
#define POLYINV_SYNTHESIZE_H

#include "polyinv/certificate.h"
#include "polyinv/options.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    POLYINV_NO_PROOF,       /* the search ended without one */
    POLYINV_SAMPLE_REACHES, /* a run of the graph reaches the goal; the program may not */
    POLYINV_MAY_WRAP,       /* an operation that the goal depends on may wrap */
    POLYINV_HIDDEN_VALUE,   /* the goal depends on a value that is not modelled */
    POLYINV_OUT_OF_BUDGET
} polyinv_obstacle;

/* What the search can say about one goal. None of it is checked. */
typedef struct {
    polyinv_method method;     /* if claimed: the dearest step that its proof needs */
    polyinv_obstacle obstacle; /* if not */
    const char *reason;        /* the obstacle, in words that a programmer can act on */
    /* If claimed: some notable facts that its proof uses, as text, or NULL if it uses none. */
    const char *grounds;
} polyinv_goal_note;

typedef struct {
    polyinv_certificate *certificate;
    polyinv_goal_note *notes;   /* for each goal */
    int64_t work;               /* the units of budget spent */
    size_t unknowns, equations; /* the largest system that a solver was given */
    /* A constant for each unknown of the graph's templates, or NULL if none were found. */
    const polyinv_poly **unknown_values;
    /* Under `strong`, for each location: the degree up to which every equality among its named
     * variables follows from its notable ones. Otherwise NULL. */
    unsigned *complete_to;
} polyinv_synthesis;

/* Searches for facts that prove the goals of `cfg`, which polyinv_cfg_fault must accept. With
 * `options->infer` it also keeps the facts that no goal needs. There is always a certificate; it
 * claims the goals that were reached within the budget. Trust nothing in it before polyinv_check
 * accepts it, which it will not if a side goal is left open. */
polyinv_synthesis polyinv_synthesize(polyinv_arena *arena, const polyinv_cfg *cfg,
                                     const polyinv_options *options);

/* States that seeded runs of the graph reach at one location, row by row, as doubles. */
typedef struct {
    size_t count;
    double *values;
} polyinv_states;

/* Returns the sampled states of each location. */
polyinv_states *polyinv_sample(polyinv_arena *arena, const polyinv_cfg *cfg);

#ifdef __cplusplus
}
#endif
#endif
