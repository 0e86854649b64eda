/* An edge's variables, by where their values come from. */
#ifndef POLYINV_CFG_ORIGIN_H
#define POLYINV_CFG_ORIGIN_H

#include "algebra/poly.h"
#include "polyinv/cfg.h"

/* The edge's variables of this origin. */
polyinv_variable_set edge_variables_of(const polyinv_edge *edge, polyinv_origin origin);

/* The likely value of a WRAP variable: 0, or -1 where a guard asks for the top of the range, as
 * when a compiler tests lo <= x <= hi by one unsigned comparison of x - hi - 1. */
const polyinv_poly *edge_likely_wrap(polyinv_arena *arena, const polyinv_edge *edge,
                                     size_t variable);

/* p as it is if each wrap has its likely value and nothing is rounded. */
const polyinv_poly *edge_idealise(polyinv_arena *arena, const polyinv_edge *edge,
                                  const polyinv_poly *p);

#endif
