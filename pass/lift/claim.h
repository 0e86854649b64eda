/* Reads the text of POLYINV_ENSURES. It knows nothing of LLVM. */
#ifndef POLYINV_LIFT_CLAIM_H
#define POLYINV_LIFT_CLAIM_H

#include "polyinv/cfg.h"

/* All of the atoms hold. */
typedef struct {
    size_t count;
    polyinv_atom *atoms;
    const char *fault;        /* NULL if the text is well formed */
    const char *unknown_word; /* the fault is that this is none of the names */
} claim;

/* Reads comparisons of polynomials, joined by &&, with xi for names[i] and for old(names[i]). A
 * name may be NULL. There are at most POLYINV_MAX_VARIABLES of them. */
claim parse_claim(polyinv_arena *arena, const char *text, const char *const *names, size_t count);

#endif
