#include "putinar/face.h"

#include <math.h>

#include "putinar/rational.h"
#include "solver/dense.h"

/* Requires Gv = 0, for a vector over the indices that are left. */
static bool annihilate(cone_face *face, size_t block, const fmpq *vector) {
    size_t size = face->blocks[block].size;
    for (size_t row = 0; row < size; row++) {
        for (size_t column = 0; column < size; column++)
            if (!fmpq_is_zero(vector + column))
                affine_add(&face->space, face_unknown(face, block, row, column), vector + column);
        if (!affine_equate(&face->space))
            return false;
    }
    return true;
}

static void drop_index(face_block *block, size_t place) {
    block->size--;
    for (size_t i = place; i < block->size; i++)
        block->indices[i] = block->indices[i + 1];
}

static bool drop_diagonal(cone_face *face, size_t block, size_t place) {
    fmpq *vector = arena_rationals(face->space.arena, face->blocks[block].size);
    fmpq_one(vector + place);
    bool consistent = annihilate(face, block, vector);
    drop_index(&face->blocks[block], place);
    return consistent;
}

/* Whether the form is a sum of negative multiples of 1 and of diagonal entries. */
static bool cannot_be_positive(const linear_form *form, const bool *diagonal) {
    for (size_t i = 0; i < form->count; i++)
        if (!diagonal[form->unknowns[i]] || fmpq_sgn(form->values + i) > 0)
            return false;
    return true;
}

/* Drops the diagonal entries that signs alone show to be 0. */
static bool simplify(cone_face *face) {
    const quadratic_system *system = face->system;
    bool *diagonal = POLYINV_NEW(face->space.arena, bool, system->unknown_count + 1);
    diagonal[system->unknown_count] = true;
    for (size_t block = 0; block < system->block_count; block++)
        for (size_t i = 0; i < face->blocks[block].size; i++)
            diagonal[face_unknown(face, block, i, i)] = true;
    for (bool changed = true; changed;) {
        changed = false;
        for (size_t block = 0; block < system->block_count; block++) {
            for (size_t i = face->blocks[block].size; i-- > 0;) {
                const linear_form *form = &face->space.forms[face_unknown(face, block, i, i)];
                if (!cannot_be_positive(form, diagonal))
                    continue;
                if (form->count && form->unknowns[form->count - 1] == system->unknown_count)
                    return false;
                if (!drop_diagonal(face, block, i))
                    return false;
                changed = true;
            }
        }
    }
    return true;
}

/* An unknown that few rows have is the cheapest to solve for. The templates' coefficients stay free
 * where they can, so that they round to short numbers. The multipliers of equalities go in any
 * case, since the solver would put a bound on them. */
static const size_t *reluctance_of(polyinv_arena *arena, const quadratic_system *system) {
    size_t *reluctance = POLYINV_NEW(arena, size_t, system->unknown_count);
    for (const system_row *row = system->rows; row < system->rows + system->row_count; row++)
        for (size_t i = 0; i < row->count; i++)
            if (row->entries[i].unknown != POLYINV_NONE)
                reluctance[row->entries[i].unknown]++;
    for (size_t i = 0; i < system->unknown_count; i++) {
        if (i < system->template_unknown_count)
            reluctance[i] += system->row_count;
        else if (!system->in_block[i])
            reluctance[i] = 0;
    }
    return reluctance;
}

static bool eliminate_row(cone_face *face, const system_row *row, const fmpq *lambdas,
                          fmpq *product) {
    for (const system_entry *entry = row->entries; entry < row->entries + row->count; entry++) {
        size_t unknown = entry->unknown == POLYINV_NONE ? face->space.one : entry->unknown;
        if (entry->lambda == POLYINV_NONE) {
            affine_add(&face->space, unknown, entry->coefficient);
        } else if (!fmpq_is_zero(lambdas + entry->lambda)) {
            fmpq_mul(product, entry->coefficient, lambdas + entry->lambda);
            affine_add(&face->space, unknown, product);
        }
    }
    return affine_equate(&face->space);
}

bool face_open(cone_face *face, polyinv_arena *arena, const quadratic_system *system,
               const fmpq *lambdas, work_budget *budget) {
    *face = (cone_face){
        system, affine_new(arena, system->unknown_count, reluctance_of(arena, system), budget),
        POLYINV_NEW(arena, face_block, system->block_count)};
    for (size_t k = 0; k < system->block_count; k++) {
        face_block *block = &face->blocks[k];
        block->indices = POLYINV_NEW(arena, size_t, system->blocks[k].size);
        for (size_t i = 0; i < system->blocks[k].size; i++)
            if (!system->vanishes[gram_unknown(system->blocks[k], i, i)])
                block->indices[block->size++] = i;
    }
    fmpq *product = arena_rationals(arena, 1);
    for (size_t i = 0; i < system->row_count; i++)
        if (!eliminate_row(face, &system->rows[i], lambdas, product))
            return false;
    return simplify(face);
}

typedef enum { UNCHANGED, SHRUNK, EMPTIED } shrinking;

static shrinking drop_small_diagonals(cone_face *face, const double *point, double threshold) {
    shrinking result = UNCHANGED;
    for (size_t block = 0; block < face->system->block_count; block++) {
        for (size_t i = face->blocks[block].size; i-- > 0;) {
            if (point[face_unknown(face, block, i, i)] >= threshold)
                continue;
            if (!drop_diagonal(face, block, i))
                return EMPTIED;
            result = SHRUNK;
        }
    }
    return result;
}

