/* The choice of the facts that are worth a line in a report. */
#ifndef POLYINV_SEARCH_NOTABLE_H
#define POLYINV_SEARCH_NOTABLE_H

#include "search/state.h"

/* Whether a fact speaks of the program's own named values, and says more than their types do. */
bool is_presentable(const search *s, const fact *f);

/* Marks at each location a set of presentable facts from which the other presentable ones follow.
 */
void mark_notable(search *s);

#endif
