/* Each Gram matrix is written L*L^T, which keeps it positive semi-definite. Each row gets two slack
 * variables, and their sum is minimised: so every point is feasible, and there are never more
 * equations than variables, which Ipopt would refuse. */
#include "putinar/nonconvex.h"

#include <math.h>

#include "putinar/rational.h"
#include "solver/qclp.h"

enum { MOST_SAMPLES = 24, MOST_ITERATIONS = 120 };

static const double BOX = 1e4, LARGEST_LAMBDA = 256;

/* A row with no lambda is the easy part. If it were as cheap to break as the others, the solver
 * would settle for a template that is inductive and proves nothing. */
static const double CONVEX_ROW_PRICE = 4;

/* A sample is beyond doubt, while a row may lack the multiplier that would balance it. */
static const double SAMPLE_PRICE = 100;

/* The margin asked for, beside a multiplier of 1 on the goal. */
static const double MARGIN = 1.0 / 512;

/* Small enough that no gain in the objective pays for slack. */
static const double OBJECTIVE_WEIGHT = 1e-3;

/* Beside an objective, a weak pull towards 0. Without it, a template that the objective leaves free
 * grows for ever while its lambda shrinks. */
static const double PULL = 1e-3;

/* Where an unknown's value comes from: one variable, or rows i and j of its block's L. */
typedef struct {
    size_t variable;
    const size_t *left, *right;
    size_t length;
} unknown_source;

typedef struct {
    polyinv_arena *arena;
    const quadratic_system *system;
    qclp_problem problem;
    unknown_source *sources;
    size_t first_lambda, first_slack;
    uint64_t random;
} encoder;

static double next_random(encoder *e) {
    e->random = e->random * 6364136223846793005U + 1442695040888963407U;
    return ldexp((double)(e->random >> 11), -53);
}

static size_t add_variable(encoder *e, double lower, double upper, double start) {
    POLYINV_PUSH(e->arena, e->problem.variables, e->problem.variable_count,
                 (qclp_variable){lower, upper, start});
    return e->problem.variable_count - 1;
}

static void add_term(encoder *e, size_t row, size_t first, size_t second, double value) {
    if (value != 0)
        POLYINV_PUSH(e->arena, e->problem.terms, e->problem.term_count,
                     (qclp_term){row, first, second, value});
}

static void encode_block(encoder *e, gram_block block) {
    size_t *indices = POLYINV_NEW(e->arena, size_t, block.size);
    size_t size = 0;
    for (size_t i = 0; i < block.size; i++)
        if (!e->system->vanishes[gram_unknown(block, i, i)])
            indices[size++] = i;
    if (size == 1) {
        e->sources[gram_unknown(block, indices[0], indices[0])].variable =
            add_variable(e, 0, BOX, 0.5);
        return;
    }
    size_t *factor = POLYINV_NEW(e->arena, size_t, size * size);
    for (size_t i = 0; i < size; i++) {
        for (size_t j = 0; j <= i; j++) {
            factor[i * size + j] = add_variable(e, i == j ? 0 : -INFINITY, INFINITY, i == j);
            e->sources[gram_unknown(block, indices[i], indices[j])] =
                (unknown_source){0, factor + i * size, factor + j * size, j + 1};
        }
    }
}

static void encode_unknowns(encoder *e, nonconvex_start start) {
    const quadratic_system *system = e->system;
    /* The templates' unknowns come first, so they keep their numbers. */
    for (size_t i = 0; i < system->unknown_count; i++)
        if (!system->in_block[i])
            e->sources[i].variable =
                add_variable(e, -BOX, BOX, start.seed ? next_random(e) - 0.5 : 0);
    for (size_t i = 0; i < system->block_count; i++)
        encode_block(e, system->blocks[i]);
    e->first_lambda = e->problem.variable_count;
    for (const system_lambda *l = system->lambdas; l < system->lambdas + system->lambda_count;
         l++) {
        double guess = l->role == ROLE_CYCLIC ? start.rate : l->role != ROLE_SPARE;
        guess += l->role == ROLE_OUTER ? 2 * (1 - start.rate) : 0;
        if (start.seed)
            guess = l->role == ROLE_SPARE ? next_random(e) : guess * (0.5 + next_random(e));
        if (start.holds_forward && l->role == ROLE_FORWARD)
            add_variable(e, 1, 1, 1);
        else
            add_variable(e, l->any_sign ? -BOX : 0, l->any_sign ? BOX : LARGEST_LAMBDA, guess);
    }
}

/* Gives each goal's test a multiplier of at least 1. A margin alone would let the solver shrink
 * every unknown to 0, which is a stationary point of L*L^T. */
static void anchor_goals(encoder *e) {
    for (size_t i = 0; i < e->system->identity_count; i++) {
        const identity *shape = &e->system->identities[i];
        for (const identity_term *t = shape->terms; t < shape->terms + shape->term_count; t++) {
            if (t->factor_count != 1 || t->factors[0] != shape->pair->negation || t->any_sign ||
                t->basis_size != 1 || e->system->vanishes[t->first])
                continue;
            qclp_variable *multiplier = &e->problem.variables[e->sources[t->first].variable];
            multiplier->lower = e->system->homogeneous ? 1 : 0;
            multiplier->value = 1;
        }
    }
}

static void encode_entry(encoder *e, size_t row, const system_entry *entry) {
    double value = fmpq_get_d(entry->coefficient);
    if (e->system->rows[row].is_margin && e->system->homogeneous && entry->unknown == POLYINV_NONE)
        value *= MARGIN;
    size_t lambda = entry->lambda == POLYINV_NONE ? POLYINV_NONE : e->first_lambda + entry->lambda;
    if (entry->unknown == POLYINV_NONE) {
        add_term(e, row, lambda, POLYINV_NONE, value);
        return;
    }
    const unknown_source *source = &e->sources[entry->unknown];
    if (source->length == 0)
        add_term(e, row, source->variable, lambda, value);
    for (size_t k = 0; k < source->length; k++)
        add_term(e, row, source->left[k], source->right[k], value);
}

