#include "solver/dense.h"

#include <math.h>
#include <stdbool.h>

static void rotate(double *a, double *b, size_t count, size_t stride, double cosine, double sine) {
    for (size_t k = 0; k < count * stride; k += stride) {
        double first = a[k];
        a[k] = cosine * first - sine * b[k];
        b[k] = sine * first + cosine * b[k];
    }
}

/* Jacobi's method, which finds small eigenvalues with a small relative error. */
void dense_diagonalize(double *matrix, double *vectors, size_t size) {
    enum { MOST_SWEEPS = 30 };
    for (size_t i = 0; i < size * size; i++)
        vectors[i] = i % (size + 1) == 0;
    bool changed = true;
    for (int sweep = 0; changed && sweep < MOST_SWEEPS; sweep++) {
        changed = false;
        for (size_t p = 0; p < size; p++) {
            for (size_t q = p + 1; q < size; q++) {
                double first = matrix[p * size + p];
                double second = matrix[q * size + q];
                double across = matrix[p * size + q];
                if (!(fabs(across) > 1e-15 * (fabs(first) + fabs(second))))
                    continue;
                double ratio = (second - first) / (2 * across);
                double tangent = copysign(1, ratio) / (fabs(ratio) + sqrt(ratio * ratio + 1));
                double cosine = 1 / sqrt(tangent * tangent + 1);
                rotate(matrix + p * size, matrix + q * size, size, 1, cosine, tangent * cosine);
                rotate(matrix + p, matrix + q, size, size, cosine, tangent * cosine);
                rotate(vectors + p * size, vectors + q * size, size, 1, cosine, tangent * cosine);
                changed = true;
            }
        }
    }
}

size_t dense_reduce(double *matrix, size_t *pivots, size_t rows, size_t columns, double tolerance) {
    for (size_t rank = 0; rank < rows; rank++) {
        size_t best = rank * columns;
        for (size_t i = best; i < rows * columns; i++)
            if (fabs(matrix[i]) > fabs(matrix[best]))
                best = i;
        double pivot = matrix[best];
        if (!(fabs(pivot) > tolerance))
            return rank;
        pivots[rank] = best % columns;
        double *lead = matrix + rank * columns;
        double *found = matrix + best - pivots[rank];
        for (size_t column = 0; column < columns; column++) {
            double value = found[column] / pivot;
            found[column] = lead[column];
            lead[column] = value;
        }
        for (double *row = matrix; row < matrix + rows * columns; row += columns) {
            double factor = row[pivots[rank]];
            for (size_t column = 0; row != lead && column < columns; column++)
                row[column] -= factor * lead[column];
        }
    }
    return rows;
}
