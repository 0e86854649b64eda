#include "putinar/ladder.h"

#include "putinar/rate.h"

enum { LEAN = 1, STRICT = 2, RESCALED = 4, BILINEAR = 8, LINEAR = 16, LEANER = 32 };
enum { HIGHEST_DEGREE = 8, LIKELY_RECIPES = 6 };

/* The degree and the level count from those that the problem suggests. */
typedef struct {
    unsigned degree, conjuncts, level;
    region_kind region;
    unsigned flags;
} rung_recipe;

/* clang-format off */
static const rung_recipe recipes[] = {
    {0, 1, 0, GOAL_REGION,      LEAN | LEANER},
    {0, 1, 0, GOAL_REGION,      LEAN},
    {0, 1, 0, NEAR_SAMPLES,     LEAN},
    {0, 1, 0, NO_REGION,        LEAN | STRICT},
    {0, 1, 0, GOAL_REGION,      LEAN | RESCALED},
    {0, 1, 0, FAR_FROM_SAMPLES, LEAN},
    /* The likely ones end here. */
    {0, 1, 0, NO_REGION,        LEAN | LINEAR},
    {0, 2, 0, GOAL_REGION,      LEAN},
    {0, 1, 0, NO_REGION,        LEAN | LINEAR | BILINEAR},
    {0, 1, 1, GOAL_REGION,      0},
    {0, 1, 0, NO_REGION,        LEAN | BILINEAR},
    {1, 1, 0, GOAL_REGION,      LEAN | LEANER},
    {1, 1, 0, GOAL_REGION,      LEAN},
    {2, 1, 0, GOAL_REGION,      LEAN},
    {0, 2, 1, NO_REGION,        STRICT},
    {0, 1, 2, GOAL_REGION,      0},
    {0, 3, 0, GOAL_REGION,      0},
    {2, 1, 1, NEAR_SAMPLES,     0},
    {4, 1, 0, GOAL_REGION,      LEAN},
};
/* clang-format on */

/* What the problem says about the rungs that are worth trying. */
typedef struct {
    unsigned degree;
    size_t goal_edges;
    bool discrete, contracts, has_sums, has_limits, nonlinear;
    bool needs_strict; /* some real goal fails already at equality */
    bool equates;      /* some goal is an equality */
    bool rescales;     /* the alternative scaling is a different one */
} problem_traits;

static void note_goal(problem_traits *traits, const polyinv_edge *edge) {
    traits->goal_edges++;
    if (edge->guard_count == 0)
        return;
    polyinv_atom test = edge->guards[edge->guard_count - 1];
    polyinv_variable_set integers = polyinv_integers(edge->variables, edge->variable_count);
    traits->needs_strict |= test.relation != POLYINV_GT && (test.poly->support & ~integers);
    traits->equates |= test.relation == POLYINV_NE;
    if (traits->discrete)
        traits->degree = FLINT_MAX(traits->degree, test.poly->degree);
}

static bool differs_much(const scaling *a, const scaling *b, polyinv_variable_set variables) {
    FOR_EACH_VARIABLE(i, variables) {
        if (abs(a->exponents[i] - b->exponents[i]) > 2)
            return true;
    }
    return false;
}

/* A sum of terms of degree d grows with degree d + 1. */
static void note_location(problem_traits *traits, polyinv_arena *arena,
                          const template_problem *problem, size_t location) {
    const polyinv_cfg *cfg = problem->cfg;
    polyinv_variable_set variables = problem->template_variables[location];
    linear_variables linear = linear_variables_of(arena, problem, location);
    scaling usual = scaling_of_location(problem, location, false);
    scaling other = scaling_of_location(problem, location, true);
    bool continuous = location_is_continuous(cfg, location);
    traits->discrete |= !continuous;
    traits->has_sums |= linear.sums != 0;
    traits->has_limits |= linear.limits != 0;
    traits->nonlinear |= continuous && nonlinear_state_of(arena, problem, location);
    traits->rescales |= differs_much(&usual, &other, variables);
    for (const polyinv_edge *edge = cfg->edges; edge < cfg->edges + cfg->edge_count; edge++) {
        FOR_EACH_VARIABLE(i, edge->target == location ? linear.sums : 0) {
            traits->degree = FLINT_MAX(traits->degree, edge->update[i]->degree + 1);
        }
    }
}

