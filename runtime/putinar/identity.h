/* The shape of Putinar's identity for one constraint pair: which products of hypotheses it has, and
 * over which monomials their multipliers range. The terms must add up to 0. */
#ifndef POLYINV_PUTINAR_IDENTITY_H
#define POLYINV_PUTINAR_IDENTITY_H

#include "putinar/pairs.h"

enum { MOST_FACTORS = 6, ANY_UPSILON = POLYINV_MAX_DEGREE };

/* Each level has all that the one before has. */
typedef enum {
    LEVEL_SPARSE,   /* single hypotheses, and the product of the two ends of each range */
    LEVEL_PRODUCTS, /* products of two, and x*(x - 1) for integers */
    LEVEL_DENSE,    /* products of three, and every monomial up to the pair's degree */
    LEVEL_HIGHER    /* from here on, each level adds 2 to that degree */
} effort_level;

typedef struct {
    unsigned level;
    unsigned upsilon; /* a cap on the degree of a hypothesis's multiplier */
    bool stengle;     /* powers of the negated conclusion, and sums of squares on every product */
    bool bilinear;    /* products of a template with a known hypothesis */
} proof_effort;

typedef struct {
    size_t factor_count;
    size_t factors[MOST_FACTORS]; /* known hypotheses */
    const polyinv_poly *product;  /* of those */
    size_t open_factor;           /* a hypothesis with unknowns, or POLYINV_NONE */
    hypothesis_role role;         /* of the open factor's multiplier */
    bool any_sign;                /* the multiplier is any polynomial, not a sum of squares */
    bool strict;                  /* the multiplier is a constant, and every factor is positive */
    size_t basis_size;
    const monomial *basis;
    /* Set by the system: the number of the multiplier's first unknown or lambda, and the power of
     * two that the product is divided by. */
    size_t first;
    long normal;
} identity_term;

typedef struct {
    const constraint_pair *pair;
    /* Integer variables x whose lemma x*(x - 1) >= 0 follows the pair's hypotheses, in order. */
    polyinv_variable_set lemma_variables;
    size_t term_count;
    identity_term *terms;
} identity;

/* For a pair whose conclusion is an inequality. Returns false if the identity would be too large.
 */
bool identity_of_inequality(identity *result, polyinv_arena *arena, const constraint_pair *pair,
                            proof_effort effort, work_budget *budget);

/* For a pair whose conclusion is an equality template. It uses the equalities alone. */
bool identity_of_equality(identity *result, polyinv_arena *arena, const constraint_pair *pair,
                          proof_effort effort, work_budget *budget);

/* x*(x - 1). */
const polyinv_poly *integer_gap(polyinv_arena *arena, size_t variable);

#endif
