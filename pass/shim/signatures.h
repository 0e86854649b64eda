/* What a caller may pass to a function, as its debug information and its attributes say. */
#ifndef POLYINV_SHIM_SIGNATURES_H
#define POLYINV_SHIM_SIGNATURES_H

#include <llvm-c/Core.h>
#include <stdbool.h>

#include "polyinv/arena.h"

#ifdef __cplusplus
extern "C" {
#endif

/* A number in the source. */
typedef struct {
    const char *member; /* its name in a struct, or NULL */
    uint64_t offset;
    unsigned width;
    bool is_float, is_unsigned;
    uint64_t limit; /* if not 0, it is a boolean or an enumeration with the values below this */
} source_number;

typedef enum { PASSES_OTHER, PASSES_NUMBER, PASSES_POINTER, PASSES_SLICE } source_passing;

typedef struct {
    const char *name; /* or NULL */
    source_passing passing;
    /* The number itself, or those in one element that is pointed to. There are none where the
     * element is not just public numbers. */
    size_t number_count;
    source_number *numbers;
    uint64_t element_size;
    uint64_t length; /* of the array that is pointed to, or 0 if the type leaves it open */
} source_parameter;

/* Returns NULL if the debug information does not describe the parameters. */
source_parameter *query_parameters(polyinv_arena *arena, LLVMValueRef function, size_t *count);

/* Whether the function is a member that only its class may call. */
bool query_is_private_member(LLVMValueRef function);

/* One end of a `range` attribute, as a constant. */
LLVMValueRef query_range_end(LLVMContextRef context, LLVMAttributeRef range, bool is_upper);

#ifdef __cplusplus
}
#endif
#endif
