/* The Buchberger-Möller algorithm: a monomial whose values depend on those of smaller ones gives a
 * relation, and none of its multiples is looked at again. */
#include "sample/relations.h"

#include <flint/nmod_mat.h>
#include <math.h>

#include "algebra/monomial.h"

enum {
    SPARE_ROWS = 12,
    SPARE_SAMPLES = 3,
    STRIDE = 1000003,
    COEFFICIENT_BITS = 22,
    PRODUCTS_PER_UNIT = 400
};

typedef struct {
    polyinv_arena *arena;
    const sample_set *set;
    work_budget *budget;
    size_t variable_count;
    size_t variables[POLYINV_MAX_VARIABLES]; /* slowest growing first */
    size_t standard_count, leading_count;
    monomial *standard, *leading; /* the independent monomials; those that lead a relation */
    polyinv_variable_set solved;
    const polyinv_poly *values[POLYINV_MAX_VARIABLES];
    bool exhaustive;
    relation_list found;
    bool has_missed_samples; /* some dependency on the rows failed on another sample */
} finder;

/* People read a sum as a polynomial in its counter, not the other way round. */
static void order_variables(finder *f, polyinv_variable_set variables) {
    double sizes[POLYINV_MAX_VARIABLES] = {0};
    FOR_EACH_VARIABLE(v, variables) {
        for (size_t i = 0; i < f->set->count; i++)
            sizes[v] += fabs(f->set->states[i][v].value);
        size_t at = f->variable_count++;
        for (; at && sizes[f->variables[at - 1]] > 1.5 * sizes[v]; at--)
            f->variables[at] = f->variables[at - 1];
        f->variables[at] = v;
    }
}

static bool is_reducible(const finder *f, const monomial *m) {
    monomial quotient;
    for (size_t i = 0; i < f->leading_count; i++)
        if (monomial_divide(&quotient, m, &f->leading[i]))
            return true;
    return (monomial_support(m) & f->solved) != 0;
}

/* The standard monomials, and after them those of this degree. */
static monomial_table columns_for(const finder *f, unsigned degree, size_t most) {
    monomial_table columns = {.arena = f->arena};
    for (size_t i = 0; i < f->standard_count; i++)
        if (!(monomial_support(&f->standard[i]) & f->solved))
            monomial_number(&columns, &f->standard[i]);
    polyinv_variable_set so_far = 0;
    for (size_t k = 0; k < f->variable_count && columns.count <= most; k++) {
        so_far |= variable_bit(f->variables[k]);
        for (size_t i = 0; i < f->standard_count; i++) {
            monomial m = f->standard[i];
            m.exponents[f->variables[k]]++;
            if (monomial_degree(&m) == degree && !(monomial_support(&m) & ~so_far) &&
                !is_reducible(f, &m))
                monomial_number(&columns, &m);
        }
    }
    return columns;
}

/* Spreads the rows over the samples, so that they come from many runs. The stride is a large prime,
 * since an even one can fall in step with the length of the runs. */
static void fill_matrix(nmod_mat_t matrix, const finder *f, const monomial_table *columns) {
    for (size_t j = 0; j < columns->count; j++) {
        const monomial *m = &columns->monomials[j];
        polyinv_variable_set support = monomial_support(m);
        for (slong row = 0; row < matrix->r; row++) {
            const number *state = f->set->states[(size_t)row * STRIDE % f->set->count];
            ulong value = 1;
            FOR_EACH_VARIABLE(v, support) {
                for (unsigned k = 0; k < m->exponents[v]; k++)
                    value = nmod_mul(value, state[v].residue, sample_field);
            }
            nmod_mat_entry(matrix, row, j) = value;
        }
    }
}

/* Too few samples give relations too, but their coefficients are no small fractions. */
static const polyinv_poly *read_relation(const finder *f, const nmod_mat_t matrix,
                                         const monomial *m, slong column) {
    const polyinv_poly *sum = polyinv_neg(f->arena, poly_from_monomial(f->arena, m));
    fmpq *coefficient = arena_rationals(f->arena, 1);
    fmpz_t residue, modulus;
    fmpz_init(residue);
    fmpz_init_set_ui(modulus, sample_field.n);
    for (size_t row = 0; sum && row < f->standard_count; row++) {
        fmpz_set_ui(residue, nmod_mat_entry(matrix, row, column));
        if (fmpz_is_zero(residue))
            continue;
        bool small = fmpq_reconstruct_fmpz(coefficient, residue, modulus) &&
                     fmpz_bits(fmpq_numref(coefficient)) + fmpz_bits(fmpq_denref(coefficient)) <=
                         2 * COEFFICIENT_BITS;
        sum = small ? poly_add_scaled(f->arena, sum, coefficient,
                                      poly_from_monomial(f->arena, &f->standard[row]))
                    : NULL;
    }
    fmpz_clear(residue);
    fmpz_clear(modulus);
    return sum;
}

