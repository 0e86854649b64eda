/* Putting values in the place of variables. */
#include "algebra/monomial.h"

enum { MOST_SCRATCH_BYTES = 32 << 20 };

/* The variables of `candidates` that do not stand for themselves. */
static polyinv_variable_set changed_variables(const polyinv_poly *const *values,
                                              polyinv_variable_set candidates) {
    polyinv_variable_set changed = 0;
    FOR_EACH_VARIABLE(i, candidates) {
        if (!values[i] || polyinv_as_symbol(values[i]) != (int)i)
            changed |= variable_bit(i);
    }
    return changed;
}

static const polyinv_poly *replaced_term(polyinv_arena *arena, const polyinv_poly *p, size_t term,
                                         const polyinv_poly *const *values,
                                         polyinv_variable_set replaced) {
    monomial kept;
    poly_term_monomial(&kept, p, term);
    const polyinv_poly *product = NULL;
    bool keeps_any = false;
    FOR_EACH_VARIABLE(i, p->support) {
        if (!kept.exponents[i])
            continue;
        if (!(replaced & variable_bit(i))) {
            keeps_any = true;
            continue;
        }
        const polyinv_poly *power = polyinv_pow(arena, values[i], kept.exponents[i]);
        product = product ? polyinv_mul(arena, product, power) : power;
        if (!product)
            return NULL;
        kept.exponents[i] = 0;
    }
    if (!product)
        return poly_from_monomial(arena, &kept);
    return keeps_any ? polyinv_mul(arena, product, poly_from_monomial(arena, &kept)) : product;
}

/* Adds the terms in halves, so that a long sum costs n log n. */
static const polyinv_poly *replaced_terms(polyinv_arena *arena, const polyinv_poly *p, size_t first,
                                          size_t count, const polyinv_poly *const *values,
                                          polyinv_variable_set replaced) {
    if (count == 1) {
        fmpq *coefficient = arena_rationals(arena, 1);
        poly_term_coefficient(coefficient, p, first);
        return poly_scale(arena, replaced_term(arena, p, first, values, replaced), coefficient);
    }
    size_t half = count / 2;
    const polyinv_poly *left = replaced_terms(arena, p, first, half, values, replaced);
    if (!left || polyinv_arena_size(arena) > MOST_SCRATCH_BYTES)
        return NULL;
    return polyinv_add(arena, left,
                       replaced_terms(arena, p, first + half, count - half, values, replaced));
}

const polyinv_poly *poly_replace(polyinv_arena *arena, const polyinv_poly *p,
                                 const polyinv_poly *const *values, polyinv_variable_set replaced) {
    if (!p)
        return NULL;
    replaced = changed_variables(values, replaced & p->support);
    if (!replaced)
        return p;
    polyinv_arena *scratch = polyinv_arena_new();
    const polyinv_poly *result =
        polyinv_copy(arena, replaced_terms(scratch, p, 0, poly_length(p), values, replaced));
    polyinv_arena_free(scratch);
    return result;
}

const polyinv_poly *poly_replace_one(polyinv_arena *arena, const polyinv_poly *p, size_t variable,
                                     const polyinv_poly *value) {
    const polyinv_poly *values[POLYINV_MAX_VARIABLES];
    values[variable] = value;
    return poly_replace(arena, p, values, variable_bit(variable));
}

const polyinv_poly *polyinv_substitute(polyinv_arena *arena, const polyinv_poly *p,
                                       const polyinv_poly *const *values, size_t count) {
    if (!p || (p->support & ~first_variables(count)))
        return NULL;
    return poly_replace(arena, p, values, p->support);
}

const polyinv_poly *poly_coefficient_of(polyinv_arena *arena, const polyinv_poly *p,
                                        size_t variable, unsigned power) {
    if (!p)
        return NULL;
    const slong index = (slong)variable;
    const ulong exponent = power;
    fmpq_mpoly_t result;
    fmpq_mpoly_init(result, poly_ring());
    fmpq_mpoly_get_coeff_vars_ui(result, p->flint, &index, &exponent, 1, poly_ring());
    return poly_adopt(arena, result);
}

void poly_evaluate(fmpq_t value, const polyinv_poly *p, const fmpq *point) {
    fmpq_t product;
    fmpq_init(product);
    fmpq_zero(value);
    for (size_t term = 0; term < poly_length(p); term++) {
        monomial m;
        poly_term_monomial(&m, p, term);
        fmpz_set(fmpq_numref(product), p->flint->zpoly->coeffs + term);
        fmpz_one(fmpq_denref(product));
        FOR_EACH_VARIABLE(i, p->support) {
            for (unsigned k = 0; k < m.exponents[i]; k++)
                fmpq_mul(product, product, point + i);
        }
        fmpq_add(value, value, product);
    }
    fmpq_mul(value, value, p->flint->content);
    fmpq_clear(product);
}

polyinv_variable_set solvable_variables(const polyinv_poly *p) {
    polyinv_variable_set solvable = p->support;
    for (size_t term = 0; p->degree > 1 && term < poly_length(p); term++) {
        monomial m;
        poly_term_monomial(&m, p, term);
        if (monomial_degree(&m) > 1)
            solvable &= ~monomial_support(&m);
    }
    return solvable;
}

const polyinv_poly *solve_for(polyinv_arena *arena, const polyinv_poly *p, size_t variable) {
    const polyinv_poly *monic = polyinv_div(arena, p, poly_coefficient_of(arena, p, variable, 1));
    return polyinv_sub(arena, polyinv_symbol(arena, variable), monic);
}
