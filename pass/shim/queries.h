/* The questions about IR that llvm-c cannot ask, or asks differently in each version. */
#ifndef POLYINV_SHIM_QUERIES_H
#define POLYINV_SHIM_QUERIES_H

#include <llvm-c/Core.h>
#include <stdbool.h>

#include "polyinv/cfg.h"

#ifdef __cplusplus
extern "C" {
#endif

enum {
    FLAG_NSW = 1, /* also nusw and inbounds */
    FLAG_NUW = 2,
    FLAG_EXACT = 4,
    FLAG_DISJOINT = 8,
    FLAG_NONNEGATIVE = 16,
    FLAG_SAME_SIGN = 32,
    FLAG_LOOSE = 64, /* fast-math flags that let the result stray past its rounding error */
    FLAG_FINITE = 128,
    FLAG_FUSES = 256
};

unsigned query_flags(LLVMValueRef instruction);

/* The bits of an integer constant of any width, least significant word first. */
const uint64_t *query_words(LLVMValueRef constant, size_t *count);

/* The least and greatest value, as constants, that an integer has unless it is poison. Returns
 * false if it may have any. */
bool query_range(LLVMValueRef value, bool is_signed, LLVMValueRef *low, LLVMValueRef *high);

/* Whether the value is neither poison nor undef in any run without undefined behaviour. */
bool query_is_defined(LLVMValueRef value);

/* Whether undefined behaviour surely follows an instruction whose value is poison. */
bool query_poison_is_fatal(LLVMValueRef value);

/* The value that leads a switch to this successor, which counts from 1. */
LLVMValueRef query_case_value(LLVMValueRef instruction, unsigned successor);

/* The bits of a pointer, or 0 if it is not simply an address. */
unsigned query_address_width(LLVMModuleRef module, LLVMTypeRef type);

bool query_has_fixed_layout(LLVMTypeRef type);

/* The object that a pointer is a constant number of bytes into. */
LLVMValueRef query_base(LLVMModuleRef module, LLVMValueRef pointer, int64_t *offset);

/* What a load from constant memory gives, or NULL. */
LLVMValueRef query_constant_load(LLVMValueRef load);

bool query_may_write(LLVMValueRef instruction);

/* Whether two instructions have the same operation, flags and operands. */
bool query_identical(LLVMValueRef first, LLVMValueRef second);

/* Whether calls run this very body. With `same_source`, another unit's copy of it will do. */
bool query_body_is_final(LLVMValueRef function, bool same_source);

/* Whether control may enter the function's body other than along its branches. */
bool query_has_hidden_edges(LLVMValueRef function);

/* Whether a call to the function means the same as its body put in the call's place. */
bool query_can_expand(LLVMValueRef function);

/* Whether it is undefined behaviour to pass poison for the parameter. */
bool query_is_noundef(LLVMValueRef parameter);

bool query_is_passed_by_copy(LLVMValueRef parameter);

/* In order of how little can be said. */
typedef enum { FLOATS_GRADUAL, FLOATS_FLUSHED, FLOATS_EXCESS_PRECISION } float_behaviour;
float_behaviour query_float_behaviour(LLVMValueRef function);

/* The function's name in the source. */
const char *query_function_name(polyinv_arena *arena, LLVMValueRef function);

/* Where a function or an instruction is. What was inlined from another file is at its call. */
polyinv_position query_position(polyinv_arena *arena, LLVMValueRef value);

/* Where the loop starts that this branch closes, if its metadata says. */
polyinv_position query_loop_position(polyinv_arena *arena, LLVMValueRef branch);

/* A source variable takes a value just before an instruction. */
typedef struct {
    const void *variable;
    const char *name;
    bool is_unsigned;
    bool is_slot;       /* `value` is the address where the variable lives */
    LLVMValueRef value; /* NULL if it is lost, or is not simply one value */
    LLVMValueRef before;
} debug_binding;

debug_binding *query_debug_bindings(polyinv_arena *arena, LLVMValueRef function, size_t *count);

/* Whether the debug information has the function's type. If so, tells the sign of its result. */
bool query_result_sign(LLVMValueRef function, bool *result_is_unsigned);

#ifdef __cplusplus
}
#endif
#endif
