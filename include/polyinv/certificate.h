/* A certificate: facts for each location of a graph, and a proof for each edge. It is a claim and
 * no more until polyinv_check accepts it.
 *
 * Every proof is a refutation of a numbered list of hypotheses over the edge's variables. An edge
 * starts with the facts of its source, then the facts of each call's location at the call's
 * arguments, then its guards. Each lemma appends its claim. */
#ifndef POLYINV_CERTIFICATE_H
#define POLYINV_CERTIFICATE_H

#include "polyinv/cfg.h"

#ifdef __cplusplus
extern "C" {
#endif

/* A multiplier times a product of hypotheses' polynomials.
 *
 * With a basis b, the multiplier is the sum of squares b^T G b, and `gram` is the lower triangle of
 * the positive semi-definite G, row by row, as constants. Otherwise it is `multiplier`, which must
 * be a constant unless one of the factors is an equality. */
typedef struct {
    const polyinv_poly *multiplier;
    size_t basis_size;
    const polyinv_poly **basis, **gram;
    size_t factor_count;
    size_t *factors; /* numbers of hypotheses, which may repeat */
} polyinv_term;

typedef struct polyinv_lemma polyinv_lemma;

/* Shows that the hypotheses and the lemmas have no solution: the terms add up to the zero
 * polynomial, yet their signs say that the sum is not zero. Either none can be negative and one is
 * positive, or one cannot be zero and all the others are. */
typedef struct {
    size_t lemma_count;
    polyinv_lemma *lemmas;
    size_t term_count;
    polyinv_term *terms;
} polyinv_refutation;

/* The proof refutes the hypotheses so far, followed by polyinv_negate of the claim. That negation
 * and the proof's own lemmas are dropped afterwards, so nested lemmas make a case split. */
struct polyinv_lemma {
    polyinv_atom claim;
    polyinv_refutation proof;
};

/* The lemmas come first. Then `infeasible` refutes the edge itself, or else there is one obligation
 * for each fact of the target: it refutes the negation of that fact after the update, appended to
 * the hypotheses. An edge into a goal that is not claimed needs neither. */
typedef struct {
    size_t lemma_count;
    polyinv_lemma *lemmas;
    polyinv_refutation *infeasible;
    size_t obligation_count;
    polyinv_refutation *obligations;
} polyinv_edge_proof;

/* The step of the search that proposed a fact, cheapest first. */
typedef enum {
    POLYINV_BY_CANDIDATE,
    POLYINV_BY_EQUALITIES,
    POLYINV_BY_CONVEX,
    POLYINV_BY_QCLP
} polyinv_method;

/* "candidates", "equalities", "convex" or "qclp". */
const char *polyinv_method_name(polyinv_method method);

typedef struct {
    polyinv_atom atom; /* over the location's variables */
    polyinv_method method;
    /* Worth a line in a report. The others are trivial, follow from the rest, use a variable with
     * no name, or order a POLYINV_MODULAR variable. */
    bool notable;
} polyinv_fact;

typedef struct {
    size_t count;
    polyinv_fact *facts;
} polyinv_invariant;

/* Each array runs parallel to that of the graph. */
typedef struct {
    polyinv_invariant *invariants; /* for each location */
    polyinv_edge_proof *edges;     /* for each edge */
    bool *claimed;                 /* for each goal */
} polyinv_certificate;

#ifdef __cplusplus
}
#endif
#endif
