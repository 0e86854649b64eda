/* Running the graph. */
#include <math.h>
#include <string.h>

#include "sample/plan.h"
#include "sample/sample.h"

enum { FUEL = 120, FUEL_PER_LOCATION = 20, MOST_DEPTH = 48, REMEMBERED_CALLS = 4 };
enum { TESTS_PER_UNIT = 16, EARLY_VISITS = 3 };
enum { MOST_IDLE_RUNS = 13, LEAST_RUNS = 4, SHARE_OF_BUDGET = 10 };

typedef struct machine {
    graph_plan plan;
    dice dice;
    size_t runs;
    policy choices;
    double persistence; /* the chance that a loop goes round again when it need not */
    long fuel;
    size_t depth, tests;
    size_t *visits, *visited_in; /* for each location: how often, in which run */
} machine;

/* Edges that share a path share its calls, which must not be run again for each of them. */
typedef struct {
    size_t location;
    bool returned;
    number values[POLYINV_MAX_VARIABLES];
} finished_call;

typedef struct {
    sampler *samples;
    number point[POLYINV_MAX_VARIABLES];
    size_t call_count;
    finished_call calls[REMEMBERED_CALLS];
} frame;

static bool run_from(sampler *samples, size_t location, number *state, size_t awaited);

/* Makes an integer exact again. Returns false for a value that is no longer fit for use. */
static bool settle(number *x, polyinv_sort sort) {
    if (sort == POLYINV_INTEGER && x->error < 0.25) {
        x->value = nearbyint(x->value);
        x->error = 0;
    }
    return fabs(x->value) < 1e30 && x->error <= 1e-6 * fmax(fabs(x->value), 1e-3);
}

static bool same_arguments(const number *a, const number *b, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (a[i].residue != b[i].residue)
            return false;
    return true;
}

static const finished_call *make_call(frame *f, const edge_plan *plan, size_t index) {
    const polyinv_cfg *cfg = f->samples->cfg;
    size_t post = plan->edge->calls[index].location, entry = cfg->locations[post].entry;
    const polyinv_location *callee = &cfg->locations[entry];
    number arguments[POLYINV_MAX_VARIABLES];
    for (size_t i = 0; i < callee->variable_count; i++) {
        arguments[i] = formula_evaluate(&plan->arguments[index][i], f->point);
        if (!settle(&arguments[i], callee->variables[i].sort))
            return NULL;
    }
    for (size_t i = 0; i < FLINT_MIN(f->call_count, (size_t)REMEMBERED_CALLS); i++)
        if (f->calls[i].location == post &&
            same_arguments(f->calls[i].values, arguments, callee->variable_count))
            return &f->calls[i];
    finished_call *call = &f->calls[f->call_count++ % REMEMBERED_CALLS];
    call->location = post;
    memcpy(call->values, arguments, callee->variable_count * sizeof(number));
    call->returned = run_from(f->samples, entry, arguments, post);
    if (call->returned)
        memcpy(call->values, arguments, cfg->locations[post].variable_count * sizeof(number));
    return call;
}

/* Whether all that the call's arguments need comes before this variable. */
static bool call_is_ready(const polyinv_cfg *cfg, const polyinv_premise *call, size_t variable) {
    size_t entry = cfg->locations[call->location].entry;
    for (size_t i = 0; i < cfg->locations[entry].variable_count; i++)
        if (call->arguments[i]->support & ~first_variables(variable))
            return false;
    return true;
}

/* Makes the calls that have become possible, and takes their results. */
static bool make_calls(frame *f, const edge_plan *plan, size_t *next, size_t variable) {
    const polyinv_cfg *cfg = f->samples->cfg;
    for (;
         *next < plan->edge->call_count && call_is_ready(cfg, &plan->edge->calls[*next], variable);
         ++*next) {
        const polyinv_premise *call = &plan->edge->calls[*next];
        const finished_call *done = make_call(f, plan, *next);
        if (!done || !done->returned)
            return false;
        const polyinv_location *post = &cfg->locations[call->location];
        for (size_t i = cfg->locations[post->entry].variable_count; i < post->variable_count; i++)
            if (polyinv_as_symbol(call->arguments[i]) >= 0)
                f->point[polyinv_as_symbol(call->arguments[i])] = done->values[i];
    }
    return true;
}