/* Writes a basis of the block's numerical kernel, and returns its size. Sets `*error` to the angle
 * by which it may be off. */
static size_t numerical_kernel(double *kernel, double *error, const cone_face *face, size_t block,
                               const double *point, double threshold) {
    size_t size = face->blocks[block].size;
    double *matrix = POLYINV_NEW(face->space.arena, double, size *size);
    for (size_t i = 0; i < size * size; i++)
        matrix[i] = point[face_unknown(face, block, i / size, i % size)];
    dense_diagonalize(matrix, kernel, size);
    budget_spend(face->space.budget, size * size * size / 30);
    size_t count = 0;
    double least_kept = INFINITY;
    for (size_t i = 0; i < size; i++) {
        double eigenvalue = matrix[i * size + i];
        for (size_t k = 0; eigenvalue < threshold && k < size; k++)
            kernel[count * size + k] = kernel[i * size + k];
        count += eigenvalue < threshold;
        least_kept = eigenvalue < threshold ? least_kept : fmin(least_kept, eigenvalue);
    }
    *error = fmin(fmax(sqrt(threshold / least_kept), 1e-6), 4e-3);
    return count;
}

/* The echelon form of a rational subspace is rational, whichever basis it came from. */
static shrinking drop_kernel(cone_face *face, size_t block, const double *point, double threshold) {
    polyinv_arena *arena = face->space.arena;
    size_t size = face->blocks[block].size;
    double *kernel = POLYINV_NEW(arena, double, size *size);
    size_t *pivots = POLYINV_NEW(arena, size_t, size);
    bool *leaves = POLYINV_NEW(arena, bool, size);
    fmpq *vector = arena_rationals(arena, size);
    double error = 0;
    size_t count = numerical_kernel(kernel, &error, face, block, point, threshold);
    count = dense_reduce(kernel, pivots, count, size, 1e-6);
    for (size_t k = 0; k < count; k++) {
        for (size_t i = 0; i < size; i++)
            rational_simplest(vector + i, kernel[k * size + i], error);
        if (!annihilate(face, block, vector))
            return EMPTIED;
        leaves[pivots[k]] = true;
    }
    for (size_t i = size; i-- > 0;)
        if (leaves[i])
            drop_index(&face->blocks[block], i);
    return count ? SHRUNK : UNCHANGED;
}

/* Zeros on a diagonal are the safer guess, since they need no rounding, so they go first. */
bool face_shrink(cone_face *face, const double *point, double noise) {
    enum { THRESHOLDS = 3, THRESHOLD_STEP = 30 };
    shrinking result = UNCHANGED;
    double threshold = noise;
    for (int i = 0; result == UNCHANGED && i < THRESHOLDS; i++) {
        threshold *= THRESHOLD_STEP;
        result = drop_small_diagonals(face, point, threshold);
        bool diagonals = result != UNCHANGED;
        for (size_t k = 0; !diagonals && result != EMPTIED && k < face->system->block_count; k++) {
            shrinking here =
                face->blocks[k].size > 1 ? drop_kernel(face, k, point, threshold) : UNCHANGED;
            result = here == UNCHANGED ? result : here;
        }
    }
    return result == SHRUNK && simplify(face);
}

/* By the exact LDL^T decomposition. */
static bool is_semidefinite(const cone_face *face, size_t block, const fmpq *unknowns) {
    size_t size = face->blocks[block].size;
    fmpq *matrix = arena_rationals(face->space.arena, size * size + 1);
    fmpq *ratio = matrix + size * size;
    for (size_t i = 0; i < size; i++)
        for (size_t j = 0; j <= i; j++)
            fmpq_set(matrix + i * size + j, unknowns + face_unknown(face, block, i, j));
    for (size_t k = 0; k < size; k++) {
        const fmpq *pivot = matrix + k * size + k;
        size_t cost = (size - k) * (size - k) * (1 + fmpq_height_bits(pivot) / 32) / 8;
        if (fmpq_sgn(pivot) < 0 || !budget_spend(face->space.budget, cost))
            return false;
        for (size_t i = k + 1; i < size; i++) {
            if (fmpq_is_zero(matrix + i * size + k))
                continue;
            if (fmpq_is_zero(pivot))
                return false;
            fmpq_div(ratio, matrix + i * size + k, pivot);
            for (size_t j = k + 1; j <= i; j++)
                fmpq_submul(matrix + i * size + j, ratio, matrix + j * size + k);
        }
    }
    return true;
}

const fmpq *face_round(const cone_face *face, const double *point, double margin) {
    enum { ROUNDINGS = 5, FINER_BITS = 4 };
    size_t count = face->system->unknown_count;
    fmpq *unknowns = arena_rationals(face->space.arena, count + 1);
    int exponent = ilogb(margin) - 1;
    for (int attempt = 0; attempt < ROUNDINGS; attempt++, exponent -= FINER_BITS) {
        for (size_t i = 0; i < count; i++)
            if (!face->space.solved[i])
                rational_from_digits(unknowns + i, round(ldexp(point[i], -exponent)), 2, exponent);
        affine_complete(&face->space, unknowns);
        bool definite = budget_spend(face->space.budget, count);
        for (size_t block = 0; definite && block < face->system->block_count; block++)
            definite = is_semidefinite(face, block, unknowns);
        if (definite)
            return unknowns;
    }
    return NULL;
}
