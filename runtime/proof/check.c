/* Hands a graph and a certificate to the kernel. It copies them term by term, and decides nothing
 * but that no pointer is missing. */
#include "proof/kernel/unit.h"
#include "proof/proof.h"

_Static_assert((int)POLYINV_MAX_VARIABLES == (int)KERNEL_MAX_VARIABLES, "monomials must agree");
_Static_assert(POLYINV_NONE == KERNEL_NONE, "the marks for none must agree");

static void require_array(kernel *k, const void *array, size_t count) {
    kernel_require(k, array || count == 0, "a part of the graph or the certificate is missing");
}

/* Room for the copy of an array. */
#define COPY_OF(k, type, array, count)                                                             \
    (require_array(k, (const void *)(array), count), KERNEL_NEW(k, type, count))

static exact_poly copy_poly(kernel *k, const polyinv_poly *p) {
    require_array(k, p, 1);
    bool constant = polyinv_degree(p) == 0;
    size_t count = polyinv_term_count(p);
    for (size_t i = 0; i < count; i++) {
        exact_monomial monomial = {{0}};
        if (!constant)
            polyinv_term_exponents(monomial.exponents, p, i);
        polyinv_term_coefficient(k->number, p, i);
        exact_add_term(k, &k->product, k->number, k->one, &monomial);
    }
    return exact_take(k, &k->product);
}

static kernel_polys copy_polys(kernel *k, const polyinv_poly *const *polys, size_t count) {
    exact_poly *copy = COPY_OF(k, exact_poly, polys, count);
    for (size_t i = 0; i < count; i++)
        copy[i] = copy_poly(k, polys[i]);
    return (kernel_polys){count, copy};
}

static kernel_atom copy_atom(kernel *k, polyinv_atom atom) {
    static const kernel_relation relations[] = {[POLYINV_EQ] = KERNEL_EQ,
                                                [POLYINV_GE] = KERNEL_GE,
                                                [POLYINV_GT] = KERNEL_GT,
                                                [POLYINV_NE] = KERNEL_NE};
    kernel_require(k, (unsigned)atom.relation <= POLYINV_NE, "a relation does not exist");
    return (kernel_atom){copy_poly(k, atom.poly), relations[atom.relation]};
}

static kernel_variables copy_variables(kernel *k, const polyinv_variable *variables, size_t count) {
    require_array(k, variables, count);
    kernel_variables copy = {.count = count};
    for (size_t i = 0; i < count && i < KERNEL_MAX_VARIABLES; i++)
        copy.integers |= (uint64_t)(variables[i].sort == POLYINV_INTEGER) << i;
    return copy;
}

static kernel_term copy_term(kernel *k, const polyinv_term *term) {
    require_array(k, term->factors, term->factor_count);
    kernel_term copy = {.factor_count = term->factor_count, .factors = term->factors};
    if (term->basis_size == 0) {
        copy.multiplier = copy_poly(k, term->multiplier);
        return copy;
    }
    copy.basis = copy_polys(k, term->basis, term->basis_size);
    copy.gram_count = exact_triangle(term->basis_size, 0);
    mpq_t *gram = COPY_OF(k, mpq_t, term->gram, copy.gram_count);
    for (size_t i = 0; i < copy.gram_count; i++) {
        kernel_require(k, term->gram[i] && polyinv_degree(term->gram[i]) == 0,
                       "an entry of a Gram matrix is not a constant");
        polyinv_constant_term(k->number, term->gram[i]);
        kernel_freeze(k, gram[i], k->number);
    }
    copy.gram = gram[0];
    return copy;
}

static kernel_refutation copy_refutation(kernel *k, const polyinv_refutation *proof,
                                         unsigned depth);

static kernel_lemmas copy_lemmas(kernel *k, const polyinv_lemma *lemmas, size_t count,
                                 unsigned depth) {
    kernel_lemma *copy = COPY_OF(k, kernel_lemma, lemmas, count);
    for (size_t i = 0; i < count; i++) {
        copy[i].claim = copy_atom(k, lemmas[i].claim);
        copy[i].proof = copy_refutation(k, &lemmas[i].proof, depth + 1);
    }
    return (kernel_lemmas){count, copy};
}

static kernel_refutation copy_refutation(kernel *k, const polyinv_refutation *proof,
                                         unsigned depth) {
    kernel_require(k, depth <= KERNEL_MAX_DEPTH, "the limit on nested lemmas is passed");
    kernel_term *terms = COPY_OF(k, kernel_term, proof->terms, proof->term_count);
    for (size_t i = 0; i < proof->term_count; i++)
        terms[i] = copy_term(k, &proof->terms[i]);
    return (kernel_refutation){copy_lemmas(k, proof->lemmas, proof->lemma_count, depth),
                               proof->term_count, terms};
}

static const kernel_refutation *copy_refutations(kernel *k, const polyinv_refutation *proofs,
                                                 size_t count) {
    kernel_refutation *copy = COPY_OF(k, kernel_refutation, proofs, count);
    for (size_t i = 0; i < count; i++)
        copy[i] = copy_refutation(k, &proofs[i], 0);
    return copy;
}

