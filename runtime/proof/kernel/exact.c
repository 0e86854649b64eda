/* Polynomials. There is one real operation, adding a product to a hash table. */
#include "exact.h"

#include <string.h>

enum { PROBE_WORK = 8, TERM_WORK = 32, GCD_WORK_PER_LIMB = 64 };

/* A slot holds 0, or 1 + the number of an entry. */
typedef struct {
    exact_monomial monomial;
    size_t slot;
} sum_entry;

static size_t hash(const exact_monomial *monomial) {
    uint64_t words[KERNEL_MAX_VARIABLES / sizeof(uint64_t)];
    memcpy(words, monomial->exponents, sizeof words);
    uint64_t mixed = 0;
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) {
        mixed = (mixed ^ words[i]) * 0x9e3779b97f4a7c15U;
        mixed ^= mixed >> 32;
    }
    return mixed;
}

/* The slot that holds the monomial, or else the empty one where it belongs. */
static size_t find_slot(kernel *k, const kernel_sum *sum, const exact_monomial *monomial) {
    const uint32_t *slots = sum->slots.items;
    const sum_entry *entries = sum->entries.items;
    size_t slot = hash(monomial) & (sum->slots.capacity - 1);
    while (slots[slot] &&
           memcmp(&entries[slots[slot] - 1].monomial, monomial, sizeof *monomial) != 0) {
        kernel_spend(k, PROBE_WORK);
        slot = (slot + 1) & (sum->slots.capacity - 1);
    }
    return slot;
}

/* Keeps the table at most half full, so that find_slot ends. */
static void make_room(kernel *k, kernel_sum *sum) {
    if (2 * sum->count < sum->slots.capacity)
        return;
    kernel_require(k, sum->count < KERNEL_MAX_TERMS, "the limit on terms is passed");
    uint32_t *slots = kernel_reserve(k, &sum->slots, 2 * sum->count + 1, sizeof *slots);
    sum_entry *entries = kernel_reserve(k, &sum->entries, sum->slots.capacity / 2, sizeof *entries);
    memset(slots, 0, sum->slots.capacity * sizeof *slots);
    for (size_t i = 0; i < sum->count; i++) {
        entries[i].slot = find_slot(k, sum, &entries[i].monomial);
        slots[entries[i].slot] = (uint32_t)i + 1;
    }
}

static kernel_cell *coefficient_of(kernel *k, kernel_sum *sum, const exact_monomial *monomial) {
    make_room(k, sum);
    uint32_t *slots = sum->slots.items;
    size_t slot = find_slot(k, sum, monomial);
    if (!slots[slot]) {
        kernel_cell *cells = kernel_reserve_cells(k, &sum->coefficients, sum->count + 1);
        mpq_set_ui(cells[sum->count].value, 0, 1);
        ((sum_entry *)sum->entries.items)[sum->count] = (sum_entry){*monomial, slot};
        slots[slot] = (uint32_t)++sum->count;
    }
    return (kernel_cell *)sum->coefficients.array.items + slots[slot] - 1;
}

static bool is_integer(mpq_srcptr value) {
    return mpz_size(mpq_denref(value)) == 1 && mpz_getlimbn(mpq_denref(value), 0) == 1;
}

static void spend_on_rationals(kernel *k, uint64_t limbs) {
    kernel_spend(k, limbs * (limbs + GCD_WORK_PER_LIMB));
}

void exact_add_term(kernel *k, kernel_sum *sum, mpq_srcptr a, mpq_srcptr b,
                    const exact_monomial *monomial) {
    kernel_cell *cell = coefficient_of(k, sum, monomial);
    uint64_t limbs = kernel_limbs(a) + kernel_limbs(b) + kernel_limbs(cell->value);
    if (is_integer(a) && is_integer(b) && is_integer(cell->value)) {
        kernel_spend(k, TERM_WORK + limbs * limbs / 4);
        mpz_addmul(mpq_numref(cell->value), mpq_numref(a), mpq_numref(b));
    } else {
        spend_on_rationals(k, limbs);
        mpq_mul(k->addend, a, b);
        mpq_add(cell->value, cell->value, k->addend);
    }
    kernel_account(k, cell);
}

