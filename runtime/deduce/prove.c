#include "deduce/prove.h"

#include "deduce/import.h"
#include "deduce/products.h"
#include "putinar/putinar.h"

enum { MOST_SPLITS = 4, GOAL_RATIONS = 3, NARROW_GAP = 2, MOST_SQUARE_VARIABLES = 10 };

/* The hypotheses that can bear on the focus. */
typedef struct {
    size_t count;
    hypothesis *hypotheses;
    polyinv_variable_set variables;
} slice;

static argument *refute_within(const knowledge *known, effort level, int splits);

static polyinv_variable_set variables_of(const hypothesis *h) {
    return h->claim->atom.poly->support | h->normal->support;
}

/* The ranges of machine types matter only to questions about overflow. */
static bool needs_ranges(const knowledge *known) {
    for (size_t i = 0; i < known->count; i++) {
        const hypothesis *h = &known->hypotheses[i];
        if (h->focus && (h->huge || (variables_of(h) & known->wraps)))
            return true;
    }
    return false;
}

static slice slice_around_focus(polyinv_arena *scratch, const knowledge *known, effort level) {
    slice part = {.hypotheses = POLYINV_NEW(scratch, hypothesis, known->count)};
    for (size_t i = 0; i < known->count; i++)
        if (known->hypotheses[i].focus)
            part.variables |= variables_of(&known->hypotheses[i]);
    if (!part.variables)
        part.variables = ~part.variables;
    for (polyinv_variable_set before = 0; before != part.variables;) {
        before = part.variables;
        for (size_t i = 0; i < known->count; i++)
            if (variables_of(&known->hypotheses[i]) & part.variables)
                part.variables |= variables_of(&known->hypotheses[i]);
    }
    bool ranges = level >= EFFORT_CASES || needs_ranges(known);
    for (size_t i = 0; i < known->count; i++) {
        const hypothesis *h = &known->hypotheses[i];
        if ((variables_of(h) & part.variables) &&
            (ranges || !h->huge || (variables_of(h) & known->wraps)))
            part.hypotheses[part.count++] = *h;
    }
    return part;
}

static void drop_ranges(slice *part, const knowledge *known) {
    size_t kept = 0;
    for (size_t i = 0; i < part->count; i++)
        if (!part->hypotheses[i].huge || (variables_of(&part->hypotheses[i]) & known->wraps))
            part->hypotheses[kept++] = part->hypotheses[i];
    part->count = kept;
}

static cone linear_cone(polyinv_arena *scratch, const knowledge *known, const slice *part) {
    cone c = {.known = known, .scratch = scratch};
    for (size_t i = 0; i < part->count; i++) {
        const hypothesis *h = &part->hypotheses[i];
        if (is_ordering(h->claim->atom))
            cone_add(&c, (product){.value = h->normal, .count = 1, .factors = {h->claim}});
    }
    return c;
}

claim *normal_claim(const knowledge *known, const hypothesis *h) {
    if (h->normal == h->claim->atom.poly)
        return h->claim;
    const workplace *place = &known->place;
    return claim_restate(place->arena, (polyinv_atom){h->normal, h->claim->atom.relation}, h->claim,
                         NULL, known->full, place->scope, place->integers);
}

static argument *refute_by_squares(const knowledge *known, const slice *part) {
    polyinv_arena *arena = known->place.arena;
    numbering numbers = {0};
    polyinv_variable_set variables = 0;
    unsigned degree = 0;
    for (size_t i = 0; i < known->full->generator_count; i++)
        if (known->full->generators[i]->atom.poly->support & part->variables)
            numbering_append(arena, &numbers, known->full->generators[i]);
    for (int focus = 0; focus < 2; focus++)
        for (size_t i = 0; i < part->count; i++) {
            const hypothesis *h = &part->hypotheses[i];
            if (h->focus == focus && is_ordering(h->claim->atom) && h->normal->degree > 0)
                numbering_append(arena, &numbers, normal_claim(known, h));
        }
    polyinv_atom *atoms = POLYINV_NEW(arena, polyinv_atom, numbers.count);
    for (size_t i = 0; i < numbers.count; i++) {
        atoms[i] = numbers.claims[i]->atom;
        variables |= atoms[i].poly->support;
        degree = FLINT_MAX(degree, atoms[i].poly->degree);
    }
    if (degree < 2 || variable_set_size(variables) > MOST_SQUARE_VARIABLES)
        return NULL;
    const polyinv_refutation *proof = putinar_refute(
        arena, atoms, numbers.count, known->place.integers, known->options, known->place.budget);
    return proof ? import_refutation(known->place, numbers, proof) : NULL;
}

