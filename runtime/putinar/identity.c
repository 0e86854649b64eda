/* The conclusion and the templates decide which monomials an identity may have. A product of
 * hypotheses then gets the largest multiplier that keeps it among those. */
#include "putinar/identity.h"

#include <limits.h>

#include "putinar/basis.h"

enum { MOST_BASIS = 64, MOST_PRODUCTS = 300, MOST_HYPOTHESES = 40, MOST_DEGREE = 14 };

/* A real variable whose unit is this many bits below the largest is taken for a rounding error. */
enum { ERROR_BITS = 12 };

static const monomial ONE = {{0}};

typedef struct {
    polyinv_arena *arena;
    const constraint_pair *pair;
    proof_effort effort;
    identity *result;
    size_t known_count;
    size_t *known;          /* the hypotheses with no unknowns that the identity uses */
    monomial_table basis;   /* of the sum of squares that stands alone */
    monomial_table allowed; /* the first `allowed_count` may occur in the identity */
    size_t allowed_count, product_count, work;
} planner;

const polyinv_poly *integer_gap(polyinv_arena *arena, size_t variable) {
    const polyinv_poly *x = polyinv_symbol(arena, variable);
    return polyinv_mul(arena, x, polyinv_add_integer(arena, x, -1));
}

static const template_atom *atom_of(const planner *p, size_t hypothesis) {
    return &p->pair->hypotheses[hypothesis].atom;
}

static bool is_open(const planner *p, size_t hypothesis) {
    return atom_of(p, hypothesis)->part_count && atom_of(p, hypothesis)->relation != POLYINV_NE &&
           p->pair->hypotheses[hypothesis].role != ROLE_UNUSED;
}

static bool is_negation(const planner *p, size_t hypothesis) {
    return hypothesis == p->pair->negation;
}

static bool is_usable(const planner *p, size_t hypothesis, unsigned most_degree) {
    const template_atom *atom = atom_of(p, hypothesis);
    if (p->pair->hypotheses[hypothesis].role != ROLE_KNOWN || atom->relation == POLYINV_NE)
        return false;
    for (size_t i = 0; i < p->known_count; i++)
        if (p->known[i] == hypothesis ||
            (!is_negation(p, hypothesis) && atom_of(p, p->known[i])->relation == atom->relation &&
             polyinv_equal(atom_of(p, p->known[i])->known, atom->known)))
            return false;
    bool real = !(atom->known->support & p->pair->integers);
    return is_negation(p, hypothesis) || (atom->known->degree <= most_degree &&
                                          !(real && p->effort.level < LEVEL_DENSE &&
                                            scaling_is_loose(&p->pair->scale, atom->known)));
}

/* Takes the hypotheses that share variables with `wanted`, the nearest and latest first. */
static void choose_hypotheses(planner *p, monomial_table *wanted) {
    unsigned most_degree = FLINT_MAX(basis_degree(wanted), 2);
    if (p->effort.level > LEVEL_SPARSE)
        most_degree += p->effort.level < LEVEL_DENSE ? 1 : MOST_DEGREE;
    for (size_t before = SIZE_MAX; before != p->known_count;) {
        polyinv_variable_set reached = basis_variables(wanted);
        before = p->known_count;
        for (size_t i = p->pair->count; i-- > 0 && p->known_count < MOST_HYPOTHESES;) {
            const polyinv_poly *poly = atom_of(p, i)->known;
            bool near = is_negation(p, i) || !reached || (poly->support & reached);
            if (!near || !is_usable(p, i, most_degree))
                continue;
            POLYINV_PUSH(p->arena, p->known, p->known_count, i);
            basis_add_terms(wanted, poly, NULL);
        }
    }
}

static bool multiplies_templates(const planner *p, size_t hypothesis) {
    const template_atom *atom = atom_of(p, hypothesis);
    return p->effort.bilinear && p->effort.upsilon > 0 && atom->known->degree == 1 &&
           atom->relation != POLYINV_EQ && variable_set_size(atom->known->support) == 1;
}

