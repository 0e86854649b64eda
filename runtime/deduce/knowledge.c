#include "deduce/knowledge.h"

#include <string.h>

knowledge knowledge_new(workplace place, const polyinv_options *options) {
    return (knowledge){
        .place = place, .options = options, .linear = &zero_ideal, .full = &zero_ideal};
}

knowledge knowledge_branch(const knowledge *base, polyinv_arena *arena, claim *scope) {
    knowledge branch = *base;
    branch.place.arena = arena;
    branch.place.scope = scope;
    size_t capacity = 4; /* as polyinv_grow would have left it */
    while (capacity < base->count)
        capacity *= 2;
    branch.hypotheses = POLYINV_NEW(arena, hypothesis, capacity);
    if (base->count)
        memcpy(branch.hypotheses, base->hypotheses, base->count * sizeof(hypothesis));
    return branch;
}

claim *knowledge_open(const knowledge *known, polyinv_atom atom) {
    return claim_open(known->place.arena, atom, known->place.scope, known->place.integers);
}

void knowledge_forget(knowledge *known, size_t index) {
    hypothesis *gap = &known->hypotheses[index];
    memmove(gap, gap + 1, (--known->count - index) * sizeof *gap);
}

static claim *restated(const knowledge *known, claim *c, polyinv_atom atom,
                       const polyinv_poly *scale, const ideal *modulo) {
    if (!atom.poly)
        return NULL;
    if (atom.poly == c->atom.poly && atom.relation == c->atom.relation)
        return c;
    const workplace *place = &known->place;
    return claim_restate(place->arena, atom, c, scale, modulo, place->scope, place->integers);
}

static claim *tightened(const knowledge *known, claim *c) {
    const polyinv_poly *scale = NULL;
    polyinv_atom atom = atom_tighten(known->place.arena, c->atom, known->place.integers, &scale);
    return restated(known, c, atom, scale, &zero_ideal);
}

/* Rounds before the substitution too, which may bring in fractions. */
static claim *simplified(const knowledge *known, claim *c) {
    c = tightened(known, c);
    if (!c || !(c->atom.poly->support & known->linear->solved))
        return c;
    polyinv_atom atom = {ideal_reduce(known->place.arena, known->linear, c->atom.poly),
                         c->atom.relation};
    c = restated(known, c, atom, NULL, known->linear);
    return c ? tightened(known, c) : NULL;
}

/* `c` is false, since its polynomial is this constant modulo the ideal. */
static void contradict(knowledge *known, claim *c, const polyinv_poly *constant,
                       const ideal *modulo) {
    polyinv_arena *arena = known->place.arena;
    bool flip = c->atom.relation == POLYINV_EQ && polyinv_sign(constant) > 0;
    known->contradiction = argument_new(arena, modulo);
    argument_add(arena, known->contradiction, polyinv_integer(arena, flip ? -1 : 1), &c, 1);
}

/* Learns again each hypothesis that the new equalities can change. */
static void refresh(knowledge *known, polyinv_variable_set touched) {
    size_t stale_count = 0, kept = 0;
    hypothesis *stale = NULL;
    for (size_t i = 0; i < known->count; i++) {
        hypothesis h = known->hypotheses[i];
        if ((h.claim->atom.poly->support | h.normal->support) & touched)
            POLYINV_PUSH(known->place.arena, stale, stale_count, h);
        else
            known->hypotheses[kept++] = h;
    }
    known->count = kept;
    for (size_t i = 0; i < stale_count; i++)
        knowledge_learn(known, stale[i].claim, stale[i].focus);
}

static void learn_equality(knowledge *known, claim *original, hypothesis h) {
    const ideal *linear = known->linear, *full = known->full;
    claim *absurd = NULL;
    if (h.claim->atom.poly->degree == 1)
        known->linear = ideal_extend(&known->place, linear, h.claim, &absurd);
    if (linear == full && known->linear != linear)
        known->full = known->linear;
    else if (!poly_is_zero(h.normal))
        known->full = ideal_extend(&known->place, full, original, &absurd);
    if (absurd) {
        contradict(known, absurd, absurd->atom.poly, &zero_ideal);
        return;
    }
    polyinv_variable_set touched =
        (known->linear->solved ^ linear->solved) | (known->full->solved ^ full->solved);
    if (known->full != full && known->full->generator_count)
        touched |= known->full->constrained;
    if (touched)
        refresh(known, touched);
    if (h.claim->atom.poly->degree > 1) {
        h.normal = polyinv_integer(known->place.arena, 0);
        POLYINV_PUSH(known->place.arena, known->hypotheses, known->count, h);
    }
}

