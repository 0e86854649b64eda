/* A refutation is a list of terms that add up to the zero polynomial, although their signs, at any
 * point where the hypotheses hold, say that the sum is not zero. So there is no such point. */
#include "refute.h"

enum { HYPOTHESIS_WORK = 16 };

/* The set of signs that a value may have. */
typedef unsigned signs;
enum { NEGATIVE = 1, ZERO = 2, POSITIVE = 4, ANY_SIGN = NEGATIVE | ZERO | POSITIVE };

void kernel_require_scope(kernel *k, kernel_variables variables, const exact_poly *p) {
    kernel_require(k, variables.count >= KERNEL_MAX_VARIABLES || p->support >> variables.count == 0,
                   "a polynomial uses a variable that does not exist");
}

bool kernel_is_integer_valued(kernel_variables variables, const exact_poly *p) {
    return p->integral && (p->support & ~variables.integers) == 0;
}

void kernel_assume(kernel *k, kernel_atom atom) {
    kernel_spend(k, HYPOTHESIS_WORK);
    kernel_atom *atoms = kernel_reserve(k, &k->hypotheses, k->hypothesis_count + 1, sizeof atom);
    atoms[k->hypothesis_count++] = atom;
}

static const kernel_atom *hypothesis(kernel *k, size_t number) {
    kernel_require(k, number < k->hypothesis_count, "a term uses a hypothesis that does not exist");
    return (const kernel_atom *)k->hypotheses.items + number;
}

static kernel_atom negate(kernel *k, kernel_variables variables, kernel_atom atom) {
    switch (atom.relation) {
    case KERNEL_EQ:
        return (kernel_atom){atom.poly, KERNEL_NE};
    case KERNEL_NE:
        return (kernel_atom){atom.poly, KERNEL_EQ};
    case KERNEL_GT:
        return (kernel_atom){exact_opposite(k, &atom.poly, 0), KERNEL_GE};
    case KERNEL_GE:
        /* An integer below 0 is at most -1. This is the only use of sorts in a proof. */
        if (kernel_is_integer_valued(variables, &atom.poly))
            return (kernel_atom){exact_opposite(k, &atom.poly, 1), KERNEL_GE};
        return (kernel_atom){exact_opposite(k, &atom.poly, 0), KERNEL_GT};
    }
    kernel_fail(k, "a relation does not exist");
}

static signs signs_of_product(signs a, signs b) {
    signs opposite = (a & NEGATIVE ? POSITIVE : 0) | (a & POSITIVE ? NEGATIVE : 0);
    return ((a | b) & ZERO) | (b & POSITIVE ? a : 0) | (b & NEGATIVE ? opposite : 0);
}

/* The signs of the term's factor number `index`. One that is only known not to be zero counts as
 * positive if the term has it an even number of times, for then their product is. */
static signs signs_of_factor(kernel *k, const kernel_term *term, size_t index) {
    size_t power = 0;
    switch (hypothesis(k, term->factors[index])->relation) {
    case KERNEL_EQ:
        return ZERO;
    case KERNEL_GE:
        return ZERO | POSITIVE;
    case KERNEL_GT:
        return POSITIVE;
    case KERNEL_NE:
        kernel_spend(k, term->factor_count);
        for (size_t i = 0; i < term->factor_count; i++)
            power += term->factors[i] == term->factors[index];
        return power % 2 == 0 ? POSITIVE : NEGATIVE | POSITIVE;
    }
    kernel_fail(k, "a relation does not exist");
}

/* Needs the Gram matrix to be positive semi-definite, which sum_of_squares tests. */
static signs signs_of_multiplier(const kernel_term *term) {
    if (term->basis.count > 0)
        return ZERO | POSITIVE;
    if (term->multiplier.count == 0)
        return ZERO;
    if (term->multiplier.degree > 0)
        return ANY_SIGN;
    return mpq_sgn(term->multiplier.terms[0].coefficient) > 0 ? POSITIVE : NEGATIVE;
}

