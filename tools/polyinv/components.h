/* The connected components of a formula's solutions, as groups of cells. */
#ifndef POLYINV_COMMAND_COMPONENTS_H
#define POLYINV_COMMAND_COMPONENTS_H

#include "qepcad.h"

/* Each group is connected. With one or two unknowns the groups are the components. With more, two
 * groups may lie in one component, and then `exact` is false. */
typedef struct {
    size_t count;
    cell_list *groups; /* in each, the cells that make the best representatives come first */
    bool exact;
} component_list;

component_list find_components(qepcad *engine, const char *formula, cell_list cells);

#endif
