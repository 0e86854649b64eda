#include "deduce/import.h"

void numbering_append(polyinv_arena *arena, numbering *numbers, claim *c) {
    POLYINV_PUSH(arena, numbers->claims, numbers->count, c);
}

numbering numbering_copy(polyinv_arena *arena, numbering numbers) {
    numbering copy = {0};
    for (size_t i = 0; i < numbers.count; i++)
        numbering_append(arena, &copy, numbers.claims[i]);
    return copy;
}

claim *import_lemma(workplace place, numbering numbers, const polyinv_lemma *lemma) {
    claim *c = claim_open(place.arena, lemma->claim, place.scope, place.integers);
    numbers = numbering_copy(place.arena, numbers);
    numbering_append(place.arena, &numbers, c->negation);
    place.scope = c->negation;
    c->proof = import_refutation(place, numbers, &lemma->proof);
    return c;
}

argument *import_refutation(workplace place, numbering numbers, const polyinv_refutation *proof) {
    if (proof->lemma_count)
        numbers = numbering_copy(place.arena, numbers);
    for (size_t i = 0; i < proof->lemma_count; i++)
        numbering_append(place.arena, &numbers, import_lemma(place, numbers, &proof->lemmas[i]));
    argument *sum = argument_new(place.arena, NULL);
    for (size_t i = 0; i < proof->term_count; i++) {
        const polyinv_term *term = &proof->terms[i];
        summand added = {*term, POLYINV_NEW(place.arena, claim *, term->factor_count)};
        for (size_t k = 0; k < term->factor_count; k++)
            added.factors[k] = numbers.claims[term->factors[k]];
        POLYINV_PUSH(place.arena, sum->summands, sum->count, added);
    }
    return sum;
}
