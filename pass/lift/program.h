/* The module as a set of routines: what each function is like, and who calls it. */
#ifndef POLYINV_LIFT_PROGRAM_H
#define POLYINV_LIFT_PROGRAM_H

#include "lift/lift.h"
#include "lift/table.h"

#define EACH_BLOCK(block, function)                                                                \
    for (LLVMBasicBlockRef block = LLVMGetFirstBasicBlock(function); block;                        \
         block = LLVMGetNextBasicBlock(block))
#define EACH_INSTRUCTION(instruction, block)                                                       \
    for (LLVMValueRef instruction = LLVMGetFirstInstruction(block); instruction;                   \
         instruction = LLVMGetNextInstruction(instruction))
#define EACH_USE(use, value)                                                                       \
    for (LLVMUseRef use = LLVMGetFirstUse(value); use; use = LLVMGetNextUse(use))

typedef enum { UNDECIDED, DECIDING, YES, NO } decision;

typedef struct routine routine;
struct routine {
    LLVMValueRef function;
    const char *name;
    polyinv_options options;
    bool has_own_options;
    size_t ensures_count;
    function_annotation *ensures;
    bool has_requires;

    /* Calls to an expandable routine are replaced by its body, of `size` instructions. */
    decision expandable, transparent, summarisable;
    size_t size;

    bool has_goals; /* its body, with what is expanded in it, has goals that are to be reported */
    bool passed_goals_up;
    struct body *body; /* NULL unless it is lifted */

    /* Routines that call each other through PRE and POST locations form one unit. */
    routine *leader, *next_member;
    size_t member_count;
    decision closed; /* its PRE is reached only from its callers' edges */
    bool summarised; /* it has a POST */
    bool queued, is_sliced;
    size_t pre, post; /* its locations in the unit's graph */
};

typedef struct {
    polyinv_arena *arena;   /* owns the result */
    polyinv_arena *scratch; /* lasts until the result is complete */
    LLVMModuleRef module;
    polyinv_options options;
    LLVMValueRef only; /* if not NULL, the one function whose goals are wanted */
    work_pool *pool;   /* or NULL */
    table routines;
    size_t lifted_count;
    routine **lifted; /* those with a body */
    module_analysis *result;

    /* Polynomials that paths share. */
    table word_types;
    const polyinv_poly *symbols[POLYINV_MAX_VARIABLES];
} program;

/* The routine of a function that has a body. */
routine *routine_of(program *p, LLVMValueRef function);

/* The routine that a call or invoke names with the right type, or NULL. */
routine *callee_of(program *p, LLVMValueRef instruction);

LLVMValueRef function_around(LLVMValueRef instruction);

/* Whether calls to it are replaced by its body: it is small, and has no loop or recursion. */
bool is_expandable(program *p, routine *r);

/* Whether it is expanded wherever it matters, so that its goals belong to its callers. */
bool is_transparent(program *p, routine *r);

/* Whether what is proved of its body holds of each call. */
bool is_summarisable(program *p, routine *r);

/* Whether every use of the function is a direct call of the right type. */
bool is_only_called(program *p, routine *r, bool allow_invokes);

/* Whether a user of a global is in one of the private copies, and so not part of the program. */
bool is_in_copy(const program *p, LLVMValueRef user);

bool has_local_linkage(LLVMValueRef function);

/* Reads the annotations, and sets `has_goals` wherever it applies. */
void find_goals(program *p);

/* Reports a fault in an annotation. */
void report_error(program *p, const function_annotation *annotation, const char *message);

#endif
