/* The evaluator: one deterministic run of a module at a time, within a limit on its steps. */
#ifndef POLYINV_REPLAY_MACHINE_H
#define POLYINV_REPLAY_MACHINE_H

#include <llvm-c/Target.h>

#include "lift/markers.h"
#include "lift/program.h"
#include "replay/memory.h"

#define ROWS_IN(table) (sizeof(table) / sizeof *(table))

/* A goal that is tried. */
typedef struct target {
    const lifted_goal *goal;
    struct target *next; /* with the same anchor */
    bool is_open;        /* a witness is still wanted */
    uint64_t run;        /* the last that reached it */
} target;

typedef struct call_frame {
    const call_site *call; /* NULL for the function that the run starts in */
    procedure *callee;
    struct call_frame *caller;
    bool is_in_aside;
} call_frame;

typedef struct {
    size_t count;
    approach **items;
} approach_list;

struct machine {
    polyinv_arena *arena;
    LLVMModuleRef module;
    LLVMTargetDataRef layout;
    unsigned address_width;
    bool source_rules; /* overflow=undefined: the IR is as the front end wrote it */
    bool over_reals;   /* float=real */
    bool has_constructors;
    table procedures;  /* by function */
    table object_of;   /* by global */
    table targets;     /* by anchor */
    table goal_owners; /* the functions that have goals of their own */

    input_supply supply;
    run_memory memory;

    /* The run. */
    int64_t fuel;
    uint32_t fusion; /* a bit for each multiply-add of a function, in rotation: whether it fuses */
    bool met_multiply_add;
    const target *wanted; /* if not NULL, the run ends there */
    bool reached_open_goal;
    call_frame *frame;
    size_t depth, aside_depth;
    LLVMBasicBlockRef came_from;
    value transfer[MOST_SCALARS];   /* arguments and results on their way */
    const instruction_step *marker; /* that ended the last annotation */
    size_t saved_count, saved_capacity;
    value *saved; /* registers */

    approach_list approaches; /* the outcomes of the comparisons that any run has met */
    approach *improved;       /* those that this run came nearer to */
};

/* machine.c: returns NULL if the module's target is not one that can be evaluated. */
machine *machine_open(polyinv_arena *arena, LLVMModuleRef module, const polyinv_options *options);
void machine_close(machine *m);

/* Prepares a run that follows the plan. */
void machine_restart(machine *m, const tape *plan, bool invents, int64_t fuel);

/* Notes that this run fails the goal. */
void machine_note_target(machine *m, target *t);

/* Notes the goal, if any, that fails at this call or marker in the current frame. */
void machine_note_failure(machine *m, LLVMValueRef origin);

/* Notes a comparison's outcome, and a positive measure of how far the other was. */
void machine_note_comparison(machine *m, approach *outcomes, bool holds, double gap);

/* Takes an input. Returns false to abandon the run. */
bool machine_input(machine *m, input_source *source, value *out);

/* callees.c */
procedure *procedure_of(machine *m, LLVMValueRef function);
const char *symbol_name(LLVMValueRef global);
LLVMAttributeRef attribute_on(LLVMValueRef function_or_call, unsigned index, const char *name);
bool is_called_as_declared(LLVMValueRef call, LLVMValueRef function);

/* A bit for each scalar argument that is `noalias`, and may be written through. */
uint32_t exclusive_arguments(const machine *m, LLVMValueRef function);

/* library.c: the model of a function that has no body, or NULL. */
library_model *model_of(const char *name);

/* Whether the name belongs to the C or C++ implementation, or to Rust. */
bool is_library_name(const char *name);

/* claims.c: has a POLYINV_ENSURES tested at each return, if the debug information allows. */
void watch_post_condition(machine *m, target *t);

/* Tests them, for a function that has just left its result in `m->transfer`. */
void test_post_conditions(machine *m, const procedure *p);

/* translate.c */
void translate_procedure(machine *m, procedure *p);

/* evaluate.c: runs a defined function on the arguments in `m->transfer`, and leaves its results
 * there. Returns false if the run has ended. */
bool evaluate_call(machine *m, procedure *p, const call_site *call, size_t argument_count);

/* integers.c: sets the step's result. Returns false on undefined behaviour. */
bool evaluate_integers(machine *m, const instruction_step *s);
value compare_integers(machine *m, const instruction_step *s);

/* floats.c */
value evaluate_floats(machine *m, const instruction_step *s);
value compare_floats(machine *m, const instruction_step *s);

/* The value of a float literal. */
value float_literal(const machine *m, double number, unsigned width);

/* The bit of llvm.is.fpclass that the value has. For a NaN, both of its bits. */
unsigned float_class(value v, unsigned width);

/* constants.c: the scalars that a type is made of. */
typedef struct {
    size_t count;
    struct {
        unsigned width;
        uint64_t offset;
    } scalars[MOST_SCALARS];
} type_shape;

/* The bits of an integer, pointer, float or double; 0 for any other type, or a wider integer. */
unsigned scalar_width(const machine *m, LLVMTypeRef type);
bool is_float_type(LLVMTypeRef type);
LLVMTypeRef aggregate_member(LLVMTypeRef type, uint64_t index);

/* Returns false for a type that registers cannot hold. */
bool find_shape(const machine *m, LLVMTypeRef type, type_shape *out);

/* The low 128 bits of an integer constant. */
word constant_word(LLVMValueRef constant);

/* Writes the scalars of a constant whose type has a shape. Returns the place after them. */
value *read_constant(machine *m, LLVMValueRef constant, value *out);

/* The cells that a global variable starts with. */
memory_cell *initial_image(machine *m, const memory_object *object);

#endif