void exact_add_product(kernel *k, kernel_sum *sum, mpq_srcptr scale, const exact_poly *p,
                       const exact_poly *q) {
    kernel_require(k, p->degree + q->degree <= KERNEL_MAX_DEGREE, "the limit on degree is passed");
    kernel_spend(k, TERM_WORK + p->count);
    for (const exact_term *s = p->terms; s < p->terms + p->count; s++) {
        mpq_srcptr scaled = s->coefficient;
        if (scale != k->one) {
            spend_on_rationals(k, kernel_limbs(scale) + kernel_limbs(scaled));
            mpq_mul(k->scaled, scale, scaled);
            scaled = k->scaled;
        }
        for (const exact_term *t = q->terms; t < q->terms + q->count; t++) {
            exact_monomial monomial;
            for (size_t i = 0; i < KERNEL_MAX_VARIABLES; i++)
                monomial.exponents[i] = s->monomial.exponents[i] + t->monomial.exponents[i];
            exact_add_term(k, sum, scaled, t->coefficient, &monomial);
        }
    }
}

exact_poly exact_take(kernel *k, kernel_sum *sum) {
    const sum_entry *entries = sum->entries.items;
    const kernel_cell *cells = sum->coefficients.array.items;
    exact_term *terms = KERNEL_NEW(k, exact_term, sum->count);
    exact_poly p = {.terms = terms, .integral = true};
    exact_monomial occurring = {{0}};
    for (size_t i = 0; i < sum->count; i++) {
        ((uint32_t *)sum->slots.items)[entries[i].slot] = 0;
        if (mpq_sgn(cells[i].value) == 0)
            continue;
        exact_term *term = &terms[p.count++];
        term->monomial = entries[i].monomial;
        kernel_freeze(k, term->coefficient, cells[i].value);
        unsigned degree = 0;
        for (size_t v = 0; v < KERNEL_MAX_VARIABLES; v++) {
            degree += term->monomial.exponents[v];
            occurring.exponents[v] |= term->monomial.exponents[v];
        }
        p.degree = degree > p.degree ? degree : p.degree;
        p.integral = p.integral && is_integer(term->coefficient);
    }
    sum->count = 0;
    for (size_t v = 0; p.degree > 0 && v < KERNEL_MAX_VARIABLES; v++)
        p.support |= (uint64_t)(occurring.exponents[v] != 0) << v;
    kernel_require(k, p.degree <= KERNEL_MAX_DEGREE, "the limit on degree is passed");
    return p;
}

exact_poly exact_one(void) {
    static mp_limb_t limbs[] = {1};
    static const exact_term term = {.coefficient = {{{0, 1, limbs}, {0, 1, limbs}}}};
    return (exact_poly){.count = 1, .terms = &term, .integral = true};
}

static bool is_one(const exact_poly *p) {
    return p->terms == exact_one().terms;
}

exact_poly exact_multiply(kernel *k, const exact_poly *p, const exact_poly *q) {
    if (is_one(p))
        return *q;
    exact_add_product(k, &k->product, k->one, p, q);
    return exact_take(k, &k->product);
}

exact_poly exact_opposite(kernel *k, const exact_poly *p, unsigned offset) {
    exact_poly one = exact_one();
    mpq_set_si(k->number, -1, 1);
    exact_add_product(k, &k->product, k->number, &one, p);
    mpq_set_si(k->number, -(long)offset, 1);
    exact_add_product(k, &k->product, k->number, &one, &one);
    return exact_take(k, &k->product);
}

exact_poly exact_substitute(kernel *k, const exact_poly *p, const exact_poly *values) {
    exact_poly one = exact_one();
    for (const exact_term *term = p->terms; term < p->terms + p->count; term++) {
        kernel_mark mark = k->top;
        exact_poly image = one;
        for (size_t v = 0; v < KERNEL_MAX_VARIABLES && p->support >> v; v++)
            for (unsigned power = 0; power < term->monomial.exponents[v]; power++)
                image = exact_multiply(k, &image, &values[v]);
        exact_add_product(k, &k->total, term->coefficient, &one, &image);
        kernel_release(k, mark);
    }
    return exact_take(k, &k->total);
}
