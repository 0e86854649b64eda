/* One function, prepared for lifting: a private copy with its small callees expanded and its
 * variables in SSA form, and what the passes of the lifter find out about it. */
#ifndef POLYINV_LIFT_BODY_H
#define POLYINV_LIFT_BODY_H

#include "lift/node.h"
#include "lift/program.h"
#include "shim/workshop.h"

enum { MAX_PARAMETERS = 12, MAX_STATE = 22 };

typedef struct block block;

typedef enum {
    EVENT_FAILURE, /* a goal that fails by being reached */
    EVENT_CHECK,   /* a goal that fails if its subject is zero; the run goes on in any case */
    EVENT_ASSUME,
    EVENT_CALL,
    EVENT_BOUND
} event_kind;

/* An instruction that matters for more than its value. */
typedef struct event {
    event_kind kind;
    LLVMValueRef instruction;
    block *block; /* NULL if it cannot be reached */
    node *subject;
    lifted_goal *goal;
    routine *callee;
    bool linked;   /* the callee is in the same unit */
    bool relevant; /* it is part of the slice */
    const char *text;
    unsigned view; /* how a bounded expression is read */
    polyinv_position position;
    size_t index; /* of its goal or location in the unit's graph */
} event;

/* Where control next meets the slice. `way_in` numbers a predecessor of that block; ways in that
 * give its relevant phis the same values have the same number. */
typedef struct {
    block *to; /* NULL if it never does */
    size_t way_in;
} step;

typedef struct {
    block *to;
    size_t way_in;
    unsigned number; /* among the terminator's successors */
    node *condition; /* under which it is taken; for a switch's default, NULL */
} successor;

struct block {
    LLVMBasicBlockRef reference;
    LLVMBasicBlockRef original; /* NULL in an expanded callee */
    size_t order;               /* reverse post-order */
    size_t successor_count, predecessor_count, event_count;
    successor *successors;
    block **predecessors;
    event **events;
    bool is_header; /* the target of a retreating edge */
    bool returns, is_dead_end;
    node *subject; /* what it branches on or returns, if that is modelled */

    /* The slice. This field and all after it are cleared for the next one. */
    bool anchored; /* it holds an event, a phi or an opaque value of the slice */
    bool forks;    /* its successors meet the slice at different places */
    bool decides;  /* its condition is part of the slice */
    size_t phi_count;
    node **phis;
    size_t *ways_in; /* for each predecessor */
    step next;       /* if it is not a stop */
    size_t splits;   /* operations in it that split a path */

    /* The state. */
    bool is_cut, is_loop;
    size_t live_count;
    node **live;
    size_t location;
    const void *mark; /* for one search at a time */
    node **incoming;  /* while a successor's phi is decoded, its operand for this block */
};

/* Whether paths stop to look at the block. */
static inline bool is_stop(const block *at) {
    return at->anchored || at->forks || at->decides;
}

/* A variable of the source, or a piece of memory that is treated as one. */
typedef struct {
    const char *name;
    LLVMValueRef slot; /* the original's stack slot, if it has one */
    LLVMTypeRef slot_type;
    bool is_unsigned, is_typed;
    bool is_cell; /* its stores are not among its bindings */
    size_t binding_count;
    table last_in_block, rebound_at_top; /* bindings, by block */
} source_variable;

/* From here on, the variable has this value. */
typedef struct binding {
    source_variable *variable;
    LLVMValueRef value;
    block *block;
    bool is_at_top;
    struct binding *next; /* of the same value */
} binding;

typedef struct body {
    program *program;
    polyinv_arena *arena;
    routine *routine;
    workshop *shop;
    LLVMValueRef function; /* the private copy */
    LLVMBuilderRef builder;
    LLVMValueRef unset;  /* a load from this global is a value that nothing is known of */
    LLVMValueRef whim;   /* one such condition, for the probes */
    table originals;     /* of the values and blocks that are not from an expanded callee */
    const char *refusal; /* why it cannot be lifted, or NULL */

    size_t event_count, goal_count;
    event **events;
    lifted_goal **goals;
    table annotation_code; /* instructions that never run */
    table event_at;        /* by instruction */
    size_t dead_end_count;
    LLVMValueRef *dead_ends; /* calls that never return, though code follows them */
    size_t shared_failure_count;
    LLVMValueRef *shared_failures; /* calls that stand for a goal on each way in */

    size_t block_count;
    block **blocks; /* those that can be reached, in reverse post-order */
    table block_at, dead_end_blocks;

    size_t slot_count;
    source_variable **slots; /* by the number in the names of their phis */
    table probes;            /* instructions that stand for a binding until the copy is final */
    table bindings;          /* by value */
    bool has_debug_variables;
    table numbers;  /* such as "%3", for the original's values that have no name */
    table declared; /* what the debug information says of each original slot */

    table mirror_loads; /* the loads that memory.c added */
    size_t alias_queries;

    table nodes, positions;
    size_t node_count;
    size_t slice_count;
    node **slice;
    size_t parameter_count;
    node **parameters; /* the relevant ones, in order */
    unsigned round;
    table skipped_goals; /* those that this slice is not for */
    table dropped_goals; /* those that no slice is for */
    bool is_lean;        /* the slice keeps only the nearest conditions, and no floats */
    bool has_bounds;
    bool is_promising;    /* it has a check of the kind that polynomial invariants prove */
    bool may_wrap;        /* the slice has arithmetic that can wrap, or tests for overflow */
    bool has_floats;      /* in the slice */
    unsigned result_view; /* of its POST's result */
    node_type result_type;
    unsigned result_width;
    float_behaviour float_behaviour;
} body;

