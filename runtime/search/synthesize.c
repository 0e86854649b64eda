/* The search, cheapest step first. It stops as soon as nothing is left that a step could give. */
#include "search/assemble.h"
#include "search/candidates.h"
#include "search/edge.h"
#include "search/houdini.h"
#include "search/notable.h"
#include "search/notes.h"
#include "search/templates.h"
#include "strong/strong.h"

enum { FIRST_RUNS = 16, MORE_RUNS = 40, EXTREME_RUNS = 30, ENOUGH_SAMPLES = 30 };
enum { HIGHEST_DEGREE = 6, FEW_MONOMIALS = 90, MANY_MONOMIALS = 230 };

static bool is_hopeless(const search *s, size_t goal) {
    return s->samples && s->samples->reached[goal];
}

static index_list open_edges_of(search *s, size_t goal, index_list open) {
    for (size_t i = 0; !is_hopeless(s, goal) && i < s->goal_edges[goal].count; i++)
        if (!s->edges[s->goal_edges[goal].items[i]].infeasible)
            POLYINV_PUSH(s->arena, open.items, open.count, s->goal_edges[goal].items[i]);
    return open;
}

/* The edges into goals that may yet be refuted. */
static index_list open_edges(search *s) {
    index_list open = {0};
    for (size_t goal = 0; goal < s->cfg->goal_count; goal++)
        open = open_edges_of(s, goal, open);
    return open;
}

/* One edge that resists leaves its goal open, so the others can wait. */
static void try_goals(search *s, effort level) {
    for (size_t goal = 0; goal < s->cfg->goal_count; goal++) {
        const index_list *edges = &s->goal_edges[goal];
        bool going = !is_hopeless(s, goal);
        for (size_t i = 0; going && i < edges->count && search_may_go_on(s); i++)
            going = edge_refute(s, &s->edges[edges->items[i]], level);
    }
}

static void propose_plain_facts(search *s) {
    propose_equalities(s, 1, FEW_MONOMIALS);
    propose_signs(s);
}

static void propose_quadratic_facts(search *s) {
    sampler_run(s->samples, AT_RANDOM, MORE_RUNS);
    propose_equalities(s, 2, MANY_MONOMIALS);
    propose_requirements(s, open_edges(s));
}

static void propose_richer_facts(search *s) {
    for (policy choices = ALWAYS_FIRST; s->samples->has_choices && choices < POLICY_COUNT;
         choices++)
        sampler_run(s->samples, choices, EXTREME_RUNS);
    propose_equalities(s, HIGHEST_DEGREE, FEW_MONOMIALS);
    propose_extremes(s, HIGHEST_DEGREE, FEW_MONOMIALS);
    propose_requirements(s, (index_list){0});
    propose_octagons(s);
}

static void propose_rare_facts(search *s) {
    sampler_run(s->samples, AT_RANDOM, MORE_RUNS);
    propose_equalities(s, HIGHEST_DEGREE, MANY_MONOMIALS);
    propose_requirements(s, open_edges(s));
    propose_triples(s);
    propose_conditionals(s);
}

typedef struct {
    void (*propose)(search *s);
    effort for_facts, for_goals;
    bool informs; /* worth its cost for the report alone */
} search_round;

static const search_round rounds[] = {
    {propose_plain_facts, EFFORT_PRODUCTS, EFFORT_PRODUCTS, true},
    {propose_quadratic_facts, EFFORT_PRODUCTS, EFFORT_CASES, true},
    {propose_richer_facts, EFFORT_PRODUCTS, EFFORT_CASES, true},
    {propose_rare_facts, EFFORT_CASES, EFFORT_SQUARES, false},
};

static uint64_t fact_count(const search *s) {
    uint64_t count = 0;
    for (size_t l = 0; l < s->cfg->location_count; l++)
        count += s->locations[l].fact_count;
    return count;
}

/* Wants what the open goals and the bounds depend on. Returns whether anything is wanted. */
static bool choose_work(search *s, bool inferring) {
    index_list open = open_edges(s);
    search_want(s, open, inferring);
    return open.count || inferring;
}

/* Whether the user asks for facts, by a bound or by a template. */
static bool asks_for_facts(const polyinv_cfg *cfg) {
    for (size_t l = 0; l < cfg->location_count; l++)
        if (cfg->locations[l].kind == POLYINV_BOUND || cfg->locations[l].template_count)
            return true;
    return false;
}

/* A sample is far cheaper than the failed proof of a candidate that it would have ruled out. */
static bool is_thinly_sampled(const search *s) {
    for (size_t l = 0; l < s->cfg->location_count; l++)
        if (s->locations[l].wanted && s->cfg->locations[l].kind == POLYINV_LOOP &&
            s->samples->sets[l][AT_RANDOM].count < ENOUGH_SAMPLES)
            return true;
    return false;
}

static void run_rounds(search *s) {
    bool inferring = s->options->infer || asks_for_facts(s->cfg);
    if (!choose_work(s, inferring))
        return;
    s->samples = sampler_new(s->arena, s->cfg, &s->budget);
    sampler_run(s->samples, AT_RANDOM, FIRST_RUNS);
    if (choose_work(s, inferring) && is_thinly_sampled(s))
        sampler_run(s->samples, AT_RANDOM, MORE_RUNS);
    for (const search_round *r = rounds; r < rounds + sizeof rounds / sizeof *rounds; r++) {
        if (!search_may_go_on(s) ||
            !choose_work(s, inferring && (r->informs || s->options->strong)))
            return;
        uint64_t before = fact_count(s);
        r->propose(s);
        propose_consequences(s, r > rounds);
        if (fact_count(s) > before || s->level != r->for_facts) {
            s->level = r->for_facts;
            revive_candidates(s);
            prune_candidates(s);
        }
        try_goals(s, r->for_goals);
    }
}