static void want_bilinear_products(const planner *p, monomial_table *wanted) {
    for (size_t k = 0; k < p->known_count; k++) {
        monomial leading;
        if (!multiplies_templates(p, p->known[k]))
            continue;
        poly_term_monomial(&leading, atom_of(p, p->known[k])->known, 0);
        for (size_t i = 0; i < p->pair->count; i++)
            if (is_open(p, i) && !is_negation(p, i))
                template_add_terms(wanted, atom_of(p, i), &leading);
    }
}

static polyinv_variable_set rounding_errors(const planner *p, polyinv_variable_set variables) {
    long largest = LONG_MIN;
    polyinv_variable_set errors = 0;
    FOR_EACH_VARIABLE(i, variables) {
        largest = FLINT_MAX(largest, p->pair->scale.exponents[i]);
    }
    FOR_EACH_VARIABLE(i, variables & ~p->pair->integers) {
        errors |= p->pair->scale.exponents[i] < largest - ERROR_BITS ? variable_bit(i) : 0;
    }
    return errors;
}

/* With x*y in the basis, a bound on x^2 can be multiplied by y^2. That is what it takes to treat a
 * power of x as a gain that varies within a range. */
static void add_sector_monomials(planner *p, polyinv_variable_set variables) {
    polyinv_variable_set powered = 0;
    for (size_t k = 0; k < p->basis.count; k++) {
        FOR_EACH_VARIABLE(i, variables) {
            powered |= p->basis.monomials[k].exponents[i] > 2 ? variable_bit(i) : 0;
        }
    }
    FOR_EACH_VARIABLE(i, powered) {
        FOR_EACH_VARIABLE(j, variables & basis_variables(&p->basis)) {
            monomial m = ONE;
            m.exponents[i]++;
            m.exponents[j]++;
            monomial_number(&p->basis, &m);
        }
    }
}

static bool choose_monomials(planner *p, const monomial_table *wanted) {
    unsigned degree = basis_degree(wanted);
    polyinv_variable_set variables = basis_variables(wanted);
    variables &= ~rounding_errors(p, variables);
    bool dense = p->effort.level >= LEVEL_DENSE;
    if (degree > MOST_DEGREE ||
        (dense && !basis_add_all(&p->basis, variables,
                                 (degree + 1) / 2 + p->effort.level - LEVEL_DENSE, MOST_BASIS)) ||
        !basis_cover(&p->basis, wanted, MOST_BASIS))
        return false;
    add_sector_monomials(p, variables & ~p->pair->integers);
    p->allowed = *wanted;
    for (size_t i = 0; i < p->basis.count; i++) {
        for (size_t j = 0; j <= i; j++) {
            monomial m = monomial_product(&p->basis.monomials[i], &p->basis.monomials[j]);
            monomial_number(&p->allowed, &m);
        }
    }
    p->allowed_count = p->allowed.count;
    p->work += 4 * wanted->count + p->basis.count * p->basis.count / 8;
    return true;
}

static bool fits(planner *p, const polyinv_poly *product, const monomial *multiplier) {
    for (size_t term = 0; term < poly_length(product); term++) {
        monomial m;
        poly_term_monomial(&m, product, term);
        m = monomial_product(&m, multiplier);
        if (monomial_number(&p->allowed, &m) >= p->allowed_count)
            return false;
    }
    return true;
}

static void add_term(planner *p, identity_term term, const monomial *basis, size_t size) {
    term.basis = basis;
    term.basis_size = size;
    if (size > 0)
        POLYINV_PUSH(p->arena, p->result->terms, p->result->term_count, term);
}

static void add_with_any_multiplier(planner *p, identity_term term) {
    monomial *basis = NULL;
    size_t size = 0;
    for (size_t i = 0; i < p->allowed_count; i++) {
        monomial m = p->allowed.monomials[i];
        if (monomial_degree(&m) <= p->effort.upsilon && fits(p, term.product, &m))
            POLYINV_PUSH(p->arena, basis, size, m);
    }
    p->work += p->allowed_count / 4;
    term.any_sign = true;
    add_term(p, term, basis, size);
}

