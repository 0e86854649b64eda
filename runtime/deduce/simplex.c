/* The primal simplex method on integer rows. A ray is a direction of unboundedness, and those do
 * not depend on the right-hand side. So any basis can be made feasible by choosing one, and an
 * irregular choice keeps the method from stalling. */
#include "deduce/simplex.h"

#include <flint/fmpq.h>
#include <flint/fmpz_vec.h>

enum { ENTRIES_PER_UNIT = 100 };

typedef struct {
    fmpz **rows;
    slong row_count, column_count; /* without the objective and the right-hand side */
    slong *basic;                  /* for each row; -1 if the row is empty */
    slong *nonzero;                /* working space: the columns that the pivot row has */
    size_t work;
} simplex;

static void make_primitive(fmpz *row, slong length, fmpz_t content) {
    fmpz_zero(content);
    for (slong j = 0; j < length && !fmpz_is_one(content); j++)
        if (!fmpz_is_zero(row + j))
            fmpz_gcd(content, content, row + j);
    for (slong j = 0; j < length && fmpz_cmp_si(content, 1) > 0; j++)
        if (!fmpz_is_zero(row + j))
            fmpz_divexact(row + j, row + j, content);
}

static void pivot(simplex *lp, slong row, slong column) {
    const slong width = lp->column_count + 1;
    fmpz *source = lp->rows[row];
    if (fmpz_sgn(source + column) < 0)
        _fmpz_vec_neg(source, source, width);
    slong count = 0;
    for (slong j = 0; j < width; j++)
        if (!fmpz_is_zero(source + j))
            lp->nonzero[count++] = j;
    fmpz_t common, keep, take;
    fmpz_init(common);
    fmpz_init(keep);
    fmpz_init(take);
    for (slong i = 0; i <= lp->row_count; i++) {
        fmpz *target = lp->rows[i];
        if (i == row || fmpz_is_zero(target + column))
            continue;
        fmpz_gcd(common, source + column, target + column);
        fmpz_divexact(keep, source + column, common);
        fmpz_divexact(take, target + column, common);
        bool scaled = !fmpz_is_one(keep);
        for (slong j = 0; scaled && j < width; j++)
            if (!fmpz_is_zero(target + j))
                fmpz_mul(target + j, target + j, keep);
        for (slong k = 0; k < count; k++)
            fmpz_submul(target + lp->nonzero[k], source + lp->nonzero[k], take);
        if (scaled)
            make_primitive(target, width, common);
        lp->work += (size_t)(count + (scaled ? width : 0)) *
                    (1 + 2 * (fmpz_bits(keep) / 30 + fmpz_bits(take) / 30));
    }
    lp->work += (size_t)(width + lp->row_count);
    lp->basic[row] = column;
    fmpz_clear(common);
    fmpz_clear(keep);
    fmpz_clear(take);
}

static bool charge(simplex *lp, work_budget *budget) {
    size_t units = lp->work / ENTRIES_PER_UNIT;
    lp->work %= ENTRIES_PER_UNIT;
    return budget_spend(budget, units);
}

/* Pivots each row on its smallest entry, and then gives each basic variable a positive value. */
static bool find_basis(simplex *lp, work_budget *budget) {
    for (slong i = 0; i < lp->row_count; i++) {
        const fmpz *row = lp->rows[i];
        slong best = -1;
        for (slong j = 0; j < lp->column_count && (best < 0 || !fmpz_is_pm1(row + best)); j++)
            if (!fmpz_is_zero(row + j) && (best < 0 || fmpz_cmpabs(row + j, row + best) < 0))
                best = j;
        lp->basic[i] = -1;
        if (best >= 0)
            pivot(lp, i, best);
        if (!charge(lp, budget))
            return false;
    }
    for (slong i = 0; i < lp->row_count; i++)
        if (lp->basic[i] >= 0)
            fmpz_set_si(lp->rows[i] + lp->column_count, 1 + (i * i * 37 + i * 101) % 251);
    return true;
}

/* The column that gains most; once stalling is feared, the first that gains, by Bland's rule. */
static slong entering_column(const simplex *lp, bool first) {
    const fmpz *objective = lp->rows[lp->row_count];
    slong best = -1;
    for (slong j = 0; j < lp->column_count && !(first && best >= 0); j++)
        if (fmpz_sgn(objective + j) > 0 &&
            (best < 0 || fmpz_cmp(objective + j, objective + best) > 0))
            best = j;
    return best;
}

static slong leaving_row(const simplex *lp, slong column) {
    slong best = -1;
    fmpz_t order;
    fmpz_init(order);
    for (slong i = 0; i < lp->row_count; i++) {
        if (fmpz_sgn(lp->rows[i] + column) <= 0)
            continue;
        if (best >= 0) {
            fmpz_mul(order, lp->rows[i] + lp->column_count, lp->rows[best] + column);
            fmpz_submul(order, lp->rows[best] + lp->column_count, lp->rows[i] + column);
        }
        if (best < 0 || fmpz_sgn(order) < 0 ||
            (fmpz_is_zero(order) && lp->basic[i] < lp->basic[best]))
            best = i;
    }
    fmpz_clear(order);
    return best;
}

static void read_ray(fmpq *ray, const simplex *lp, slong column) {
    fmpq_one(ray + column);
    for (slong i = 0; i < lp->row_count; i++)
        if (lp->basic[i] >= 0) {
            fmpq *entry = ray + lp->basic[i];
            fmpq_set_fmpz_frac(entry, lp->rows[i] + column, lp->rows[i] + lp->basic[i]);
            fmpq_neg(entry, entry);
        }
}

bool simplex_find_ray(fmpq *ray, fmpz_mat_t tableau, work_budget *budget) {
    simplex lp = {tableau->rows, tableau->r - 1, tableau->c - 1, NULL, NULL, 0};
    lp.basic = flint_malloc((size_t)(tableau->r + tableau->c) * sizeof(slong));
    lp.nonzero = lp.basic + tableau->r;
    budget_note_system(budget, (size_t)lp.column_count, (size_t)lp.row_count);
    bool found = false, going = find_basis(&lp, budget);
    for (slong step = 0; going && !found; step++) {
        slong column = entering_column(&lp, step > 10 * lp.row_count);
        if (column < 0)
            break;
        slong row = leaving_row(&lp, column);
        found = row < 0;
        if (found)
            read_ray(ray, &lp, column);
        else
            pivot(&lp, row, column);
        going = charge(&lp, budget);
    }
    flint_free(lp.basic);
    return found;
}
