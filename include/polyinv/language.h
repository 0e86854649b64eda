/* The paper's language, from the bytes of a .poly file to a graph. docs/language.md describes it.
 */
#ifndef POLYINV_LANGUAGE_H
#define POLYINV_LANGUAGE_H

#include "polyinv/cfg.h"

#ifdef __cplusplus
extern "C" {
#endif

enum { POLYINV_MAX_PROGRAM_BYTES = 1 << 20 };

typedef struct {
    polyinv_position position; /* columns count characters from 1 */
    const char *message;
} polyinv_diagnostic;

typedef struct {
    const polyinv_cfg *cfg;   /* NULL if the program is refused */
    polyinv_diagnostic error; /* and then why */
    size_t warning_count;
    polyinv_diagnostic *warnings;
} polyinv_program;

/* Start from {0}. */
typedef struct {
    bool every_label; /* give each statement and each function's end a location */
    double bounded;   /* the option of that name */
} polyinv_reading;

/* Reads a program in UTF-8, UTF-16 or UTF-32. `file` only goes into positions. */
polyinv_program polyinv_read_program(polyinv_arena *arena, const char *file, const void *bytes,
                                     size_t length, polyinv_reading reading);

#ifdef __cplusplus
}
#endif
#endif
