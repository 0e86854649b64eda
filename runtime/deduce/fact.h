/* A fact at a location, from its proposal to its proof. */
#ifndef POLYINV_DEDUCE_FACT_H
#define POLYINV_DEDUCE_FACT_H

#include "deduce/claim.h"

typedef enum { FACT_CANDIDATE, FACT_ESTABLISHED, FACT_DROPPED } fact_state;

struct fact {
    polyinv_atom atom;
    polyinv_method method;
    fact_state state;
    size_t location;
    claim **proofs; /* for each edge into the location */

    /* If not NULL, the atom is `progress * something >= 0`, where `progress` is never negative: it
     * says that something >= 0 once a loop has run. */
    const polyinv_poly *progress;

    bool is_guess;       /* only the samples speak for it, so it gets little effort */
    bool worth_retrying; /* it was dropped for want of a proof, which more facts may give */
    bool asked_for;      /* it is one of the user's templates */
    bool notable, needed;
    size_t number; /* among the needed facts of its location */
    size_t surveyed;
    polyinv_method dearest; /* among the facts that it rests on */
};

#endif
