/* The paper's WeakInvSynth and RecWeakInvSynth. */
#include "putinar/engine.h"
#include "putinar/ladder.h"
#include "putinar/share.h"

/* The engines take turns: each has the likely rungs before either has the others. The shares are
 * the hundredths of the function's budget that a turn may take. */
typedef struct {
    bool convex, likely;
    int64_t share, share_alone;
} turn;

static const turn turns[] = {
    {true, true, 5, 10}, {false, true, 3, 15}, {true, false, 2, 10}, {false, false, 1, 15}};

enum { SEEDS = 3 };

typedef struct {
    polyinv_arena *arena;
    const template_problem *problem;
    const polyinv_options *options;
} request;

static polyinv_certificate *attempt(request r, rung size, bool convex, unsigned seed,
                                    work_budget *budget) {
    polyinv_arena *scratch = polyinv_arena_new();
    polyinv_certificate *certificate = NULL;
    /* Step 1: templates. */
    encoding e = {.templates = templates_of_shape(scratch, r.problem, size.shape),
                  .effort = size.effort};
    /* Steps 2 and 3: constraint pairs, and the quadratic system of their identities. */
    if (encode(&e, scratch, budget)) {
        /* Step 4: its solution, made exact. */
        certificate =
            convex ? solve_convex(r.arena, &e, budget) : solve_qclp(r.arena, &e, seed, budget);
    }
    polyinv_arena_free(scratch);
    return certificate;
}

static polyinv_certificate *climb(request r, turn t, work_budget *whole) {
    int64_t share = r.options->engine == POLYINV_ENGINE_AUTO ? t.share : t.share_alone;
    work_budget budget = share_take(whole, r.options->budget * share / 100);
    polyinv_arena *scratch = polyinv_arena_new();
    ladder steps = ladder_for(scratch, r.problem, r.options, t.convex);
    size_t first = t.likely ? 0 : steps.likely_count;
    size_t end = t.likely ? steps.likely_count : steps.count;
    polyinv_certificate *certificate = NULL;
    for (unsigned seed = 0; seed < (t.convex ? 1 : SEEDS); seed++)
        for (size_t i = first; !certificate && i < end && budget_remains(&budget); i++)
            certificate = attempt(r, steps.rungs[i], t.convex, seed, &budget);
    polyinv_arena_free(scratch);
    share_return(whole, &budget);
    return certificate;
}

polyinv_certificate *putinar_synthesize(polyinv_arena *arena, const template_problem *problem,
                                        const polyinv_options *options, work_budget *budget) {
    polyinv_certificate *certificate = NULL;
    for (size_t i = 0; !certificate && i < sizeof turns / sizeof *turns; i++)
        if (options->engine != (turns[i].convex ? POLYINV_ENGINE_QCLP : POLYINV_ENGINE_CONVEX))
            certificate = climb((request){arena, problem, options}, turns[i], budget);
    return certificate;
}
