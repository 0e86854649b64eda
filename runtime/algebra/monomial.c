#include "algebra/monomial.h"

#include <string.h>

unsigned monomial_degree(const monomial *m) {
    unsigned degree = 0;
    for (size_t i = 0; i < POLYINV_MAX_VARIABLES; i++)
        degree += m->exponents[i];
    return degree;
}

polyinv_variable_set monomial_support(const monomial *m) {
    polyinv_variable_set support = 0;
    for (size_t i = 0; i < POLYINV_MAX_VARIABLES; i++)
        support |= (polyinv_variable_set)(m->exponents[i] != 0) << i;
    return support;
}

bool monomial_divide(monomial *quotient, const monomial *m, const monomial *divisor) {
    uint8_t borrow = 0;
    for (size_t i = 0; i < POLYINV_MAX_VARIABLES; i++) {
        quotient->exponents[i] = (uint8_t)(m->exponents[i] - divisor->exponents[i]);
        borrow |= quotient->exponents[i];
    }
    return borrow <= INT8_MAX;
}

static uint32_t *slot_of(const monomial_table *table, const monomial *m) {
    uint64_t words[sizeof *m / sizeof(uint64_t)], hash = 0;
    memcpy(words, m, sizeof *m);
    for (size_t i = 0; i < sizeof words / sizeof *words; i++)
        hash = (hash ^ (hash >> 31) ^ words[i]) * 0x9e3779b97f4a7c15U;
    for (size_t at = (size_t)(hash >> 40);; at++) {
        uint32_t *slot = &table->slots[at & (table->slot_count - 1)];
        if (!*slot || memcmp(&table->monomials[*slot - 1], m, sizeof *m) == 0)
            return slot;
    }
}

size_t monomial_number(monomial_table *table, const monomial *m) {
    if (2 * table->count >= table->slot_count) {
        table->slot_count = table->slot_count ? 4 * table->slot_count : 64;
        table->slots = POLYINV_NEW(table->arena, uint32_t, table->slot_count);
        for (size_t i = 0; i < table->count; i++)
            *slot_of(table, &table->monomials[i]) = (uint32_t)i + 1;
    }
    uint32_t *slot = slot_of(table, m);
    if (!*slot) {
        POLYINV_PUSH(table->arena, table->monomials, table->count, *m);
        *slot = (uint32_t)table->count;
    }
    return *slot - 1;
}
