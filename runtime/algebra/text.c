/* Polynomials as text. */
#include "algebra/text.h"

#include <string.h>

#include "algebra/poly.h"

void text_append(text_buffer *text, const char *piece) {
    size_t added = strlen(piece);
    if (text->length + added >= text->capacity) {
        text->capacity = 2 * (text->length + added) + 32;
        char *larger = polyinv_allocate(text->arena, text->capacity, 1);
        text->bytes = text->length ? memcpy(larger, text->bytes, text->length) : larger;
    }
    memcpy(text->bytes + text->length, piece, added + 1);
    text->length += added;
}

const char *text_finish(text_buffer *text) {
    return text->bytes ? text->bytes : "";
}

static void append_term(text_buffer *text, const fmpq_t magnitude, const monomial *m,
                        const char *const *names) {
    size_t start = text->length;
    if (!fmpq_is_one(magnitude)) {
        char *digits = fmpq_get_str(NULL, 10, magnitude);
        text_append(text, digits);
        flint_free(digits);
    }
    for (size_t i = 0; i < POLYINV_MAX_VARIABLES; i++) {
        if (!m->exponents[i])
            continue;
        text_append(text, text->length > start ? "*" : "");
        text_append(text, names && names[i] ? names[i] : polyinv_format(text->arena, "x%zu", i));
        if (m->exponents[i] > 1)
            text_append(text, polyinv_format(text->arena, "^%d", m->exponents[i]));
    }
    if (text->length == start)
        text_append(text, "1");
}

const char *polyinv_poly_text(polyinv_arena *arena, const polyinv_poly *p,
                              const char *const *names) {
    if (poly_is_zero(p))
        return "0";
    text_buffer text = {.arena = arena};
    fmpq *coefficient = arena_rationals(arena, 1);
    for (size_t term = 0; term < poly_length(p); term++) {
        monomial m;
        poly_term_monomial(&m, p, term);
        poly_term_coefficient(coefficient, p, term);
        if (fmpq_sgn(coefficient) < 0)
            text_append(&text, term ? " - " : "-");
        else if (term)
            text_append(&text, " + ");
        fmpq_abs(coefficient, coefficient);
        append_term(&text, coefficient, &m, names);
    }
    return text_finish(&text);
}
