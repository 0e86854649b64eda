/* The system with its lambdas fixed, in sparse SDPA format: find a positive semi-definite X of
 * least trace with tr(A_i X) = b_i.
 *
 * Block 1 is diagonal. It holds the single numbers: each unknown of any sign as a difference of
 * two, and a scale t = 1 + s that multiplies the system's constants. With t, a contradiction among
 * the rows makes the problem infeasible and not singular, which solvers would report as their
 * failure. */
#include <flint/nmod_mat.h>
#include <string.h>

#include "export/problem.h"

enum { SCALE_PLACE = 1, SLACK_PLACE = 2 };

/* Numbers count from 1. A block of 0 means that the unknown is 0. */
typedef struct {
    size_t block, row, column;
    bool any_sign; /* it is the entry here less the next one on the diagonal */
} matrix_place;

typedef struct {
    text_buffer text;
    const quadratic_system *system;
    const fmpq *lambdas;
    matrix_place *places; /* for each unknown, and then the scale */
    size_t block_count;
    size_t *sizes;
    fmpq *row; /* parallel to `places` */
} sdpa_writer;

static void place_block(sdpa_writer *w, gram_block block) {
    size_t *kept = POLYINV_NEW(w->text.arena, size_t, block.size);
    size_t size = 0;
    for (size_t i = 0; i < block.size; i++)
        if (!w->system->vanishes[gram_unknown(block, i, i)])
            kept[size++] = i;
    if (size == 1) {
        size_t at = ++w->sizes[0];
        w->places[gram_unknown(block, kept[0], kept[0])] = (matrix_place){1, at, at, false};
    } else if (size > 1) {
        POLYINV_PUSH(w->text.arena, w->sizes, w->block_count, size);
        for (size_t i = 0; i < size; i++)
            for (size_t j = i; j < size; j++)
                w->places[gram_unknown(block, kept[i], kept[j])] =
                    (matrix_place){w->block_count, i + 1, j + 1, false};
    }
}

static void place_unknowns(sdpa_writer *w) {
    const quadratic_system *system = w->system;
    w->places = POLYINV_NEW(w->text.arena, matrix_place, system->unknown_count + 1);
    w->places[system->unknown_count] = (matrix_place){1, SCALE_PLACE, SCALE_PLACE, false};
    POLYINV_PUSH(w->text.arena, w->sizes, w->block_count, SLACK_PLACE);
    for (size_t i = 0; i < system->template_unknown_count; i++, w->sizes[0] += 2)
        w->places[i] = (matrix_place){1, w->sizes[0] + 1, w->sizes[0] + 1, true};
    for (size_t i = 0; i < system->block_count; i++)
        place_block(w, system->blocks[i]);
    for (size_t i = 0; i < system->unknown_count; i++) {
        if (w->places[i].block || system->vanishes[i])
            continue;
        w->places[i] = (matrix_place){1, w->sizes[0] + 1, w->sizes[0] + 1, true};
        w->sizes[0] += 2;
    }
}

static void gather_row(sdpa_writer *w, const system_row *row) {
    size_t scale = w->system->unknown_count;
    for (size_t i = 0; i <= scale; i++)
        fmpq_zero(w->row + i);
    for (const system_entry *e = row->entries; e < row->entries + row->count; e++) {
        fmpq *sum = w->row + (e->unknown == POLYINV_NONE ? scale : e->unknown);
        if (e->lambda == POLYINV_NONE)
            fmpq_add(sum, sum, e->coefficient);
        else
            fmpq_addmul(sum, e->coefficient, w->lambdas + e->lambda);
    }
}

