/* From claims to a certificate that holds only what is needed. */
#ifndef POLYINV_SEARCH_ASSEMBLE_H
#define POLYINV_SEARCH_ASSEMBLE_H

#include "search/state.h"

/* Claims each goal whose edges are all refuted, and keeps the notable facts and all that these
 * proofs use. Marks the facts that it keeps as needed. The certificate lives in `arena` alone. */
polyinv_certificate *assemble_certificate(polyinv_arena *arena, search *s);

/* Whether every edge into the goal is refuted. */
bool goal_is_proved(const search *s, size_t goal);

#endif
