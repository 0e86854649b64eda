#include "putinar/convex.h"

#include <math.h>

#include "solver/dense.h"
#include "solver/sdp.h"

enum { MOST_REDUCTIONS = 10 };

/* The bound on each free unknown. Margins of 1 are asked for, so this is also about the inverse of
 * the thinnest relative margin that can be found. */
static const double BOX = 1e4;

/* How much dearer it is to break a step than a goal, in a graded margin. */
static const double STIFFNESS = 2000;

/* Numbers below the first are not told from 0. A solution that is off by the second says nothing.
 */
static const double NOISE = 1e-7, MOST_NOISE = 3e-2;

/* The free unknowns that the blocks depend on are the solver's variables. The others stay 0. */
typedef struct {
    const cone_face *face;
    polyinv_arena *arena;
    sdp_problem problem;
    size_t *variable_of; /* for each unknown, its variable plus 1, or 0 */
} face_program;

static size_t variable_for(face_program *program, size_t unknown) {
    if (unknown == program->face->space.one)
        return POLYINV_NONE;
    if (!program->variable_of[unknown])
        program->variable_of[unknown] = ++program->problem.variable_count;
    return program->variable_of[unknown] - 1;
}

static size_t add_block(face_program *program, size_t size) {
    sdp_problem *problem = &program->problem;
    POLYINV_PUSH(program->arena, problem->block_sizes, problem->block_count, size);
    return problem->block_count - 1;
}

/* Adds place.value times the unknown at the place. */
static void add_unknown(face_program *program, sdp_entry place, size_t unknown) {
    const linear_form *form = &program->face->space.forms[unknown];
    for (size_t i = 0; i < form->count; i++) {
        sdp_entry entry = place;
        entry.variable = variable_for(program, form->unknowns[i]);
        entry.value *= fmpq_get_d(form->values + i);
        POLYINV_PUSH(program->arena, program->problem.entries, program->problem.entry_count, entry);
    }
}

/* The blocks of the pairs whose conclusion is a template are multiplied by `stiffness`. */
static face_program program_of(const cone_face *face, double stiffness) {
    polyinv_arena *arena = face->space.arena;
    face_program program = {face, arena, {.box = BOX}, POLYINV_NEW(arena, size_t, face->space.one)};
    for (size_t k = 0; k < face->system->block_count; k++) {
        size_t size = face->blocks[k].size;
        size_t block = size ? add_block(&program, size) : 0;
        const identity *shape = &face->system->identities[face->system->blocks[k].pair];
        double weight = pair_is_target(shape->pair) ? 1 : stiffness;
        for (size_t i = 0; i < size; i++)
            for (size_t j = 0; j <= i; j++)
                add_unknown(&program, (sdp_entry){block, i, j, 0, weight},
                            face_unknown(face, k, i, j));
    }
    budget_spend(face->space.budget, 100 + program.problem.entry_count);
    return program;
}

static const double *point_of(const face_program *program, const double *y) {
    const affine_space *space = &program->face->space;
    double *point = POLYINV_NEW(program->arena, double, space->one);
    for (size_t unknown = 0; unknown < space->one; unknown++) {
        const linear_form *form = &space->forms[unknown];
        for (size_t i = 0; i < form->count; i++) {
            size_t other = form->unknowns[i];
            if (other == space->one)
                point[unknown] += fmpq_get_d(form->values + i);
            else if (program->variable_of[other])
                point[unknown] += fmpq_get_d(form->values + i) * y[program->variable_of[other] - 1];
        }
        if (!isfinite(point[unknown]))
            return NULL;
    }
    return point;
}

/* Maximises the smallest eigenvalue of the blocks. A face with no blocks needs no solver. */
static const double *find_centre(sdp_solution *solution, const cone_face *face, double stiffness) {
    face_program program = program_of(face, stiffness);
    *solution = (sdp_solution){POLYINV_NEW(program.arena, double, 1), 1, 0};
    if (program.problem.block_count > 0 &&
        !sdp_solve(solution, program.arena, &program.problem, face->space.budget))
        return NULL;
    return point_of(&program, solution->y);
}

/* Returns whether the graded margin settles the matter. */
static bool grade(convex_result *result) {
    sdp_solution centre;
    const double *point = find_centre(&centre, &result->face, STIFFNESS);
    if (!point)
        return true;
    result->margin = centre.margin;
    return centre.margin + 2 * centre.gap < -100 * NOISE;
}

