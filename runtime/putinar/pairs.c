#include "putinar/pairs.h"

#include "putinar/rate.h"

typedef struct {
    polyinv_arena *arena;
    const template_set *set;
    const polyinv_cfg *cfg;
    pair_list *list;
    bool *closes_cycle; /* for each edge */
    size_t goal_pairs;  /* so far; they take the conjuncts in turn */
    bool decays;        /* some step does */
    bool failed;
} pair_builder;

/* The hypotheses of one edge so far, and for each the conjunct that it is an instance of. */
typedef struct {
    constraint_pair pair;
    size_t conjunct_count;
    size_t *conjuncts;
} edge_context;

static bool leads_from(const polyinv_edge *edge, size_t location) {
    for (size_t i = 0; i < edge->call_count; i++)
        if (edge->calls[i].location == location)
            return true;
    return edge->source == location;
}

typedef enum { UNSEEN, OPEN, FINISHED } visit_state;

/* Marks the back edges of a depth-first search, so that every cycle has one. */
static void mark_cycles(pair_builder *b, visit_state *states, size_t location) {
    states[location] = OPEN;
    for (size_t i = 0; i < b->cfg->edge_count; i++) {
        const polyinv_edge *edge = &b->cfg->edges[i];
        if (edge->target == POLYINV_NONE || !b->set->locations[edge->target].count ||
            !leads_from(edge, location))
            continue;
        if (states[edge->target] == OPEN)
            b->closes_cycle[i] = true;
        else if (states[edge->target] == UNSEEN)
            mark_cycles(b, states, edge->target);
    }
    states[location] = FINISHED;
}

static bool reaches(const pair_builder *b, bool *seen, size_t from, size_t to) {
    seen[from] = true;
    for (const polyinv_edge *edge = b->cfg->edges; edge < b->cfg->edges + b->cfg->edge_count;
         edge++)
        if (edge->source == from && edge->target != POLYINV_NONE && !seen[edge->target] &&
            reaches(b, seen, edge->target, to))
            return true;
    return from == to;
}

/* A continuous state shrinks on the edges of a cycle that move it, wherever the cycle is closed. */
static bool has_rate(const pair_builder *b, size_t index) {
    const polyinv_edge *edge = &b->cfg->edges[index];
    if (edge->source == POLYINV_NONE || edge->call_count ||
        !location_is_continuous(b->cfg, edge->target))
        return b->closes_cycle[index];
    bool moves = false;
    FOR_EACH_VARIABLE(i, b->set->problem->template_variables[edge->target]) {
        int symbol = polyinv_as_symbol(edge->update[i]);
        moves |= symbol < 0 || (edge->source == edge->target && symbol != (int)i);
    }
    return moves && reaches(b, POLYINV_NEW(b->arena, bool, b->cfg->location_count), edge->target,
                            edge->source);
}

/* Beside steps that decay, one that does not cannot share their rate. */
static hypothesis_role role_of_step(const pair_builder *b, size_t index) {
    static const hypothesis_role roles[] = {
        [STEP_DECAYS] = ROLE_CYCLIC, [STEP_KEEPS] = ROLE_FORWARD, [STEP_OUTSIDE] = ROLE_OUTER};
    const polyinv_edge *edge = &b->cfg->edges[index];
    if (!has_rate(b, index))
        return ROLE_FORWARD;
    return b->decays && edge->source == edge->target ? roles[kind_of_step(b->set->problem, edge)]
                                                     : ROLE_CYCLIC;
}

static template_atom instance_at(pair_builder *b, const template_atom *atom,
                                 polyinv_premise premise) {
    size_t width = b->cfg->locations[premise.location].variable_count;
    template_atom instance = {.relation = atom->relation, .given = atom->given};
    instance.known = polyinv_substitute(b->arena, atom->known, premise.arguments, width);
    b->failed |= !instance.known;
    for (size_t i = 0; !b->failed && i < atom->part_count; i++) {
        template_part part = atom->parts[i];
        part.poly = polyinv_substitute(b->arena, part.poly, premise.arguments, width);
        b->failed |= !part.poly;
        POLYINV_PUSH(b->arena, instance.parts, instance.part_count, part);
    }
    return instance;
}

static template_atom known_atom(polyinv_atom atom) {
    return (template_atom){.relation = atom.relation, .known = atom.poly};
}

