/* What it means for a graph's templates to be inductive. */
#ifndef POLYINV_COMMAND_INDUCTIVE_H
#define POLYINV_COMMAND_INDUCTIVE_H

#include "qepcad.h"

/* Returns a formula in the unknowns: on each edge, the guards and the templates of the premises
 * imply those of the target, for all real values. Fails the engine's job if the graph is past a
 * limit. */
const char *inductive_unknowns(qepcad *engine, const polyinv_cfg *cfg);

/* Returns the graph with the templates at these values as its only goals, or NULL if one of them is
 * too large. */
const polyinv_cfg *templates_as_goals(polyinv_arena *arena, const polyinv_cfg *cfg,
                                      const polyinv_poly *const *values);

#endif
