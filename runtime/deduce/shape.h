/* Comparing and rounding atoms that differ only in scale and in their constant term. */
#ifndef POLYINV_DEDUCE_SHAPE_H
#define POLYINV_DEDUCE_SHAPE_H

#include "algebra/poly.h"
#include "polyinv/cfg.h"

/* The equivalent atom with coprime whole coefficients; over the integers, not strict, and with its
 * constant rounded. Sets `*scale` to the factor, unless `scale` is NULL. */
polyinv_atom atom_tighten(polyinv_arena *arena, polyinv_atom atom, polyinv_variable_set integers,
                          const polyinv_poly **scale);

/* Whether an atom with a constant polynomial is true. */
bool constant_holds(polyinv_atom atom);

static inline bool is_ordering(polyinv_atom atom) {
    return atom.relation == POLYINV_GE || atom.relation == POLYINV_GT;
}

/* Whether the constant term dwarfs the leading coefficient, as in the range of a machine type. */
bool is_huge(const polyinv_poly *p);

/* For parallel p and q, compares their constant terms once the leading coefficients are +-1, with
 * `sign` times that of q: returns the sign of the difference. */
int compare_offsets(const polyinv_poly *p, const polyinv_poly *q, int sign);

/* Whether the ordering `strong` implies the ordering `weak` because it is parallel and tighter. */
bool atom_dominates(polyinv_atom strong, polyinv_atom weak);

/* The positive constant c for which c*q and p have leading coefficients of the same size. */
const polyinv_poly *leading_ratio(polyinv_arena *arena, const polyinv_poly *p,
                                  const polyinv_poly *q);

#endif
