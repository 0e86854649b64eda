/* What is known on an edge, given the facts that are alive. */
#ifndef POLYINV_SEARCH_EDGE_H
#define POLYINV_SEARCH_EDGE_H

#include "search/state.h"

/* The claim that fact number `index` of a premise's location gives on the edge. Its polynomial is
 * NULL if it passes a limit. */
claim *edge_premise_claim(search *s, edge_state *e, size_t premise, size_t index);

/* Changes whenever the living facts of the edge's premises do. */
uint64_t edge_version(const search *s, const edge_state *e);

/* Knowledge of the guards and the living facts, with the wraps that can be shown to be 0. */
const knowledge *edge_knowledge(search *s, edge_state *e);

/* Whether the edge has a refutation that still stands. */
bool edge_is_infeasible(const search *s, edge_state *e);

/* A proof that the fact holds after the edge, or NULL. */
claim *edge_prove(search *s, edge_state *e, const fact *f);

/* Tries to refute the edge, unless the same attempt has failed before. */
bool edge_refute(search *s, edge_state *e, effort level);

#endif