static template_atom negated(polyinv_arena *arena, template_atom atom,
                             polyinv_variable_set integers) {
    polyinv_atom known = {atom.known, atom.relation};
    template_atom opposite =
        known_atom(polyinv_negate(arena, known, atom.part_count ? 0 : integers));
    if (atom.part_count == 0)
        return opposite;
    opposite.given = atom.given;
    /* Whether the integer negation applies depends on the unknowns, so take the weaker one. */
    bool ordering = atom.relation == POLYINV_GE || atom.relation == POLYINV_GT;
    if (ordering) {
        opposite.known = polyinv_neg(arena, atom.known);
        opposite.relation = atom.relation == POLYINV_GE ? POLYINV_GT : POLYINV_GE;
    }
    for (size_t i = 0; i < atom.part_count; i++) {
        template_part part = atom.parts[i];
        part.poly = ordering ? polyinv_neg(arena, part.poly) : part.poly;
        POLYINV_PUSH(arena, opposite.parts, opposite.part_count, part);
    }
    return opposite;
}

static void assume(pair_builder *b, edge_context *context, template_atom atom, size_t conjunct) {
    POLYINV_PUSH(b->arena, context->pair.hypotheses, context->pair.count,
                 (pair_hypothesis){atom, ROLE_KNOWN});
    POLYINV_PUSH(b->arena, context->conjuncts, context->conjunct_count, conjunct);
}

/* Adds a pair of the hypotheses so far, and `last` unless it is NULL. The conjunct `favoured` of
 * each premise gets the role, and the other conjuncts are spare. */
static constraint_pair *add_pair(pair_builder *b, const edge_context *context, pair_kind kind,
                                 const template_atom *last, size_t favoured, hypothesis_role role) {
    constraint_pair pair = context->pair;
    pair.kind = kind;
    pair.hypotheses = POLYINV_NEW(b->arena, pair_hypothesis, pair.count + 1);
    for (size_t i = 0; i < pair.count; i++) {
        pair.hypotheses[i].atom = context->pair.hypotheses[i].atom;
        if (pair.hypotheses[i].atom.part_count)
            pair.hypotheses[i].role = context->conjuncts[i] == favoured ? role : ROLE_SPARE;
    }
    if (last) {
        b->failed |= !last->known;
        pair.hypotheses[pair.count++] =
            (pair_hypothesis){*last, last->part_count ? ROLE_ONE : ROLE_KNOWN};
    }
    pair.negation = last ? pair.count - 1 : context->pair.negation;
    POLYINV_PUSH(b->arena, b->list->pairs, b->list->count, pair);
    return &b->list->pairs[b->list->count - 1];
}

/* The same for a conclusion with no unknowns. */
static constraint_pair *add_target(pair_builder *b, const edge_context *context, pair_kind kind,
                                   const template_atom *last) {
    size_t templates = 0;
    size_t conjuncts = 1;
    for (size_t i = 0; i < context->pair.count; i++) {
        if (context->pair.hypotheses[i].atom.part_count == 0)
            continue;
        templates++;
        conjuncts = FLINT_MAX(conjuncts, context->conjuncts[i] + 1);
    }
    return add_pair(b, context, kind, last, b->goal_pairs++ % conjuncts,
                    templates == conjuncts ? ROLE_ONE : ROLE_FORWARD);
}

static constraint_pair *add_lemma(pair_builder *b, edge_context *context, polyinv_atom claim) {
    template_atom last = negated(b->arena, known_atom(claim), context->pair.integers);
    constraint_pair *pair = add_target(b, context, PAIR_LEMMA, &last);
    pair->claim = claim;
    assume(b, context, known_atom(claim), POLYINV_NONE);
    return pair;
}

/* A region follows from the source's template, so its pairs stay small. */
static void add_region(pair_builder *b, edge_context *context, size_t source) {
    const location_template *here = &b->set->locations[source];
    for (size_t i = 0; i < here->region_count; i++) {
        constraint_pair *pair = add_lemma(b, context, here->region[i]);
        for (size_t k = here->count; k + 1 < pair->count; k++)
            pair->hypotheses[k].role = ROLE_UNUSED;
    }
}

static void add_obligations(pair_builder *b, edge_context *context, const polyinv_edge *edge) {
    const location_template *target = &b->set->locations[edge->target];
    hypothesis_role role = role_of_step(b, context->pair.edge);
    for (size_t i = 0; i < target->count; i++) {
        template_atom after =
            instance_at(b, &target->conjuncts[i], (polyinv_premise){edge->target, edge->update});
        if (b->failed)
            return;
        template_atom last = negated(b->arena, after, context->pair.integers);
        if (last.part_count)
            add_pair(b, context, PAIR_OBLIGATION, &last, i, role);
        else
            add_target(b, context, PAIR_OBLIGATION, &last);
    }
}