/* `a` and `b` are opposite bounds that meet: 0 = (a != 0)^2 + c*a*b. */
static claim *equality_of_bounds(const knowledge *known, claim *a, claim *b) {
    polyinv_arena *arena = known->place.arena;
    claim *equality = knowledge_open(known, (polyinv_atom){a->atom.poly, POLYINV_EQ});
    claim *square[] = {equality->negation, equality->negation}, *bounds[] = {a, b};
    equality->proof = argument_new(arena, NULL);
    argument_add(arena, equality->proof, polyinv_integer(arena, 1), square, 2);
    argument_add(arena, equality->proof, leading_ratio(arena, a->atom.poly, b->atom.poly), bounds,
                 2);
    return equality;
}

/* `distinct` excludes the edge of `bound`: 0 = c^2*distinct^2 + bound*(-bound). */
static claim *strict_bound(const knowledge *known, claim *bound, claim *distinct) {
    polyinv_arena *arena = known->place.arena;
    claim *strict = knowledge_open(known, (polyinv_atom){bound->atom.poly, POLYINV_GT});
    claim *square[] = {distinct, distinct}, *bounds[] = {bound, strict->negation};
    const polyinv_poly *ratio = leading_ratio(arena, bound->atom.poly, distinct->atom.poly);
    strict->proof = argument_new(arena, NULL);
    argument_add(arena, strict->proof, polyinv_mul(arena, ratio, ratio), square, 2);
    argument_add(arena, strict->proof, polyinv_integer(arena, 1), bounds, 2);
    return strict;
}

/* Sets two opposite bounds against each other. Returns whether that used up the new one. */
static bool meet_opposite(knowledge *known, hypothesis added, hypothesis old) {
    polyinv_arena *arena = known->place.arena;
    polyinv_atom a = added.claim->atom, b = old.claim->atom;
    int gap = compare_offsets(a.poly, b.poly, -1);
    if (gap > 0)
        return false;
    if (gap == 0 && a.relation == POLYINV_GE && b.relation == POLYINV_GE) {
        knowledge_learn(known, equality_of_bounds(known, added.claim, old.claim), false);
        return true;
    }
    known->contradiction = argument_new(arena, &zero_ideal);
    argument_add(arena, known->contradiction, polyinv_integer(arena, 1), &added.claim, 1);
    argument_add(arena, known->contradiction, leading_ratio(arena, a.poly, b.poly), &old.claim, 1);
    return true;
}

/* Sets a new hypothesis against a parallel one. Returns whether that used up the new one. */
static bool meet(knowledge *known, hypothesis added, size_t index, int direction) {
    hypothesis old = known->hypotheses[index];
    polyinv_atom a = added.claim->atom, b = old.claim->atom;
    if (is_ordering(a) && is_ordering(b)) {
        if (direction < 0)
            return meet_opposite(known, added, old);
        if (!atom_dominates(b, a)) {
            knowledge_forget(known, index);
            knowledge_learn(known, added.claim, added.focus || old.focus);
        } else {
            known->hypotheses[index].focus |= added.focus;
        }
        return true;
    }
    if (b.relation == POLYINV_EQ || compare_offsets(a.poly, b.poly, direction) != 0)
        return false;
    hypothesis bound = is_ordering(a) ? added : old, distinct = is_ordering(a) ? old : added;
    claim *stronger = bound.claim->atom.relation == POLYINV_GE
                          ? strict_bound(known, bound.claim, distinct.claim)
                          : bound.claim;
    knowledge_forget(known, index);
    knowledge_learn(known, stronger, added.focus || old.focus);
    return true;
}

void knowledge_learn(knowledge *known, claim *c, bool focus) {
    if (known->contradiction || !c->atom.poly)
        return;
    hypothesis h = {.claim = simplified(known, c), .focus = focus};
    if (!h.claim)
        return;
    polyinv_atom atom = h.claim->atom;
    h.normal = ideal_reduce(known->place.arena, known->full, atom.poly);
    h.huge = is_huge(atom.poly);
    if (!h.normal)
        return;
    budget_spend(known->place.budget, 1 + poly_length(h.normal) / 2 + known->count / 32);
    if (h.normal->degree == 0 && !constant_holds((polyinv_atom){h.normal, atom.relation})) {
        contradict(known, h.claim, h.normal, known->full);
        return;
    }
    if (atom.poly->degree == 0)
        return;
    if (atom.relation == POLYINV_EQ) {
        learn_equality(known, c, h);
        return;
    }
    for (size_t i = 0; i < known->count; i++) {
        int direction = poly_parallel(atom.poly, known->hypotheses[i].claim->atom.poly);
        if (direction && meet(known, h, i, direction))
            return;
    }
    POLYINV_PUSH(known->place.arena, known->hypotheses, known->count, h);
}

void knowledge_suppose(knowledge *known, polyinv_atom atom) {
    claim *c = POLYINV_NEW(known->place.arena, claim, 1);
    *c = (claim){.atom = atom, .kind = CLAIM_SUPPOSED};
    knowledge_learn(known, c, false);
}