/* A product of two disequalities that the equalities make zero. */
static argument *refute_by_cancelling(polyinv_arena *scratch, const knowledge *known,
                                      const slice *part, const hypothesis *distinct) {
    for (size_t i = 0; known->full->generator_count && i < part->count; i++) {
        const hypothesis *h = &part->hypotheses[i];
        if (h->claim->atom.relation != POLYINV_NE)
            continue;
        const polyinv_poly *p =
            ideal_reduce(scratch, known->full, polyinv_mul(scratch, h->normal, distinct->normal));
        if (p && poly_is_zero(p)) {
            polyinv_arena *arena = known->place.arena;
            argument *sum = argument_new(arena, known->full);
            argument_add(arena, sum, polyinv_integer(arena, 1),
                         (claim *[]){h->claim, distinct->claim}, 2);
            return sum;
        }
    }
    return NULL;
}

/* Refutes the knowledge and one more hypothesis. Keeps the work only if that succeeds. */
static argument *refute_with(const knowledge *known, claim *added, claim *scope, bool focus,
                             const polyinv_poly *consequence, effort level, int splits) {
    knowledge branch = knowledge_branch(known, polyinv_arena_new(), scope);
    knowledge_learn(&branch, added, focus);
    if (consequence && !branch.contradiction) {
        claim *lemma = prove(&branch, (polyinv_atom){consequence, POLYINV_GE}, EFFORT_PRODUCTS);
        if (lemma)
            knowledge_learn(&branch, lemma, false);
    }
    argument *proof = refute_within(&branch, level, splits);
    if (proof)
        arena_absorb(known->place.arena, branch.place.arena);
    else
        polyinv_arena_free(branch.place.arena);
    return proof;
}

/* Refutes the case p < 0 and then the case p >= 0, in which `consequence` is tried as a lemma. */
static argument *split(const knowledge *known, const polyinv_poly *p,
                       const polyinv_poly *consequence, effort level, int splits) {
    if (!p)
        return NULL;
    claim *side = knowledge_open(known, (polyinv_atom){p, POLYINV_GE});
    side->proof = refute_with(known, side->negation, side->negation, false, NULL, level, splits);
    if (!side->proof)
        return NULL;
    return refute_with(known, side, known->place.scope, false, consequence, level, splits);
}

/* Both sides of a disequality take over its part as the focus. */
static argument *split_disequality(const knowledge *known, const hypothesis *h, effort level,
                                   int splits) {
    claim *side = knowledge_open(known, (polyinv_atom){h->claim->atom.poly, POLYINV_GT});
    side->proof = refute_with(known, side->negation, side->negation, h->focus, NULL, level, splits);
    if (!side->proof)
        return NULL;
    return refute_with(known, side, known->place.scope, h->focus, NULL, level, splits);
}

/* An integer hypothesis p >= 0 for which another says that p is at most NARROW_GAP. */
static const polyinv_poly *narrow_hypothesis(polyinv_arena *scratch, const knowledge *known,
                                             const slice *part) {
    for (size_t i = part->count; i-- > 0;) {
        polyinv_atom a = part->hypotheses[i].claim->atom;
        if (!is_ordering(a) || (a.poly->support & ~known->place.integers))
            continue;
        for (size_t j = 0; j < i; j++) {
            polyinv_atom b = part->hypotheses[j].claim->atom;
            if (!is_ordering(b) || poly_parallel(a.poly, b.poly) >= 0)
                continue;
            const polyinv_poly *excess =
                polyinv_add_integer(scratch, polyinv_add(scratch, a.poly, b.poly), -NARROW_GAP);
            if (excess && excess->degree == 0 && polyinv_sign(excess) <= 0)
                return a.poly;
        }
    }
    return NULL;
}