/* Only a constant multiplier shows that a term is positive, so a strict one gets that too. */
static void add_with_squares(planner *p, identity_term term) {
    monomial *basis = NULL;
    size_t size = 0;
    for (size_t i = 0; i < p->basis.count; i++) {
        const monomial *m = &p->basis.monomials[i];
        monomial product = monomial_product(m, m);
        bool fitting =
            2 * monomial_degree(m) <= p->effort.upsilon && fits(p, term.product, &product);
        for (size_t k = 0; fitting && k < size; k++) {
            product = monomial_product(m, &basis[k]);
            fitting = fits(p, term.product, &product);
        }
        if (fitting)
            POLYINV_PUSH(p->arena, basis, size, *m);
    }
    p->work += p->basis.count / 2;
    if (term.strict && size > 1) {
        add_term(p, term, &ONE, 1);
        term.strict = false;
    }
    add_term(p, term, basis, size);
}

static identity_term times(planner *p, identity_term term, size_t hypothesis) {
    term.factors[term.factor_count++] = hypothesis;
    term.product = polyinv_mul(p->arena, term.product, atom_of(p, hypothesis)->known);
    term.strict = term.strict && atom_of(p, hypothesis)->relation == POLYINV_GT;
    p->work += 2;
    return term;
}

/* Whether two linear hypotheses bound one expression from both sides. */
static bool are_opposite(const planner *p, size_t first, size_t second) {
    const polyinv_poly *a = atom_of(p, first)->known;
    const polyinv_poly *b = atom_of(p, second)->known;
    return a->degree == 1 && b->degree == 1 && poly_parallel(a, b) < 0;
}

/* The product of the two ends of a range, with a square, gives back each end. */
static bool is_end_of_range(planner *p, size_t hypothesis) {
    for (size_t i = 0; i < p->known_count; i++) {
        if (is_negation(p, p->known[i]) || atom_of(p, p->known[i])->relation == POLYINV_EQ ||
            !are_opposite(p, hypothesis, p->known[i]))
            continue;
        const polyinv_poly *product =
            polyinv_mul(p->arena, atom_of(p, hypothesis)->known, atom_of(p, p->known[i])->known);
        if (product && fits(p, product, &ONE))
            return true;
    }
    return false;
}

static bool is_superfluous(planner *p, const identity_term *term) {
    return term->factor_count == 1 && p->effort.level == LEVEL_SPARSE && p->effort.upsilon > 0 &&
           !term->strict && !is_negation(p, term->factors[0]) &&
           is_end_of_range(p, term->factors[0]);
}

static bool deserves_squares(const planner *p, const identity_term *term) {
    if (p->effort.stengle)
        return term->factor_count <= 2;
    for (size_t i = 0; i < term->factor_count; i++)
        if (is_negation(p, term->factors[i]))
            return false;
    return term->factor_count == 1 ||
           (term->factor_count == 2 && are_opposite(p, term->factors[0], term->factors[1]));
}

static bool may_extend(const planner *p, const identity_term *term, size_t hypothesis) {
    const template_atom *atom = atom_of(p, hypothesis);
    if (term->factor_count == 0)
        return true;
    size_t previous = term->factors[term->factor_count - 1];
    if (atom->relation == POLYINV_EQ || atom->known->degree == 0 ||
        p->product_count >= MOST_PRODUCTS ||
        term->product->degree + atom->known->degree > POLYINV_MAX_DEGREE)
        return false;
    if (FLINT_MIN(term->product->degree, atom->known->degree) > p->effort.upsilon)
        return false;
    if (previous == hypothesis)
        return is_negation(p, hypothesis) && p->effort.stengle && atom->relation == POLYINV_GT;
    if (p->effort.level == LEVEL_SPARSE)
        return term->factor_count == 1 && are_opposite(p, previous, hypothesis);
    return term->factor_count < (p->effort.level < LEVEL_DENSE ? 2 : 3);
}

