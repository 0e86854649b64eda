/* Checked facts about an LLVM module, as plain data. Reading them needs no library.
 * A pass gets them from polyinv::Analysis, in polyinv/Analysis.h. */
#ifndef POLYINV_FACTS_H
#define POLYINV_FACTS_H

#include <llvm-c/Types.h>

#include "polyinv/certificate.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    const char *name; /* NULL where the source has none */
    polyinv_sort sort;
    polyinv_view view; /* of an integer */
    unsigned width;
    /* NULL for the result, and for a variable that no value of the module stands for. */
    LLVMValueRef value;
    /* If not NULL, `value` is a stack slot, and the variable is what a load of this type reads. */
    LLVMTypeRef slot_type;
    bool is_result;
    /* Neither poison nor undef at the site. Code may compute only with such variables. */
    bool defined;
} polyinv_ir_variable;

/* The coefficient times a product of variables: 3*x0^2*x2 has the factors 0, 0 and 2. */
typedef struct {
    const char *coefficient; /* a whole number of any size, in decimal */
    size_t degree;
    const unsigned *factors;
} polyinv_ir_term;

/* The sum of the terms stands in the relation to zero, over the integers or the reals. An equality
 * with a POLYINV_MODULAR variable says that the sum is 0 modulo 2^w, for the least such width w. */
typedef struct {
    const char *text;
    polyinv_method method;
    polyinv_relation relation;
    size_t term_count;
    const polyinv_ir_term *terms;
} polyinv_ir_fact;

/* The facts of a POLYINV_POST site hold at each return, and the others after the phis of `block`.
 */
typedef struct {
    polyinv_location_kind kind;
    LLVMValueRef function;
    LLVMBasicBlockRef block;
    polyinv_position position;
    /* A set of polyinv_idealisation. Unless it is 0, the facts need not hold on the machine. */
    unsigned idealisations;
    size_t variable_count;
    const polyinv_ir_variable *variables;
    size_t fact_count;
    const polyinv_ir_fact *facts;
} polyinv_ir_site;

typedef struct {
    /* The sites that have a fact, in the order of the module's functions. */
    size_t site_count;
    const polyinv_ir_site *sites;
    /* The calls that report a failed check, and that no run on the machine reaches. */
    size_t unreachable_count;
    const LLVMValueRef *unreachable;
} polyinv_ir_facts;

#ifdef __cplusplus
}
#endif
#endif