/* Each case may split again, so the first choice never needs to be taken back. */
static argument *refute_by_cases(polyinv_arena *scratch, const knowledge *known, const slice *part,
                                 effort level, int splits) {
    polyinv_arena *arena = known->place.arena;
    for (size_t i = 0; i < known->conditional_count; i++) {
        const conditional *c = &known->conditionals[i];
        const polyinv_poly *progress = ideal_reduce(scratch, known->linear, c->progress);
        if (!progress || !(progress->support & part->variables))
            continue;
        knowledge rest = *known;
        rest.conditionals += i + 1;
        rest.conditional_count -= i + 1;
        return split(&rest, polyinv_add_integer(arena, c->progress, -1), c->consequence, level,
                     splits);
    }
    const polyinv_poly *narrow = narrow_hypothesis(scratch, known, part);
    if (narrow)
        return split(known, polyinv_add_integer(arena, narrow, -1), NULL, level, splits);
    for (size_t i = part->count; i-- > 0;)
        if (part->hypotheses[i].claim->atom.relation == POLYINV_NE)
            return split_disequality(known, &part->hypotheses[i], level, splits);
    return NULL;
}

static argument *refute_slice(polyinv_arena *scratch, const knowledge *known, effort level,
                              int splits) {
    slice part = slice_around_focus(scratch, known, level);
    for (size_t i = 0; splits > 0 && i < part.count; i++) {
        const hypothesis *h = &part.hypotheses[i];
        if (!h->focus || h->claim->atom.relation != POLYINV_NE)
            continue;
        argument *proof = refute_by_cancelling(scratch, known, &part, h);
        return proof ? proof : split_disequality(known, h, level, splits - 1);
    }
    cone c = linear_cone(scratch, known, &part);
    argument *proof = cone_refute(&c);
    if (proof || level == EFFORT_LINEAR)
        return proof;
    if (!needs_ranges(known))
        drop_ranges(&part, known);
    if (level >= EFFORT_CASES && known->full->generator_count)
        proof = refute_by_multiples(known, part.hypotheses, part.count);
    if (!proof)
        proof = refute_by_products(&c, part.hypotheses, part.count, level >= EFFORT_CASES);
    if (!proof && level >= EFFORT_CASES && splits > 0)
        proof = refute_by_cases(scratch, known, &part, EFFORT_CASES, splits - 1);
    return proof || level < EFFORT_SQUARES ? proof : refute_by_squares(known, &part);
}

static argument *refute_within(const knowledge *known, effort level, int splits) {
    if (known->contradiction || !budget_spend(known->place.budget, 2))
        return known->contradiction;
    polyinv_arena *scratch = polyinv_arena_new();
    argument *proof = refute_slice(scratch, known, level, splits);
    polyinv_arena_free(scratch);
    return proof;
}

/* Most attempts that succeed are cheap and most that are dear fail, so each gets a ration, which
 * grows with the budget once that is above its default. */
static int64_t start_attempt(const knowledge *known, effort level, int64_t count) {
    static const int64_t rations[] = {2000, 2500, 8000, 120000};
    int64_t scale = known->options->budget / polyinv_default_options().budget;
    return budget_ration(known->place.budget, count * rations[level] * FLINT_MAX(scale, 1));
}

argument *refute(const knowledge *known, effort level) {
    int64_t limit = start_attempt(known, level, level == EFFORT_LINEAR ? 1 : GOAL_RATIONS);
    argument *proof = refute_within(known, level, MOST_SPLITS);
    known->place.budget->limit = limit;
    return proof;
}

claim *prove(const knowledge *known, polyinv_atom atom, effort level) {
    if (!atom.poly)
        return NULL;
    claim *c = knowledge_open(known, atom);
    int64_t limit = start_attempt(known, level, 1);
    c->proof = refute_with(known, c->negation, c->negation, true, NULL, level, MOST_SPLITS);
    known->place.budget->limit = limit;
    return c->proof ? c : NULL;
}