static problem_traits traits_of(polyinv_arena *arena, const template_problem *problem) {
    const polyinv_cfg *cfg = problem->cfg;
    problem_traits traits = {.degree = 2, .contracts = guess_rate(problem) > 0};
    for (size_t location = 0; location < cfg->location_count; location++)
        if (problem->template_variables[location] && cfg->locations[location].kind != POLYINV_BOUND)
            note_location(&traits, arena, problem, location);
    for (const polyinv_edge *edge = cfg->edges; edge < cfg->edges + cfg->edge_count; edge++)
        if (edge->goal != POLYINV_NONE)
            note_goal(&traits, edge);
    return traits;
}

proof_effort effort_under(const polyinv_options *options, unsigned level) {
    return (proof_effort){.level = level,
                          .upsilon = options->upsilon == POLYINV_AUTO ? ANY_UPSILON
                                                                      : (unsigned)options->upsilon,
                          .stengle = options->certificate == POLYINV_STENGLE};
}

unsigned highest_level(const polyinv_options *options, unsigned usual) {
    if (options->upsilon == POLYINV_AUTO)
        return usual;
    return FLINT_MAX(usual, LEVEL_DENSE + (unsigned)options->upsilon / 2);
}

static rung follow(rung_recipe recipe, problem_traits traits, const polyinv_options *options,
                   bool convex) {
    template_shape shape = {
        .degree =
            recipe.flags & LINEAR ? 1 : FLINT_MIN(traits.degree + recipe.degree, HIGHEST_DEGREE),
        .conjuncts = FLINT_MAX(recipe.conjuncts, traits.equates ? 2 : 1),
        .region = traits.nonlinear ? recipe.region : NO_REGION,
        .relation = (recipe.flags & STRICT) && traits.needs_strict ? POLYINV_GT : POLYINV_GE,
        .rescaled = (recipe.flags & RESCALED) && traits.rescales};
    /* A template of odd degree cannot enclose a bounded state any better than the one below. */
    if (traits.contracts && shape.degree % 2 && shape.degree > 1)
        shape.degree--;
    /* With their lambdas fixed, conjuncts that serve one goal could be added into one. */
    if (convex && !traits.equates)
        shape.conjuncts =
            traits.discrete ? (unsigned)FLINT_MAX(FLINT_MIN(shape.conjuncts, traits.goal_edges), 1)
                            : 1;
    if (options->degree != POLYINV_AUTO)
        shape.degree = (unsigned)options->degree;
    if (options->conjuncts != POLYINV_AUTO)
        shape.conjuncts = (unsigned)options->conjuncts;
    shape.lean = (recipe.flags & LEAN) && traits.has_sums && shape.degree > 1;
    shape.leaner =
        (recipe.flags & LEANER) && traits.has_limits && traits.discrete && shape.degree > 1;
    rung result = {shape, effort_under(options, recipe.level + traits.discrete)};
    /* A linear template has no squares to lean on, and its products are cheap. */
    if (shape.degree == 1)
        result.effort.level = FLINT_MAX(result.effort.level, LEVEL_PRODUCTS);
    result.effort.bilinear = (recipe.flags & BILINEAR) && !convex;
    return result;
}

static bool same_rung(rung a, rung b) {
    return a.shape.degree == b.shape.degree && a.shape.conjuncts == b.shape.conjuncts &&
           a.shape.region == b.shape.region && a.shape.lean == b.shape.lean &&
           a.shape.leaner == b.shape.leaner && a.shape.relation == b.shape.relation &&
           a.shape.rescaled == b.shape.rescaled && a.effort.level == b.effort.level &&
           a.effort.bilinear == b.effort.bilinear;
}

static void add_rung(polyinv_arena *arena, ladder *steps, rung next) {
    for (size_t i = 0; i < steps->count; i++)
        if (same_rung(steps->rungs[i], next))
            return;
    POLYINV_PUSH(arena, steps->rungs, steps->count, next);
}

ladder ladder_for(polyinv_arena *arena, const template_problem *problem,
                  const polyinv_options *options, bool convex) {
    problem_traits traits = traits_of(arena, problem);
    ladder steps = {0};
    for (size_t i = 0; i < sizeof recipes / sizeof *recipes; i++) {
        add_rung(arena, &steps, follow(recipes[i], traits, options, convex));
        steps.likely_count = i < LIKELY_RECIPES ? steps.count : steps.likely_count;
    }
    for (unsigned level = LEVEL_HIGHER; level <= highest_level(options, LEVEL_HIGHER); level++) {
        rung higher = steps.rungs[0];
        higher.effort.level = level;
        add_rung(arena, &steps, higher);
    }
    return steps;
}
