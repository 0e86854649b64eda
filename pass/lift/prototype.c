/* Reads the names of a function's parameters from its source. Without -g, clang keeps them nowhere
 * in the IR, yet POLYINV_ENSURES speaks of them. They only choose which claim is put to the proof.
 */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "lift/body.h"

enum { LONGEST_PROTOTYPE = 8192 };

/* The text from the start of a line on; empty if there is none. */
static const char *read_from_line(polyinv_arena *arena, const char *path, unsigned line) {
    char *text = POLYINV_NEW(arena, char, LONGEST_PROTOTYPE + 1);
    struct stat about;
    FILE *file = path && !stat(path, &about) && S_ISREG(about.st_mode) ? fopen(path, "re") : NULL;
    if (!file)
        return text;
    for (int c = 0; line > 1 && c != EOF; line -= c == '\n')
        c = getc_unlocked(file);
    text[fread(text, 1, LONGEST_PROTOTYPE, file)] = '\0';
    (void)fclose(file);
    return text;
}

static bool is_word_character(char c) {
    return isalnum((unsigned char)c) || c == '_';
}

/* Moves past a word or one other character, and returns it; "" at the end. */
static const char *next_token(polyinv_arena *arena, const char **text) {
    const char *at = *text + strspn(*text, " \t\r\n\\");
    while (at[0] == '/' && (at[1] == '/' || at[1] == '*')) {
        const char *closing = at[1] == '/' ? "\n" : "*/", *end = strstr(at + 2, closing);
        at = end ? end + strlen(closing) : "";
        at += strspn(at, " \t\r\n\\");
    }
    int length = *at != '\0';
    while (is_word_character(*at) && is_word_character(at[length]))
        length++;
    *text = at + length;
    return polyinv_format(arena, "%.*s", length, at);
}

/* Moves past the function's name, which must be on the first line, and its parenthesis. */
static bool find_parameters(body *b, const char **text) {
    size_t length = 0;
    const char *symbol = LLVMGetValueName2(b->routine->function, &length);
    const char *line_end = *text + strcspn(*text, "\n");
    for (const char *word = next_token(b->arena, text); *word && *text <= line_end;) {
        const char *mangled = polyinv_format(b->arena, "%zu%s", strlen(word), word);
        bool is_name =
            strcmp(symbol, word) == 0 || (!strncmp(symbol, "_Z", 2) && strstr(symbol, mangled));
        word = next_token(b->arena, text);
        if (is_name && *word == '(')
            return true;
    }
    return false;
}

/* A parameter's name is its last word outside brackets, before any default value. */
static size_t read_parameters(body *b, const char *text, const char ***names) {
    size_t count = 0;
    const char *name = NULL;
    bool in_default = false;
    for (int depth = 0; depth >= 0;) {
        const char *token = next_token(b->arena, &text);
        if (!*token || *token == '#')
            return 0;
        depth += (strchr("([{<", *token) != NULL) - (strchr(")]}>", *token) != NULL);
        if (depth < 0 || (depth == 0 && *token == ',')) {
            if (name)
                POLYINV_PUSH(b->arena, *names, count, name);
            name = NULL;
            in_default = false;
        } else if (depth == 0 && !in_default && is_word_character(*token) &&
                   strcmp(token, "__attribute__") != 0) {
            name = token;
        }
        in_default |= depth == 0 && *token == '=';
    }
    return count;
}

const char **prototype_names(body *b, const function_annotation *note) {
    const char *text = read_from_line(b->arena, note->file, note->line);
    const char **names = NULL;
    size_t count = find_parameters(b, &text) ? read_parameters(b, text, &names) : 0;
    size_t wanted = LLVMCountParams(b->function);
    bool has_this =
        wanted == count + 1 &&
        LLVMGetEnumAttributeAtIndex(b->routine->function, 1,
                                    LLVMGetEnumAttributeKindForName("align", strlen("align")));
    /* Any other difference is a structure that is passed in pieces, or a macro. */
    if (!count || wanted != count + has_this)
        return NULL;
    const char **all = POLYINV_NEW(b->arena, const char *, wanted);
    all[0] = "this";
    memcpy((void *)(all + has_this), (const void *)names, count * sizeof *names);
    return all;
}

static bool is_among(const char *word, const char *words, polyinv_arena *arena) {
    return strstr(words, polyinv_format(arena, " %s ", word));
}

/* Any other word must be a name, which is what comes between a type and punctuation. */
bool prototype_is_signed(body *b, const function_annotation *note) {
    static const char types[] = " int long short signed int8_t int16_t int32_t int64_t intptr_t "
                                "ptrdiff_t ssize_t float double void ";
    static const char qualifiers[] = " static inline extern const constexpr * & ";
    const char *text = read_from_line(b->arena, note->file, note->line);
    bool has_type = false, has_name = false, in_parameters = false;
    for (const char *word; *(word = next_token(b->arena, &text));) {
        if (!strncmp(word, "POLYINV_", strlen("POLYINV_")) && strstr(text, "\")")) {
            text = strstr(text, "\")") + 2;
        } else if (is_among(word, " ( , ) ", b->arena)) {
            if (*word == ')' || (*word == '(' && (in_parameters || !has_name)))
                return *word == ')' && in_parameters;
            has_type = has_name = false;
            in_parameters = true;
        } else if (!is_among(word, qualifiers, b->arena)) {
            bool is_type = is_among(word, types, b->arena);
            if (has_name || (!is_type && (!has_type || !strcmp(word, "unsigned"))))
                return false;
            has_type = true;
            has_name = !is_type;
        }
    }
    return false;
}
