/* Lists of words, such as command lines. */
#ifndef POLYINV_COMMAND_WORDS_H
#define POLYINV_COMMAND_WORDS_H

#include <stdbool.h>

#include "polyinv/arena.h"

/* Start from {0}. Do not append to a copy of a list. */
typedef struct {
    size_t count;
    const char **items;
} word_list;

#define COUNT_OF(array) (sizeof(array) / sizeof(*(array)))

/* Appends the words up to the first NULL. */
__attribute__((sentinel)) void add_words(polyinv_arena *arena, word_list *list, ...);

void add_word_list(polyinv_arena *arena, word_list *list, word_list more);

/* The words, with nothing between them. */
const char *concatenate(polyinv_arena *arena, word_list pieces);

bool starts_with(const char *text, const char *prefix);

/* Whether the word is one of `patterns`, which spaces separate. A pattern that ends in '*' stands
 * for each word that starts with the rest of it. */
bool matches_any(const char *word, const char *patterns);

/* Whether some word of the list matches. */
bool has_match(word_list list, const char *patterns);

/* Appends the words of a command line. It reads quotes and backslashes as a shell does, and expands
 * nothing. Returns false if a quote is not closed. */
bool split_words(polyinv_arena *arena, word_list *list, const char *line);

#endif
