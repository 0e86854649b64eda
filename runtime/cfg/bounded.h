/* The constant of the option `bounded`. */
#ifndef POLYINV_CFG_BOUNDED_H
#define POLYINV_CFG_BOUNDED_H

#include "polyinv/poly.h"

/* The shortest decimal that reads as `bound`, which is what the user wrote: 3/10 for 0.3. */
const polyinv_poly *bounded_constant(polyinv_arena *arena, double bound);

#endif