static bool any_goal(const search *s, bool side, bool (*test)(const search *s, size_t goal)) {
    for (size_t goal = 0; goal < s->cfg->goal_count; goal++)
        if ((s->cfg->goals[goal].kind == POLYINV_SIDE) == side && test(s, goal))
            return true;
    return false;
}

/* A failure costs all the work that it is allowed, so each one halves that of the next goal. */
static void run_templates_for(search *s, bool side) {
    enum { SMALLEST_PART = 8 };
    polyinv_options options = *s->options;
    for (size_t goal = 0; goal < s->cfg->goal_count && search_may_go_on(s); goal++) {
        index_list open = open_edges_of(s, goal, (index_list){0});
        int64_t before = s->budget.spent;
        if ((s->cfg->goals[goal].kind == POLYINV_SIDE) != side || !open.count)
            continue;
        if (solve_templates(s, open, &options))
            try_goals(s, EFFORT_SQUARES);
        else if (s->budget.spent - before > options.budget / 100)
            options.budget = FLINT_MAX(options.budget / 2, s->options->budget / SMALLEST_PART);
    }
}

/* Goals about one state, such as the sides of a box, often have one invariant in common. That is
 * quicker to find and to read than one for each, so it gets a short try. */
static void run_templates_together(search *s) {
    enum { SHORT_TRY = 8 };
    index_list open = {0};
    size_t goals = 0;
    for (size_t goal = 0; goal < s->cfg->goal_count; goal++) {
        size_t before = open.count;
        if (s->cfg->goals[goal].kind != POLYINV_SIDE)
            open = open_edges_of(s, goal, open);
        goals += open.count > before;
    }
    for (size_t i = 1; i < open.count; i++)
        if (s->edges[open.items[i]].edge->source != s->edges[open.items[0]].edge->source)
            return;
    polyinv_options brief = *s->options;
    brief.budget /= SHORT_TRY;
    if (goals > 1 && solve_templates(s, open, &brief))
        try_goals(s, EFFORT_SQUARES);
}

/* Side goals are worth a solver only once something depends on them. */
static void run_templates(search *s) {
    if (any_goal(s, true, is_hopeless))
        return;
    run_templates_together(s);
    run_templates_for(s, false);
    for (size_t l = 0; l < s->cfg->location_count && search_may_go_on(s); l++)
        if (s->cfg->locations[l].kind == POLYINV_BOUND)
            solve_bounds(s, l);
    try_goals(s, EFFORT_LINEAR);
    if (any_goal(s, false, goal_is_proved) || asks_for_facts(s->cfg))
        run_templates_for(s, true);
}

/* The user's templates are asked to prove the open goals, and failing that just to hold. */
static const polyinv_poly **run_given_templates(search *s) {
    if (!s->cfg->unknown_count || !s->samples)
        return NULL;
    index_list open = open_edges(s);
    const polyinv_poly **values = solve_given_templates(s, open);
    return values || !open.count ? values : solve_given_templates(s, (index_list){0});
}

static const polyinv_poly **copy_values(polyinv_arena *arena, const polyinv_poly **values,
                                        size_t count) {
    const polyinv_poly **copies = values ? POLYINV_NEW(arena, const polyinv_poly *, count) : NULL;
    for (size_t i = 0; values && i < count; i++)
        copies[i] = polyinv_copy(arena, values[i]);
    return copies;
}

/* Without `infer`, the report is the facts that the proofs use. */
static void show_needed_facts(const search *s, polyinv_certificate *certificate) {
    for (size_t l = 0; l < s->cfg->location_count; l++)
        for (size_t i = 0; certificate->invariants[l].count && i < s->locations[l].fact_count;
             i++) {
            const fact *f = s->locations[l].facts[i];
            if (f->needed)
                certificate->invariants[l].facts[f->number].notable = is_presentable(s, f);
        }
}

polyinv_synthesis polyinv_synthesize(polyinv_arena *arena, const polyinv_cfg *cfg,
                                     const polyinv_options *options) {
    polyinv_arena *scratch = polyinv_arena_new();
    search *s = search_new(scratch, options->strong ? with_objectives(scratch, cfg) : cfg, options);
    try_goals(s, EFFORT_LINEAR);
    run_rounds(s);
    if (options->strong)
        seek_all_equalities(s);
    const polyinv_poly **values = run_given_templates(s);
    run_templates(s);
    bool exhausted = !search_may_go_on(s), inferring = options->infer || asks_for_facts(s->cfg);
    if (inferring)
        mark_notable(s);
    unsigned *complete_to = options->strong ? choose_equality_bases(arena, s) : NULL;
    if (options->strong)
        drop_implied_inequalities(s);
    polyinv_synthesis result = {.certificate = assemble_certificate(arena, s),
                                .unknown_values = copy_values(arena, values, cfg->unknown_count),
                                .complete_to = complete_to,
                                .work = s->budget.spent,
                                .unknowns = s->budget.unknowns,
                                .equations = s->budget.equations};
    if (!inferring)
        show_needed_facts(s, result.certificate);
    result.notes = write_notes(arena, s, result.certificate->claimed, exhausted);
    polyinv_arena_free(s->arena);
    return result;
}
