/* The FLINT side of polynomials, for the core's own use. */
#ifndef POLYINV_ALGEBRA_POLY_H
#define POLYINV_ALGEBRA_POLY_H

#include <flint/fmpq_mpoly.h>

#include "polyinv/poly.h"

struct polyinv_poly {
    fmpq_mpoly_t flint;
    polyinv_variable_set support;
    unsigned degree;
    bool has_constant_term;
    struct polyinv_poly *next_in_arena;
};

/* A monomial by value. The bytes can be hashed and compared. */
typedef struct {
    uint8_t exponents[POLYINV_MAX_VARIABLES];
} monomial;

static inline polyinv_variable_set variable_bit(size_t index) {
    return (polyinv_variable_set)1 << index;
}

/* The set of x0 ... x<count - 1>. */
static inline polyinv_variable_set first_variables(size_t count) {
    return count >= POLYINV_MAX_VARIABLES ? ~(polyinv_variable_set)0 : variable_bit(count) - 1;
}

static inline size_t variable_set_size(polyinv_variable_set set) {
    return (size_t)__builtin_popcountll(set);
}

/* Runs `index` through the members of a set, in rising order. */
#define FOR_EACH_VARIABLE(index, set)                                                              \
    for (polyinv_variable_set index##_rest = (set), (index) = 0;                                   \
         index##_rest && ((index) = (size_t)__builtin_ctzll(index##_rest), true);                  \
         index##_rest &= index##_rest - 1)

/* The one ring that every polynomial lives in. */
const fmpq_mpoly_ctx_struct *poly_ring(void);

/* Moves a FLINT polynomial into the arena, or clears it and returns NULL if it passes a limit. */
const polyinv_poly *poly_adopt(polyinv_arena *arena, fmpq_mpoly_t value);

const polyinv_poly *poly_constant(polyinv_arena *arena, const fmpq_t value);
const polyinv_poly *poly_scale(polyinv_arena *arena, const polyinv_poly *p, const fmpq_t factor);
/* p + factor*q. */
const polyinv_poly *poly_add_scaled(polyinv_arena *arena, const polyinv_poly *p,
                                    const fmpq_t factor, const polyinv_poly *q);
const polyinv_poly *poly_from_monomial(polyinv_arena *arena, const monomial *m);

/* Replaces the variables of `replaced` by their values, and keeps the others. */
const polyinv_poly *poly_replace(polyinv_arena *arena, const polyinv_poly *p,
                                 const polyinv_poly *const *values, polyinv_variable_set replaced);

/* Replaces one variable. */
const polyinv_poly *poly_replace_one(polyinv_arena *arena, const polyinv_poly *p, size_t variable,
                                     const polyinv_poly *value);

/* The coefficient of variable^power, as a polynomial in the other variables. */
const polyinv_poly *poly_coefficient_of(polyinv_arena *arena, const polyinv_poly *p,
                                        size_t variable, unsigned power);
unsigned poly_degree_in(const polyinv_poly *p, size_t variable);

static inline bool poly_is_zero(const polyinv_poly *p) {
    return p->flint->zpoly->length == 0;
}

static inline size_t poly_length(const polyinv_poly *p) {
    return (size_t)p->flint->zpoly->length;
}

static inline bool poly_term_is_positive(const polyinv_poly *p, size_t term) {
    return fmpz_sgn(p->flint->zpoly->coeffs + term) * polyinv_sign(p) > 0;
}

void poly_term_monomial(monomial *m, const polyinv_poly *p, size_t term);
void poly_term_coefficient(fmpq_t coefficient, const polyinv_poly *p, size_t term);
void poly_constant_term(fmpq_t value, const polyinv_poly *p);

/* p less its constant term. */
const polyinv_poly *poly_without_constant(polyinv_arena *arena, const polyinv_poly *p);

/* Compares p and q without their constant terms, where each is then to be scaled by a positive
 * number: 1 if they are the same, -1 if they are opposite, and 0 if neither. */
int poly_parallel(const polyinv_poly *p, const polyinv_poly *q);

/* The variables that p has only in a term of degree 1. */
polyinv_variable_set solvable_variables(const polyinv_poly *p);

/* The value that p == 0 gives to one of its solvable variables. */
const polyinv_poly *solve_for(polyinv_arena *arena, const polyinv_poly *p, size_t variable);

/* Whether p is a product of two polynomials that are not constant. */
bool poly_is_product(const polyinv_poly *p);

/* The value at a point that has a coordinate for each variable of p. */
void poly_evaluate(fmpq_t value, const polyinv_poly *p, const fmpq *point);

/* Makes the arena clear `p` when it is freed. */
void arena_own_poly(polyinv_arena *arena, polyinv_poly *p, size_t bytes);

/* Hands all that `part` owns to `arena`, and frees `part`. */
void arena_absorb(polyinv_arena *arena, polyinv_arena *part);

/* Returns `count` rationals, each 0, that the arena clears when it is freed. */
fmpq *arena_rationals(polyinv_arena *arena, size_t count);

#endif
