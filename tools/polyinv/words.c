#include "words.h"

#include <ctype.h>
#include <stdarg.h>
#include <string.h>

void add_words(polyinv_arena *arena, word_list *list, ...) {
    va_list words;
    va_start(words, list);
    for (const char *word; (word = va_arg(words, const char *));)
        POLYINV_PUSH(arena, list->items, list->count, word);
    va_end(words);
}

void add_word_list(polyinv_arena *arena, word_list *list, word_list more) {
    for (size_t i = 0; i < more.count; i++)
        POLYINV_PUSH(arena, list->items, list->count, more.items[i]);
}

bool starts_with(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

bool matches_any(const char *word, const char *patterns) {
    while (*patterns) {
        size_t length = strcspn(patterns, " ");
        bool open = patterns[length - 1] == '*';
        if (strncmp(word, patterns, length - open) == 0 && (open || !word[length]))
            return true;
        patterns += length + strspn(patterns + length, " ");
    }
    return false;
}

bool has_match(word_list list, const char *patterns) {
    for (size_t i = 0; i < list.count; i++)
        if (matches_any(list.items[i], patterns))
            return true;
    return false;
}

/* Copies one word without its quoting to `out`. Returns what follows, or NULL if a quote is open.
 */
static const char *unquote_word(char *out, const char *in) {
    const char *start = in;
    char quote = 0;
    for (; *in && (quote || !isspace((unsigned char)*in)); in++) {
        bool escapes =
            *in == '\\' && in[1] && (!quote || (quote == '"' && strchr("\"\\$`", in[1])));
        /* CMake does not quote the apostrophe in an object file's name. */
        bool is_apostrophe =
            *in == '\'' && in - start > 2 && (isalnum((unsigned char)in[-1]) || in[-1] == '_');
        if (escapes)
            *out++ = *++in;
        else if (quote ? *in == quote : *in == '"' || (*in == '\'' && !is_apostrophe))
            quote = quote ? 0 : *in;
        else
            *out++ = *in;
    }
    return quote ? NULL : in;
}

bool split_words(polyinv_arena *arena, word_list *list, const char *line) {
    char *word = POLYINV_NEW(arena, char, strlen(line) + 1);
    while (line && *line) {
        if (isspace((unsigned char)*line)) {
            line++;
            continue;
        }
        line = unquote_word(word, line);
        add_words(arena, list, word, NULL);
        word += strlen(word) + 1;
    }
    return line != NULL;
}

const char *concatenate(polyinv_arena *arena, word_list pieces) {
    size_t size = 0;
    for (size_t i = 0; i < pieces.count; i++)
        size += strlen(pieces.items[i]);
    char *text = POLYINV_NEW(arena, char, size + 1), *end = text;
    for (size_t i = 0; i < pieces.count; i++)
        end = stpcpy(end, pieces.items[i]);
    return text;
}
