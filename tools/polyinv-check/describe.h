/* Says what a checked unit proves. The labels come from the file, and nothing checks them. */
#ifndef POLYINV_CHECK_DESCRIBE_H
#define POLYINV_CHECK_DESCRIBE_H

#include <stdio.h>

#include "read.h"

/* Writes a line for each goal but the side goals, and with `facts` for each fact. `unit` was read
 * from `json`, and has been verified. */
void describe_unit(FILE *out, const kernel_unit *unit, const json_t *json, bool facts);

#endif
