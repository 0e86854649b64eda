/* With its lambdas fixed, a system asks for a point of an affine space at which some matrices are
 * positive semi-definite. A point can be rounded only if they are definite there. Where none is,
 * all solutions lie on a face of the cone, and facial reduction finds it: a vector v that every
 * solution's matrix G sends to 0 gives the equations Gv = 0, and one index of G can go. */
#ifndef POLYINV_PUTINAR_FACE_H
#define POLYINV_PUTINAR_FACE_H

#include "putinar/affine.h"
#include "putinar/system.h"

/* The indices of a block that are left. */
typedef struct {
    size_t size;
    size_t *indices;
} face_block;

typedef struct {
    const quadratic_system *system;
    affine_space space;
    face_block *blocks;
} cone_face;

/* The unknown at a place among the indices that are left. */
static inline size_t face_unknown(const cone_face *face, size_t block, size_t row, size_t column) {
    const size_t *indices = face->blocks[block].indices;
    return gram_unknown(face->system->blocks[block], indices[row], indices[column]);
}

/* Eliminates the system's rows exactly, so that no rounding of the free unknowns can break them.
 * Returns false if they, or signs alone, leave no solution. */
bool face_open(cone_face *face, polyinv_arena *arena, const quadratic_system *system,
               const fmpq *lambdas, work_budget *budget);

/* Moves to the smaller face that a nearly optimal point suggests, whose entries are accurate to
 * about `noise`. Returns false if it suggests none, or that face has no solution. */
bool face_shrink(cone_face *face, const double *point, double noise);

/* Rounds the free unknowns of a point at which the blocks have this positive margin. Returns all
 * unknowns if the blocks are then positive semi-definite, and NULL if not. */
const fmpq *face_round(const cone_face *face, const double *point, double margin);

#endif