polyinv_atom half_of_equality(polyinv_arena *arena, const polyinv_poly *p, size_t half) {
    return (polyinv_atom){half ? polyinv_neg(arena, p) : p, POLYINV_GE};
}

bool edge_fails_on_difference(const polyinv_edge *edge) {
    return edge->goal != POLYINV_NONE && edge->guard_count &&
           edge->guards[edge->guard_count - 1].relation == POLYINV_NE;
}

static void add_goal(pair_builder *b, edge_context *context, const polyinv_edge *edge) {
    if (edge_fails_on_difference(edge)) {
        for (size_t half = 0; half < 2; half++)
            add_lemma(b, context,
                      half_of_equality(b->arena, edge->guards[edge->guard_count - 1].poly, half));
    } else if (context->pair.count > 0) {
        add_target(b, context, PAIR_GOAL, NULL);
    } else {
        b->failed = true;
    }
}

/* Whether the conclusion has a higher degree than a quadratic template of the source. */
static bool needs_region(const polyinv_cfg *cfg, const polyinv_edge *edge) {
    if (edge->source == POLYINV_NONE || edge_fails_on_difference(edge))
        return false;
    if (edge->target == POLYINV_NONE)
        return edge->guard_count && edge->guards[edge->guard_count - 1].poly->degree > 2;
    for (size_t i = 0; i < cfg->locations[edge->target].variable_count; i++)
        if (edge->update[i]->degree > 1)
            return true;
    return false;
}

static void add_edge(pair_builder *b, size_t index) {
    const polyinv_edge *edge = &b->cfg->edges[index];
    const location_template *templates = b->set->locations;
    if (edge->target != POLYINV_NONE && templates[edge->target].count == 0)
        return;
    edge_context context = {.pair = {.edge = index}};
    context.pair.integers = polyinv_integers(edge->variables, edge->variable_count);
    context.pair.scale = scaling_of_edge(b->set->problem, edge, b->set->scales);
    for (size_t i = 0; edge->source != POLYINV_NONE && i < templates[edge->source].count; i++)
        assume(b, &context, templates[edge->source].conjuncts[i], i);
    for (const polyinv_premise *call = edge->calls; call < edge->calls + edge->call_count; call++)
        for (size_t i = 0; i < templates[call->location].count; i++)
            assume(b, &context, instance_at(b, &templates[call->location].conjuncts[i], *call), i);
    for (size_t i = 0; i < edge->guard_count; i++)
        assume(b, &context, known_atom(edge->guards[i]), POLYINV_NONE);
    context.pair.negation = context.pair.count ? context.pair.count - 1 : 0;
    if (needs_region(b->cfg, edge))
        add_region(b, &context, edge->source);
    if (edge->target == POLYINV_NONE)
        add_goal(b, &context, edge);
    else
        add_obligations(b, &context, edge);
}

bool pairs_of_templates(pair_list *list, polyinv_arena *arena, const template_set *set) {
    const polyinv_cfg *cfg = set->problem->cfg;
    pair_builder b = {.arena = arena, .set = set, .cfg = cfg, .list = list};
    *list = (pair_list){0};
    b.decays = set->unknown_count && guess_rate(set->problem) > 0;
    b.closes_cycle = POLYINV_NEW(arena, bool, cfg->edge_count);
    visit_state *states = POLYINV_NEW(arena, visit_state, cfg->location_count);
    for (size_t i = 0; i < cfg->location_count; i++)
        if (states[i] == UNSEEN && set->locations[i].count)
            mark_cycles(&b, states, i);
    for (size_t i = 0; i < cfg->edge_count && !b.failed; i++)
        add_edge(&b, i);
    return !b.failed;
}

constraint_pair pair_of_atoms(polyinv_arena *arena, const polyinv_atom *atoms, size_t count,
                              polyinv_variable_set integers) {
    constraint_pair pair = {
        .kind = PAIR_GOAL, .count = count, .negation = count - 1, .integers = integers};
    pair.hypotheses = POLYINV_NEW(arena, pair_hypothesis, count);
    polyinv_variable_set used = 0;
    for (size_t i = 0; i < count; i++) {
        pair.hypotheses[i].atom = known_atom(atoms[i]);
        used |= atoms[i].poly->support;
    }
    scaling_from_atoms(&pair.scale, atoms, count, used & ~integers);
    return pair;
}
