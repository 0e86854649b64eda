/* Atoms: their negation and their text. */
#include "algebra/poly.h"
#include "polyinv/certificate.h"

const char *polyinv_method_name(polyinv_method method) {
    static const char *const names[] = {"candidates", "equalities", "convex", "qclp"};
    return names[method];
}

polyinv_variable_set polyinv_integers(const polyinv_variable *variables, size_t count) {
    polyinv_variable_set integers = 0;
    for (size_t i = 0; i < count; i++)
        if (variables[i].sort == POLYINV_INTEGER)
            integers |= variable_bit(i);
    return integers;
}

polyinv_atom polyinv_negate(polyinv_arena *arena, polyinv_atom atom,
                            polyinv_variable_set integers) {
    if (atom.relation == POLYINV_EQ || atom.relation == POLYINV_NE)
        return (polyinv_atom){atom.poly, atom.relation == POLYINV_EQ ? POLYINV_NE : POLYINV_EQ};
    const polyinv_poly *opposite = polyinv_neg(arena, atom.poly);
    if (atom.relation == POLYINV_GT)
        return (polyinv_atom){opposite, POLYINV_GE};
    if (opposite && polyinv_is_integral(opposite) && !(opposite->support & ~integers))
        return (polyinv_atom){polyinv_add_integer(arena, opposite, -1), POLYINV_GE};
    return (polyinv_atom){opposite, POLYINV_GT};
}

static const polyinv_poly *terms_of_sign(polyinv_arena *arena, const polyinv_poly *p, int sign) {
    const polyinv_poly *sum = polyinv_integer(arena, 0);
    fmpq *coefficient = arena_rationals(arena, 1);
    for (size_t term = 0; term < poly_length(p); term++) {
        monomial m;
        poly_term_monomial(&m, p, term);
        poly_term_coefficient(coefficient, p, term);
        if (fmpq_sgn(coefficient) == sign)
            sum = poly_add_scaled(arena, sum, coefficient, poly_from_monomial(arena, &m));
    }
    return sum;
}

/* How well p reads as a statement about this variable alone: best if the other side needs no minus
 * but in its constant, or at least does not start with one; then if the coefficient is 1. */
static int fitness(polyinv_arena *arena, const polyinv_poly *p, size_t variable) {
    const polyinv_poly *coefficient = poly_coefficient_of(arena, p, variable, 1);
    const polyinv_poly *others =
        poly_without_constant(arena, poly_coefficient_of(arena, p, variable, 0));
    int sign = polyinv_sign(coefficient);
    return 4 * poly_is_zero(terms_of_sign(arena, others, sign)) +
           2 * (polyinv_sign(others) != sign) + fmpq_is_pm1(coefficient->flint->content);
}

/* Among equals the last: front ends list parameters first and results last. */
static int subject_of(polyinv_arena *arena, const polyinv_poly *p) {
    int subject = -1, best = -1;
    FOR_EACH_VARIABLE(i, solvable_variables(p)) {
        int score = fitness(arena, p, i);
        if (score >= best) {
            best = score;
            subject = (int)i;
        }
    }
    return subject;
}

/* The terms of p that go to the left of the relation. */
static const polyinv_poly *left_side(polyinv_arena *arena, const polyinv_poly *p) {
    int subject = subject_of(arena, p);
    if (subject >= 0) {
        const polyinv_poly *others = poly_coefficient_of(arena, p, (size_t)subject, 0);
        const polyinv_poly *alone = polyinv_sub(arena, p, others);
        if (others->degree == 0 || polyinv_sign(others) != polyinv_sign(alone))
            return alone;
        return terms_of_sign(arena, p, polyinv_sign(alone));
    }
    fmpq *constant = arena_rationals(arena, 1);
    poly_constant_term(constant, p);
    if (p->degree > 0 && !fmpq_is_zero(constant))
        return polyinv_sub(arena, p, poly_constant(arena, constant));
    return terms_of_sign(arena, p, polyinv_sign(p));
}

const char *polyinv_atom_text(polyinv_arena *arena, polyinv_atom atom,
                              const polyinv_variable *variables, size_t variable_count) {
    static const char *const signs[][2] = {{"==", "=="}, {">=", "<="}, {">", "<"}, {"!=", "!="}};
    const char *names[POLYINV_MAX_VARIABLES] = {0};
    for (size_t i = 0; i < variable_count; i++)
        names[i] = variables[i].name;
    const polyinv_poly *p = polyinv_primitive(arena, atom.poly);
    const polyinv_poly *raised = polyinv_add_integer(arena, p, 1);
    if (atom.relation == POLYINV_GE && raised && !raised->has_constant_term &&
        variable_set_size(p->support) > 1 &&
        !(p->support & ~polyinv_integers(variables, variable_count))) {
        p = raised; /* i < n, not i <= n - 1 */
        atom.relation = POLYINV_GT;
    }
    const polyinv_poly *left = left_side(arena, p);
    const polyinv_poly *right = polyinv_sub(arena, left, p);
    bool flipped = polyinv_sign(left) < 0;
    if (flipped) {
        left = polyinv_neg(arena, left);
        right = polyinv_neg(arena, right);
    }
    return polyinv_format(arena, "%s %s %s", polyinv_poly_text(arena, left, names),
                          signs[atom.relation][flipped], polyinv_poly_text(arena, right, names));
}
