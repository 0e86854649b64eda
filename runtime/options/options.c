/* The one table of options, and the parser that reads it. */
#include "polyinv/options.h"

#include <ctype.h>
#include <errno.h>
#include <locale.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef enum { WORD, COUNT, COUNT_OR_AUTO, POSITIVE_NUMBER } option_type;

/* A WORD is stored as its place among the `values`, which are separated by bars. */
typedef struct {
    polyinv_option_help help;
    option_type type;
    size_t offset;
    int64_t initial, least, most;
} option;

#define FIELD(name) offsetof(polyinv_options, name)

/* clang-format off */
static const option table[] = {
    {{"emit", "metadata|assume|check|none", "what to attach to the IR for each fact"},
     WORD, FIELD(emit), POLYINV_EMIT_METADATA, 0, 0},
    {{"fold", "no|yes", "remove the checks that are proved"},
     WORD, FIELD(fold), false, 0, 0},
    {{"infer", "no|yes", "also find the facts that no goal needs"},
     WORD, FIELD(infer), true, 0, 0},
    {{"strong", "no|yes", "seek all equalities, and inequalities from many objectives"},
     WORD, FIELD(strong), false, 0, 0},
    {{"engine", "auto|convex|qclp", "the source of nonlinear facts"},
     WORD, FIELD(engine), POLYINV_ENGINE_AUTO, 0, 0},
    {{"degree", "1..8|auto", "the degree of templates"},
     COUNT_OR_AUTO, FIELD(degree), POLYINV_AUTO, 1, 8},
    {{"conjuncts", "1..8|auto", "the unknown facts at each location"},
     COUNT_OR_AUTO, FIELD(conjuncts), POLYINV_AUTO, 1, 8},
    {{"upsilon", "0..8|auto", "the degree of multipliers"},
     COUNT_OR_AUTO, FIELD(upsilon), POLYINV_AUTO, 0, 8},
    {{"float", "ieee|real", "the model of floating-point arithmetic"},
     WORD, FIELD(floats), POLYINV_FLOAT_IEEE, 0, 0},
    {{"overflow", "poison|undefined", "what an overflowing nsw operation means"},
     WORD, FIELD(overflow), POLYINV_OVERFLOW_POISON, 0, 0},
    {{"budget", "NUMBER", "work for each function, in deterministic units"},
     COUNT, FIELD(budget), 4000000, 0, INT64_C(1000000000000)},
    {{"certificate", "putinar|stengle", "the positivstellensatz"},
     WORD, FIELD(certificate), POLYINV_PUTINAR, 0, 0},
    {{"bounded", "NUMBER", "consider only runs that stay within [-NUMBER, NUMBER]"},
     POSITIVE_NUMBER, FIELD(bounded), 0, 0, 0},
};
/* clang-format on */

enum { OPTION_COUNT = sizeof table / sizeof table[0], MOST_WORDS = 8 };

static int64_t *integer_field(polyinv_options *options, const option *entry) {
    return (int64_t *)((char *)options + entry->offset);
}

polyinv_options polyinv_default_options(void) {
    polyinv_options options = {0};
    for (const option *entry = table; entry < table + OPTION_COUNT; entry++)
        if (entry->type != POSITIVE_NUMBER)
            *integer_field(&options, entry) = entry->initial;
    return options;
}

bool polyinv_describe_option(polyinv_option_help *help, size_t index) {
    if (index >= OPTION_COUNT)
        return false;
    *help = table[index].help;
    return true;
}

static const char *suggestion(const char *typo, const char *const *words, size_t count,
                              polyinv_arena *arena) {
    const char *nearest = polyinv_nearest_word(typo, words, count);
    return nearest ? polyinv_format(arena, "; did you mean '%s'?", nearest) : "";
}

static const char *set_word(int64_t *field, const option *entry, const char *value,
                            polyinv_arena *arena) {
    const char *words[MOST_WORDS];
    size_t count = 0;
    char *rest = polyinv_format(arena, "%s", entry->help.values);
    for (; rest; count++) {
        words[count] = strsep(&rest, "|");
        if (strcmp(words[count], value) == 0) {
            *field = (int64_t)count;
            return NULL;
        }
    }
    return polyinv_format(arena, "option '%s' takes %s, not '%s'%s", entry->help.name,
                          entry->help.values, value, suggestion(value, words, count, arena));
}

static const char *set_count(int64_t *field, const option *entry, const char *value,
                             polyinv_arena *arena) {
    bool may_be_auto = entry->type == COUNT_OR_AUTO;
    if (may_be_auto && strcmp(value, "auto") == 0) {
        *field = POLYINV_AUTO;
        return NULL;
    }
    char *end = NULL;
    errno = 0;
    long long number = strtoll(value, &end, 10);
    if (errno || end == value || *end || number < entry->least || number > entry->most)
        return polyinv_format(arena,
                              "option '%s' takes a whole number from %lld to %lld%s, not '%s'",
                              entry->help.name, (long long)entry->least, (long long)entry->most,
                              may_be_auto ? " or auto" : "", value);
    *field = number;
    return NULL;
}

static const char *set_number(double *field, const option *entry, const char *value,
                              polyinv_arena *arena) {
    char *end = NULL;
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0); /* the host may have set another */
    double number = strtod_l(value, &end, plain);
    freelocale(plain);
    if (end == value || *end || !isfinite(number) || number <= 0)
        return polyinv_format(arena, "option '%s' takes a positive number, not '%s'",
                              entry->help.name, value);
    *field = number;
    return NULL;
}

const char *polyinv_set_option(polyinv_options *options, const char *name, const char *value,
                               polyinv_arena *arena) {
    const char *names[OPTION_COUNT];
    for (size_t i = 0; i < OPTION_COUNT; i++) {
        const option *entry = &table[i];
        names[i] = entry->help.name;
        if (strcmp(name, names[i]) != 0)
            continue;
        if (!value)
            return polyinv_format(arena, "option '%s' needs a value: %s=%s", name, name,
                                  entry->help.values);
        if (entry->type == WORD)
            return set_word(integer_field(options, entry), entry, value, arena);
        if (entry->type == POSITIVE_NUMBER)
            return set_number((double *)((char *)options + entry->offset), entry, value, arena);
        return set_count(integer_field(options, entry), entry, value, arena);
    }
    return polyinv_format(arena, "unknown option '%s'%s", name,
                          suggestion(name, names, OPTION_COUNT, arena));
}

static char *trimmed(char *text) {
    while (isspace((unsigned char)*text))
        text++;
    for (size_t end = strlen(text); end && isspace((unsigned char)text[end - 1]); end--)
        text[end - 1] = '\0';
    return text;
}

const char *polyinv_parse_options(polyinv_options *options, const char *text,
                                  polyinv_arena *arena) {
    polyinv_options parsed = *options;
    for (char *rest = polyinv_format(arena, "%s", text); rest;) {
        char *value = strsep(&rest, ";,");
        const char *name = trimmed(strsep(&value, "="));
        if (!*name && !value)
            continue;
        const char *fault = polyinv_set_option(&parsed, name, value ? trimmed(value) : NULL, arena);
        if (fault)
            return fault;
    }
    *options = parsed;
    return NULL;
}
