/* QEPCAD B, run as a program: quantifier elimination by cylindrical algebraic decomposition.
 *
 * Formulas are text in its syntax. The free variables are u0, u1, ... The first failure fails the
 * job and sets `failed`; from then on every answer is empty. */
#ifndef POLYINV_COMMAND_QEPCAD_H
#define POLYINV_COMMAND_QEPCAD_H

#include "job.h"

enum { MOST_UNKNOWNS = 4 };

typedef struct {
    job *work;
    size_t unknown_count;
    bool failed;
} qepcad;

/* A connected set on which the formula holds. Along each axis the index is even for a root, and odd
 * for the interval between two. */
typedef struct {
    unsigned index[MOST_UNKNOWNS];
    unsigned dimension;
    bool rational;                    /* its sample point */
    const char *point[MOST_UNKNOWNS]; /* fractions if it is, else decimals near it */
} cell;

typedef struct {
    size_t count;
    cell *items;
} cell_list;

/* Returns a formula without quantifiers for: `formula` holds for all values of these variables. */
const char *qepcad_for_all(qepcad *engine, word_list variables, const char *formula);

/* The cells of the formula's solutions. The same formula always has the same cells. */
cell_list qepcad_cells(qepcad *engine, const char *formula);

/* The cells in the closure of one of them. Only for two unknowns. */
cell_list qepcad_closure(qepcad *engine, const char *formula, cell_list cells, size_t which);

/* Whether the formula holds on the whole segment between two rational sample points. */
bool qepcad_holds_between(qepcad *engine, const char *formula, const cell *from, const cell *to);

/* The formula with a text in the place of each unknown. With `readable`, in the syntax of .poly. */
const char *formula_with(polyinv_arena *arena, const char *formula, const char *const *values,
                         bool readable);

#endif