static void add_slack(encoder *e, size_t row, double price) {
    for (int sign = -1; sign <= 1; sign += 2) {
        size_t slack = add_variable(e, 0, INFINITY, 1);
        add_term(e, row, slack, POLYINV_NONE, sign);
        add_term(e, POLYINV_NONE, slack, POLYINV_NONE, price);
    }
}

static void encode_rows(encoder *e) {
    const quadratic_system *system = e->system;
    bool *bilinear = POLYINV_NEW(e->arena, bool, system->identity_count);
    for (size_t row = 0; row < system->row_count; row++) {
        for (size_t i = 0; i < system->rows[row].count; i++) {
            encode_entry(e, row, &system->rows[row].entries[i]);
            bilinear[system->rows[row].pair] |= system->rows[row].entries[i].lambda != POLYINV_NONE;
        }
    }
    e->problem.row_count = system->row_count;
    e->first_slack = e->problem.variable_count;
    for (size_t row = 0; row < system->row_count; row++)
        add_slack(e, row, bilinear[system->rows[row].pair] ? 1 : CONVEX_ROW_PRICE);
}

/* Requires the atom at one state. */
static void encode_sample(encoder *e, const template_atom *atom, const double *state) {
    double *values = POLYINV_NEW(e->arena, double, atom->part_count);
    double known = poly_approximate(atom->known, state);
    double size = fabs(known);
    for (size_t i = 0; i < atom->part_count; i++) {
        values[i] = poly_approximate(atom->parts[i].poly, state);
        size += fabs(values[i]);
    }
    if (!isfinite(size) || size == 0)
        return;
    size_t row = e->problem.row_count++;
    add_term(e, row, POLYINV_NONE, POLYINV_NONE, known / size);
    for (size_t i = 0; i < atom->part_count; i++)
        add_term(e, row, atom->parts[i].unknown, POLYINV_NONE, values[i] / size);
    if (atom->relation == POLYINV_EQ)
        add_slack(e, row, SAMPLE_PRICE);
    else /* A true invariant may be 0 at a sample, so the barrier gets a little room. */
        add_term(e, row, add_variable(e, -1e-6, INFINITY, 1), POLYINV_NONE, -1);
}

static void encode_samples(encoder *e, const template_set *set) {
    const template_problem *problem = set->problem;
    for (size_t location = 0; problem->samples && location < problem->cfg->location_count;
         location++) {
        const location_template *here = &set->locations[location];
        const polyinv_states *samples = &problem->samples[location];
        size_t width = problem->cfg->locations[location].variable_count;
        for (const template_atom *atom = here->conjuncts; atom < here->conjuncts + here->count;
             atom++) {
            size_t wanted = atom->relation == POLYINV_EQ ? 2 * atom->part_count + 4 : MOST_SAMPLES;
            size_t count = atom->part_count ? FLINT_MIN(wanted, samples->count) : 0;
            for (size_t i = 0; i < count; i++)
                encode_sample(e, atom, samples->values + i * samples->count / count * width);
        }
    }
}

static void encode_objective(encoder *e, template_objective objective) {
    size_t count = e->system->template_unknown_count;
    for (size_t i = 0; i < count; i++) {
        if (objective.linear)
            add_term(e, POLYINV_NONE, i, POLYINV_NONE, OBJECTIVE_WEIGHT * objective.linear[i]);
        if (objective.linear)
            add_term(e, POLYINV_NONE, i, i, OBJECTIVE_WEIGHT * PULL);
        for (size_t j = 0; objective.quadratic && j < count; j++)
            add_term(e, POLYINV_NONE, i, j, OBJECTIVE_WEIGHT * objective.quadratic[i * count + j]);
    }
    e->problem.enough = objective.linear || objective.quadratic ? 0 : 1e-6;
}

static nonconvex_result decode(const encoder *e) {
    const qclp_problem *problem = &e->problem;
    double *values = POLYINV_NEW(e->arena, double, problem->variable_count);
    double *rows = POLYINV_NEW(e->arena, double, problem->row_count);

    for (size_t i = 0; i < e->first_slack; i++)
        values[i] = problem->variables[i].value;
    for (const qclp_term *t = problem->terms; t < problem->terms + problem->term_count; t++)
        if (t->row != POLYINV_NONE)
            rows[t->row] += t->value * (t->first == POLYINV_NONE ? 1 : values[t->first]) *
                            (t->second == POLYINV_NONE ? 1 : values[t->second]);
    nonconvex_result result = {values, values + e->first_lambda, 0};
    for (size_t row = 0; row < e->system->row_count; row++)
        result.residual += fabs(rows[row]);
    return result;
}

nonconvex_result nonconvex_solve(polyinv_arena *arena, const quadratic_system *system,
                                 const template_set *set, nonconvex_start start,
                                 work_budget *budget) {
    encoder e = {.arena = arena,
                 .system = system,
                 .problem = {.most_iterations = MOST_ITERATIONS},
                 .sources = POLYINV_NEW(arena, unknown_source, system->unknown_count),
                 .random = start.seed * 0x9e3779b97f4a7c15U};
    encode_unknowns(&e, start);
    anchor_goals(&e);
    encode_rows(&e);
    encode_samples(&e, set);
    encode_objective(&e, start.objective);
    if (!qclp_solve(&e.problem, arena, budget))
        return (nonconvex_result){.residual = INFINITY};
    return decode(&e);
}