/* Solvers need independent rows. They are found modulo a large prime. */
static size_t *independent_rows(sdpa_writer *w, size_t *count) {
    const quadratic_system *system = w->system;
    nmod_mat_t columns;
    nmod_mat_init(columns, (slong)system->unknown_count + 1, (slong)system->row_count,
                  n_nextprime(UWORD(1) << 62, true));
    for (size_t r = 0; r < system->row_count; r++) {
        gather_row(w, &system->rows[r]);
        for (size_t i = 0; i <= system->unknown_count; i++)
            if (!fmpq_is_zero(w->row + i))
                nmod_mat_entry(columns, i, r) =
                    nmod_div(fmpz_fdiv_ui(fmpq_numref(w->row + i), columns->mod.n),
                             FLINT_MAX(fmpz_fdiv_ui(fmpq_denref(w->row + i), columns->mod.n), 1),
                             columns->mod);
    }
    size_t rank = (size_t)nmod_mat_rref(columns);
    size_t *rows = POLYINV_NEW(w->text.arena, size_t, rank);
    for (size_t r = 0; r < system->row_count && *count < rank; r++)
        if (nmod_mat_entry(columns, *count, r))
            rows[(*count)++] = r;
    nmod_mat_clear(columns);
    return rows;
}

static void write_entry(sdpa_writer *w, size_t matrix, matrix_place place, double value) {
    char *line = polyinv_format(w->text.arena, "%zu %zu %zu %zu %.17g\n", matrix, place.block,
                                place.row, place.column, value);
    char *comma = strchr(line, ','); /* the host may have set a locale */
    if (comma)
        *comma = '.';
    text_append(&w->text, line);
}

static void write_row(sdpa_writer *w, size_t matrix, const system_row *row) {
    gather_row(w, row);
    for (size_t i = 0; i <= w->system->unknown_count; i++) {
        matrix_place place = w->places[i];
        if (fmpq_is_zero(w->row + i))
            continue;
        double value = fmpq_get_d(w->row + i);
        write_entry(w, matrix, place, place.row == place.column ? value : value / 2);
        if (place.any_sign)
            write_entry(w, matrix, (matrix_place){1, place.row + 1, place.row + 1, false}, -value);
    }
}

static void write_head(sdpa_writer *w, size_t row_count) {
    text_buffer *text = &w->text;
    text_append(text, polyinv_format(text->arena, "%zu\n%zu\n-%zu", row_count + 1, w->block_count,
                                     w->sizes[0]));
    for (size_t i = 1; i < w->block_count; i++)
        text_append(text, polyinv_format(text->arena, " %zu", w->sizes[i]));
    text_append(text, "\n1");
    for (size_t i = 0; i < row_count; i++)
        text_append(text, " 0");
    text_append(text, "\n");
    for (size_t block = 1; block <= w->block_count; block++)
        for (size_t i = 1; i <= w->sizes[block - 1]; i++)
            write_entry(w, 0, (matrix_place){block, i, i, false}, -1);
    write_entry(w, 1, (matrix_place){1, SCALE_PLACE, SCALE_PLACE, false}, 1);
    write_entry(w, 1, (matrix_place){1, SLACK_PLACE, SLACK_PLACE, false}, -1);
}

polyinv_export polyinv_export_sdpa(polyinv_arena *arena, const polyinv_proof *const *proofs,
                                   size_t count, const polyinv_options *options) {
    export_problem problem;
    const char *fault = export_problem_build(&problem, arena, proofs, count, options);
    if (fault)
        return (polyinv_export){.fault = fault};
    const quadratic_system *system = &problem.encoded.system;
    sdpa_writer w = {.text = {.arena = arena},
                     .system = system,
                     .lambdas = system_guess_lambdas(arena, system, problem.rate),
                     .row = arena_rationals(arena, system->unknown_count + 1)};
    place_unknowns(&w);
    text_append(&w.text, polyinv_format(
                             arena,
                             "* polyinv convex problem, version 1: feasible means that no goal is "
                             "reached.\n* lambda = %s; zk is (X[2k + 3] - X[2k + 4])/X[1] on the "
                             "diagonal of block 1.\n",
                             polyinv_poly_text(arena, poly_constant(arena, problem.rate), NULL)));
    append_templates(&w.text, &problem, "*");
    size_t row_count = 0;
    const size_t *rows = independent_rows(&w, &row_count);
    write_head(&w, row_count);
    for (size_t i = 0; i < row_count; i++)
        write_row(&w, i + 2, &system->rows[rows[i]]);
    return (polyinv_export){.text = text_finish(&w.text)};
}
