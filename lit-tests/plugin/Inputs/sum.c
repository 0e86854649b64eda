#include <stdio.h>
#include <stdlib.h>

long triangle(long n) {
    __builtin_assume(n >= 0);
    long sum = 0;
    for (long i = 0; i < n; i++)
        sum += i;
    return sum;
}

long below(long n) {
    if (n <= 0)
        return 0;
    return below(n - 1) + n;
}

int main(int count, char **words) {
    long n = count > 1 ? atol(words[1]) : 0;
    printf("%ld %ld\n", triangle(n), below(n));
    return 0;
}
