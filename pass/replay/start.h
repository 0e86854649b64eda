/* The functions that runs start in, and the arguments that they are given. */
#ifndef POLYINV_REPLAY_START_H
#define POLYINV_REPLAY_START_H

#include "polyinv/report.h"
#include "replay/machine.h"
#include "shim/signatures.h"

typedef struct {
    source_parameter about;
    input_source *sources; /* one for each of its numbers */
    input_source *length;  /* of its array, unless the type fixes that */
    bool is_one;           /* main's argc, as when the program is run with no arguments */
    /* Of the memory that a pointer is given where the witness says nothing of what is in it. */
    uint64_t opaque_size;
} start_parameter;

typedef struct {
    procedure *procedure;
    uint64_t result_size; /* of the memory that a first, hidden argument points to, or 0 */
    size_t parameter_count;
    start_parameter *parameters;
} start_point;

/* Returns NULL unless the outside world can call the function, with arguments that a witness can
 * state. */
start_point *start_point_at(machine *m, LLVMValueRef function);

/* One run, which takes its inputs from the plan as far as that goes. Returns the fuel it used. */
int64_t run_from(machine *m, const start_point *start, const tape *plan, bool invents,
                 int64_t fuel);

/* Puts into words the inputs that a run took. */
const polyinv_witness *describe_run(polyinv_arena *arena, const start_point *start,
                                    const tape *inputs);

#endif
