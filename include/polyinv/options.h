/* The options, as every front end takes them. docs/options.md describes each. */
#ifndef POLYINV_OPTIONS_H
#define POLYINV_OPTIONS_H

#include <stdbool.h>
#include <stdint.h>

#include "polyinv/arena.h"

#ifdef __cplusplus
extern "C" {
#endif

enum { POLYINV_EMIT_METADATA, POLYINV_EMIT_ASSUME, POLYINV_EMIT_CHECK, POLYINV_EMIT_NONE };
enum { POLYINV_ENGINE_AUTO, POLYINV_ENGINE_CONVEX, POLYINV_ENGINE_QCLP };
enum { POLYINV_FLOAT_IEEE, POLYINV_FLOAT_REAL };
enum { POLYINV_OVERFLOW_POISON, POLYINV_OVERFLOW_UNDEFINED };
enum { POLYINV_PUTINAR, POLYINV_STENGLE };
enum { POLYINV_AUTO = -1 };

/* Start from polyinv_default_options: later releases add fields. */
typedef struct {
    int64_t emit, fold, engine, floats, overflow, certificate;
    int64_t degree, conjuncts, upsilon; /* or POLYINV_AUTO */
    int64_t budget;                     /* work for each function */
    int64_t infer;                      /* also find the facts that no goal needs */
    double bounded;                     /* 0 for unbounded runs */
    int64_t strong; /* seek all the facts there are, not only those that are cheap */
} polyinv_options;

polyinv_options polyinv_default_options(void);

/* Sets one option. Returns NULL, or a message that names the fault and the nearest valid word;
 * `options` is then unchanged. */
const char *polyinv_set_option(polyinv_options *options, const char *name, const char *value,
                               polyinv_arena *arena);

/* The same for a list such as "emit=assume;degree=3". */
const char *polyinv_parse_options(polyinv_options *options, const char *text, polyinv_arena *arena);

typedef struct {
    const char *name, *values, *help;
} polyinv_option_help;

/* Describes the option with this number, counting from 0. Returns false past the last. */
bool polyinv_describe_option(polyinv_option_help *help, size_t index);

/* The word that `typo` most likely stands for, or NULL if none is close. */
const char *polyinv_nearest_word(const char *typo, const char *const *words, size_t count);

#ifdef __cplusplus
}
#endif
#endif