static kernel_state copy_state(kernel *k, const polyinv_cfg *cfg, size_t location,
                               const polyinv_poly *const *values) {
    size_t count = location < cfg->location_count ? cfg->locations[location].variable_count : 0;
    return (kernel_state){location, copy_polys(k, values, count)};
}

static kernel_edge copy_edge(kernel *k, const polyinv_cfg *cfg, const polyinv_edge *edge,
                             polyinv_edge_proof proof) {
    kernel_state *calls = COPY_OF(k, kernel_state, edge->calls, edge->call_count);
    for (size_t i = 0; i < edge->call_count; i++)
        calls[i] = copy_state(k, cfg, edge->calls[i].location, edge->calls[i].arguments);
    kernel_atom *guards = COPY_OF(k, kernel_atom, edge->guards, edge->guard_count);
    for (size_t i = 0; i < edge->guard_count; i++)
        guards[i] = copy_atom(k, edge->guards[i]);
    return (kernel_edge){
        .variables = copy_variables(k, edge->variables, edge->variable_count),
        .source = edge->source,
        .call_count = edge->call_count,
        .calls = calls,
        .guards = {edge->guard_count, guards},
        .target = copy_state(k, cfg, edge->target, edge->update),
        .goal = edge->goal,
        .lemmas = copy_lemmas(k, proof.lemmas, proof.lemma_count, 0),
        .infeasible = proof.infeasible ? copy_refutations(k, proof.infeasible, 1) : NULL,
        .obligation_count = proof.obligation_count,
        .obligations = copy_refutations(k, proof.obligations, proof.obligation_count)};
}

static kernel_location copy_location(kernel *k, const polyinv_location *location,
                                     const polyinv_invariant *invariant) {
    kernel_atom *facts = COPY_OF(k, kernel_atom, invariant->facts, invariant->count);
    for (size_t i = 0; i < invariant->count; i++)
        facts[i] = copy_atom(k, invariant->facts[i].atom);
    return (kernel_location){copy_variables(k, location->variables, location->variable_count),
                             {invariant->count, facts}};
}

polyinv_edge_proof proof_of_edge(const polyinv_cfg *cfg, const polyinv_certificate *certificate,
                                 size_t edge) {
    size_t goal = cfg->edges[edge].goal;
    if (goal < cfg->goal_count && !certificate->claimed[goal])
        return (polyinv_edge_proof){0};
    polyinv_edge_proof proof = certificate->edges[edge];
    if (proof.infeasible)
        proof.obligation_count = 0;
    return proof;
}

static void verify_claim(kernel *k, void *data) {
    const polyinv_cfg *cfg = ((const polyinv_proof *)data)->cfg;
    const polyinv_certificate *certificate = ((const polyinv_proof *)data)->certificate;
    kernel_require(k, cfg && certificate, "the graph or the certificate is missing");
    require_array(k, certificate->invariants, cfg->location_count);
    require_array(k, certificate->claimed, cfg->goal_count);
    require_array(k, certificate->edges, cfg->edge_count);

    kernel_location *locations = COPY_OF(k, kernel_location, cfg->locations, cfg->location_count);
    for (size_t i = 0; i < cfg->location_count; i++)
        locations[i] = copy_location(k, &cfg->locations[i], &certificate->invariants[i]);
    kernel_goal *goals = COPY_OF(k, kernel_goal, cfg->goals, cfg->goal_count);
    for (size_t i = 0; i < cfg->goal_count; i++)
        goals[i] = (kernel_goal){cfg->goals[i].kind == POLYINV_SIDE, certificate->claimed[i]};
    kernel_edge *edges = COPY_OF(k, kernel_edge, cfg->edges, cfg->edge_count);
    for (size_t i = 0; i < cfg->edge_count; i++) {
        k->edge = i;
        edges[i] = copy_edge(k, cfg, &cfg->edges[i], proof_of_edge(cfg, certificate, i));
    }
    k->edge = KERNEL_NONE;
    kernel_verify(k, &(kernel_unit){cfg->location_count, cfg->goal_count, cfg->edge_count,
                                    locations, goals, edges});
}

const polyinv_proof *polyinv_check(polyinv_arena *arena, const polyinv_cfg *cfg,
                                   const polyinv_certificate *certificate, const char **fault) {
    polyinv_proof claim = {cfg, certificate};
    kernel k;
    kernel_init(&k, KERNEL_MAX_WORK);
    bool holds = kernel_run(&k, verify_claim, &claim);
    if (!holds && fault)
        *fault = polyinv_format(arena, "%s", k.fault);
    kernel_clear(&k);
    return holds ? polyinv_duplicate(arena, &claim, 1, sizeof claim) : NULL;
}

const polyinv_cfg *polyinv_proof_cfg(const polyinv_proof *proof) {
    return proof->cfg;
}

const polyinv_invariant *polyinv_proof_invariant(const polyinv_proof *proof, size_t location) {
    static const polyinv_invariant nothing = {0};
    return location < proof->cfg->location_count ? &proof->certificate->invariants[location]
                                                 : &nothing;
}

bool polyinv_proof_covers(const polyinv_proof *proof, size_t goal) {
    return goal < proof->cfg->goal_count && proof->certificate->claimed[goal];
}
