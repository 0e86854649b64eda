/* Witnesses: runs that reach a goal, found and replayed by an evaluator of LLVM IR. Nothing of the
 * program is executed natively. docs/witnesses.md says what a witness promises. */
#ifndef POLYINV_REPLAY_REPLAY_H
#define POLYINV_REPLAY_REPLAY_H

#include "lift/lift.h"
#include "polyinv/report.h"

typedef struct {
    uint64_t effort; /* a multiple of the default amount of work; 0 for none */
    bool audit;      /* also try the goals that are proved */
} replay_request;

/* Returns, for each goal of the analysis, a witness or NULL. The result is a function of the
 * arguments alone. The module is left as it was, and is not looked at if no goal is to be tried. */
const polyinv_witness **find_witnesses(polyinv_arena *arena, LLVMModuleRef module,
                                       const module_analysis *analysis,
                                       const polyinv_options *options, replay_request request);

#endif
