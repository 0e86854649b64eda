/* The system that the SMT-LIB and SDPA exports write. */
#ifndef POLYINV_EXPORT_PROBLEM_H
#define POLYINV_EXPORT_PROBLEM_H

#include "algebra/text.h"
#include "polyinv/export.h"
#include "putinar/engine.h"

typedef struct {
    polyinv_cfg cfg;
    template_problem problem;
    encoding encoded;
    const fmpq *rate; /* for the multipliers that close a cycle, where they must be fixed */
} export_problem;

/* Builds the system, at the first size and rate at which the convex engine solves it, or else at
 * the first that it tries. Returns NULL, or why there is no system. */
const char *export_problem_build(export_problem *result, polyinv_arena *arena,
                                 const polyinv_proof *const *proofs, size_t count,
                                 const polyinv_options *options);

/* Appends a comment line for each template, with zk for unknown number k. */
void append_templates(text_buffer *text, const export_problem *problem, const char *comment);

#endif
