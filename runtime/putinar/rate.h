/* The convex engine's search along the one lambda that it gives to every cycle. */
#ifndef POLYINV_PUTINAR_RATE_H
#define POLYINV_PUTINAR_RATE_H

#include "putinar/putinar.h"

/* What a rate turned out to be worth. */
typedef struct {
    double merit; /* higher is better; may be minus infinity */
    bool stop;
} rate_verdict;

typedef struct {
    rate_verdict (*test)(void *context, const fmpq_t rate);
    void *context;
    bool contracting; /* rates just below 1 may be needed */
    double guess;     /* such a rate, or 0 */
    /* Whether to find the best merit. Otherwise only one of 0 or more is of use, and the search
     * ends when that is out of reach. */
    bool thorough;
} rate_search;

/* The likeliest rate below 1 for the slowest of the loops that contract, or 0 if none does. */
double guess_rate(const template_problem *problem);

/* What the linear part of a step from a location to itself does to a continuous state. */
typedef enum {
    STEP_DECAYS, /* or it is not known */
    STEP_KEEPS,  /* it does not decay, and may be taken near the rest point */
    STEP_OUTSIDE /* it does not decay, but its guards keep it away from there */
} step_kind;

step_kind kind_of_step(const template_problem *problem, const polyinv_edge *edge);

/* Tests rates until one says to stop or none is worth testing. */
void search_rates(rate_search search);

#endif
