#include "unit.h"

#include <string.h>

#include "algebra/poly.h"

polyinv_arena *test_arena;

int open_test_arena(void **state __attribute__((unused))) {
    test_arena = polyinv_arena_new();
    return 0;
}

int close_test_arena(void **state __attribute__((unused))) {
    polyinv_arena_free(test_arena);
    return 0;
}

const polyinv_poly *parse_poly(const char *names, const char *text) {
    const char *words[POLYINV_MAX_VARIABLES];
    char *rest = *names ? polyinv_format(test_arena, "%s", names) : NULL;
    for (size_t i = 0; i < POLYINV_MAX_VARIABLES; i++)
        words[i] = rest ? strsep(&rest, " ") : "unused_";
    fmpq_mpoly_t value;
    fmpq_mpoly_init(value, poly_ring());
    if (fmpq_mpoly_set_str_pretty(value, text, words, poly_ring()) != 0)
        fail_msg("cannot read the polynomial '%s'", text);
    return poly_adopt(test_arena, value);
}

polyinv_atom parse_atom(const char *names, const char *text) {
    size_t at = strcspn(text, "=!<>");
    assert_true(text[at]);
    bool two_letters = text[at + 1] == '=';
    const polyinv_poly *left = parse_poly(names, polyinv_format(test_arena, "%.*s", (int)at, text));
    const polyinv_poly *right = parse_poly(names, text + at + 1 + two_letters);
    polyinv_relation relation = two_letters ? POLYINV_GE : POLYINV_GT;
    if (text[at] == '<')
        return (polyinv_atom){polyinv_sub(test_arena, right, left), relation};
    if (text[at] != '>')
        relation = text[at] == '=' ? POLYINV_EQ : POLYINV_NE;
    return (polyinv_atom){polyinv_sub(test_arena, left, right), relation};
}
