#include "putinar/basis.h"

#include <string.h>

static const monomial ONE = {{0}};

monomial monomial_product(const monomial *a, const monomial *b) {
    monomial product;
    for (size_t i = 0; i < POLYINV_MAX_VARIABLES; i++)
        product.exponents[i] = (uint8_t)(a->exponents[i] + b->exponents[i]);
    return product;
}

void basis_add_terms(monomial_table *table, const polyinv_poly *p, const monomial *factor) {
    for (size_t term = 0; term < poly_length(p); term++) {
        monomial m;
        poly_term_monomial(&m, p, term);
        m = monomial_product(&m, factor ? factor : &ONE);
        monomial_number(table, &m);
    }
}

static bool add_of_degree(monomial_table *table, monomial m, polyinv_variable_set variables,
                          unsigned degree, size_t most) {
    if (degree == 0) {
        monomial_number(table, &m);
        return table->count <= most;
    }
    FOR_EACH_VARIABLE(i, variables) {
        m.exponents[i]++;
        if (!add_of_degree(table, m, variables & ~first_variables(i), degree - 1, most))
            return false;
        m.exponents[i]--;
    }
    return true;
}

bool basis_add_all(monomial_table *table, polyinv_variable_set variables, unsigned degree,
                   size_t most) {
    for (unsigned d = 0; d <= degree; d++)
        if (!add_of_degree(table, ONE, variables, d, most))
            return false;
    return true;
}

unsigned basis_degree(const monomial_table *table) {
    unsigned degree = 0;
    for (size_t i = 0; i < table->count; i++)
        degree = FLINT_MAX(degree, monomial_degree(&table->monomials[i]));
    return degree;
}

polyinv_variable_set basis_variables(const monomial_table *table) {
    polyinv_variable_set variables = 0;
    for (size_t i = 0; i < table->count; i++)
        variables |= monomial_support(&table->monomials[i]);
    return variables;
}

polyinv_variable_set basis_nonlinear_variables(const monomial_table *table) {
    polyinv_variable_set variables = 0;
    for (size_t i = 0; i < table->count; i++)
        if (monomial_degree(&table->monomials[i]) > 1)
            variables |= monomial_support(&table->monomials[i]);
    return variables;
}

/* Steps through the divisors of m like an odometer, from 1. Returns false after the last. */
static bool next_divisor(monomial *divisor, const monomial *m, polyinv_variable_set support) {
    FOR_EACH_VARIABLE(i, support) {
        if (divisor->exponents[i] < m->exponents[i]) {
            divisor->exponents[i]++;
            return true;
        }
        divisor->exponents[i] = 0;
    }
    return false;
}

static bool add_divisors(monomial_table *basis, const monomial *m, size_t most) {
    polyinv_variable_set support = monomial_support(m);
    monomial divisor = ONE;
    while (basis->count <= most && next_divisor(&divisor, m, support))
        monomial_number(basis, &divisor);
    return basis->count <= most;
}

static uint64_t price_of_adding(const monomial_table *basis, const monomial *m) {
    for (size_t i = 0; i < basis->count; i++)
        if (memcmp(&basis->monomials[i], m, sizeof *m) == 0)
            return 0;
    return (uint64_t)1 << monomial_degree(m) << monomial_degree(m) / 2;
}

static bool add_cheapest_split(monomial_table *basis, const monomial *m, size_t most) {
    enum { MOST_SPLITS = 1024 };
    polyinv_variable_set support = monomial_support(m);
    monomial left = ONE;
    monomial right;
    monomial best = *m;
    uint64_t lowest = UINT64_MAX;
    for (int i = 0; lowest && i < MOST_SPLITS && next_divisor(&left, m, support); i++) {
        monomial_divide(&right, m, &left);
        uint64_t price = price_of_adding(basis, &left) + price_of_adding(basis, &right);
        if (price < lowest) {
            lowest = price;
            best = left;
        }
    }
    monomial_divide(&right, m, &best);
    return add_divisors(basis, &best, most) && add_divisors(basis, &right, most);
}

static bool square_root(monomial *root, const monomial *m) {
    uint8_t odd = 0;
    for (size_t i = 0; i < POLYINV_MAX_VARIABLES; i++) {
        root->exponents[i] = m->exponents[i] / 2;
        odd |= m->exponents[i] % 2;
    }
    return !odd;
}

/* The roots of the squares come first: in a sum of squares they are the corners of the Newton
 * polytope, and most other monomials are then products already. */
bool basis_cover(monomial_table *basis, const monomial_table *wanted, size_t most) {
    monomial_number(basis, &ONE);
    for (const monomial *m = wanted->monomials; m < wanted->monomials + wanted->count; m++) {
        monomial root;
        if (square_root(&root, m) && !add_divisors(basis, &root, most))
            return false;
    }
    for (const monomial *m = wanted->monomials; m < wanted->monomials + wanted->count; m++)
        if (monomial_degree(m) > 1 && !add_cheapest_split(basis, m, most))
            return false;
    return true;
}
