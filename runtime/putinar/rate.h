/* The convex engine's search along the one lambda that it gives to every cycle. */
#ifndef POLYINV_PUTINAR_RATE_H
#define POLYINV_PUTINAR_RATE_H

#include <flint/fmpq.h>
#include <stdbool.h>

/* What a rate turned out to be worth. */
typedef struct {
    double merit; /* higher is better; may be minus infinity */
    bool stop;
} rate_verdict;

typedef struct {
    rate_verdict (*test)(void *context, const fmpq_t rate);
    void *context;
    bool contracting; /* rates just below 1 are likelier than 1 itself */
    /* Whether to find the best merit. Otherwise only one of 0 or more is of use, and the search
     * ends when that is out of reach. */
    bool thorough;
} rate_search;

/* Tests rates until one says to stop or none is worth testing. */
void search_rates(rate_search search);

#endif
