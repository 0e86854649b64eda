/* Problems in the formats of other solvers. docs/exports.md describes them. */
#ifndef POLYINV_EXPORT_H
#define POLYINV_EXPORT_H

#include "polyinv/check.h"
#include "polyinv/options.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Returns the graphs as Horn clauses in SMT-LIB. They are satisfiable exactly when no goal is
 * reached. */
const char *polyinv_export_horn(polyinv_arena *arena, const polyinv_cfg *const *cfgs, size_t count);

/* One of the two is NULL. */
typedef struct {
    const char *text, *fault;
} polyinv_export;

/* Returns the paper's quadratic system for the goals of the proofs' graphs, in SMT-LIB. A solution
 * gives facts that prove them all. The proofs' linear facts are taken as known. */
polyinv_export polyinv_export_smtlib(polyinv_arena *arena, const polyinv_proof *const *proofs,
                                     size_t count, const polyinv_options *options);

/* Returns the same system as a semi-definite program in sparse SDPA format. It is convex because
 * each multiplier of a template is fixed. */
polyinv_export polyinv_export_sdpa(polyinv_arena *arena, const polyinv_proof *const *proofs,
                                   size_t count, const polyinv_options *options);

#ifdef __cplusplus
}
#endif
#endif
