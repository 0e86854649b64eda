/* What the checker and the writer of certificate files share. */
#ifndef POLYINV_PROOF_PROOF_H
#define POLYINV_PROOF_PROOF_H

#include "polyinv/check.h"

struct polyinv_proof {
    const polyinv_cfg *cfg;
    const polyinv_certificate *certificate;
};

/* The part of an edge's proof that counts: none on the way into a goal that is not claimed, and no
 * obligations where the edge is refuted. */
polyinv_edge_proof proof_of_edge(const polyinv_cfg *cfg, const polyinv_certificate *certificate,
                                 size_t edge);

#endif
