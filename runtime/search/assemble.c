#include "search/assemble.h"

typedef struct {
    size_t count;
    claim **claims;
} claim_list;

typedef struct {
    polyinv_arena *arena; /* of the result */
    search *s;
    claim_list *lemmas; /* for each edge, those outside any supposition */
    bool *refuted;      /* for each edge: its refutation is part of the certificate */
    size_t needed_count;
    fact **needed;
    bool failed;
    size_t
        *starts; /* while an edge is written: the first number of each premise, then the guards */
    size_t guard_start;
} assembly;

bool goal_is_proved(const search *s, size_t goal) {
    for (size_t i = 0; i < s->goal_edges[goal].count; i++)
        if (!s->edges[s->goal_edges[goal].items[i]].infeasible)
            return false;
    return true;
}

static void need(assembly *a, fact *f) {
    if (!f->needed)
        POLYINV_PUSH(a->s->arena, a->needed, a->needed_count, f);
    f->needed = true;
}

static void collect_argument(assembly *a, size_t edge, argument *sum);

/* Puts a derived claim among the lemmas of its scope, after all that it rests on. */
static void collect_claim(assembly *a, size_t edge, claim *c) {
    if (c->kind == CLAIM_PREMISE)
        need(a, c->fact);
    if (c->kind != CLAIM_DERIVED || c->collected)
        return;
    c->collected = true;
    collect_argument(a, edge, c->proof);
    if (c->scope)
        POLYINV_PUSH(a->s->arena, c->scope->lemmas, c->scope->lemma_count, c);
    else
        POLYINV_PUSH(a->s->arena, a->lemmas[edge].claims, a->lemmas[edge].count, c);
}

static void collect_argument(assembly *a, size_t edge, argument *sum) {
    a->failed = !argument_complete(a->s->arena, sum) || a->failed;
    for (size_t i = 0; i < sum->count; i++)
        for (size_t k = 0; k < sum->summands[i].term.factor_count; k++)
            collect_claim(a, edge, sum->summands[i].factors[k]);
}

static void collect_refutation(assembly *a, size_t edge) {
    if (!a->refuted[edge])
        collect_argument(a, edge, a->s->edges[edge].infeasible);
    a->refuted[edge] = true;
}

/* A refutation of the edge may rest on facts that came later than this one, and so on this one.
 * That is no circle: the facts are proved together, by induction. */
static void collect_fact(assembly *a, const fact *f) {
    const index_list *incoming = &a->s->locations[f->location].incoming;
    for (size_t i = 0; i < incoming->count; i++) {
        if (a->s->edges[incoming->items[i]].infeasible)
            collect_refutation(a, incoming->items[i]);
        else
            collect_argument(a, incoming->items[i], f->proofs[i]->proof);
    }
}

static const polyinv_poly **copy_polys(polyinv_arena *arena, const polyinv_poly *const *polys,
                                       size_t count) {
    const polyinv_poly **copies = POLYINV_NEW(arena, const polyinv_poly *, count);
    for (size_t i = 0; i < count; i++)
        copies[i] = polyinv_copy(arena, polys[i]);
    return copies;
}

static size_t number_of(const assembly *a, const claim *c) {
    if (c->kind == CLAIM_GUARD)
        return a->guard_start + c->index;
    return c->kind == CLAIM_PREMISE ? a->starts[c->index] + c->fact->number : c->number;
}

static polyinv_term write_term(const assembly *a, const summand *source) {
    polyinv_term term = source->term;
    size_t size = term.basis_size;
    term.multiplier = size ? NULL : polyinv_copy(a->arena, term.multiplier);
    term.basis = copy_polys(a->arena, term.basis, size);
    term.gram = copy_polys(a->arena, term.gram, size * (size + 1) / 2);
    term.factors = POLYINV_NEW(a->arena, size_t, term.factor_count);
    for (size_t i = 0; i < term.factor_count; i++)
        term.factors[i] = number_of(a, source->factors[i]);
    return term;
}

static polyinv_refutation write_terms(const assembly *a, const argument *sum) {
    polyinv_refutation proof = {.term_count = sum->count,
                                .terms = POLYINV_NEW(a->arena, polyinv_term, sum->count)};
    for (size_t i = 0; i < sum->count; i++)
        proof.terms[i] = write_term(a, &sum->summands[i]);
    return proof;
}

static polyinv_refutation write_proof(const assembly *a, const claim *c, size_t next);

/* Numbers the claims from `next` on. */
static polyinv_lemma *write_lemmas(const assembly *a, claim *const *claims, size_t count,
                                   size_t next) {
    polyinv_lemma *lemmas = POLYINV_NEW(a->arena, polyinv_lemma, count);
    for (size_t i = 0; i < count; i++) {
        polyinv_atom atom = {polyinv_copy(a->arena, claims[i]->atom.poly),
                             claims[i]->atom.relation};
        lemmas[i] = (polyinv_lemma){atom, write_proof(a, claims[i], next + i)};
        claims[i]->number = next + i;
    }
    return lemmas;
}