convex_result convex_solve(polyinv_arena *arena, const quadratic_system *system,
                           const fmpq *lambdas, bool graded, work_budget *budget) {
    convex_result result = {.margin = -INFINITY};
    if (!face_open(&result.face, arena, system, lambdas, budget) || (graded && grade(&result)))
        return result;
    for (int round = 0; round < MOST_REDUCTIONS; round++) {
        sdp_solution centre;
        const double *point = find_centre(&centre, &result.face, 1);
        if (!point)
            break;
        result.margin = round == 0 && !graded ? centre.margin : result.margin;
        result.tight = round > 0;
        if (centre.margin > NOISE * NOISE)
            result.unknowns = face_round(&result.face, point, centre.margin);
        double noise = fmax(NOISE, fmax(fabs(centre.margin), centre.gap));
        bool hopeless = centre.margin + 2 * centre.gap < -10 * NOISE || !(noise < MOST_NOISE);
        if (result.unknowns || hopeless || !face_shrink(&result.face, point, noise))
            break;
    }
    return result;
}

/* A new variable that is at least the absolute value of the unknown. */
static size_t add_absolute_value(face_program *program, size_t unknown) {
    sdp_problem *problem = &program->problem;
    size_t variable = problem->variable_count++;
    for (int sign = -1; sign <= 1; sign += 2) {
        size_t block = add_block(program, 1);
        POLYINV_PUSH(program->arena, problem->entries, problem->entry_count,
                     (sdp_entry){block, 0, 0, variable, 1});
        add_unknown(program, (sdp_entry){block, 0, 0, 0, sign}, unknown);
    }
    return variable;
}

/* A new variable that is at least the square of a combination of the first unknowns: s >= v^2
 * exactly when the matrix ((1, v), (v, s)) is positive semi-definite. */
static size_t add_square(face_program *program, const double *combination, size_t count) {
    sdp_problem *problem = &program->problem;
    size_t block = add_block(program, 2);
    size_t variable = problem->variable_count++;
    POLYINV_PUSH(program->arena, problem->entries, problem->entry_count,
                 (sdp_entry){block, 0, 0, POLYINV_NONE, 1});
    POLYINV_PUSH(program->arena, problem->entries, problem->entry_count,
                 (sdp_entry){block, 1, 1, variable, 1});
    for (size_t i = 0; i < count; i++)
        if (combination[i] != 0)
            add_unknown(program, (sdp_entry){block, 1, 0, 0, combination[i]}, i);
    return variable;
}

static void add_quadratic(face_program *program, double *weights, const double *quadratic) {
    size_t count = program->face->system->template_unknown_count;
    double *matrix = polyinv_duplicate(program->arena, quadratic, count * count, sizeof *matrix);
    double *vectors = POLYINV_NEW(program->arena, double, count *count);
    dense_diagonalize(matrix, vectors, count);
    for (size_t i = 0; i < count; i++) {
        double eigenvalue = matrix[i * count + i];
        for (size_t k = 0; eigenvalue > 0 && k < count; k++)
            vectors[i * count + k] *= sqrt(eigenvalue);
        if (eigenvalue > NOISE * NOISE)
            weights[add_square(program, vectors + i * count, count)] = 1;
    }
}

const double *convex_minimize(const cone_face *face, template_objective objective, double *margin) {
    face_program program = program_of(face, 1);
    size_t count = face->system->template_unknown_count;
    double *weights = POLYINV_NEW(program.arena, double, face->space.one + 2 * count);
    if (objective.quadratic)
        add_quadratic(&program, weights, objective.quadratic);
    for (size_t unknown = 0; unknown < count; unknown++) {
        const linear_form *form = &face->space.forms[unknown];
        if (objective.absolute && objective.absolute[unknown] > 0 && form->count > 0)
            weights[add_absolute_value(&program, unknown)] = objective.absolute[unknown];
        for (size_t i = 0; objective.linear && i < form->count; i++)
            if (form->unknowns[i] != face->space.one && objective.linear[unknown] != 0)
                weights[variable_for(&program, form->unknowns[i])] +=
                    objective.linear[unknown] * fmpq_get_d(form->values + i);
    }

    program.problem.objective = weights;
    sdp_solution solution;
    if (!sdp_solve(&solution, program.arena, &program.problem, face->space.budget))
        return NULL;
    *margin = solution.margin;
    return point_of(&program, solution.y);
}
