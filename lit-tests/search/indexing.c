// Index checks.
// RUN: %hit-and-miss
#include <assert.h>
#include <stddef.h>

int choice(void);
long any_long(void);
double any_double(void);
extern int data[];

/* A transposed matrix, in tiles. */
long tiles(long n, long m, long size) {
    __builtin_assume(n * m <= size);
    long s = 0;
    for (long ii = 0; ii < n; ii += 16)
        for (long jj = 0; jj < m; jj += 16)
            for (long i = ii; i < ii + 16 && i < n; i++)
                for (long j = jj; j < jj + 16 && j < m + MISS; j++) {
                    long at = j * n + i;
                    assert(at >= 0 && at < size);
                    s += data[at];
                }
    return s;
}

/* Rows and columns from a flat index. */
long flat(size_t r, size_t c) {
    if (r > 100000 || c > 100000)
        return 0;
    long s = 0;
    for (size_t k = 0; k < r * c + MISS; k++) {
        size_t i = k / c, j = k % c;
        assert(i < r);
        assert(j * r + i < r * c);
        s += data[j * r + i];
    }
    return s;
}

/* An unsigned counter that falls. */
long bottom_up(size_t h, size_t w, size_t size) {
    if (h > 65535 || w > 65535 || h * w * 3 > size)
        return 0;
    long s = 0;
    for (size_t y = h; y-- > 0;)
        for (size_t x = 0; x < w; x++)
            for (int c = 0; c < 3 + MISS; c++) {
                size_t at = (y * w + x) * 3 + c;
                assert(at < size);
                s += data[at];
            }
    return s;
}

/* The neighbours of each inner cell. */
long stencil(int h, int w) {
    long s = 0;
    int n = h * w;
    for (int y = 1; y < h - 1 + MISS; y++)
        for (int x = 1; x < w - 1; x++)
            for (int dy = -1; dy <= 1; dy++)
                for (int dx = -1; dx <= 1; dx++) {
                    int at = (y + dy) * w + x + dx;
                    assert(at >= 0 && at < n);
                    s += data[at];
                }
    return s;
}

/* A ring buffer of frames. */
long ring(long n, long ch) {
    __builtin_assume(n > 0);
    __builtin_assume(ch > 0);
    long p = 0, s = 0;
    while (choice()) {
        for (long c = 0; c < ch; c++) {
            assert(p * ch + c < n * ch);
            s += data[p * ch + c];
        }
        p = (p + 1) % (n + MISS);
    }
    return s;
}

/* The loop bounds are sums that must not wrap, and the loops may be skipped. */
long convolution(size_t height, size_t width, size_t k, size_t size) {
    if (height > 1 << 20 || width > 1 << 20 || k < 1 || k > 1 << 20 || height * width > size)
        return 0;
    long s = 0;
    for (size_t y = 0; y + k <= height; y++)
        for (size_t x = 0; x + k <= width + MISS; x++)
            for (size_t dy = 0; dy < k; dy++)
                for (size_t dx = 0; dx < k; dx++) {
                    size_t at = (y + dy) * width + x + dx;
                    assert(at < size);
                    s += data[at];
                }
    return s;
}

/* The test pins the square to the top of its range, and only a product of ranges rules that out. */
void wide_square(unsigned long a) {
    assert((unsigned __int128)a * a + ((unsigned __int128)MISS << 65) - 2 * MISS <
           ~(unsigned __int128)0);
}