/* The negation of the claim takes the number `next`. */
static polyinv_refutation write_proof(const assembly *a, const claim *c, size_t next) {
    claim *negation = c->negation;
    negation->number = next;
    polyinv_lemma *lemmas = write_lemmas(a, negation->lemmas, negation->lemma_count, next + 1);
    polyinv_refutation proof = write_terms(a, c->proof);
    proof.lemma_count = negation->lemma_count;
    proof.lemmas = lemmas;
    return proof;
}

static polyinv_edge_proof write_edge(assembly *a, const polyinv_certificate *certificate,
                                     size_t index) {
    const edge_state *e = &a->s->edges[index];
    a->starts = POLYINV_NEW(a->s->arena, size_t, e->premise_count);
    a->guard_start = 0;
    for (size_t i = 0; i < e->premise_count; i++) {
        a->starts[i] = a->guard_start;
        a->guard_start += certificate->invariants[e->premises[i].location].count;
    }
    size_t next = a->guard_start + e->edge->guard_count;
    polyinv_edge_proof proof = {.lemma_count = a->lemmas[index].count};
    proof.lemmas = write_lemmas(a, a->lemmas[index].claims, proof.lemma_count, next);
    if (a->refuted[index]) {
        proof.infeasible = POLYINV_NEW(a->arena, polyinv_refutation, 1);
        *proof.infeasible = write_terms(a, e->infeasible);
    } else if (e->edge->target != POLYINV_NONE) {
        const location_state *at = &a->s->locations[e->edge->target];
        for (size_t i = 0; i < at->fact_count; i++)
            if (at->facts[i]->needed)
                POLYINV_PUSH(
                    a->arena, proof.obligations, proof.obligation_count,
                    write_proof(a, at->facts[i]->proofs[e->place], next + proof.lemma_count));
    }
    return proof;
}

static polyinv_invariant write_invariant(const assembly *a, const location_state *at) {
    polyinv_invariant invariant = {0};
    for (size_t i = 0; i < at->fact_count; i++) {
        fact *f = at->facts[i];
        if (!f->needed)
            continue;
        f->number = invariant.count;
        polyinv_atom atom = {polyinv_copy(a->arena, f->atom.poly), f->atom.relation};
        POLYINV_PUSH(a->arena, invariant.facts, invariant.count,
                     (polyinv_fact){atom, f->method, f->notable});
    }
    return invariant;
}

static void collect_all(assembly *a, bool *claimed) {
    const search *s = a->s;
    for (size_t goal = 0; goal < s->cfg->goal_count; goal++) {
        claimed[goal] = goal_is_proved(s, goal);
        for (size_t i = 0; claimed[goal] && i < s->goal_edges[goal].count; i++)
            collect_refutation(a, s->goal_edges[goal].items[i]);
    }
    for (size_t l = 0; l < s->cfg->location_count; l++)
        for (size_t i = 0; i < s->locations[l].fact_count; i++)
            if (s->locations[l].facts[i]->notable)
                need(a, s->locations[l].facts[i]);
    for (size_t i = 0; i < a->needed_count; i++)
        collect_fact(a, a->needed[i]);
}

polyinv_certificate *assemble_certificate(polyinv_arena *arena, search *s) {
    const polyinv_cfg *cfg = s->cfg;
    assembly a = {.arena = arena,
                  .s = s,
                  .lemmas = POLYINV_NEW(s->arena, claim_list, cfg->edge_count),
                  .refuted = POLYINV_NEW(s->arena, bool, cfg->edge_count)};
    polyinv_certificate *certificate = POLYINV_NEW(arena, polyinv_certificate, 1);
    certificate->invariants = POLYINV_NEW(arena, polyinv_invariant, cfg->location_count);
    certificate->edges = POLYINV_NEW(arena, polyinv_edge_proof, cfg->edge_count);
    certificate->claimed = POLYINV_NEW(arena, bool, cfg->goal_count);
    collect_all(&a, certificate->claimed);
    if (a.failed) { /* a polynomial passed a limit: claim nothing */
        certificate->claimed = POLYINV_NEW(arena, bool, cfg->goal_count);
        return certificate;
    }
    for (size_t l = 0; l < cfg->location_count; l++)
        certificate->invariants[l] = write_invariant(&a, &s->locations[l]);
    for (size_t i = 0; i < cfg->edge_count; i++)
        certificate->edges[i] = write_edge(&a, certificate, i);
    return certificate;
}
