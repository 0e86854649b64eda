#include "deduce/cone.h"

#include "algebra/monomial.h"
#include "deduce/simplex.h"

enum { MOST_ENTRIES = 400000 };

/* Row 0 is that of the constant terms. */
typedef struct {
    const cone *cone;
    size_t row_count;
    uint32_t **rows;   /* for each column, the row of each term */
    bool *dropped;     /* for each column */
    size_t (*uses)[2]; /* for each row, the columns left that are negative, and positive, in it */
} sparse_matrix;

void cone_add(cone *c, product column) {
    if (column.value)
        POLYINV_PUSH(c->scratch, c->columns, c->count, column);
}

static sparse_matrix number_rows(const cone *c) {
    monomial_table table = {.arena = c->scratch};
    monomial m = {{0}};
    monomial_number(&table, &m);
    sparse_matrix matrix = {.cone = c,
                            .rows = POLYINV_NEW(c->scratch, uint32_t *, c->count),
                            .dropped = POLYINV_NEW(c->scratch, bool, c->count)};
    size_t terms = 0;
    for (size_t j = 0; j < c->count; j++) {
        const polyinv_poly *p = c->columns[j].value;
        matrix.rows[j] = POLYINV_NEW(c->scratch, uint32_t, poly_length(p));
        for (size_t term = 0; term < poly_length(p); term++, terms++) {
            poly_term_monomial(&m, p, term);
            matrix.rows[j][term] = (uint32_t)monomial_number(&table, &m);
        }
    }
    matrix.row_count = table.count;
    matrix.uses = polyinv_allocate(c->scratch, table.count, sizeof *matrix.uses);
    for (size_t j = 0; j < c->count; j++)
        for (size_t term = 0; term < poly_length(c->columns[j].value); term++)
            matrix.uses[matrix.rows[j][term]][poly_term_is_positive(c->columns[j].value, term)]++;
    budget_spend(c->known->place.budget, 2 + terms / 16);
    return matrix;
}

static bool can_cancel(const sparse_matrix *matrix, size_t column) {
    const polyinv_poly *p = matrix->cone->columns[column].value;
    for (size_t term = 0; term < poly_length(p); term++) {
        bool positive = poly_term_is_positive(p, term);
        uint32_t row = matrix->rows[column][term];
        if ((row || positive) && !matrix->uses[row][!positive])
            return false;
    }
    return true;
}

/* Drops each column with a term that no other can cancel. Returns how many are left. */
static size_t presolve(sparse_matrix *matrix) {
    const cone *c = matrix->cone;
    size_t left = c->count;
    for (size_t before = 0; before != left;) {
        before = left;
        for (size_t j = 0; j < c->count; j++) {
            if (matrix->dropped[j] || can_cancel(matrix, j))
                continue;
            matrix->dropped[j] = true;
            left--;
            const polyinv_poly *p = c->columns[j].value;
            for (size_t term = 0; term < poly_length(p); term++)
                matrix->uses[matrix->rows[j][term]][poly_term_is_positive(p, term)]--;
        }
    }
    return left;
}

static bool is_strict(const product *column) {
    for (size_t i = 0; i < column->count; i++)
        if (column->factors[i]->atom.relation != POLYINV_GT)
            return false;
    return !column->root;
}

/* Column 0 is the positive constant; the objective wants it or a strict product in the sum. */
static void fill_tableau(fmpz_mat_t tableau, const sparse_matrix *matrix, const slong *place) {
    const cone *c = matrix->cone;
    fmpz_one(fmpz_mat_entry(tableau, place[0], 0));
    fmpz_one(fmpz_mat_entry(tableau, tableau->r - 1, 0));
    for (size_t j = 0, column = 1; j < c->count; j++) {
        if (matrix->dropped[j])
            continue;
        const polyinv_poly *p = c->columns[j].value;
        for (size_t term = 0; term < poly_length(p); term++)
            fmpz_mul_si(fmpz_mat_entry(tableau, place[matrix->rows[j][term]], column),
                        p->flint->zpoly->coeffs + term, polyinv_sign(p));
        fmpz_set_si(fmpz_mat_entry(tableau, tableau->r - 1, column), is_strict(&c->columns[j]));
        column++;
    }
}

static argument *read_argument(const sparse_matrix *matrix, fmpq *ray) {
    const cone *c = matrix->cone;
    polyinv_arena *arena = c->known->place.arena;
    argument *sum = argument_new(arena, c->known->full);
    for (size_t j = 0; j < c->count; j++) {
        const product *column = &c->columns[j];
        if (matrix->dropped[j] || fmpq_is_zero(++ray))
            continue;
        if (!poly_is_zero(column->value))
            fmpq_div(ray, ray, column->value->flint->content);
        fmpq_abs(ray, ray);
        const polyinv_poly *weight = poly_constant(arena, ray);
        if (!weight)
            return NULL;
        if (column->root)
            argument_add_square(arena, sum, weight, polyinv_copy(arena, column->root),
                                column->factors, column->count);
        else
            argument_add(arena, sum, weight, column->factors, column->count);
    }
    return sum;
}

argument *cone_refute(const cone *c) {
    sparse_matrix matrix = number_rows(c);
    size_t columns = presolve(&matrix);
    slong rows = 0, *place = POLYINV_NEW(c->scratch, slong, matrix.row_count);
    for (size_t i = matrix.row_count; i-- > 0;)
        if (i == 0 || matrix.uses[i][0])
            place[i] = rows++;
    work_budget *budget = c->known->place.budget;
    size_t entries = (size_t)rows * columns;
    if (!columns || entries > MOST_ENTRIES || !budget_spend(budget, 2 + entries / 200))
        return NULL;
    fmpz_mat_t tableau;
    fmpz_mat_init(tableau, rows + 1, (slong)columns + 2);
    fill_tableau(tableau, &matrix, place);
    fmpq *ray = arena_rationals(c->scratch, columns + 1);
    bool found = simplex_find_ray(ray, tableau, budget);
    fmpz_mat_clear(tableau);
    return found ? read_argument(&matrix, ray) : NULL;
}
