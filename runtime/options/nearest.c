/* Suggestions for mistyped words. */
#include <ctype.h>
#include <string.h>

#include "polyinv/options.h"

enum { LONGEST_WORD = 48 };

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

static bool same_letter(char a, char b) {
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* The edit distance, in which swapping two neighbours is one edit. */
static size_t distance(const char *a, size_t rows, const char *b, size_t columns) {
    size_t cost[LONGEST_WORD + 1][LONGEST_WORD + 1];
    for (size_t i = 0; i <= rows; i++)
        for (size_t j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            cost[i][j] = least(least(cost[i - 1][j], cost[i][j - 1]) + 1,
                               cost[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1]))
                cost[i][j] = least(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    return cost[rows][columns];
}

const char *polyinv_nearest_word(const char *typo, const char *const *words, size_t count) {
    size_t length = strlen(typo);
    size_t best = length / 3 + 2;
    const char *nearest = NULL;
    for (size_t i = 0; i < count && length <= LONGEST_WORD; i++) {
        if (strlen(words[i]) > LONGEST_WORD)
            continue;
        size_t edits = distance(typo, length, words[i], strlen(words[i]));
        if (edits < best && edits < length) {
            best = edits;
            nearest = words[i];
        }
    }
    return nearest;
}
