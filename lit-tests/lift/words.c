// RUN: %verdicts
// RUN: %verdicts --overflow=poison
#include <assert.h>
#include <stddef.h>
#include <stdint.h>

int choice(void);

void holds_modulo_the_word(unsigned a) {
    unsigned i = 0, s = 0;
    while (choice())
        i++, s += a;
    assert(s == i * a);
}

void fails_order_modulo_the_word(void) {
    unsigned i = 0, s = 0;
    while (choice())
        i++, s += 2;
    assert(s >= i);
}

void holds_count_down(size_t n) {
    for (size_t i = n; i-- > 0;)
        assert(i < n);
}

void fails_count_down(size_t n) {
    for (size_t i = n - 1; choice(); i--)
        assert(i < n);
}

void holds_exit_by_inequality(size_t n) {
    for (size_t i = 0; i != n; i++)
        assert(i < n);
}

void fails_exit_by_inequality(size_t n) {
    for (size_t i = 0; i != n; i += 2)
        assert(i < n);
}

void holds_masks_and_shifts(unsigned x, unsigned mask, unsigned k) {
    assert((x & 15) < 16 && x >> 24 < 256 && (x & ~7u) <= x && (x & ~7u) + (x & 7) == x);
    assert((x & mask) <= mask && (x | mask) >= mask && x >> k <= x);
}

void fails_mask(unsigned x) {
    assert((x & 16) < 16);
}

void holds_remainder(size_t x, size_t n) {
    assert(x % n < n && x / n * n + x % n == x && x / n <= x);
}

void holds_signed_remainder(int x, int n) {
    if (n > 0)
        assert(x % n < n && x % n > -n);
}

void fails_signed_remainder(int x) {
    assert(x % 4 >= 0);
}

void holds_widened_product(uint32_t a, uint32_t b, uint32_t i) {
    if (i < a && b > 0)
        assert((uint64_t)i * b < (uint64_t)a * b);
}

void fails_narrow_product(uint32_t a, uint32_t b, uint32_t i) {
    if (i < a && b > 0)
        assert(i * b < a * b);
}

void holds_index_test(int i) {
    if ((unsigned)i < 10)
        assert(i >= 0 && i * i <= 81);
}

void holds_wide(unsigned long a) {
    unsigned __int128 high = (unsigned __int128)1 << 127;
    assert(high + 3 * (unsigned __int128)a >= high);
}

void holds_bool_state(long n) {
    _Bool seen = 0;
    long count = 0;
    for (long i = 0; i < n; i++)
        if (choice())
            seen = 1, count++;
    assert(count >= seen);
}

void holds_minimum(long a, long b) {
    assert(__builtin_elementwise_min(a, b) <= a && __builtin_labs(a) >= a);
}

void holds_population(unsigned x) {
    assert(__builtin_popcount(x) <= 32);
}

void holds_even_steps(long n) {
    long i = 0;
    while (i < 2 * n)
        i += 2;
    assert(n < 0 || i == 2 * n);
}

void fails_even_steps(long n) {
    long i = 0;
    while (i < n)
        i += 2;
    assert(n < 0 || i == n);
}

void holds_variable_shifts(unsigned x, unsigned k, int y) {
    if (k <= 4 && x < 16 && y >= 0 && y < 100)
        assert(x << k < 256 && 1u << k >= 1 && y >> k < 100);
}

void fails_variable_shift(unsigned x, unsigned k) {
    if (k <= 5 && x < 16)
        assert(x << k < 256);
}

void holds_probing(size_t capacity, size_t key) {
    if (capacity)
        for (size_t i = key & (capacity - 1); choice(); i = (i + 1) & (capacity - 1))
            assert(i < capacity);
}
