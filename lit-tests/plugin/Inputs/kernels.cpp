// The kernels of kernels.c on std::span, which checks each index under _GLIBCXX_ASSERTIONS.
// size_t wraps, so each side is limited before the sides are multiplied.
#include <cstddef>
#include <cstdint>
#include <span>

using std::size_t;
using std::uint32_t;

constexpr size_t longest = 1 << 20;

#define BUFFERS                                                                                    \
    uint32_t *__restrict out_data, size_t out_size, const uint32_t *__restrict in_data, size_t in_size
#define SPANS                                                                                      \
    const std::span out(out_data, out_size);                                                       \
    const std::span in(in_data, in_size)

extern "C" int row_major(BUFFERS, size_t rows, size_t cols) {
    SPANS;
    if (rows > longest || cols > longest || rows * cols > in.size() || rows > out.size())
        return 0;
    for (size_t i = 0; i < rows; i++) {
        uint32_t sum = 0;
        for (size_t j = 0; j < cols; j++)
            sum += in[i * cols + j];
        out[i] = sum;
    }
    return 1;
}

extern "C" int volume(BUFFERS, size_t depth, size_t rows, size_t cols) {
    SPANS;
    if (depth > longest || rows > longest || cols > longest)
        return 0;
    if (depth * rows * cols > in.size() || depth * rows * cols > out.size())
        return 0;
    for (size_t z = 0; z < depth; z++)
        for (size_t y = 0; y < rows; y++)
            for (size_t x = 0; x < cols; x++) {
                size_t at = (z * rows + y) * cols + x;
                out[at] = 3 * in[at] + 1;
            }
    return 1;
}

extern "C" int convolution(BUFFERS, size_t height, size_t width, size_t k) {
    SPANS;
    if (height > longest || width > longest || k == 0 || k > longest)
        return 0;
    if (height * width > in.size() || height * width > out.size())
        return 0;
    for (size_t y = 0; y + k <= height; y++)
        for (size_t x = 0; x + k <= width; x++) {
            uint32_t sum = 0;
            for (size_t dy = 0; dy < k; dy++)
                for (size_t dx = 0; dx < k; dx++)
                    sum += in[(y + dy) * width + x + dx];
            out[y * width + x] = sum;
        }
    return 1;
}

extern "C" int matrix_product(BUFFERS, size_t n, size_t m, size_t p) {
    SPANS;
    if (n > longest || m > longest || p > longest)
        return 0;
    if (n * m > in.size() || m * p > in.size() || n * p > out.size())
        return 0;
    for (size_t i = 0; i < n; i++)
        for (size_t k = 0; k < m; k++)
            for (size_t j = 0; j < p; j++)
                out[i * p + j] += in[i * m + k] * in[k * p + j];
    return 1;
}

extern "C" int packed_triangle(BUFFERS, size_t n) {
    SPANS;
    if (n > longest || n * (n + 1) / 2 > in.size() || n > out.size())
        return 0;
    size_t at = 0;
    for (size_t i = 0; i < n; i++) {
        uint32_t sum = 0;
        for (size_t j = 0; j <= i; j++)
            sum += in[at++];
        out[i] = sum;
    }
    return 1;
}