/* The guards that follow check a quotient that was rounded the wrong way. */
static bool define_quotient(frame *f, const edge_plan *plan, size_t i) {
    polyinv_origin origin = plan->edge->variables[i].origin;
    if (origin == POLYINV_RATIO) {
        f->point[i] = number_divide(formula_evaluate(&plan->numerators[i], f->point),
                                    formula_evaluate(&plan->denominators[i], f->point));
        return settle(&f->point[i], POLYINV_REAL);
    }
    double divisor = formula_estimate(&plan->denominators[i], f->point).value;
    if (divisor == 0)
        return false;
    double ratio = formula_estimate(&plan->numerators[i], f->point).value / divisor;
    if (!(fabs(ratio) < 0x1p52))
        return false;
    f->point[i] = number_from_double(origin == POLYINV_TRUNCATED ? trunc(ratio) : floor(ratio));
    return true;
}

static bool define_variable(frame *f, const edge_plan *plan, size_t i, size_t *next_call) {
    static const constraint_list none = {0};
    machine *m = f->samples->machine;
    const polyinv_variable *v = &plan->edge->variables[i];
    if (v->origin == POLYINV_RESULT)
        return make_calls(f, plan, next_call, i);
    if (v->origin == POLYINV_ROUNDING) {
        f->point[i] = (number){0};
        return true;
    }
    if (v->origin >= POLYINV_RATIO)
        return define_quotient(f, plan, i);
    draw_input(&m->dice, f->point, i, v->sort, &plan->hints,
               plan->wish_count ? &plan->wishes[m->runs % plan->wish_count] : &none);
    return true;
}

/* Gives the edge's own variables values. Returns whether the edge can be taken with them. */
static bool try_edge(frame *f, const edge_plan *plan) {
    machine *m = f->samples->machine;
    size_t next_guard = 0, next_call = 0, count = plan->edge->variable_count;
    memset(f->point + plan->inherited, 0, (count - plan->inherited) * sizeof(number));
    for (size_t i = plan->inherited;; i++) {
        for (; next_guard < plan->guards.count && plan->guards.items[next_guard].last <= i;
             next_guard++) {
            const constraint *guard = &plan->guards.items[next_guard];
            m->tests += guard->whole.count;
            if (formula_test(&guard->whole, guard->relation, f->point) != HOLDS)
                return false;
        }
        if (i == count && plan->wish_count && plan->has_inputs_only)
            repair_inputs(&m->dice, f->point, first_variables(count), &plan->guards,
                          &plan->wishes[m->runs % plan->wish_count]);
        if (i == count)
            return make_calls(f, plan, &next_call, count);
        if (!define_variable(f, plan, i, &next_call))
            return false;
    }
}

static bool apply_update(number *state, const frame *f, const edge_plan *plan) {
    const polyinv_location *target = &f->samples->cfg->locations[plan->edge->target];
    f->samples->machine->tests += 2 * target->variable_count;
    for (size_t i = 0; i < target->variable_count; i++) {
        state[i] = formula_evaluate(&plan->update[i], f->point);
        if (!settle(&state[i], target->variables[i].sort))
            return false;
    }
    return true;
}

static void take_aside(frame *f, const edge_plan *plan) {
    sampler *samples = f->samples;
    const polyinv_edge *edge = plan->edge;
    number state[POLYINV_MAX_VARIABLES];
    if (edge->target == POLYINV_NONE) {
        if (!samples->reached[edge->goal] && !samples->machine->plan.is_loose)
            samples->reached[edge->goal] = try_edge(f, plan);
    } else if (try_edge(f, plan) && apply_update(state, f, plan)) {
        run_from(samples, edge->target, state, POLYINV_NONE);
    }
}

/* The first edge that can be taken, in the order of the policy, apart from `except`. */
static const edge_plan *choose_among(frame *f, const plan_list *list, const edge_plan *except) {
    machine *m = f->samples->machine;
    size_t start =
        m->choices == AT_RANDOM ? (size_t)(dice_roll(&m->dice) * (double)list->count) : 0;
    for (size_t k = 0; k < list->count; k++) {
        size_t at = m->choices == ALWAYS_LAST ? list->count - 1 - k : (start + k) % list->count;
        if (list->edges[at] != except && try_edge(f, list->edges[at]))
            return list->edges[at];
    }
    return NULL;
}

/* Records the first visits, and ever fewer of the later ones. Returns whether it did. */
static bool visit(sampler *samples, size_t location, const number *state) {
    machine *m = samples->machine;
    if (m->visited_in[location] != m->runs)
        m->visits[location] = 0;
    m->visited_in[location] = m->runs;
    size_t visits = ++m->visits[location];
    if (visits > EARLY_VISITS && dice_roll(&m->dice) * (double)visits > EARLY_VISITS)
        return false;
    samples_record(samples, location, m->choices, state);
    return true;
}

