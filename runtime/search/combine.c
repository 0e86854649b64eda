#include "search/combine.h"

#include <flint/fmpq_mat.h>

#include "algebra/monomial.h"
#include "search/edge.h"
#include "search/houdini.h"

typedef struct {
    const polyinv_poly *equality;
    const polyinv_poly *residue; /* what is left of it after the edge, modulo the equalities */
} failure;

/* A column for each residue, and a row for each monomial. */
static void fill_matrix(fmpq_mat_t matrix, polyinv_arena *scratch, const failure *failures,
                        size_t count) {
    monomial_table rows = {.arena = scratch};
    for (int filling = 0; filling < 2; filling++) {
        if (filling)
            fmpq_mat_init(matrix, (slong)rows.count, (slong)count);
        for (size_t j = 0; j < count; j++)
            for (size_t term = 0; term < poly_length(failures[j].residue); term++) {
                monomial m;
                poly_term_monomial(&m, failures[j].residue, term);
                slong row = (slong)monomial_number(&rows, &m);
                if (filling)
                    poly_term_coefficient(fmpq_mat_entry(matrix, row, (slong)j),
                                          failures[j].residue, term);
            }
    }
}

static void propose_kernel(search *s, size_t location, polyinv_arena *scratch,
                           const failure *failures, size_t count) {
    fmpq_mat_t matrix;
    fill_matrix(matrix, scratch, failures, count);
    budget_spend(&s->budget, (size_t)matrix->r * count * count / 16);
    slong rank = fmpq_mat_rref(matrix, matrix), pivot_count = 0;
    size_t *pivots = POLYINV_NEW(scratch, size_t, count);
    for (size_t j = 0; j < count; j++) {
        if (pivot_count < rank && !fmpq_is_zero(fmpq_mat_entry(matrix, pivot_count, (slong)j))) {
            pivots[pivot_count++] = j;
            continue;
        }
        const polyinv_poly *sum = polyinv_neg(s->arena, failures[j].equality);
        for (slong i = 0; i < pivot_count; i++)
            sum = poly_add_scaled(s->arena, sum, fmpq_mat_entry(matrix, i, (slong)j),
                                  failures[pivots[i]].equality);
        propose(s, location, (polyinv_atom){sum, POLYINV_EQ}, POLYINV_BY_EQUALITIES);
    }
    fmpq_mat_clear(matrix);
}

void combine_equalities(search *s, edge_state *e, fact *const *failed, size_t count) {
    const polyinv_edge *edge = e->edge;
    polyinv_arena *scratch = polyinv_arena_new();
    failure *failures = POLYINV_NEW(scratch, failure, count);
    size_t found = 0;
    for (size_t i = 0; count > 1 && i < count; i++) {
        if (failed[i]->atom.relation != POLYINV_EQ)
            continue;
        const polyinv_poly *after =
            polyinv_substitute(scratch, failed[i]->atom.poly, edge->update,
                               s->cfg->locations[edge->target].variable_count);
        const polyinv_poly *residue = ideal_reduce(scratch, edge_knowledge(s, e)->full, after);
        if (residue && !poly_is_zero(residue))
            failures[found++] = (failure){failed[i]->atom.poly, residue};
    }
    if (found > 1)
        propose_kernel(s, edge->target, scratch, failures, found);
    polyinv_arena_free(scratch);
}
