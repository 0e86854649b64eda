/* Proves s == i*i for "s = 0, i = 0; while (*) { s += 2*i + 1; i++; }", with no LLVM in sight. */
#include <stdio.h>

#include <polyinv/report.h>

static polyinv_variable state[] = {{.name = "i"}, {.name = "s"}};

static polyinv_cfg build_graph(polyinv_arena *arena) {
    enum { ENTRY, LOOP };
    const polyinv_poly *zero = polyinv_integer(arena, 0);
    const polyinv_poly *i = polyinv_symbol(arena, 0), *s = polyinv_symbol(arena, 1);
    const polyinv_poly *next_i = polyinv_add_integer(arena, i, 1);
    const polyinv_poly *start[] = {zero, zero};
    const polyinv_poly *step[] = {next_i, polyinv_add(arena, s, polyinv_add(arena, i, next_i))};
    polyinv_atom failures[] = {{polyinv_sub(arena, s, polyinv_mul(arena, i, i)), POLYINV_NE},
                               {polyinv_sub(arena, s, i), POLYINV_NE}};

    polyinv_cfg cfg = {0};
    POLYINV_PUSH(arena, cfg.locations, cfg.location_count,
                 (polyinv_location){.kind = POLYINV_PRE, .function = "squares", .entry = ENTRY});
    POLYINV_PUSH(arena, cfg.locations, cfg.location_count,
                 (polyinv_location){.kind = POLYINV_LOOP,
                                    .function = "squares",
                                    .entry = ENTRY,
                                    .position = {"squares", 1, 0},
                                    .variable_count = 2,
                                    .variables = state});
    POLYINV_PUSH(arena, cfg.edges, cfg.edge_count,
                 (polyinv_edge){.source = POLYINV_NONE, .target = ENTRY, .goal = POLYINV_NONE});
    POLYINV_PUSH(arena, cfg.edges, cfg.edge_count,
                 (polyinv_edge){.source = ENTRY,
                                .target = LOOP,
                                .goal = POLYINV_NONE,
                                .update = polyinv_duplicate(arena, start, 2, sizeof *start)});
    POLYINV_PUSH(arena, cfg.edges, cfg.edge_count,
                 (polyinv_edge){.source = LOOP,
                                .variable_count = 2,
                                .variables = state,
                                .target = LOOP,
                                .goal = POLYINV_NONE,
                                .update = polyinv_duplicate(arena, step, 2, sizeof *step)});
    for (unsigned goal = 0; goal < 2; goal++) {
        POLYINV_PUSH(arena, cfg.goals, cfg.goal_count,
                     (polyinv_goal){.function = "squares",
                                    .position = {"squares", 2 + goal, 0},
                                    .description = goal ? "s == i" : "s == i*i"});
        POLYINV_PUSH(arena, cfg.edges, cfg.edge_count,
                     (polyinv_edge){
                         .source = LOOP,
                         .variable_count = 2,
                         .variables = state,
                         .guard_count = 1,
                         .target = POLYINV_NONE,
                         .goal = goal,
                         .guards = polyinv_duplicate(arena, &failures[goal], 1, sizeof *failures)});
    }
    return cfg;
}

static void print_report(polyinv_arena *arena, const polyinv_proof *proof,
                         const polyinv_synthesis *found) {
    const polyinv_cfg *cfg = polyinv_proof_cfg(proof);
    polyinv_report *report = polyinv_report_new();
    for (size_t i = 0; i < cfg->location_count; i++)
        polyinv_report_add_location(report, proof, i);
    for (size_t i = 0; i < cfg->goal_count; i++)
        polyinv_report_add_goal(report, &(polyinv_verdict){.about = cfg->goals[i],
                                                           .proof = proof,
                                                           .index = i,
                                                           .note = found->notes[i]});
    fputs(polyinv_report_text(arena, report, &(polyinv_report_style){0}), stdout);
    polyinv_report_free(report);
}

int main(void) {
    polyinv_arena *arena = polyinv_arena_new();
    polyinv_cfg cfg = build_graph(arena);
    const char *fault = polyinv_cfg_fault(arena, &cfg);
    if (!fault) {
        polyinv_options options = polyinv_default_options();
        polyinv_synthesis found = polyinv_synthesize(arena, &cfg, &options);
        const polyinv_proof *proof = polyinv_check(arena, &cfg, found.certificate, &fault);
        if (proof)
            print_report(arena, proof, &found);
    }
    if (fault)
        fprintf(stderr, "%s\n", fault);
    polyinv_arena_free(arena);
    return fault != NULL;
}
