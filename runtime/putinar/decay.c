/* A guess at the rate of a loop, from the linear part of its step. If that has the spectral radius
 * r, an ellipsoid needs a rate between r^2 and 1, and the tightest has about r. */
#include <math.h>

#include "putinar/rate.h"
#include "putinar/rational.h"
#include "putinar/scaling.h"

enum { SQUARINGS = 24, MOST_STATE = 16 };

/* What so few squarings cannot tell from 1. */
static const double NEARLY_ONE = 1 - 4e-6;

/* By Gelfand's formula: the k-th root of the norm of the k-th power. Overwrites the matrix. */
static double spectral_radius(polyinv_arena *arena, double *matrix, size_t size) {
    double *square = POLYINV_NEW(arena, double, size *size);
    double logarithm = 0;
    for (int round = 0; round < SQUARINGS; round++) {
        double norm = 0;
        for (size_t i = 0; i < size * size; i++)
            norm += fabs(matrix[i]);
        if (norm == 0 || !isfinite(norm))
            return norm;
        logarithm += ldexp(log(norm), -round);
        for (size_t i = 0; i < size * size; i++) {
            square[i] = 0;
            for (size_t k = 0; k < size; k++)
                square[i] +=
                    matrix[i / size * size + k] / norm * (matrix[k * size + i % size] / norm);
        }
        double *previous = matrix;
        matrix = square;
        square = previous;
    }
    return exp(logarithm);
}

/* The mean of the samples, with 0 for the edge's other variables. */
static double *typical_state(polyinv_arena *arena, const template_problem *problem,
                             size_t location) {
    double *point = POLYINV_NEW(arena, double, POLYINV_MAX_VARIABLES);
    size_t width = problem->cfg->locations[location].variable_count;
    size_t count = problem->samples ? problem->samples[location].count : 0;
    for (size_t i = 0; i < count * width; i++)
        point[i % width] += problem->samples[location].values[i] / (double)count;
    return point;
}

static double slope_at(polyinv_arena *arena, const polyinv_poly *p, size_t variable,
                       const double *point) {
    fmpq_mpoly_t derivative;
    fmpq_mpoly_init(derivative, poly_ring());
    fmpq_mpoly_derivative(derivative, p->flint, (slong)variable, poly_ring());
    const polyinv_poly *slope = poly_adopt(arena, derivative);
    return slope ? poly_approximate(slope, point) : NAN;
}

/* The variables that the loop changes and that are real; the others have no rate. */
static polyinv_variable_set moving_state(const template_problem *problem,
                                         const polyinv_edge *edge) {
    polyinv_variable_set moving = 0;
    FOR_EACH_VARIABLE(i, problem->template_variables[edge->source]) {
        if (edge->variables[i].sort == POLYINV_REAL && polyinv_as_symbol(edge->update[i]) != (int)i)
            moving |= variable_bit(i);
    }
    return moving;
}

static double radius_of_step(polyinv_arena *arena, const template_problem *problem,
                             const polyinv_edge *edge) {
    polyinv_variable_set state = moving_state(problem, edge);
    size_t size = variable_set_size(state);
    if (size == 0 || size > MOST_STATE)
        return NAN;
    const double *point = typical_state(arena, problem, edge->source);
    double *matrix = POLYINV_NEW(arena, double, size *size);
    size_t at = 0;
    FOR_EACH_VARIABLE(row, state) {
        FOR_EACH_VARIABLE(column, state) {
            matrix[at++] = slope_at(arena, edge->update[row], column, point);
        }
    }
    return spectral_radius(arena, matrix, size);
}

double guess_rate(const template_problem *problem) {

    polyinv_arena *arena = polyinv_arena_new();
    const polyinv_cfg *cfg = problem->cfg;
    double slowest = 0;
    for (const polyinv_edge *edge = cfg->edges; edge < cfg->edges + cfg->edge_count; edge++) {
        if (edge->source == POLYINV_NONE || edge->source != edge->target ||
            !location_is_continuous(cfg, edge->source))
            continue;
        double radius = radius_of_step(arena, problem, edge);
        slowest = radius < NEARLY_ONE ? fmax(slowest, radius) : slowest;
    }
    polyinv_arena_free(arena);
    return slowest;
}

step_kind kind_of_step(const template_problem *problem, const polyinv_edge *edge) {
    polyinv_arena *arena = polyinv_arena_new();
    step_kind kind = radius_of_step(arena, problem, edge) >= NEARLY_ONE ? STEP_KEEPS : STEP_DECAYS;
    const double *point = typical_state(arena, problem, edge->source);
    for (size_t i = 0; kind == STEP_KEEPS && i < edge->guard_count; i++)
        if ((edge->guards[i].poly->support & moving_state(problem, edge)) &&
            edge->guards[i].relation != POLYINV_NE &&
            poly_approximate(edge->guards[i].poly, point) < 0)
            kind = STEP_OUTSIDE;
    polyinv_arena_free(arena);
    return kind;
}
