#include <assert.h>
#include <stdio.h>
#include <stdlib.h>

int sum(const int *cells, long size, long rows, long cols) {
    if (rows * cols > size)
        return -1;
    int total = 0;
    for (long i = 0; i < rows; i++)
        for (long j = 0; j < cols; j++) {
            assert(i * cols + j < size);
            total += cells[i * cols + j];
        }
    return total;
}

int sum_one_past(const int *cells, long size, long rows, long cols) {
    if (rows * cols > size)
        return -1;
    int total = 0;
    for (long i = 0; i < rows; i++)
        for (long j = 0; j <= cols; j++) {
            assert(i * cols + j < size);
            total += cells[i * cols + j];
        }
    return total;
}

int main(int count, char **words) {
    static const int cells[] = {1, 2, 3, 4, 5, 6};
    int (*volatile chosen)(const int *, long, long, long) = count > 1 ? sum_one_past : sum;
    printf("%d\n", chosen(cells, 6, 2, 3));
    return 0;
}