/* Moves the state on by one edge. Returns the new location, or POLYINV_NONE. */
static size_t step(frame *f, size_t location, number *state) {
    sampler *samples = f->samples;
    machine *m = samples->machine;
    const location_plan *plan = &m->plan.locations[location];
    memcpy(f->point, state, samples->cfg->locations[location].variable_count * sizeof(number));
    f->call_count = 0;
    bool recorded = visit(samples, location, state);
    bool stay = dice_roll(&m->dice) < m->persistence;
    const plan_list *ways = stay ? &plan->staying : &plan->leaving;
    const edge_plan *taken = choose_among(f, ways, NULL);
    if (!taken) {
        ways = stay ? &plan->leaving : &plan->staying;
        taken = choose_among(f, ways, NULL);
    }
    size_t next = taken && apply_update(state, f, taken) ? taken->edge->target : POLYINV_NONE;
    if (taken && !samples->has_choices && m->visits[location] <= 2)
        samples->has_choices = choose_among(f, ways, taken) != NULL;
    if (!recorded && next != location &&
        plan->staying.count) /* the last round of a loop is the one at its bounds */
        samples_record(samples, location, m->choices, f->point);
    for (size_t i = 0; (recorded || next != location) && i < plan->asides.count; i++)
        take_aside(f, plan->asides.edges[i]);
    return next;
}

/* Runs until the location `awaited`, whose state it leaves in `state`. */
static bool run_from(sampler *samples, size_t location, number *state, size_t awaited) {
    machine *m = samples->machine;
    frame *f = flint_malloc(sizeof *f); /* recursion must not fill the host's stack */
    f->samples = samples;
    m->depth++;
    bool arrived = false;
    while (!arrived && location != POLYINV_NONE && m->depth <= MOST_DEPTH && m->fuel-- > 0) {
        arrived = location == awaited;
        location = step(f, location, state);
    }
    m->depth--;
    flint_free(f);
    return arrived;
}

/* Returns whether the run got any further than into a function and out again. */
static bool run_once(sampler *samples, const edge_plan *entry) {
    static const double magnitudes[] = {4, 7, 12, 3, 20, 900, 9, 40, 6, 15, 100, 5, 30000};
    static const double persistences[] = {0.6, 0.9, 0.97};
    machine *m = samples->machine;
    m->runs++;
    m->dice.magnitude = magnitudes[m->runs % (sizeof magnitudes / sizeof *magnitudes)];
    m->dice.whole = m->choices != AT_RANDOM; /* where a count reaches its bound exactly */
    m->persistence = persistences[m->runs % (sizeof persistences / sizeof *persistences)];
    long fuel = m->fuel =
        FUEL + FUEL_PER_LOCATION * (long)FLINT_MIN(samples->cfg->location_count, 200);
    frame f;
    f.samples = samples;
    f.call_count = 0;
    take_aside(&f, entry);
    budget_spend(samples->budget, 1 + m->tests / TESTS_PER_UNIT);
    m->tests = 0;
    return m->fuel < fuel - 3;
}

/* Stops early once runs find nothing new, or have had their share of a small budget. */
static void run_entry(sampler *samples, const edge_plan *entry, size_t runs) {
    const work_budget *budget = samples->budget;
    int64_t share = budget->spent + (budget->limit - budget->spent) / SHARE_OF_BUDGET;
    for (size_t done = 0, tried = 0, idle = 0; done < runs && tried < 3 * runs; tried++) {
        if (!budget_remains(budget) || idle == MOST_IDLE_RUNS ||
            (done >= LEAST_RUNS && budget->spent > share))
            return;
        size_t before = samples->recorded;
        done += run_once(samples, entry);
        idle = samples->recorded == before ? idle + 1 : 0;
    }
}

void sampler_run(sampler *samples, policy choices, size_t runs) {
    machine *m = samples->machine;
    m->choices = choices;
    for (size_t i = 0; i < m->plan.entries.count; i++)
        run_entry(samples, m->plan.entries.edges[i], runs);
}

sampler *sampler_new(polyinv_arena *arena, const polyinv_cfg *cfg, work_budget *budget) {
    sampler *samples = POLYINV_NEW(arena, sampler, 1);
    *samples =
        (sampler){.arena = arena,
                  .cfg = cfg,
                  .budget = budget,
                  .sets = polyinv_allocate(arena, cfg->location_count, sizeof *samples->sets),
                  .reached = POLYINV_NEW(arena, bool, cfg->goal_count),
                  .loose = POLYINV_NEW(arena, polyinv_variable_set, cfg->location_count),
                  .machine = POLYINV_NEW(arena, machine, 1)};
    *samples->machine = (machine){.plan = plan_graph(arena, cfg, samples->loose),
                                  .visits = POLYINV_NEW(arena, size_t, cfg->location_count),
                                  .visited_in = POLYINV_NEW(arena, size_t, cfg->location_count)};
    return samples;
}
