// RUN: %verdicts -- -D_GLIBCXX_ASSERTIONS
#include <cassert>
#include <span>
#include <vector>

long holds_span(std::span<const int> grid, std::size_t rows, std::size_t cols) {
    std::size_t need;
    if (__builtin_mul_overflow(rows, cols, &need) || need > grid.size())
        return 0;
    long sum = 0;
    for (std::size_t i = 0; i < rows; i++)
        for (std::size_t j = 0; j < cols; j++)
            sum += grid[i * cols + j];
    return sum;
}

void holds_vector(std::vector<int> &v) {
    for (std::size_t i = 0; i < v.size() / 2; i++)
        v[2 * i + 1] = v[i];
}

void fails_vector_shrinks(std::vector<int> &v) {
    for (std::size_t i = 0; i < v.size(); i++) {
        v.pop_back();
        v[i] = 0;
    }
}

void may_throw();

void holds_across_a_handler(long n) {
    long done = 0, failed = 0, i = 0;
    for (; i < n; i++)
        try {
            may_throw();
            done++;
        } catch (...) {
            failed++;
        }
    assert(done + failed == i);
}

static long never_returns(long n) {
    for (long i = 0; i < n; i++)
        may_throw();
    throw 1;
}

// That the callee has no result says nothing about the handler.
void fails_in_the_handler(long n) {
    long result = -1;
    try {
        result = never_returns(n);
    } catch (...) {
    }
    assert(result >= 0);
}

void fails_callee_wrote_before_throwing(long *p) {
    *p = 1;
    try {
        may_throw();
        *p = 1;
    } catch (...) {
    }
    assert(*p == 1);
}
