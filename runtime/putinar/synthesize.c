/* The paper's WeakInvSynth and RecWeakInvSynth. */
#include "putinar/engine.h"
#include "putinar/ladder.h"
#include "putinar/share.h"

/* The parts of the function's budget that one problem may take, in sixteenths. */
enum { CONVEX_SHARE = 2, QCLP_SHARE = 1, LONE_ENGINE_SHARE = 8, SIXTEENTHS = 16 };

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
    encoding e = {.effort = size.effort};
    e.templates = templates_of_shape(scratch, r.problem, size.shape);
    if (encode(&e, scratch, budget))
        certificate =
            convex ? solve_convex(r.arena, &e, budget) : solve_qclp(r.arena, &e, seed, budget);
    polyinv_arena_free(scratch);
    return certificate;
}

static polyinv_certificate *climb(request r, bool convex, work_budget *whole) {
    int64_t parts = convex ? CONVEX_SHARE : QCLP_SHARE;
    if (r.options->engine != POLYINV_ENGINE_AUTO)
        parts = convex ? CONVEX_SHARE + QCLP_SHARE : LONE_ENGINE_SHARE;
    work_budget budget = share_take(whole, r.options->budget / SIXTEENTHS * parts);
    polyinv_arena *scratch = polyinv_arena_new();
    ladder steps = ladder_for(scratch, r.problem, r.options, convex);
    polyinv_certificate *certificate = NULL;
    for (unsigned seed = 0; seed < (convex ? 1 : SEEDS); seed++)
        for (size_t i = 0; !certificate && i < steps.count && budget_remains(&budget); i++)
            certificate = attempt(r, steps.rungs[i], convex, seed, &budget);
    polyinv_arena_free(scratch);
    share_return(whole, &budget);
    return certificate;
}

polyinv_certificate *putinar_synthesize(polyinv_arena *arena, const template_problem *problem,
                                        const polyinv_options *options, work_budget *budget) {
    request r = {arena, problem, options};
    polyinv_certificate *certificate = NULL;

    if (options->engine != POLYINV_ENGINE_QCLP)
        certificate = climb(r, true, budget);
    if (!certificate && options->engine != POLYINV_ENGINE_CONVEX)
        certificate = climb(r, false, budget);
    return certificate;
}
