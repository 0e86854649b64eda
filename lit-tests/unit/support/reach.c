#include "reach.h"

#include <string.h>

typedef struct {
    long coefficient;
    size_t factor_count;
    size_t *factors;
} term;

typedef struct {
    size_t term_count;
    term *terms;
} sum;

typedef struct {
    sum *guards, *update, *numerators, *denominators;
    size_t *ready; /* for each guard, the number of variables that it needs */
} runnable_edge;

struct runnable_graph {
    const polyinv_cfg *cfg;
    runnable_edge *edges;
};

static sum sum_of(polyinv_arena *arena, const polyinv_poly *p) {
    sum result = {0};
    mpq_t coefficient;
    mpq_init(coefficient);
    for (size_t i = 0; p && i < polyinv_term_count(p); i++) {
        uint8_t exponents[POLYINV_MAX_VARIABLES];
        polyinv_term_coefficient(coefficient, p, i);
        polyinv_term_exponents(exponents, p, i);
        term t = {.coefficient = mpz_get_si(mpq_numref(coefficient))};
        for (size_t j = 0; j < POLYINV_MAX_VARIABLES; j++)
            for (unsigned power = 0; power < exponents[j]; power++)
                POLYINV_PUSH(arena, t.factors, t.factor_count, j);
        POLYINV_PUSH(arena, result.terms, result.term_count, t);
    }
    mpq_clear(coefficient);
    return result;
}

static long value_of(sum s, const long *values) {
    long total = 0;
    for (const term *t = s.terms; t < s.terms + s.term_count; t++) {
        long product = t->coefficient;
        for (size_t i = 0; i < t->factor_count; i++)
            product *= values[t->factors[i]];
        total += product;
    }
    return total;
}

static size_t update_count(const polyinv_cfg *cfg, const polyinv_edge *edge) {
    return edge->target == POLYINV_NONE ? 0 : cfg->locations[edge->target].variable_count;
}

runnable_graph *runnable(polyinv_arena *arena, const polyinv_cfg *cfg) {
    runnable_graph *graph = POLYINV_NEW(arena, runnable_graph, 1);
    *graph = (runnable_graph){cfg, POLYINV_NEW(arena, runnable_edge, cfg->edge_count)};
    for (size_t i = 0; i < cfg->edge_count; i++) {
        const polyinv_edge *edge = &cfg->edges[i];
        runnable_edge *out = &graph->edges[i];
        *out = (runnable_edge){POLYINV_NEW(arena, sum, edge->guard_count),
                               POLYINV_NEW(arena, sum, update_count(cfg, edge)),
                               POLYINV_NEW(arena, sum, edge->variable_count),
                               POLYINV_NEW(arena, sum, edge->variable_count),
                               POLYINV_NEW(arena, size_t, edge->guard_count)};
        for (size_t j = 0; j < edge->guard_count; j++) {
            out->guards[j] = sum_of(arena, edge->guards[j].poly);
            for (polyinv_variable_set left = polyinv_support(edge->guards[j].poly); left;
                 left >>= 1)
                out->ready[j]++;
        }
        for (size_t j = 0; j < update_count(cfg, edge); j++)
            out->update[j] = sum_of(arena, edge->update[j]);
        for (size_t j = 0; j < edge->variable_count; j++) {
            out->numerators[j] = sum_of(arena, edge->variables[j].numerator);
            out->denominators[j] = sum_of(arena, edge->variables[j].denominator);
        }
    }
    return graph;
}

static bool holds(polyinv_relation relation, long value) {
    return relation == POLYINV_EQ   ? value == 0
           : relation == POLYINV_NE ? value != 0
                                    : value >= (relation == POLYINV_GT);
}

/* The first `known` variables have values, and the guards over fewer than `checked` hold. */
static bool can_take(const runnable_graph *graph, size_t index, long *values, size_t checked,
                     size_t known, unsigned steps) {
    const polyinv_edge *edge = &graph->cfg->edges[index];
    const runnable_edge *run = &graph->edges[index];
    for (size_t i = 0; i < edge->guard_count; i++)
        if (run->ready[i] >= checked && run->ready[i] <= known &&
            !holds(edge->guards[i].relation, value_of(run->guards[i], values)))
            return false;
    if (known == edge->variable_count) {
        long next[POLYINV_MAX_VARIABLES];
        for (size_t i = 0; i < update_count(graph->cfg, edge); i++)
            next[i] = value_of(run->update[i], values);
        return edge->target == POLYINV_NONE || reaches_goal(graph, edge->target, next, steps - 1);
    }
    const polyinv_variable *v = &edge->variables[known];
    long low = v->view == POLYINV_SIGNED ? -(1L << v->width) / 2 : 0,
         high = low + (1L << v->width) - 1;
    if (v->denominator) {
        long numerator = value_of(run->numerators[known], values);
        long denominator = value_of(run->denominators[known], values);
        if (!denominator)
            return false;
        bool rounds_down = v->origin != POLYINV_TRUNCATED && numerator % denominator &&
                           (numerator < 0) != (denominator < 0);
        low = high = numerator / denominator - rounds_down;
    }
    for (values[known] = low; values[known] <= high; values[known]++)
        if (can_take(graph, index, values, known + 1, known + 1, steps))
            return true;
    return false;
}

bool reaches_goal(const runnable_graph *graph, size_t location, const long *state, unsigned steps) {
    size_t count = graph->cfg->locations[location].variable_count;
    long values[POLYINV_MAX_VARIABLES];
    memcpy(values, state, count * sizeof *values);
    for (size_t i = 0; steps && i < graph->cfg->edge_count; i++)
        if (graph->cfg->edges[i].source == location && can_take(graph, i, values, 0, count, steps))
            return true;
    return false;
}
