/* LLVM's integer operations on a few bits, poison included, as the language reference has them. */
#ifndef POLYINV_UNIT_WORDS_H
#define POLYINV_UNIT_WORDS_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    unsigned bits, width;
    bool is_poison;
} machine_word;

long signed_value(machine_word w);

typedef enum {
    BINARY,    /* two operands and a result of one width */
    PREDICATE, /* the result has one bit */
    WIDEN,     /* the second operand is not used */
    NARROW,
    UNARY,
    ADDRESS, /* on 8 bits, the width of a pointer */
    CHOICE   /* the third operand is the condition */
} operation_shape;

/* In `text`, $r is the result, $a, $b and $c are the operands, $t is the type of the first and $u
 * that of the result. */
typedef struct {
    const char *text;
    operation_shape shape;
    bool is_exact; /* the lifter should lose nothing of it */
} word_operation;

extern const word_operation word_operations[];
extern const size_t word_operation_count;

/* Sets `result`, whose width is given. Freezing poison gives `whim`. Returns false for undefined
 * behaviour. */
bool run_operation(const word_operation *op, machine_word *result, const machine_word operands[3],
                   unsigned whim);

#endif
