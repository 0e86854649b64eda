#include "export/smt.h"

static void append_magnitude(text_buffer *text, const fmpz_t value, bool integer) {
    char *digits = fmpz_get_str(NULL, 10, value);
    text_append(text, digits + (*digits == '-'));
    text_append(text, integer ? "" : ".0");
    flint_free(digits);
}

void smt_number(text_buffer *text, const fmpq_t value, bool integer) {
    bool negative = fmpq_sgn(value) < 0;
    bool fraction = !fmpz_is_one(fmpq_denref(value));
    text_append(text, negative ? "(- " : "");
    text_append(text, fraction ? "(/ " : "");
    append_magnitude(text, fmpq_numref(value), integer);
    if (fraction) {
        text_append(text, " ");
        append_magnitude(text, fmpq_denref(value), integer);
        text_append(text, ")");
    }
    text_append(text, negative ? ")" : "");
}

void append_label(text_buffer *text, const char *label) {
    char *copy = polyinv_format(text->arena, "%s", label ? label : "?");
    for (char *c = copy; *c; c++)
        if ((unsigned char)*c < ' ')
            *c = '?';
    text_append(text, copy);
}
