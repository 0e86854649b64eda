// Without the plugin, optimised code has the same instructions with and without the annotations.
// RUN: %clang -O2 -S -I%include -Wall -Wextra -pedantic -Werror %s -o - | sort > %t.with.s
// RUN: %clang -O2 -S -I%include -DPLAIN %s -o - | sort > %t.without.s
// RUN: diff %t.with.s %t.without.s
// RUN: %clang -O0 -I%include %s -o %t && %t
// RUN: %clangxx -O0 -I%include -Wall -Wextra -pedantic -Werror -x c++ %s -o %t && %t
// RUN: %if gcc %{ gcc -O0 -I%include -Wall -Wextra -pedantic -Werror %s -o %t && %t %}
#include <polyinv.h>

#ifdef PLAIN
#define ANNOTATED(...)
#else
#define ANNOTATED(...) __VA_ARGS__
#endif

int calls;

int counted(void) {
    return ++calls;
}

long total(const int *data, long n) {
    ANNOTATED(POLYINV_REQUIRES(counted() < 0);)
    long sum = 0;
    for (long i = 0; i < n; i++) {
        ANNOTATED(POLYINV_INVARIANT(i < n && counted());)
        sum += data[i];
        ANNOTATED(POLYINV_BOUND(0.5 * (double)sum + counted());)
    }
    ANNOTATED(POLYINV_ASSERT(counted() == 7);)
    return sum;
}

int main(void) {
    int data[] = {1, 2, 3};
    return total(data, 3) != 6 || calls;
}
