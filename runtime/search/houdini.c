#include "search/houdini.h"

#include "search/combine.h"
#include "search/edge.h"

enum { MOST_FACTS = 160, MOST_CANDIDATE_TERMS = 60, MOST_CANDIDATE_DEGREE = 8 };
enum { SHARE_OF_BUDGET = 30, LEAST_SHARE = 40000 }; /* for the dearer proofs of one round */

fact *add_candidate(search *s, size_t location, polyinv_atom atom, polyinv_method method) {
    location_state *at = &s->locations[location];
    fact *f = POLYINV_NEW(s->arena, fact, 1);
    *f = (fact){.atom = atom,
                .method = method,
                .location = location,
                .proofs = POLYINV_NEW(s->arena, claim *, at->incoming.count)};
    POLYINV_PUSH(s->arena, at->facts, at->fact_count, f);
    at->version++;
    return f;
}

static bool is_allowed(const search *s, const polyinv_poly *p) {
    int64_t most = s->options->degree == POLYINV_AUTO ? MOST_CANDIDATE_DEGREE : s->options->degree;
    if (s->options->engine == POLYINV_ENGINE_QCLP)
        most = 1;
    return p->degree <= most && poly_length(p) <= MOST_CANDIDATE_TERMS;
}

static bool is_same(polyinv_atom a, polyinv_atom b) {
    return a.relation == b.relation && polyinv_equal(a.poly, b.poly);
}

bool is_established(const search *s, size_t location, polyinv_atom atom) {
    const location_state *at = &s->locations[location];
    for (size_t i = 0; i < at->fact_count; i++) {
        const fact *f = at->facts[i];
        if (f->state == FACT_ESTABLISHED &&
            (is_same(f->atom, atom) || atom_dominates(f->atom, atom)))
            return true;
    }
    return false;
}

fact *find_proposed(const search *s, size_t location, polyinv_atom atom) {
    const location_state *at = &s->locations[location];
    for (size_t i = 0; i < at->fact_count; i++)
        if (is_same(at->facts[i]->atom, atom))
            return at->facts[i];
    return NULL;
}

fact *propose(search *s, size_t location, polyinv_atom atom, polyinv_method method) {
    const polyinv_location *place = &s->cfg->locations[location];
    const location_state *at = &s->locations[location];
    if (!at->wanted || !atom.poly || (method != POLYINV_BY_QCLP && !is_allowed(s, atom.poly)) ||
        (at->fact_count >= MOST_FACTS && atom.relation != POLYINV_EQ))
        return NULL;
    atom = atom_tighten(s->arena, atom, polyinv_integers(place->variables, place->variable_count),
                        NULL);
    if (atom.poly && !is_ordering(atom) && polyinv_sign(atom.poly) < 0)
        atom.poly = polyinv_neg(s->arena, atom.poly);
    budget_spend(&s->budget, 2);
    if (!atom.poly || (atom.poly->degree == 0 && constant_holds(atom)) ||
        find_proposed(s, location, atom) || is_established(s, location, atom) ||
        !samples_allow(s->samples, location, atom))
        return NULL;
    return add_candidate(s, location, atom, method);
}

knowledge linear_knowledge_at(search *s, size_t location) {
    const location_state *at = &s->locations[location];
    const polyinv_location *place = &s->cfg->locations[location];
    workplace here = {s->arena, NULL, polyinv_integers(place->variables, place->variable_count),
                      &s->budget};
    knowledge known = knowledge_new(here, s->options);
    for (int ordering = 0; ordering < 2; ordering++)
        for (size_t i = 0; i < at->fact_count; i++) {
            const fact *f = at->facts[i];
            if (f->state == FACT_ESTABLISHED && f->atom.poly->degree == 1 &&
                is_ordering(f->atom) == ordering)
                knowledge_suppose(&known, f->atom);
        }
    return known;
}

