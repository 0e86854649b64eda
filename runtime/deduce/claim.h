/* What the search believes on one edge, and why. Claims point to the claims they rest on, and get
 * the numbers of a certificate only at the end, when it is known which facts survive. */
#ifndef POLYINV_DEDUCE_CLAIM_H
#define POLYINV_DEDUCE_CLAIM_H

#include "algebra/poly.h"
#include "polyinv/certificate.h"

typedef struct claim claim;
typedef struct ideal ideal;
typedef struct fact fact;

/* A term of a certificate. Its factors are these claims, not numbers. */
typedef struct {
    polyinv_term term;
    claim **factors;
} summand;

/* A refutation with the routine part left out: modulo the ideal, the summands add up to a constant
 * that is not positive. Most arguments are never needed, so that part is found only on demand. */
typedef struct {
    size_t count;
    summand *summands;
    const ideal *modulo; /* NULL once the sum is exactly zero */
} argument;

typedef enum { CLAIM_GUARD, CLAIM_PREMISE, CLAIM_SUPPOSED, CLAIM_DERIVED } claim_kind;

struct claim {
    polyinv_atom atom;
    claim_kind kind;
    size_t index;     /* of the guard, or of the premise */
    fact *fact;       /* of a premise */
    claim *scope;     /* the innermost supposition under which it is derived, if any */
    claim *negation;  /* the supposition that `proof` refutes */
    argument *proof;  /* of a derived claim */
    uint64_t checked; /* when `lapsed` was last brought up to date */
    bool lapsed;      /* it rests on a fact that was dropped */

    /* For writing the certificate. */
    bool collected;
    size_t number, surveyed, lemma_count;
    claim **lemmas; /* those in the scope of a supposition */
};

/* A derived claim, with its negation supposed and its proof still to be set. */
claim *claim_open(polyinv_arena *arena, polyinv_atom atom, claim *scope,
                  polyinv_variable_set integers);

argument *argument_new(polyinv_arena *arena, const ideal *modulo);

/* Adds multiplier * the product of the factors. */
void argument_add(polyinv_arena *arena, argument *sum, const polyinv_poly *multiplier,
                  claim *const *factors, size_t count);

/* Adds weight * root^2 * the product of the factors, for a constant weight. */
void argument_add_square(polyinv_arena *arena, argument *sum, const polyinv_poly *weight,
                         const polyinv_poly *root, claim *const *factors, size_t count);

/* Derives `atom` from `known`, where atom = scale * known modulo the ideal, up to a constant that
 * weakens an inequality or that rounding to integers allows. */
claim *claim_restate(polyinv_arena *arena, polyinv_atom atom, claim *known,
                     const polyinv_poly *scale, const ideal *modulo, claim *scope,
                     polyinv_variable_set integers);

/* Fills in the routine part. Returns false if it passes a limit on polynomials. */
bool argument_complete(polyinv_arena *arena, argument *sum);

/* Whether every fact beneath is still alive. `now` must change whenever a fact is dropped. */
bool claim_stands(claim *c, uint64_t now);
bool argument_stands(const argument *sum, uint64_t now);

#endif
