/* What PolyInv.so and libpolyinv-pass.so ask of each other. The first is small, so that a compiler
 * pays nothing to load it. It loads the second, and with it the core, when there is work. */
#ifndef POLYINV_EMIT_BACKEND_H
#define POLYINV_EMIT_BACKEND_H

#include "lift/lift.h"
#include "polyinv/facts.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Where the pass runs. All but the first are places in the compiler's own pipeline. */
typedef enum {
    STAGE_NAMED,   /* on the module, because a pipeline names the pass */
    STAGE_START,   /* on the module, as the front end made it */
    STAGE_INLINED, /* on a function, once its calls are inlined and before its loops are rotated */
    STAGE_LATE,    /* on a function, at the end of its simplification */
    STAGE_END      /* on the module, after all optimisation */
} pass_stage;

typedef struct {
    pass_stage stage;
    LLVMModuleRef module;
    LLVMValueRef function; /* at the stages that run on one; otherwise NULL */
    const char *options;   /* as the user wrote them */
    work_pool *pool;       /* shared by the stages of one module */
    bool optimising;       /* false at -O0 */
} pass_request;

typedef struct {
    /* Returns NULL if the options are valid, or else a message, which the caller frees. */
    char *(*option_fault)(const char *options);
    /* Analyses, reports and transforms, as the stage and the options say. Returns whether the code
     * changed, which metadata does not count as. `known`, unless NULL, is what `analyse` returned
     * for this request. */
    bool (*run)(const pass_request *request, const polyinv_ir_facts *known);
    /* Analyses the module and changes nothing. The caller releases the result. */
    const polyinv_ir_facts *(*analyse)(const pass_request *request);
    /* Returns a line for each fact and goal. It lasts as long as the facts. */
    const char *(*describe)(const polyinv_ir_facts *facts);
    void (*release)(const polyinv_ir_facts *facts);
} pass_backend;

/* The one symbol that libpolyinv-pass.so exports. */
extern const pass_backend polyinv_pass_backend;

#ifdef __cplusplus
}
#endif
#endif
