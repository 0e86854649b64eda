#include "search/edge.h"

#include "deduce/rounding.h"

static const polyinv_poly *at_premise(search *s, const premise_state *premise,
                                      const polyinv_poly *p) {
    if (!premise->arguments)
        return p;
    return polyinv_substitute(s->arena, p, premise->arguments,
                              s->cfg->locations[premise->location].variable_count);
}

claim *edge_premise_claim(search *s, edge_state *e, size_t premise, size_t index) {
    premise_state *p = &e->premises[premise];
    while (p->claim_count <= index)
        POLYINV_PUSH(s->arena, p->claims, p->claim_count, NULL);
    if (!p->claims[index]) {
        fact *f = s->locations[p->location].facts[index];
        p->claims[index] = POLYINV_NEW(s->arena, claim, 1);
        *p->claims[index] = (claim){.atom = {at_premise(s, p, f->atom.poly), f->atom.relation},
                                    .kind = CLAIM_PREMISE,
                                    .index = premise,
                                    .fact = f};
    }
    return p->claims[index];
}

uint64_t edge_version(const search *s, const edge_state *e) {
    uint64_t version = e->lemma_count;
    for (size_t i = 0; i < e->premise_count; i++)
        version += s->locations[e->premises[i].location].version;
    return version;
}

/* Linear equalities come first and nonlinear ones next, so that little has to be learnt twice. */
static int turn_of(const claim *c) {
    if (c->atom.relation != POLYINV_EQ || !c->atom.poly)
        return 2;
    return c->atom.poly->degree > 1;
}

static void learn_turn(search *s, edge_state *e, knowledge *known, int turn) {
    for (size_t i = 0; i < e->lemma_count; i++)
        if (turn_of(e->lemmas[i]) == turn && claim_stands(e->lemmas[i], s->now))
            knowledge_learn(known, e->lemmas[i], false);
    for (size_t p = 0; p < e->premise_count; p++) {
        const location_state *at = &s->locations[e->premises[p].location];
        for (size_t i = 0; i < at->fact_count; i++) {
            if (at->facts[i]->state == FACT_DROPPED)
                continue;
            claim *c = edge_premise_claim(s, e, p, i);
            if (turn_of(c) != turn)
                continue;
            knowledge_learn(known, c, false);
            const polyinv_poly *progress = at_premise(s, &e->premises[p], c->fact->progress);
            const polyinv_poly *consequence = polyinv_div(s->arena, c->atom.poly, progress);
            if (consequence)
                POLYINV_PUSH(s->arena, known->conditionals, known->conditional_count,
                             (conditional){progress, consequence});
        }
    }
    for (size_t i = 0; i < e->edge->guard_count; i++)
        if (turn_of(&e->guards[i]) == turn)
            knowledge_learn(known, &e->guards[i], false);
}

static bool mentions(const knowledge *known, polyinv_variable_set variables) {
    for (size_t i = 0; i < known->count; i++)
        if (known->hypotheses[i].claim->atom.poly->support & variables)
            return true;
    return false;
}

/* A wrap that stays open does no harm to soundness: its guards say exactly what it is. */
static void settle_wraps(search *s, edge_state *e, knowledge *known) {
    FOR_EACH_VARIABLE(i, known->wraps & ~e->stuck_wraps) {
        const polyinv_poly *k = polyinv_symbol(s->arena, i);
        const polyinv_poly *value = ideal_reduce(s->arena, known->linear, k);
        if (known->contradiction || !value || value->degree == 0 ||
            !mentions(known, value->support))
            continue;
        polyinv_atom likely = {polyinv_sub(s->arena, k, edge_likely_wrap(s->arena, e->edge, i)),
                               POLYINV_EQ};
        claim *zero = prove(known, likely, s->level);
        if (!zero) {
            e->stuck_wraps |= variable_bit(i);
            continue;
        }
        POLYINV_PUSH(s->arena, e->lemmas, e->lemma_count, zero);
        knowledge_learn(known, zero, false);
    }
}

/* Turns a disequality into a strict bound where one side of it is impossible. */
static void settle_disequalities(knowledge *known) {
    size_t count = known->count;
    const hypothesis *before =
        polyinv_duplicate(known->place.arena, known->hypotheses, count, sizeof(hypothesis));
    for (size_t i = 0; i < count && !known->contradiction; i++) {
        polyinv_atom atom = before[i].claim->atom;
        if (atom.relation != POLYINV_NE || atom.poly->degree > 1)
            continue;
        claim *side = prove(known, (polyinv_atom){atom.poly, POLYINV_GE}, EFFORT_LINEAR);
        if (!side)
            side =
                prove(known, (polyinv_atom){polyinv_neg(known->place.arena, atom.poly), POLYINV_GE},
                      EFFORT_LINEAR);
        if (side)
            knowledge_learn(known, side, false);
    }
}

