/* One constraint pair with no template: only the multipliers are unknown, so it is convex. */
#include "putinar/ladder.h"
#include "putinar/proof.h"
#include "putinar/share.h"

/* One refutation may take this fraction of the function's budget. */
enum { SHARES = 64 };

static bool refute_by_levels(polyinv_refutation *proof, polyinv_arena *arena,
                             const polyinv_atom *hypotheses, size_t count,
                             polyinv_variable_set integers, const polyinv_options *options,
                             work_budget *budget) {
    polyinv_arena *scratch = polyinv_arena_new();
    constraint_pair pair = pair_of_atoms(scratch, hypotheses, count, integers);
    bool proved = false;
    unsigned level = integers ? LEVEL_PRODUCTS : LEVEL_SPARSE;
    for (; !proved && level <= highest_level(options, LEVEL_HIGHER) && budget_remains(budget);
         level++)
        proved = prove_pair(proof, arena, &pair, effort_under(options, level), budget);
    polyinv_arena_free(scratch);
    return proved;
}

/* Refutes a last hypothesis p != 0 by the lemmas p >= 0 and p <= 0. */
static bool refute_by_halves(polyinv_refutation *proof, polyinv_arena *arena,
                             const polyinv_atom *hypotheses, size_t count,
                             polyinv_variable_set integers, const polyinv_options *options,
                             work_budget *budget) {
    polyinv_atom *longer = POLYINV_NEW(arena, polyinv_atom, count + 2);
    for (size_t i = 0; i < count; i++)
        longer[i] = hypotheses[i];
    *proof = refutation_of_halves(arena, count - 1);
    for (size_t half = 0; half < 2; half++) {
        polyinv_lemma lemma = {.claim = half_of_equality(arena, hypotheses[count - 1].poly, half)};
        lemma.claim.poly = polyinv_copy(arena, lemma.claim.poly);
        longer[count + half] = polyinv_negate(arena, lemma.claim, integers);
        if (!longer[count + half].poly ||
            !refute_by_levels(&lemma.proof, arena, longer, count + half + 1, integers, options,
                              budget))
            return false;
        longer[count + half] = lemma.claim;
        POLYINV_PUSH(arena, proof->lemmas, proof->lemma_count, lemma);
    }
    return true;
}

polyinv_refutation *putinar_refute(polyinv_arena *arena, const polyinv_atom *hypotheses,
                                   size_t count, polyinv_variable_set integers,
                                   const polyinv_options *options, work_budget *budget) {
    if (count == 0)
        return NULL;
    work_budget share = share_take(budget, options->budget / SHARES);
    polyinv_refutation proof;
    bool proved =
        (hypotheses[count - 1].relation == POLYINV_NE ? refute_by_halves : refute_by_levels)(
            &proof, arena, hypotheses, count, integers, options, &share);
    share_return(budget, &share);
    return proved ? polyinv_duplicate(arena, &proof, 1, sizeof proof) : NULL;
}
