#include "deduce/shape.h"

#include <flint/fmpz_vec.h>

enum { HUGE_BITS = 30 };

/* The factor that makes all coefficients but the constant term coprime integers. */
static void integer_scale(fmpq_t scale, const polyinv_poly *p) {
    fmpz_t content;
    fmpz_init(content);
    _fmpz_vec_content(content, p->flint->zpoly->coeffs,
                      (slong)poly_length(p) - p->has_constant_term);
    fmpq_mul_fmpz(scale, p->flint->content, content);
    fmpq_inv(scale, scale);
    fmpq_abs(scale, scale);
    fmpz_clear(content);
}

polyinv_atom atom_tighten(polyinv_arena *arena, polyinv_atom atom, polyinv_variable_set integers,
                          const polyinv_poly **scale) {
    if (scale)
        *scale = NULL;
    if (!atom.poly || atom.poly->degree == 0)
        return atom;
    bool whole = is_ordering(atom) && !(atom.poly->support & ~integers);
    fmpq_t factor;
    fmpq_init(factor);
    if (whole) {
        integer_scale(factor, atom.poly);
    } else {
        fmpq_inv(factor, atom.poly->flint->content);
        fmpq_abs(factor, factor);
    }
    if (scale && !fmpq_is_one(factor))
        *scale = poly_constant(arena, factor);
    const polyinv_poly *p = poly_scale(arena, atom.poly, factor);
    if (p && whole && !polyinv_is_integral(p)) {
        poly_constant_term(factor, p);
        fmpz_fdiv_q(fmpq_numref(factor), fmpq_numref(factor), fmpq_denref(factor));
        fmpz_one(fmpq_denref(factor));
        p = polyinv_add(arena, poly_without_constant(arena, p), poly_constant(arena, factor));
    } else if (whole && atom.relation == POLYINV_GT) {
        p = polyinv_add_integer(arena, p, -1);
    }
    fmpq_clear(factor);
    return (polyinv_atom){p, whole ? POLYINV_GE : atom.relation};
}

bool constant_holds(polyinv_atom atom) {
    int sign = polyinv_sign(atom.poly);
    if (is_ordering(atom))
        return sign >= (atom.relation == POLYINV_GT);
    return (sign == 0) == (atom.relation == POLYINV_EQ);
}

bool is_huge(const polyinv_poly *p) {
    const fmpz *coefficients = p->flint->zpoly->coeffs;
    return p->has_constant_term &&
           fmpz_bits(coefficients + poly_length(p) - 1) >= fmpz_bits(coefficients) + HUGE_BITS;
}

int compare_offsets(const polyinv_poly *p, const polyinv_poly *q, int sign) {
    const fmpz *a = p->flint->zpoly->coeffs, *b = q->flint->zpoly->coeffs;
    fmpz_t left, right;
    fmpz_init(left);
    fmpz_init(right);
    if (p->has_constant_term)
        fmpz_mul(left, a + poly_length(p) - 1, b);
    if (q->has_constant_term)
        fmpz_mul(right, b + poly_length(q) - 1, a);
    fmpz_mul_si(left, left, polyinv_sign(p));
    fmpz_mul_si(right, right, (slong)sign * polyinv_sign(q));
    int order = fmpz_cmp(left, right);
    fmpz_clear(left);
    fmpz_clear(right);
    return (order > 0) - (order < 0);
}

bool atom_dominates(polyinv_atom strong, polyinv_atom weak) {
    if (!is_ordering(strong) || !is_ordering(weak) || poly_parallel(strong.poly, weak.poly) != 1)
        return false;
    int order = compare_offsets(strong.poly, weak.poly, 1);
    return order < 0 ||
           (order == 0 && (strong.relation == POLYINV_GT || weak.relation == POLYINV_GE));
}

const polyinv_poly *leading_ratio(polyinv_arena *arena, const polyinv_poly *p,
                                  const polyinv_poly *q) {
    fmpq *leading = arena_rationals(arena, 2);
    poly_term_coefficient(leading, p, 0);
    poly_term_coefficient(leading + 1, q, 0);
    fmpq_div(leading, leading, leading + 1);
    fmpq_abs(leading, leading);
    return poly_constant(arena, leading);
}
