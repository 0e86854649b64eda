/* Decimal numbers, read exactly. */
#include <stdlib.h>

#include "language/parser.h"

enum { MAX_DECIMAL_EXPONENT = 1000 };

const polyinv_poly *number_value(polyinv_arena *arena, const char *text) {
    fmpq *value = arena_rationals(arena, 1);
    fmpz *digits = fmpq_numref(value);
    long decimals = 0;
    bool fractional = false;
    for (; *text && *text != 'e' && *text != 'E'; text++) {
        if (*text == '.') {
            fractional = true;
            continue;
        }
        fmpz_mul_ui(digits, digits, 10);
        fmpz_add_ui(digits, digits, (ulong)(*text - '0'));
        decimals += fractional;
    }
    long exponent = *text ? strtol(text + 1, NULL, 10) : 0;
    if (exponent > MAX_DECIMAL_EXPONENT || exponent < -MAX_DECIMAL_EXPONENT)
        return NULL;
    exponent -= decimals;
    fmpz *scale = fmpq_denref(value);
    fmpz_set_ui(scale, 10);
    fmpz_pow_ui(scale, scale, (ulong)labs(exponent));
    if (exponent > 0) {
        fmpz_mul(digits, digits, scale);
        fmpz_one(scale);
    }
    fmpq_canonicalise(value);
    return poly_constant(arena, value);
}
