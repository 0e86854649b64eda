/* Until the solvers are linked in, they find nothing. */
#include "putinar/putinar.h"

#pragma GCC diagnostic ignored "-Wunused-parameter"

__attribute__((weak)) polyinv_refutation *
putinar_refute(polyinv_arena *arena, const polyinv_atom *hypotheses, size_t count,
               polyinv_variable_set integers, const polyinv_options *options, work_budget *budget) {
    return NULL;
}

__attribute__((weak)) polyinv_certificate *putinar_synthesize(polyinv_arena *arena,
                                                              const template_problem *problem,
                                                              const polyinv_options *options,
                                                              work_budget *budget) {
    return NULL;
}
