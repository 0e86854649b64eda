// RUN: %verdicts -- -fsanitize=array-bounds,signed-integer-overflow,integer-divide-by-zero,shift
// RUN: %verdicts -- -fsanitize=array-bounds,signed-integer-overflow,integer-divide-by-zero,shift \
// RUN:   -fno-sanitize-recover=all
// RUN: %verdicts -- -fsanitize=array-bounds,signed-integer-overflow,integer-divide-by-zero,shift \
// RUN:   -fsanitize-trap=all
int table[64];

void holds_block(void) {
    for (int i = 0; i < 8; i++)
        for (int j = 0; j < 8; j++)
            table[i * 8 + j] = 0;
}

void fails_block(void) {
    for (int i = 0; i < 8; i++)
        for (int j = 0; j <= 8; j++)
            table[i * 8 + j] = 0;
}

int holds_counter(int n) {
    int count = 0;
    for (int i = 0; i < n; i++)
        if (table[i & 63])
            count++;
    return count;
}

int fails_counter(int n) {
    int count = 0;
    for (int i = 0; i <= n; i++)
        count++;
    return count;
}

int holds_division(int x, int n) {
    return n > 0 ? x / n : 0;
}

int fails_division(int x, int n) {
    return n ? x / n : 0;
}

unsigned holds_shift(unsigned x, unsigned k) {
    return x << k % 32;
}
