#include "lift/interval.h"

#include <stdint.h>

enum { END_BITS = 125 };

static wide clamp(wide x) {
    return x > ENDLESS ? ENDLESS : x < -ENDLESS ? -ENDLESS : x;
}

static wide from_integer(const mpz_t value) {
    if (mpz_sizeinbase(value, 2) > END_BITS)
        return mpz_sgn(value) * ENDLESS;
    uint64_t words[2] = {0};
    mpz_export(words, NULL, -1, sizeof *words, 0, 0, value);
    return mpz_sgn(value) * ((wide)words[1] << 64 | words[0]);
}

interval interval_around(const mpq_t value) {
    if (mpz_cmp_ui(mpq_denref(value), 1) == 0)
        return (interval){from_integer(mpq_numref(value)), from_integer(mpq_numref(value))};
    mpz_t floor;
    mpz_init(floor);
    mpz_fdiv_q(floor, mpq_numref(value), mpq_denref(value));
    interval result = {from_integer(floor), clamp(from_integer(floor) + 1)};
    mpz_clear(floor);
    return result;
}

interval interval_add(interval x, interval y) {
    return (interval){x.low == -ENDLESS || y.low == -ENDLESS ? -ENDLESS : clamp(x.low + y.low),
                      x.high == ENDLESS || y.high == ENDLESS ? ENDLESS : clamp(x.high + y.high)};
}

interval interval_negate(interval x) {
    return (interval){-x.high, -x.low};
}

static wide absolute(wide x) {
    return x < 0 ? -x : x;
}

static wide times(wide x, wide y) {
    bool is_small = !(absolute(x) >> 62) && !(absolute(y) >> 62);
    if (!is_small && y && absolute(x) > ENDLESS / absolute(y))
        return (x < 0) == (y < 0) ? ENDLESS : -ENDLESS;
    return x * y;
}

interval interval_multiply(interval x, interval y) {
    wide corners[] = {times(x.low, y.low), times(x.low, y.high), times(x.high, y.low),
                      times(x.high, y.high)};
    interval result = {corners[0], corners[0]};
    for (int i = 1; i < 4; i++) {
        result.low = corners[i] < result.low ? corners[i] : result.low;
        result.high = corners[i] > result.high ? corners[i] : result.high;
    }
    return result;
}

interval interval_power(interval x, unsigned exponent) {
    interval result = x;
    for (unsigned i = 1; i < exponent; i++)
        result = interval_multiply(result, x);
    if (exponent % 2 == 0 && result.low < 0)
        result.low = 0;
    return result;
}

interval interval_meet(interval x, interval y) {
    return (interval){x.low > y.low ? x.low : y.low, x.high < y.high ? x.high : y.high};
}

interval interval_of_type(unsigned width, bool is_signed) {
    unsigned bits = width - is_signed;
    wide limit = bits < END_BITS ? (wide)1 << bits : ENDLESS;
    return (interval){is_signed ? -limit : 0, limit - (bits < END_BITS)};
}

bool interval_fits(interval x, unsigned width, bool is_signed) {
    unsigned bits = width - is_signed;
    wide limit = bits < END_BITS ? (wide)1 << bits : ENDLESS;
    return x.low > -ENDLESS && x.low >= (is_signed ? -limit : 0) && x.high < limit;
}

int interval_magnitude(interval x) {
    wide largest = absolute(x.low) > absolute(x.high) ? absolute(x.low) : absolute(x.high);
    if (largest == ENDLESS)
        return -1;
    int bits = 0;
    while ((wide)1 << bits < largest)
        bits++;
    return bits;
}
