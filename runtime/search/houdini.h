/* Pruning candidates to an inductive set: assume them all, and drop each that cannot be proved. */
#ifndef POLYINV_SEARCH_HOUDINI_H
#define POLYINV_SEARCH_HOUDINI_H

#include "search/state.h"

/* Adds a candidate as it is. */
fact *add_candidate(search *s, size_t location, polyinv_atom atom, polyinv_method method);

/* Adds a candidate in its simplest form, unless it is trivial, is known already, is ruled out by
 * the options, or fails on a sample. Returns it, or NULL. */
fact *propose(search *s, size_t location, polyinv_atom atom, polyinv_method method);

/* The fact, alive or not, that is exactly this atom; or NULL. */
fact *find_proposed(const search *s, size_t location, polyinv_atom atom);

/* Whether an established fact is the atom, or is parallel to it and stronger. */
bool is_established(const search *s, size_t location, polyinv_atom atom);

/* Knowledge of the established linear facts of a location. */
knowledge linear_knowledge_at(search *s, size_t location);

/* Makes candidates again of those that more facts or more effort may prove. */
void revive_candidates(search *s);

void drop_fact(search *s, fact *f);

/* Leaves every candidate either established or dropped. */
void prune_candidates(search *s);

#endif
