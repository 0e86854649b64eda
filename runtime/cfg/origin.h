/* An edge's variables, by where their values come from. */
#ifndef POLYINV_CFG_ORIGIN_H
#define POLYINV_CFG_ORIGIN_H

#include "algebra/poly.h"
#include "polyinv/cfg.h"

/* The edge's variables of this origin. */
polyinv_variable_set edge_variables_of(const polyinv_edge *edge, polyinv_origin origin);

/* p as it is if nothing wraps and nothing is rounded. */
const polyinv_poly *edge_idealise(polyinv_arena *arena, const polyinv_edge *edge,
                                  const polyinv_poly *p);

#endif
