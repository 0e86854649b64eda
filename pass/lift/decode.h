/* What the parts of the decoder share. */
#ifndef POLYINV_LIFT_DECODE_H
#define POLYINV_LIFT_DECODE_H

#include "lift/body.h"

/* node.c */

/* Gives the node an operation and the operands that are not NULL, and returns it. */
node *set_operation(body *b, node *n, operation op, node *first, node *second, node *third);

/* A new step inside the instruction of `whole`, of the same type. */
node *part_of(body *b, const node *whole, unsigned flags);

/* A new step that gives one bit. */
node *make_test(body *b, const node *whole, operation op, int predicate, node *x, node *y);

/* 2^exponent + offset, as a word of the same width. */
node *near_power(body *b, const node *like, unsigned exponent, long offset);
node *zero_like(body *b, const node *like);

node *operand_node(body *b, LLVMValueRef instruction, unsigned index);

/* intrinsics.c */

void decode_call(body *b, node *n);

/* Decodes a field of what an intrinsic such as llvm.sadd.with.overflow returns. */
void decode_checked(body *b, node *n, LLVMValueRef call, unsigned field);

#endif