/* Adds the products of `term` with `more` further hypotheses, from known[from] on. */
static void add_products(planner *p, identity_term term, size_t from, size_t more) {
    for (size_t i = from; i < p->known_count; i++) {
        if (!may_extend(p, &term, p->known[i]))
            continue;
        identity_term longer = times(p, term, p->known[i]);
        if (!longer.product || !fits(p, longer.product, &ONE))
            continue;
        bool equality = atom_of(p, p->known[i])->relation == POLYINV_EQ;
        if (more > 1 && !equality)
            add_products(p, longer, i, more - 1);
        if (more > 1)
            continue;
        p->product_count++;
        if (equality)
            add_with_any_multiplier(p, longer);
        else if (is_superfluous(p, &longer))
            continue;
        else if (deserves_squares(p, &longer))
            add_with_squares(p, longer);
        else
            add_term(p, longer, &ONE, 1);
    }
}

static void add_integer_lemmas(planner *p, identity_term unit) {
    size_t number = p->pair->count;
    FOR_EACH_VARIABLE(i, p->pair->integers & basis_variables(&p->basis)) {
        identity_term term = unit;
        term.factors[term.factor_count++] = number++;
        term.product = integer_gap(p->arena, i);
        term.strict = false;
        p->result->lemma_variables |= variable_bit(i);
        add_term(p, term, &ONE, 1);
    }
}

static void add_open_terms(planner *p, identity_term unit, size_t hypothesis) {
    identity_term term = unit;
    term.open_factor = hypothesis;
    term.role = p->pair->hypotheses[hypothesis].role;
    term.any_sign = atom_of(p, hypothesis)->relation == POLYINV_EQ;
    term.strict = atom_of(p, hypothesis)->relation == POLYINV_GT;
    if (term.any_sign && term.role == ROLE_ONE)
        term.role = ROLE_FORWARD;
    add_term(p, term, &ONE, 1);
    term.role = ROLE_SPARE;
    for (size_t i = 0; !is_negation(p, hypothesis) && i < p->known_count; i++)
        if (multiplies_templates(p, p->known[i]))
            add_term(p, times(p, term, p->known[i]), &ONE, 1);
}

bool identity_of_inequality(identity *result, polyinv_arena *arena, const constraint_pair *pair,
                            proof_effort effort, work_budget *budget) {
    *result = (identity){.pair = pair};
    planner p = {.arena = arena,
                 .pair = pair,
                 .effort = effort,
                 .result = result,
                 .basis = {.arena = arena},
                 .work = 20};
    monomial_table wanted = {.arena = arena};
    for (size_t i = 0; i < pair->count; i++)
        if (is_open(&p, i) || is_negation(&p, i))
            template_add_terms(&wanted, atom_of(&p, i), NULL);
    choose_hypotheses(&p, &wanted);
    want_bilinear_products(&p, &wanted);
    if (!choose_monomials(&p, &wanted))
        return false;

    identity_term unit = {
        .product = polyinv_integer(arena, 1), .open_factor = POLYINV_NONE, .strict = true};
    add_term(&p, unit, &ONE, 1);
    identity_term squares = unit;
    squares.strict = false;
    add_term(&p, squares, p.basis.monomials, p.basis.count > 1 ? p.basis.count : 0);
    for (size_t factors = 1; factors <= (effort.stengle ? MOST_FACTORS : 3); factors++)
        add_products(&p, unit, 0, factors);
    if (effort.level >= LEVEL_PRODUCTS)
        add_integer_lemmas(&p, unit);
    for (size_t i = 0; i < pair->count; i++)
        if (is_open(&p, i))
            add_open_terms(&p, unit, i);
    return budget_spend(budget, p.work);
}
