/* A value as the lifter understands it. Many kinds of instruction reduce to a few operations. */
#ifndef POLYINV_LIFT_NODE_H
#define POLYINV_LIFT_NODE_H

#include <llvm-c/Core.h>

#include "polyinv/cfg.h"
#include "shim/queries.h"

typedef enum {
    OP_OPAQUE, /* a parameter, a load, a call, or whatever else is not modelled */
    OP_CONSTANT,
    OP_PHI,
    OP_COPY,
    OP_SELECT,

    OP_ADD,
    OP_SUB,
    OP_MUL,
    OP_SCALE,  /* times `constant`, which is a number and not a word */
    OP_OFFSET, /* an address, plus an index times `constant` */
    OP_ZEXT,
    OP_SEXT,
    OP_TRUNC,
    OP_DIV,   /* rounds towards zero */
    OP_REM,   /* its remainder */
    OP_SHIFT, /* divided by `constant`, rounded down */
    OP_LOW,   /* modulo `constant` */
    OP_AND,   /* these four are only bounded */
    OP_OR,
    OP_XOR,
    OP_SHRINK, /* shifted right by a variable */
    OP_POWER,  /* two to the power of the operand, which is only bounded as well */
    OP_TO_INTEGER,

    OP_NOT,
    OP_ICMP,
    OP_FCMP,
    OP_OVERFLOWS, /* whether `predicate`, an OP_ADD, OP_SUB or OP_MUL, leaves the range of `reads`
                   */

    OP_FADD,
    OP_FMUL,
    OP_FDIV,
    OP_FNEG,
    OP_FROUND,
    OP_TO_FLOAT
} operation;

/* The two ways to read a word. As a set, they agree with FLAG_NSW and FLAG_NUW. */
enum { AS_ANY = 0, AS_SIGNED = FLAG_NSW, AS_UNSIGNED = FLAG_NUW, AS_BOTH = 3 };

typedef enum { TYPE_OTHER, TYPE_WORD, TYPE_FLOAT } node_type;

typedef struct node node;
struct node {
    operation op;
    node_type type;
    unsigned width;
    unsigned flags;
    unsigned reads;               /* the view that the operation takes of its operands, if any */
    int predicate;                /* of a comparison */
    const polyinv_poly *constant; /* that of a word is unsigned */
    bool has_top_bit;             /* of a constant word */
    size_t operand_count;
    node **operands; /* for a phi, one for each predecessor of its block */

    LLVMValueRef value;  /* in the private copy; NULL for a step inside an instruction */
    struct block *block; /* NULL for a constant or undef */
    size_t order;        /* operands come first, but for those of a phi */
    size_t serial;       /* breaks ties in that order */
    bool is_decoded;
    bool never_runs; /* it is part of an annotation, so its undefined behaviour rules nothing out */

    struct event *call; /* the call whose result this is */
    size_t batch;       /* from 1: the first goal whose test is computed from it */

    /* The slice. This field and all after it are cleared for the next one. */
    bool relevant;
    bool is_cut_off; /* the slice leaves out its operands, and so takes it as opaque */
    unsigned touch_round;
    bool touches;
    size_t user_count;
    node **users;
    size_t root_count;
    struct block **roots; /* where branches, events and returns use it */

    /* The state. */
    unsigned natural, demand;
    unsigned view;  /* of the variable that stands for it; AS_ANY if that is only congruent */
    bool may_stray; /* it may be poison, with an ideal outside the range of its type */
    bool may_be_undefined;
    bool may_be_undef; /* as opposed to poison */
    bool is_exclusive, is_carried;
    unsigned height;
    const void *mark;

    struct memo *memo; /* its value on the current path */
};

static inline bool is_leaf(const node *n) {
    return n->op == OP_OPAQUE || n->op == OP_PHI || n->is_cut_off;
}

/* The number of its operands that are in the slice, if it is. */
static inline size_t sliced_operands(const node *n) {
    return n->is_cut_off ? 0 : n->operand_count;
}

static inline bool is_parameter(const node *n) {
    return n->value && LLVMIsAArgument(n->value);
}

struct body;

/* The node of a value of the private copy. It has no operation until it is decoded. */
node *node_of(struct body *b, LLVMValueRef value);

/* Gives the node its operation and operands, and returns it. */
node *decode(struct body *b, node *n);

/* The condition that an integer is not zero. */
node *nonzero(struct body *b, node *n);

/* The condition that a word equals a constant. */
node *equals(struct body *b, node *n, LLVMValueRef constant);

/* An integer constant of any width, read as unsigned. */
const polyinv_poly *constant_poly(polyinv_arena *arena, LLVMValueRef constant);

#endif
