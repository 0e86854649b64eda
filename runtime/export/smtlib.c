/* The quadratic system in SMT-LIB. As in the paper, a Gram matrix is L*L^T for a lower triangular L
 * whose diagonal is not negative. */
#include "export/problem.h"
#include "export/smt.h"

static void declare(text_buffer *text, const char *prefix, size_t number, bool nonnegative) {
    text_append(text, polyinv_format(text->arena, "(declare-const %s%zu Real)", prefix, number));
    if (nonnegative)
        text_append(text, polyinv_format(text->arena, " (assert (>= %s%zu 0.0))", prefix, number));
    text_append(text, "\n");
}

static bool is_kept(const quadratic_system *system, gram_block block, size_t row) {
    return !system->vanishes[gram_unknown(block, row, row)];
}

/* The entry of L has the number of the unknown in its place. */
static void write_gram_entry(text_buffer *text, const quadratic_system *system, gram_block block,
                             size_t row, size_t column) {
    size_t unknown = gram_unknown(block, row, column);
    declare(text, "l", unknown, row == column);
    text_append(text, polyinv_format(text->arena, "(assert (= z%zu (+ 0.0", unknown));
    for (size_t k = 0; k <= column; k++)
        if (is_kept(system, block, k))
            text_append(text,
                        polyinv_format(text->arena, " (* l%zu l%zu)", gram_unknown(block, row, k),
                                       gram_unknown(block, column, k)));
    text_append(text, ")))\n");
}

static void write_block(text_buffer *text, const quadratic_system *system, gram_block block) {
    size_t kept = 0;
    for (size_t row = 0; row < block.size; row++)
        kept += is_kept(system, block, row);
    for (size_t row = 0; row < block.size; row++) {
        for (size_t column = 0; is_kept(system, block, row) && column <= row; column++) {
            if (!is_kept(system, block, column))
                continue;
            if (kept > 1)
                write_gram_entry(text, system, block, row, column);
            else
                text_append(text, polyinv_format(text->arena, "(assert (>= z%zu 0.0))\n",
                                                 gram_unknown(block, row, row)));
        }
    }
}

static void write_row(text_buffer *text, const system_row *row) {
    text_append(text, "(assert (= 0.0 (+ 0.0");
    for (const system_entry *e = row->entries; e < row->entries + row->count; e++) {
        bool product = e->unknown != POLYINV_NONE || e->lambda != POLYINV_NONE;
        text_append(text, product ? " (* " : " ");
        smt_number(text, e->coefficient, false);
        if (e->lambda != POLYINV_NONE)
            text_append(text, polyinv_format(text->arena, " lambda%zu", e->lambda));
        if (e->unknown != POLYINV_NONE)
            text_append(text, polyinv_format(text->arena, " z%zu", e->unknown));
        text_append(text, product ? ")" : "");
    }
    text_append(text, ")))\n");
}

polyinv_export polyinv_export_smtlib(polyinv_arena *arena, const polyinv_proof *const *proofs,
                                     size_t count, const polyinv_options *options) {
    export_problem problem;
    const char *fault = export_problem_build(&problem, arena, proofs, count, options);
    if (fault)
        return (polyinv_export){.fault = fault};
    const quadratic_system *system = &problem.encoded.system;
    text_buffer text = {.arena = arena};
    text_append(&text,
                "; polyinv quadratic system, version 1: sat means that no goal is reached.\n");
    append_templates(&text, &problem, ";");
    text_append(&text, "(set-logic QF_NRA)\n");
    for (size_t i = 0; i < system->unknown_count; i++)
        if (!system->vanishes[i])
            declare(&text, "z", i, false);
    for (size_t i = 0; i < system->lambda_count; i++)
        declare(&text, "lambda", i, !system->lambdas[i].any_sign);
    text_append(&text, "; The Gram matrices are positive semi-definite.\n");
    for (size_t i = 0; i < system->block_count; i++)
        write_block(&text, system, system->blocks[i]);
    text_append(&text, "; The coefficients of Putinar's identities agree.\n");
    for (size_t i = 0; i < system->row_count; i++)
        write_row(&text, &system->rows[i]);
    text_append(&text, "(check-sat)\n");
    return (polyinv_export){.text = text_finish(&text)};
}