static void require_nonzero_sum(kernel *k, const kernel_refutation *proof) {
    size_t not_zero = 0;     /* the terms that may differ from zero */
    signs possible = 0;      /* the signs that some term may have */
    bool never_zero = false; /* whether some term cannot be zero */
    for (size_t t = 0; t < proof->term_count; t++) {
        const kernel_term *term = &proof->terms[t];
        kernel_require(k, term->factor_count <= KERNEL_MAX_FACTORS,
                       "the limit on factors is passed");
        signs sign = signs_of_multiplier(term);
        for (size_t i = 0; i < term->factor_count; i++)
            sign = signs_of_product(sign, signs_of_factor(k, term, i));
        not_zero += sign != ZERO;
        possible |= sign;
        never_zero = never_zero || !(sign & ZERO);
    }
    kernel_require(k, !(possible & NEGATIVE) || (never_zero && not_zero == 1),
                   "a term may be negative");
    kernel_require(k, never_zero, "there is no positive margin: every term may be zero");
}

/* b^T G b. */
static exact_poly sum_of_squares(kernel *k, kernel_variables variables, const kernel_term *term) {
    size_t size = term->basis.count;
    const exact_poly *basis = term->basis.items;
    kernel_require(k, size <= KERNEL_MAX_BASIS, "the limit on the size of a basis is passed");
    kernel_require(k, term->gram_count == exact_triangle(size, 0),
                   "a Gram matrix does not match its basis");
    kernel_require(k, exact_is_semidefinite(k, term->gram, size),
                   "a Gram matrix is not positive semi-definite");
    for (size_t row = 0; row < size; row++) {
        kernel_require_scope(k, variables, &basis[row]);
        for (size_t column = 0; column <= row; column++) {
            mpq_srcptr entry = &term->gram[exact_triangle(row, column)];
            if (mpq_sgn(entry) == 0)
                continue;
            mpq_mul_2exp(k->number, entry, column < row);
            exact_add_product(k, &k->product, k->number, &basis[row], &basis[column]);
        }
    }
    return exact_take(k, &k->product);
}

static void require_zero_sum(kernel *k, kernel_variables variables,
                             const kernel_refutation *proof) {
    for (size_t t = 0; t < proof->term_count; t++) {
        const kernel_term *term = &proof->terms[t];
        kernel_mark mark = k->top;
        exact_poly multiplier =
            term->basis.count > 0 ? sum_of_squares(k, variables, term) : term->multiplier;
        kernel_require_scope(k, variables, &multiplier);
        exact_poly product = exact_one();
        for (size_t i = 0; i < term->factor_count; i++)
            product = exact_multiply(k, &product, &hypothesis(k, term->factors[i])->poly);
        exact_add_product(k, &k->total, k->one, &multiplier, &product);
        kernel_release(k, mark);
    }
    kernel_require(k, exact_take(k, &k->total).count == 0, "the terms do not add up to zero");
}

void kernel_refute(kernel *k, kernel_variables variables, const kernel_refutation *proof,
                   unsigned depth) {
    kernel_require(k, depth <= KERNEL_MAX_DEPTH, "the limit on nested lemmas is passed");
    size_t outer_count = k->hypothesis_count;
    kernel_prove_lemmas(k, variables, proof->lemmas, depth);
    require_nonzero_sum(k, proof);
    require_zero_sum(k, variables, proof);
    k->hypothesis_count = outer_count;
}

void kernel_prove(kernel *k, kernel_variables variables, kernel_atom claim,
                  const kernel_refutation *proof, unsigned depth) {
    kernel_mark mark = k->top;
    kernel_require_scope(k, variables, &claim.poly);
    kernel_assume(k, negate(k, variables, claim));
    kernel_refute(k, variables, proof, depth);
    k->hypothesis_count--;
    kernel_release(k, mark);
}

void kernel_prove_lemmas(kernel *k, kernel_variables variables, kernel_lemmas lemmas,
                         unsigned depth) {
    for (size_t i = 0; i < lemmas.count; i++) {
        kernel_prove(k, variables, lemmas.items[i].claim, &lemmas.items[i].proof, depth + 1);
        kernel_assume(k, lemmas.items[i].claim);
    }
}
