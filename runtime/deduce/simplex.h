/* The one linear program of the search, solved exactly. Floating-point solvers cannot tell 2^64
 * from 2^64 - 1, which is the whole question when a sum may wrap. */
#ifndef POLYINV_DEDUCE_SIMPLEX_H
#define POLYINV_DEDUCE_SIMPLEX_H

#include <flint/fmpz_mat.h>

#include "search/budget.h"

/* The last row of `tableau` is an objective c, the others are a matrix A, and the last column is
 * zero and is used as working space. Seeks a ray x >= 0 with A x = 0 and c x > 0. Sets `ray`, which
 * has an entry for each other column, and returns true if it finds one. Destroys the tableau. */
bool simplex_find_ray(fmpq *ray, fmpz_mat_t tableau, work_budget *budget);

#endif
