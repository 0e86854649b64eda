#include "sample/number.h"

#include <float.h>
#include <math.h>

/* The largest prime below 2^62, with the inverse and the shift that nmod_init gives for it. */
const nmod_t sample_field = {(UWORD(1) << 62) - 57, 228, 2};

number number_from_double(double value) {
    int exponent = 0;
    double whole = value;
    if (fabs(value) >= 0x1p53 || value != floor(value)) {
        whole = ldexp(frexp(value, &exponent), DBL_MANT_DIG);
        exponent -= DBL_MANT_DIG;
    }
    ulong residue = (ulong)fabs(whole), base = exponent < 0 ? (sample_field.n + 1) / 2 : 2;
    if (exponent)
        residue =
            nmod_mul(residue, nmod_pow_ui(base, (ulong)abs(exponent), sample_field), sample_field);
    return (number){value, 0, value < 0 ? nmod_neg(residue, sample_field) : residue};
}

number number_divide(number a, number b) {
    if (fabs(b.value) <= b.error || !b.residue)
        return (number){0, INFINITY, 1};
    double value = a.value / b.value;
    double error = (a.error + fabs(value) * b.error) / (fabs(b.value) - b.error);
    return (number){value, error + DBL_EPSILON * fabs(value),
                    nmod_div(a.residue, b.residue, sample_field)};
}

static number number_from_rational(const fmpq_t q) {
    ulong residue = fmpz_fdiv_ui(fmpq_numref(q), sample_field.n);
    if (fmpz_is_one(fmpq_denref(q)) && fmpz_bits(fmpq_numref(q)) <= DBL_MANT_DIG)
        return (number){fmpz_get_d(fmpq_numref(q)), 0, residue};
    slong above = 0, below = 0;
    double value = fmpz_get_d_2exp(&above, fmpq_numref(q));
    value /= fmpz_get_d_2exp(&below, fmpq_denref(q));
    value = ldexp(value, (int)(above - below));
    ulong denominator = fmpz_fdiv_ui(fmpq_denref(q), sample_field.n);
    if (!denominator)
        return (number){value, INFINITY, 1};
    return (number){value, 4 * DBL_EPSILON * fabs(value),
                    nmod_div(residue, denominator, sample_field)};
}

formula formula_compile(polyinv_arena *arena, const polyinv_poly *p) {
    formula f = {poly_length(p), POLYINV_NEW(arena, formula_term, poly_length(p))};
    fmpq_t coefficient;
    fmpq_init(coefficient);
    for (size_t i = 0; i < f.count; i++) {
        formula_term *term = &f.terms[i];
        monomial m;
        poly_term_monomial(&m, p, i);
        poly_term_coefficient(coefficient, p, i);
        term->coefficient = number_from_rational(coefficient);
        FOR_EACH_VARIABLE(v, p->support) {
            for (unsigned k = 0; k < m.exponents[v]; k++)
                term->variables[term->degree++] = (uint8_t)v;
        }
    }
    fmpq_clear(coefficient);
    return f;
}

number formula_estimate(const formula *f, const number *point) {
    number sum = {0};
    for (const formula_term *term = f->terms; term < f->terms + f->count; term++) {
        double value = term->coefficient.value, error = term->coefficient.error;
        for (unsigned k = 0; k < term->degree; k++) {
            const number *x = &point[term->variables[k]];
            error = error * (fabs(x->value) + x->error) + fabs(value) * x->error;
            value *= x->value;
        }
        sum.value += value;
        sum.error += error + DBL_EPSILON * (term->degree * fabs(value) + fabs(sum.value));
    }
    return sum;
}

static ulong formula_residue(const formula *f, const number *point) {
    ulong sum = 0;
    for (const formula_term *term = f->terms; term < f->terms + f->count; term++) {
        ulong product = term->coefficient.residue;
        for (unsigned k = 0; k < term->degree; k++)
            product = nmod_mul(product, point[term->variables[k]].residue, sample_field);
        sum = nmod_add(sum, product, sample_field);
    }
    return sum;
}

/* A small residue within the error is the value itself: what is left when 2^64 cancels. */
static number sharpened(number x) {
    double centred =
        x.residue > sample_field.n / 2 ? -(double)(sample_field.n - x.residue) : (double)x.residue;
    if (fabs(centred) < 0x1p36 && fabs(centred - x.value) <= x.error)
        return (number){centred, 0, x.residue};
    return x;
}

number formula_evaluate(const formula *f, const number *point) {
    number result = formula_estimate(f, point);
    result.residue = formula_residue(f, point);
    return sharpened(result);
}

truth formula_test(const formula *f, polyinv_relation relation, const number *point) {
    number x = formula_estimate(f, point);
    if (!(fabs(x.value) > x.error)) {
        x.residue = formula_residue(f, point);
        if (x.residue == 0)
            return relation == POLYINV_EQ || relation == POLYINV_GE ? HOLDS : FAILS;
        x = sharpened(x);
    }
    if (relation == POLYINV_EQ || relation == POLYINV_NE)
        return relation == POLYINV_NE ? HOLDS : FAILS;
    if (!(fabs(x.value) > x.error))
        return DOUBTFUL;
    return x.value > 0 ? HOLDS : FAILS;
}
