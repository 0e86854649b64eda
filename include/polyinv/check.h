/* The exact checker: the only way to get a polyinv_proof, which is all that emitters accept. */
#ifndef POLYINV_CHECK_H
#define POLYINV_CHECK_H

#include "polyinv/certificate.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct polyinv_proof polyinv_proof;

/* Derives every proof obligation from `cfg` and checks it in exact rationals. Returns NULL if one
 * fails, and then sets `*fault`, unless `fault` is NULL. The proof refers to `cfg` and
 * `certificate`, which must not change while it is in use. */
const polyinv_proof *polyinv_check(polyinv_arena *arena, const polyinv_cfg *cfg,
                                   const polyinv_certificate *certificate, const char **fault);

const polyinv_cfg *polyinv_proof_cfg(const polyinv_proof *proof);

/* The facts that hold whenever the location is reached. */
const polyinv_invariant *polyinv_proof_invariant(const polyinv_proof *proof, size_t location);

/* Whether the goal is proved to be out of reach. */
bool polyinv_proof_covers(const polyinv_proof *proof, size_t goal);

/* Returns the certificate file of these proofs, as polyinv-check reads it. */
const char *polyinv_certificate_text(polyinv_arena *arena, const polyinv_proof *const *proofs,
                                     size_t count);

#ifdef __cplusplus
}
#endif
#endif
