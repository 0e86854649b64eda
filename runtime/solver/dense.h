/* Small dense matrices of doubles, stored row by row. */
#ifndef POLYINV_SOLVER_DENSE_H
#define POLYINV_SOLVER_DENSE_H

#include <stddef.h>

/* Turns the symmetric `matrix` into the diagonal of its eigenvalues, and writes the eigenvectors as
 * the rows of `vectors`. */
void dense_diagonalize(double *matrix, double *vectors, size_t size);

/* Brings the matrix to reduced row echelon form by complete pivoting, and writes the column of each
 * row's pivot. Returns the rank: the number of pivots above `tolerance`. */
size_t dense_reduce(double *matrix, size_t *pivots, size_t rows, size_t columns, double tolerance);

#endif
