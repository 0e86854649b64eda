/* Intervals with whole ends, rounded outwards. They let a path skip the reads that cannot wrap and
 * the guards that say nothing new. */
#ifndef POLYINV_LIFT_INTERVAL_H
#define POLYINV_LIFT_INTERVAL_H

#include <gmp.h>
#include <stdbool.h>

__extension__ typedef __int128 wide;

/* A lower end of -ENDLESS, or an upper end of ENDLESS, is no end at all. */
#define ENDLESS ((wide)1 << 125)

typedef struct {
    wide low, high;
} interval;

static const interval everything = {-ENDLESS, ENDLESS};

interval interval_around(const mpq_t value);
interval interval_add(interval x, interval y);
interval interval_negate(interval x);
interval interval_multiply(interval x, interval y);
interval interval_power(interval x, unsigned exponent);
interval interval_meet(interval x, interval y);

interval interval_of_type(unsigned width, bool is_signed);

/* Whether every number of x is a word of this width in this view. */
bool interval_fits(interval x, unsigned width, bool is_signed);

/* The least t with |x| <= 2^t, or -1 if x has no bound. */
int interval_magnitude(interval x);

#endif
