/* What the search can tell a person about each goal. */
#ifndef POLYINV_SEARCH_NOTES_H
#define POLYINV_SEARCH_NOTES_H

#include "search/state.h"

/* Call after assemble_certificate, which settles the facts that each proof uses. */
polyinv_goal_note *write_notes(polyinv_arena *arena, search *s, const bool *claimed,
                               bool exhausted);

#endif