const knowledge *edge_knowledge(search *s, edge_state *e) {
    if (e->known && e->version == edge_version(s, e))
        return e->known;
    const polyinv_edge *edge = e->edge;
    workplace place = {s->arena, NULL, polyinv_integers(edge->variables, edge->variable_count),
                       &s->budget};
    knowledge *known = e->known = POLYINV_NEW(s->arena, knowledge, 1);
    *known = knowledge_new(place, s->options);
    known->wraps = edge_variables_of(edge, POLYINV_WRAP);
    for (int turn = 0; turn < 3; turn++)
        learn_turn(s, e, known, turn);
    settle_disequalities(known);
    settle_wraps(s, e, known);
    bound_rounding_errors(known, edge);
    if (!known->contradiction)
        known->contradiction = refute(known, EFFORT_LINEAR);
    if (known->contradiction && !edge_is_infeasible(s, e))
        e->infeasible = known->contradiction;
    e->version = edge_version(s, e);
    e->level = s->level;
    return known;
}

bool edge_is_infeasible(const search *s, edge_state *e) {
    if (e->infeasible && !argument_stands(e->infeasible, s->now))
        e->infeasible = NULL;
    return e->infeasible != NULL;
}

/* Most facts pass through most edges untouched, which takes no knowledge to see. */
static claim *find_at_a_glance(search *s, edge_state *e, polyinv_atom atom) {
    for (size_t p = 0; p < e->premise_count; p++) {
        const location_state *at = &s->locations[e->premises[p].location];
        for (size_t i = 0; i < at->fact_count; i++) {
            if (at->facts[i]->state == FACT_DROPPED)
                continue;
            claim *c = edge_premise_claim(s, e, p, i);
            if (c->atom.poly && c->atom.poly->support == atom.poly->support &&
                (atom_dominates(c->atom, atom) ||
                 (c->atom.relation == atom.relation && polyinv_equal(c->atom.poly, atom.poly))))
                return c;
        }
    }
    for (size_t i = 0; i < e->edge->guard_count; i++)
        if (atom_dominates(e->guards[i].atom, atom))
            return &e->guards[i];
    return NULL;
}

claim *edge_prove(search *s, edge_state *e, const fact *f) {
    const polyinv_edge *edge = e->edge;
    polyinv_atom atom = {polyinv_substitute(s->arena, f->atom.poly, edge->update,
                                            s->cfg->locations[edge->target].variable_count),
                         f->atom.relation};
    if (!atom.poly || !budget_spend(&s->budget, 2 + poly_length(atom.poly)))
        return NULL;
    claim *same = atom.poly->degree ? find_at_a_glance(s, e, atom) : NULL;
    if (same)
        return claim_restate(s->arena, atom, same,
                             leading_ratio(s->arena, atom.poly, same->atom.poly), &zero_ideal, NULL,
                             polyinv_integers(edge->variables, edge->variable_count));
    bool starts_function =
        edge->source == POLYINV_NONE || s->cfg->locations[edge->source].kind == POLYINV_PRE;
    effort level = f->is_guess && !starts_function ? s->level - 1 : s->level;
    if (s->budget.spent > s->lavish_until)
        level = EFFORT_LINEAR;
    return prove(edge_knowledge(s, e), atom, level);
}

/* The failing test is the last guard. It is learnt once more, as the focus. */
static argument *refute_failing_test(search *s, edge_state *e, const knowledge *known,
                                     effort level) {
    knowledge aimed = knowledge_branch(known, s->arena, NULL);
    size_t count = e->edge->guard_count;
    if (count)
        knowledge_learn(&aimed, &e->guards[count - 1], true);
    argument *proof = refute(&aimed, level);
    if (proof || level != EFFORT_CASES)
        return proof;
    return refute(known, EFFORT_PRODUCTS); /* the path may be impossible for another reason */
}

bool edge_refute(search *s, edge_state *e, effort level) {
    if (edge_is_infeasible(s, e))
        return true;
    const knowledge *known = edge_knowledge(s, e);
    if (e->infeasible || (e->tried && e->tried_version == e->version && e->tried_effort >= level))
        return e->infeasible != NULL;
    e->tried = true;
    e->tried_version = e->version;
    e->tried_effort = level;
    e->infeasible = refute_failing_test(s, e, known, level);
    return e->infeasible != NULL;
}
