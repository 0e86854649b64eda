/* What the libFuzzer targets share. */
#ifndef POLYINV_FUZZ_TARGET_H
#define POLYINV_FUZZ_TARGET_H

#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

/* Tries one input, and returns 0. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Unlike assert, this is never compiled out. */
#define REQUIRE(condition) ((condition) ? (void)0 : abort())

#endif
