/* The form in which functions are evaluated: a list of steps on scalar registers. An aggregate is
 * a row of registers, and a stack slot whose address is never taken is a register too. */
#ifndef POLYINV_REPLAY_CODE_H
#define POLYINV_REPLAY_CODE_H

#include <llvm-c/Core.h>

#include "replay/inputs.h"
#include "shim/queries.h"

/* In one aggregate, or in the arguments of one call. */
enum { MOST_SCALARS = 32 };

typedef enum {
    DO_STOP, /* undefined behaviour, or something that is not understood */
    DO_MOVE,
    DO_MOVE_DEFINED, /* stops at a value that is not defined */
    DO_SELECT,
    DO_FREEZE,
    DO_INTEGER,
    DO_COMPARE,
    DO_FLOAT,
    DO_COMPARE_FLOATS,
    DO_OFFSET,
    DO_ALLOCATE,
    DO_LOAD,
    DO_STORE,
    DO_COPY,
    DO_FILL,
    DO_BEGIN_LIFE,
    DO_END_LIFE,
    DO_SAVE_STACK,
    DO_RESTORE_STACK,
    DO_PROMISE,
    DO_ASSUME,
    DO_JUMP,
    DO_BRANCH,
    DO_NOTE_EDGE, /* on the way into a block that holds a failure */
    DO_CALL,
    DO_RETURN,
    DO_ASIDE, /* evaluates an annotation's dead branch, and undoes what that did */
    DO_MARKER
} step_action;

/* An operation is an LLVMOpcode, or one of these. */
enum {
    OP_SMIN = 128,
    OP_SMAX,
    OP_UMIN,
    OP_UMAX,
    OP_ABS,
    OP_POPCOUNT,
    OP_LEADING_ZEROS,
    OP_TRAILING_ZEROS,
    OP_BYTE_SWAP,
    OP_FUNNEL_LEFT,
    OP_FUNNEL_RIGHT,
    OP_SCMP,
    OP_UCMP,
    /* The next two apply the opcode in `amount`, and its flag says which overflow is meant. */
    OP_OVERFLOWS,
    OP_SATURATE,
    OP_FABS,
    OP_SQRT,
    OP_FLOOR,
    OP_CEILING,
    OP_TRUNCATE,
    OP_ROUND,
    OP_ROUND_EVEN,
    OP_FMIN,
    OP_FMAX,
    OP_COPY_SIGN,
    OP_FMA,
    OP_MULTIPLY_ADD, /* may or may not fuse */
    OP_IS_CLASS
};

/* Beside the flags of queries.h: a result that may be poison is undefined behaviour at once. */
enum { FLAG_STRICT = 1 << 15 };

/* What attributes and metadata say of a value. A run that breaks a promise is abandoned. */
typedef struct {
    bool defined, nonnull, has_range;
    uint64_t alignment, readable_bytes, readable_unless_null, excluded_classes;
    word low, high; /* the range is from low up to but without high, and may wrap */
} promise;

/* How near the runs have come to one outcome of a comparison, and the inputs that did. */
typedef struct approach {
    double distance; /* 0 once a run has had this outcome; infinite before any has come by */
    tape inputs;
    bool is_decisive; /* the comparison is the last before a goal */
    bool is_listed, has_improved;
    struct approach *next_improved;
} approach;

typedef struct machine machine;
typedef struct call_site call_site;
typedef struct post_condition post_condition;

/* Carries out a call to a library function. Returns false to abandon the run. */
typedef bool library_model(machine *m, const call_site *call, const value *arguments, value *out);

typedef struct {
    uint8_t action, operation;
    uint8_t width, out_width; /* of the first operand, and of the result */
    uint16_t flags;
    uint32_t next[2]; /* step numbers: where to go, and for a branch where to go on zero */
    value *out;
    const value *a, *b, *c;
    uint64_t amount; /* a size, a stride, an offset or a count */
    union {
        uint64_t alignment;
        uint64_t index_limit; /* of an offset: a number that the index is below, or 0 */
        const promise *promise;
        const call_site *call;
        approach *outcomes; /* false and true */
        LLVMValueRef origin;
    };
} instruction_step;

typedef enum {
    CALLEE_REFUSED,
    CALLEE_DEFINED,
    CALLEE_FAILURE,
    CALLEE_ASSUMPTION,
    CALLEE_ASSERTION, /* a wrapper that has no body */
    CALLEE_MODELLED,
    CALLEE_CHOICE
} callee_kind;

/* A function, as calls see it. */
typedef struct {
    LLVMValueRef function;
    callee_kind kind;

    /* A defined function is translated at its first call. The parameters are its first registers.
     */
    const instruction_step *steps;
    size_t register_count, activations;
    value *registers;
    const post_condition *post_conditions;

    library_model *model;

    input_source *result; /* of a choice; NULL if it returns nothing */
    bool is_pure;         /* so that two calls could not be chosen independently */
    uint64_t last_run;
} procedure;

struct call_site {
    LLVMValueRef instruction;
    procedure *direct; /* NULL if the callee is what the step's first operand points to */
    size_t argument_count, result_count;
    const value **arguments;
    uint32_t exclusive; /* a bit for each argument that is written through and is `noalias` */
};

#endif
