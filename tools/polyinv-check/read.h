/* From the JSON of a certificate file to the kernel's structures. */
#ifndef POLYINV_CHECK_READ_H
#define POLYINV_CHECK_READ_H

#include <jansson.h>

#include "kernel/unit.h"

/* Fails, through the kernel, if `json` does not have the shape of a unit. */
kernel_unit read_unit(kernel *k, const json_t *json);

#endif
