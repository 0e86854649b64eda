/* Five kernels whose every access is checked, with indices that are not linear. Each returns 0 if
 * its buffers are too small. kernels.cpp and kernels.rs hold the same five. */
#include <assert.h>
#include <stdint.h>

#define AT(buffer, index) (*(assert((index) >= 0 && (index) < buffer##_size), &(buffer)[index]))
#define BUFFERS uint32_t *restrict out, long out_size, const uint32_t *restrict in, long in_size

int row_major(BUFFERS, long rows, long cols) {
    if (rows * cols > in_size || rows > out_size)
        return 0;
    for (long i = 0; i < rows; i++) {
        uint32_t sum = 0;
        for (long j = 0; j < cols; j++)
            sum += AT(in, i * cols + j);
        AT(out, i) = sum;
    }
    return 1;
}

int volume(BUFFERS, long depth, long rows, long cols) {
    if (depth * rows * cols > in_size || depth * rows * cols > out_size)
        return 0;
    for (long z = 0; z < depth; z++)
        for (long y = 0; y < rows; y++)
            for (long x = 0; x < cols; x++) {
                long at = (z * rows + y) * cols + x;
                AT(out, at) = 3 * AT(in, at) + 1;
            }
    return 1;
}

int convolution(BUFFERS, long height, long width, long k) {
    if (k < 1 || height * width > in_size || height * width > out_size)
        return 0;
    for (long y = 0; y + k <= height; y++)
        for (long x = 0; x + k <= width; x++) {
            uint32_t sum = 0;
            for (long dy = 0; dy < k; dy++)
                for (long dx = 0; dx < k; dx++)
                    sum += AT(in, (y + dy) * width + x + dx);
            AT(out, y * width + x) = sum;
        }
    return 1;
}

int matrix_product(BUFFERS, long n, long m, long p) {
    if (n * m > in_size || m * p > in_size || n * p > out_size)
        return 0;
    for (long i = 0; i < n; i++)
        for (long k = 0; k < m; k++)
            for (long j = 0; j < p; j++)
                AT(out, i * p + j) += AT(in, i * m + k) * AT(in, k * p + j);
    return 1;
}

int packed_triangle(BUFFERS, long n) {
    if (n * (n + 1) > 2 * in_size || n > out_size)
        return 0;
    long at = 0;
    for (long i = 0; i < n; i++) {
        uint32_t sum = 0;
        for (long j = 0; j <= i; j++, at++)
            sum += AT(in, at);
        AT(out, i) = sum;
    }
    return 1;
}