/* copy.c: makes the body of a routine, and finds its goals. */
body *open_body(program *p, routine *r);
void close_body(body *b);

/* A new value that nothing is known of, just before an instruction. */
LLVMValueRef unknown_value(body *b, LLVMTypeRef type, LLVMValueRef before);

/* blocks.c: finds the blocks that can be reached, and their order. */
void find_blocks(body *b);

/* Gives blocks their events and conditions, once the instructions are final. */
void read_blocks(body *b);

/* variables.c: puts the variables that live in stack slots into SSA form. Returns whether there
 * were any. */
bool promote_slots(body *b);

/* Promotes slots that stand for these variables. */
void promote_variables(body *b, LLVMValueRef *slots, source_variable **variables, size_t count);

/* Marks where the debug information binds variables, before any instruction is deleted. */
void probe_debug_bindings(body *b);

/* Turns the marks into bindings, once the instructions are final. */
void collect_bindings(body *b);

/* aggregates.c: follows the fields of small structures through phis, selects and insertions. */
void split_aggregates(body *b);

/* memory.c: gives one value to the loads that nothing can change in between. Returns whether it
 * replaced any. */
bool forward_loads(body *b);

/* Takes their addresses from the loads that forward_loads added. They never run, but LLVM would
 * conclude from each that its address is not poison. */
void detach_added_loads(body *b);

/* Gives one value to the copies of an integer operation. */
void merge_repeats(body *b);

/* slice.c: finds what the goals, the linked calls and the summary depend on. It may be called again
 * when there are more of these. */
void slice_body(body *b);

/* Forgets the slice, so that another can be made for other goals. */
void clear_slice(body *b);

static inline bool is_skipped(const body *b, const lifted_goal *goal) {
    return goal && (table_get(&b->skipped_goals, goal) || table_get(&b->dropped_goals, goal));
}

static inline bool infers(const body *b) {
    return b->routine->options.infer && !b->is_lean;
}

/* Whether the routine's PRE and POST can hold this value. */
bool can_pass(const body *b, const node *n);

/* The value that a call gives to a parameter of its callee. */
node *argument_for(body *b, const event *call, const node *parameter);

/* Sorts values so that each comes after its operands. */
void sort_nodes(node **nodes, size_t count);

/* skeleton.c: finds the forks and the steps, for the slice as it is. */
void find_steps(body *b);
step step_along(const block *from, size_t successor_index);

/* Chooses cut points that cut every cycle of steps, and keep the number of paths small. */
void choose_cuts(body *b);

/* views.c: decides how each value of the slice is read, and whether it may be poison. */
void choose_views(body *b);

/* Whether the value is surely neither poison nor undef. */
bool is_defined(const node *n);

/* Whether it is so in every run that is not already bound for undefined behaviour. */
bool is_safe_to_read(const node *n);

/* trips.c: adds a count of its trips to each loop that has no counter, but steps by some amount. */
void count_trips(body *b);

/* state.c: finds the values that each cut point carries. */
void choose_state(body *b);

/* names.c: describes the variables that stand for `values` at the top of a block. */
void name_state(body *b, block *at, node *const *values, size_t count, polyinv_variable *variables,
                lifted_variable *sites);

/* The source's name for a value wherever it is used, or NULL. */
const char *name_of_value(body *b, const node *n);

/* prototype.c: a name for each parameter, from the source line of an annotation; or NULL. */
const char **prototype_names(body *b, const function_annotation *note);

/* Whether that line shows the result and all parameters to be of signed types. */
bool prototype_is_signed(body *b, const function_annotation *note);

/* The variable that a parameter initialises, or NULL. */
const source_variable *variable_of_parameter(body *b, LLVMValueRef parameter);

/* Words such as "the load at line 12". */
const char *describe_value(body *b, const node *n);

/* The variable that stands for the value, with no name. */
polyinv_variable variable_for(const node *n);

#endif