void revive_candidates(search *s) {
    for (size_t l = 0; l < s->cfg->location_count; l++) {
        location_state *at = &s->locations[l];
        for (size_t i = 0; at->wanted && i < at->fact_count; i++) {
            fact *f = at->facts[i];
            if (!f->worth_retrying)
                continue;
            f->worth_retrying = samples_allow(s->samples, l, f->atom);
            if (f->worth_retrying) {
                f->state = FACT_CANDIDATE;
                f->worth_retrying = false;
                at->version++;
            }
        }
    }
}

void drop_fact(search *s, fact *f) {
    f->state = FACT_DROPPED;
    s->locations[f->location].version++;
    s->now++;
}

/* Nothing more will be known on an edge whose only premise is entered from outside. */
static bool may_learn_more(const search *s, const edge_state *e) {
    if (e->premise_count != 1)
        return e->premise_count > 1;
    const index_list *incoming = &s->locations[e->premises[0].location].incoming;
    return !incoming->count || s->edges[incoming->items[0]].premise_count > 0;
}

/* Returns whether any candidate of the target was dropped. */
static bool test_edge(search *s, edge_state *e) {
    const location_state *at = &s->locations[e->edge->target];
    size_t failed_count = 0;
    fact **failed = NULL;
    for (size_t i = 0; i < at->fact_count; i++) {
        fact *f = at->facts[i];
        claim **proof = &f->proofs[e->place];
        if (f->state != FACT_CANDIDATE || (*proof && claim_stands(*proof, s->now)))
            continue;
        if (edge_is_infeasible(s, e))
            return false;
        *proof = edge_prove(s, e, f);
        if (!*proof)
            POLYINV_PUSH(s->arena, failed, failed_count, f);
    }
    if (failed_count)
        combine_equalities(s, e, failed, failed_count);
    for (size_t i = 0; i < failed_count; i++) {
        drop_fact(s, failed[i]);
        failed[i]->worth_retrying =
            failed[i]->atom.poly->degree > 0 && (may_learn_more(s, e) || !failed[i]->is_guess);
    }
    return failed_count > 0;
}

static void enqueue(search *s, const index_list *edges) {
    for (size_t i = 0; i < edges->count; i++)
        s->edges[edges->items[i]].queued = true;
}

static bool run_pass(search *s) {
    bool dropped = false;
    for (size_t i = 0; i < s->order.count && search_may_go_on(s); i++) {
        edge_state *e = &s->edges[s->order.items[i]];
        if (!e->queued || e->edge->target == POLYINV_NONE)
            continue;
        e->queued = false;
        location_state *at = &s->locations[e->edge->target];
        size_t before = at->fact_count;
        if (!test_edge(s, e))
            continue;
        dropped = true;
        enqueue(s, &at->users);
        if (at->fact_count > before)
            enqueue(s, &at->incoming);
    }
    return dropped;
}

void prune_candidates(search *s) {
    int64_t left = s->budget.limit - s->budget.spent;
    s->lavish_until =
        s->budget.spent + FLINT_MAX(left / SHARE_OF_BUDGET, FLINT_MIN(left / 4, LEAST_SHARE));
    for (size_t i = 0; i < s->cfg->edge_count; i++) {
        edge_state *e = &s->edges[i];
        e->queued = true;
        if (e->stuck_wraps && (e->version != edge_version(s, e) || e->level != s->level)) {
            e->stuck_wraps = 0;
            e->known = NULL;
        }
    }
    while (run_pass(s))
        ;
    bool finished = search_may_go_on(s);
    for (size_t l = 0; l < s->cfg->location_count; l++)
        for (size_t i = 0; i < s->locations[l].fact_count; i++) {
            fact *f = s->locations[l].facts[i];
            if (f->state == FACT_CANDIDATE && finished)
                f->state = FACT_ESTABLISHED;
            else if (f->state == FACT_CANDIDATE)
                drop_fact(s, f);
        }
    /* What rests on a dropped fact must not come back to life with it. */
    for (size_t i = 0; i < s->cfg->edge_count; i++)
        edge_is_infeasible(s, &s->edges[i]);
}
