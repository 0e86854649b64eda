/* The test for positive semi-definiteness: an LDL^T factorisation without fractions.
 *
 * A symmetric matrix with first diagonal entry d, first column c below it, and rest R is positive
 * semi-definite exactly when
 *     d > 0 and R - c*c^T/d is, or
 *     d = 0, c = 0 and R is.
 * Positive multiples change nothing. So the matrix is scaled to integers, and each step goes on
 * with (d*R - c*c^T)/e, where e is the last pivot that was not zero. By Sylvester's identity these
 * entries are minors of the scaled matrix, so the division is exact (Bareiss's elimination). */
#include "exact.h"

enum { STEP_WORK = 64 };

static void spend_on_integers(kernel *k, uint64_t limbs) {
    kernel_spend(k, STEP_WORK + limbs * limbs);
}

static kernel_cell *scale_to_integers(kernel *k, mpq_srcptr triangle, size_t count) {
    kernel_cell *cells = kernel_reserve_cells(k, &k->matrix, count);
    mpq_set_ui(k->number, 1, 1);
    mpz_ptr multiple = mpq_numref(k->number);
    for (size_t i = 0; i < count; i++) {
        spend_on_integers(k, mpz_size(multiple) + kernel_limbs(&triangle[i]));
        mpz_lcm(multiple, multiple, mpq_denref(&triangle[i]));
    }
    for (size_t i = 0; i < count; i++) {
        spend_on_integers(k, mpz_size(multiple) + kernel_limbs(&triangle[i]));
        mpz_ptr entry = mpq_numref(cells[i].value);
        mpz_divexact(entry, multiple, mpq_denref(&triangle[i]));
        mpz_mul(entry, entry, mpq_numref(&triangle[i]));
        kernel_account(k, &cells[i]);
    }
    return cells;
}

static mpz_ptr entry_at(kernel_cell *cells, size_t row, size_t column) {
    return mpq_numref(cells[exact_triangle(row, column)].value);
}

static void eliminate(kernel *k, kernel_cell *cells, size_t size, size_t step, mpz_srcptr divisor) {
    mpz_srcptr pivot = entry_at(cells, step, step);
    for (size_t row = step + 1; row < size; row++) {
        for (size_t column = step + 1; column <= row; column++) {
            mpz_ptr entry = entry_at(cells, row, column);
            mpz_srcptr left = entry_at(cells, row, step);
            mpz_srcptr above = entry_at(cells, column, step);
            size_t limbs = mpz_size(entry) + mpz_size(pivot) + mpz_size(left) + mpz_size(above);
            spend_on_integers(k, limbs / 2);
            mpz_mul(entry, entry, pivot);
            mpz_submul(entry, left, above);
            mpz_divexact(entry, entry, divisor);
            kernel_account(k, &cells[exact_triangle(row, column)]);
        }
    }
}

bool exact_is_semidefinite(kernel *k, mpq_srcptr triangle, size_t size) {
    kernel_cell *cells = scale_to_integers(k, triangle, exact_triangle(size, 0));
    mpz_srcptr last_pivot = mpq_numref(k->one);
    for (size_t step = 0; step < size; step++) {
        mpz_srcptr pivot = entry_at(cells, step, step);
        if (mpz_sgn(pivot) < 0)
            return false;
        if (mpz_sgn(pivot) > 0) {
            eliminate(k, cells, size, step, last_pivot);
            last_pivot = pivot;
            continue;
        }
        for (size_t row = step + 1; row < size; row++)
            if (mpz_sgn(entry_at(cells, row, step)) != 0)
                return false;
    }
    return true;
}
