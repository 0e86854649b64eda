/* The translation of one function into steps. Whatever is not understood becomes DO_STOP, so it
 * matters only to the runs that get there. */
#ifndef POLYINV_REPLAY_TRANSLATE_H
#define POLYINV_REPLAY_TRANSLATE_H

#include "replay/machine.h"

typedef struct {
    machine *machine;
    polyinv_arena *arena;
    procedure *procedure;
    bool has_plain_floats; /* no excess precision, and no flushing to zero */
    table registers;       /* by value */
    table register_slots;  /* the stack slots that are kept in their own registers */
    table starts;          /* the number of each block's first step, by block */
    size_t step_count, multiply_add_count;
    instruction_step *steps;
    value *spare; /* a register for what lives within one instruction */
} translator;

/* translate.c: the registers of a value whose type has a shape. Constants get their own. */
value *registers_of(translator *t, LLVMValueRef v);

/* A register that always holds this. */
const value *fixed_register(translator *t, value v);

/* Appends a step. Operands that it leaves out are zero. */
void add_step(translator *t, instruction_step s);

/* The step that applies an operation to the first operands of an instruction with a scalar result,
 * or to one that is cast. */
instruction_step operation_step(translator *t, LLVMValueRef instruction, step_action action,
                                unsigned operation, unsigned operand_count);

/* Whether the instruction's arithmetic is exactly that of IEEE 754. */
bool has_exact_floats(const translator *t, LLVMValueRef instruction);
bool has_fast_math(LLVMValueRef instruction);

/* The functions below return false for what they cannot translate. */

/* accesses.c */
bool translate_allocation(translator *t, LLVMValueRef instruction);
bool translate_access(translator *t, LLVMValueRef instruction);
bool translate_offset(translator *t, LLVMValueRef instruction);

/* promises.c: checks a value against the attributes with this index, of a function or a call. */
void check_attributes(translator *t, LLVMValueRef holder, unsigned index, LLVMValueRef v);

/* Checks the result of a load or a call against its metadata. */
void check_metadata(translator *t, LLVMValueRef instruction);

/* calls.c: whether the instruction is a call that does nothing. */
bool is_idle_call(LLVMValueRef instruction);
bool translate_call(translator *t, LLVMValueRef instruction);

#endif
