/* Questions about one polynomial. */
#include <flint/fmpz_mpoly_factor.h>
#include <string.h>

#include "algebra/poly.h"

bool polyinv_equal(const polyinv_poly *p, const polyinv_poly *q) {
    return p == q || (p->support == q->support && p->degree == q->degree &&
                      fmpq_mpoly_equal(p->flint, q->flint, poly_ring()));
}

static uint64_t mix(uint64_t hash, uint64_t value) {
    hash = (hash ^ value) * 0x9e3779b97f4a7c15U;
    return hash ^ (hash >> 29);
}

static uint64_t mix_integer(uint64_t hash, const fmpz_t value) {
    return mix(hash, fmpz_fits_si(value) ? (uint64_t)fmpz_get_si(value) : fmpz_bits(value));
}

uint64_t polyinv_hash(const polyinv_poly *p) {
    const fmpz_mpoly_struct *z = p->flint->zpoly;
    uint64_t hash = mix(p->support, p->degree);
    hash = mix_integer(hash, fmpq_numref(p->flint->content));
    hash = mix_integer(hash, fmpq_denref(p->flint->content));
    for (slong i = 0; i < z->length; i++)
        hash = mix_integer(hash, z->coeffs + i);
    return hash;
}

unsigned polyinv_degree(const polyinv_poly *p) {
    return p->degree;
}

polyinv_variable_set polyinv_support(const polyinv_poly *p) {
    return p->support;
}

int polyinv_as_symbol(const polyinv_poly *p) {
    bool bare = p->degree == 1 && poly_length(p) == 1 && fmpq_is_one(p->flint->content);
    return bare ? __builtin_ctzll(p->support) : -1;
}

/* FLINT keeps a polynomial as its content times a primitive part with a positive leading term. */
int polyinv_sign(const polyinv_poly *p) {
    return fmpq_sgn(p->flint->content);
}

bool polyinv_is_integral(const polyinv_poly *p) {
    return fmpz_is_one(fmpq_denref(p->flint->content));
}

size_t polyinv_term_count(const polyinv_poly *p) {
    return poly_length(p);
}

void poly_term_coefficient(fmpq_t coefficient, const polyinv_poly *p, size_t term) {
    fmpq_mul_fmpz(coefficient, p->flint->content, p->flint->zpoly->coeffs + term);
}

void polyinv_term_coefficient(mpq_t coefficient, const polyinv_poly *p, size_t term) {
    fmpq_t value;
    fmpq_init(value);
    poly_term_coefficient(value, p, term);
    fmpq_get_mpq(coefficient, value);
    fmpq_clear(value);
}

void polyinv_term_exponents(uint8_t exponents[POLYINV_MAX_VARIABLES], const polyinv_poly *p,
                            size_t term) {
    monomial m;
    poly_term_monomial(&m, p, term);
    memcpy(exponents, m.exponents, sizeof m.exponents);
}

void poly_constant_term(fmpq_t value, const polyinv_poly *p) {
    if (p->has_constant_term)
        poly_term_coefficient(value, p, poly_length(p) - 1);
    else
        fmpq_zero(value);
}

void polyinv_constant_term(mpq_t value, const polyinv_poly *p) {
    if (p->has_constant_term)
        polyinv_term_coefficient(value, p, poly_length(p) - 1);
    else
        mpq_set_ui(value, 0, 1);
}

unsigned poly_degree_in(const polyinv_poly *p, size_t variable) {
    if (!(p->support & variable_bit(variable)))
        return 0;
    unsigned degree = 1;
    for (size_t term = 0; term < poly_length(p) && degree < p->degree; term++) {
        monomial m;
        poly_term_monomial(&m, p, term);
        degree = FLINT_MAX(degree, m.exponents[variable]);
    }
    return degree;
}

bool poly_is_product(const polyinv_poly *p) {
    if (p->degree < 2)
        return false;
    fmpz_mpoly_factor_t factors;
    fmpz_mpoly_factor_init(factors, poly_ring()->zctx);
    bool product = fmpz_mpoly_factor(factors, p->flint->zpoly, poly_ring()->zctx) &&
                   (factors->num > 1 || !fmpz_is_one(factors->exp));
    fmpz_mpoly_factor_clear(factors, poly_ring()->zctx);
    return product;
}
