// RUN: %witnesses %s -- -D_GLIBCXX_ASSERTIONS
#include <array>
#include <cassert>
#include <stdexcept>
#include <vector>

int refuted_vector(unsigned n) {
    std::vector<int> v(n % 8 + 1);
    int sum = 0;
    for (unsigned i = 0; i <= v.size(); i++)
        sum += v[i];
    return sum;
}

int refuted_array(unsigned i) {
    std::array<int, 5> a{};
    return i <= a.size() ? a[i] : 0;
}

void refuted_reference(const long &x) {
    assert(x != 42);
}

void spared_exception(int x) {
    if (x < 0)
        throw std::range_error("negative");
    assert(x >= 0);
}

// Only the class knows which of its states and calls are possible.
class Counter {
    int count = 1;
    static void spared_private(int step);

  public:
    void spared_member();
};

void Counter::spared_private(int step) {
    assert(step > 0);
}

void Counter::spared_member() {
    assert(count > 0);
}
