// Each witness is the evaluator's checksum of many operations. It fails natively only if the
// processor gets the same sum. The optimiser brings in intrinsics, phis and poison flags.
// RUN: %witnesses %s --witnesses=4
// RUN: %clang -O2 -fno-vectorize -fno-slp-vectorize -fno-discard-value-names -S -emit-llvm %s -o %t.ll
// RUN: not %polyinv --infer=no --budget=1 --witnesses=4 %s | grep -o 'fails in.*' > %t.plain
// RUN: not %polyinv --infer=no --budget=1 --witnesses=4 %t.ll | grep -o 'fails in.*' | sort | diff - %t.plain
#include <assert.h>
#include <math.h>
#include <stdint.h>
#include <string.h>

static uint64_t state, sum;

static uint64_t draw(void) {
    state = state * 6364136223846793005u + 1442695040888963407u;
    uint64_t bits = state >> (state >> 58);
    return state >> 57 & 1 ? bits : -bits;
}

static void mix(uint64_t x) {
    sum = (sum << 7 | sum >> 57) * 1000003 + x;
}

static void mix_wide(unsigned __int128 x) {
    mix(x);
    mix(x >> 64);
}

static void mix_float(double x) {
    uint64_t bits = 0;
    if (x == x)
        memcpy(&bits, &x, sizeof bits);
    mix(bits);
}

void refuted_floats(long checksum) {
    for (int i = 0; i < 30; i++) {
        double a = (double)(int64_t)draw() / 1024, b = draw();
        float x = (float)draw() / 77, y = (int64_t)draw();
        double results[] = {a + b,   a - b,    a * b,     a / b,          x + y,      x - y,
                            x * y,   x / y,    -a,        fabs(a),        sqrt(b),    sqrtf(x),
                            ceil(a), floor(a), trunc(a),  round(a),       rint(a),    fmod(a, b),
                            (float)a, fma(a, a, b), fmaf(x, y, x), copysign(b, a), fmax(a, 0.5)};
        for (unsigned j = 0; j < sizeof results / sizeof *results; j++)
            mix_float(results[j]);
        mix((int64_t)a);
        mix((uint64_t)x);
        mix((a < y) + 2 * (a != b) + 4 * !isfinite(x * y * y) + 8 * !isnormal(a));
    }
    assert(checksum != (long)(sum >> 16));
}

void refuted_integers(long checksum) {
    for (int i = 0; i < 30; i++) {
        uint64_t a = draw(), b = draw() | 2, wide;
        int32_t x = (int32_t)draw() / 2, y = (int16_t)draw() | 1, narrow;
        unsigned __int128 big = (unsigned __int128)a * b + ((unsigned __int128)draw() << 64);
        mix(a / b + a % b + (a >> b % 64) + (a << b % 64) + ((int64_t)a >> b % 64));
        mix(x / y + x % y);
        mix((x < y ? x : y) + (a > b ? a : b) + (x < 0 ? -x : x) + (int8_t)a + (uint8_t)b);
        mix_wide(big * big + big / b + (big >> b % 128) + (unsigned __int128)((__int128)big % y));
        mix(__builtin_popcountll(a) + 64 * __builtin_clzll(b) + 4096 * __builtin_ctzll(b));
        mix(__builtin_bswap64(a) ^ __builtin_rotateright32(x, y));
        mix(__builtin_mul_overflow(x, y, &narrow) + 2 * __builtin_add_overflow(a, b, &wide));
        mix(wide + narrow + __builtin_elementwise_sub_sat(a, b));
        mix(__builtin_elementwise_add_sat((int64_t)a, (int64_t)b));
    }
    assert(checksum != (long)(sum >> 16));
}

struct pair {
    long first, second;
};
struct record {
    char tag;
    struct pair pairs[3];
    const short *link;
};
static const short primes[] = {2, 3, 5, 7, 11};
static struct record initial = {'a', {{1, 2}, {3, 4}}, primes + 2};

__attribute__((noinline)) static struct pair swapped(struct pair p) {
    return (struct pair){p.second, p.first};
}
__attribute__((noinline)) static long changed(struct record r, unsigned i) {
    r.pairs[i % 3] = swapped(r.pairs[(i + 1) % 3]);
    return r.pairs[0].first + r.link[(int)(i % 5) - 2] + r.tag;
}
static long fibonacci(long n) {
    return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2);
}
static long negated(long n) {
    return -n;
}
static long (*volatile hooks[])(long) = {fibonacci, negated};

void refuted_memory_and_calls(long checksum) {
    for (unsigned i = 1; i < 9; i++) {
        uint64_t row[i];
        for (unsigned j = 0; j < i; j++)
            row[j] = draw();
        mix(((unsigned char *)row)[3 * i]);
        mix(changed(initial, i));
        mix(hooks[i % 2](i));
        switch (i) {
        case 2:
            initial.tag++;
        case 7:
            initial.pairs[1].second += i;
            break;
        default:
            mix(initial.pairs[0].first);
        }
    }
    assert(checksum != (long)(sum >> 16));
}
