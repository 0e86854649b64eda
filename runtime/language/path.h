/* A path from a cut point, run on symbols. A path is a value: a copy can be extended on its own. */
#ifndef POLYINV_LANGUAGE_PATH_H
#define POLYINV_LANGUAGE_PATH_H

#include "language/reader.h"

typedef struct {
    polyinv_edge edge; /* so far, with neither target nor goal */
    /* Of the function's variables, over those of the edge. NULL for some that are not live. */
    const polyinv_poly *values[POLYINV_MAX_VARIABLES];
} symbolic_path;

/* The empty path at a location that holds these variables of the function, in their order. */
symbolic_path path_from(polyinv_arena *arena, const polyinv_cfg *cfg, size_t location,
                        polyinv_variable_set variables);

/* The value of a polynomial over the function's variables, or NULL if it passes a limit. */
const polyinv_poly *path_value(polyinv_arena *arena, const symbolic_path *path,
                               const polyinv_poly *p);

/* Returns the new variable of the edge. There must be room for it. */
const polyinv_poly *path_add_variable(polyinv_arena *arena, symbolic_path *path,
                                      polyinv_variable variable);

void path_add_call(polyinv_arena *arena, symbolic_path *path, polyinv_premise call);

/* Adds a guard over the edge's variables. Returns false if it is a constant one that fails. */
bool path_add_guard(polyinv_arena *arena, symbolic_path *path, polyinv_atom guard);

/* Returns the floor of a value, or NULL if it passes a limit. There must be room for a variable. */
const polyinv_poly *path_floor(polyinv_arena *arena, symbolic_path *path,
                               const polyinv_poly *value);

#endif