static bool vanishes_on_all(finder *f, const polyinv_poly *p) {
    formula compiled = formula_compile(f->arena, p);
    budget_spend(f->budget, f->set->count * compiled.count / 40);
    for (size_t i = 0; i < f->set->count; i++)
        if (formula_evaluate(&compiled, f->set->states[i]).residue) {
            f->has_missed_samples = true;
            return false;
        }
    return true;
}

/* Samples that take only a few values lie on a union of planes, whatever the program does. */
static bool is_coincidence(const finder *f, const polyinv_poly *p) {
    p = poly_replace(f->arena, p, f->values, f->solved);
    if (!p || p->degree < 3 || solvable_variables(p))
        return false;
    budget_spend(f->budget, 20 * poly_length(p));
    return poly_is_product(p);
}

/* Keeps the relation in its shorter form, and loses a variable by it where that is possible. */
static void accept(finder *f, const polyinv_poly *p) {
    const polyinv_poly *plain = poly_replace(f->arena, p, f->values, f->solved);
    if (plain && poly_is_zero(plain))
        return;
    if (plain && poly_length(plain) <= poly_length(p))
        p = plain;
    POLYINV_PUSH(f->arena, f->found.polys, f->found.count, p);
    polyinv_variable_set solvable =
        plain && (!f->exhaustive || plain->degree == 1) ? solvable_variables(plain) : 0;
    for (size_t k = f->variable_count; k-- > 0;) {
        size_t v = f->variables[k];
        if (!(solvable & variable_bit(v)))
            continue;
        const polyinv_poly *value = solve_for(f->arena, plain, v);
        FOR_EACH_VARIABLE(other, f->solved) {
            f->values[other] = poly_replace_one(f->arena, f->values[other], v, value);
        }
        f->values[v] = value;
        f->solved |= variable_bit(v);
        return;
    }
}

/* Any n + 1 monomials are dependent on n samples, so a relation needs samples to spare. */
static bool is_worth_reading(const finder *f, const monomial *m, bool sound_so_far) {
    unsigned degree = monomial_degree(m);
    return degree == 1 ||
           (f->standard_count + SPARE_SAMPLES <= f->set->count && (sound_so_far || degree == 2));
}

/* Returns false if some dependency on the rows is no relation, which takes more samples. */
static bool search_degree(finder *f, const monomial_table *columns, size_t rows) {
    nmod_mat_t matrix;
    nmod_mat_init(matrix, (slong)rows, (slong)columns->count, sample_field.n);
    fill_matrix(matrix, f, columns);
    size_t rank = (size_t)nmod_mat_rref(matrix);
    budget_spend(f->budget, rows * columns->count * (rank + 16) / PRODUCTS_PER_UNIT);
    bool sound = true;
    f->standard_count = 0;
    f->standard = NULL;
    for (size_t j = 0; j < columns->count; j++) {
        const monomial *m = &columns->monomials[j];
        if (f->standard_count < rank && nmod_mat_entry(matrix, f->standard_count, j)) {
            POLYINV_PUSH(f->arena, f->standard, f->standard_count, *m);
            continue;
        }
        const polyinv_poly *p =
            is_worth_reading(f, m, sound) ? read_relation(f, matrix, m, (slong)j) : NULL;
        if (p && vanishes_on_all(f, p) && !is_coincidence(f, p)) {
            POLYINV_PUSH(f->arena, f->leading, f->leading_count, *m);
            accept(f, p);
        } else {
            sound = false;
        }
    }
    nmod_mat_clear(matrix);
    return sound;
}

static relation_list find(finder f, polyinv_variable_set variables, unsigned degree,
                          size_t most_monomials) {
    const sample_set *set = f.set;
    if (!set->count)
        return f.found;
    order_variables(&f, variables);
    POLYINV_PUSH(f.arena, f.standard, f.standard_count, (monomial){{0}});
    for (unsigned d = 1; d <= degree && budget_remains(f.budget); d++) {
        monomial_table columns = columns_for(&f, d, most_monomials);
        if (columns.count > most_monomials)
            break;
        size_t rows = FLINT_MIN(set->count, 2 * columns.count + SPARE_ROWS);
        finder before = f;
        bool sound = search_degree(&f, &columns, rows);
        if (!sound && f.has_missed_samples && rows < set->count) {
            f = before;
            sound = search_degree(&f, &columns, set->count);
        }
        if (!sound)
            break;
        f.found.complete_to = d;
    }
    return f.found;
}

relation_list find_relations(polyinv_arena *arena, const sample_set *set,
                             polyinv_variable_set variables, unsigned degree, size_t most_monomials,
                             work_budget *budget) {
    return find((finder){.arena = arena, .set = set, .budget = budget}, variables, degree,
                most_monomials);
}

relation_list find_every_relation(polyinv_arena *arena, const sample_set *set,
                                  polyinv_variable_set variables, unsigned degree,
                                  size_t most_monomials, work_budget *budget) {
    return find((finder){.arena = arena, .set = set, .budget = budget, .exhaustive = true},
                variables, degree, most_monomials);
}
