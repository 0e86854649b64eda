/* Facts and verdicts in words. */
#include "emit/emit.h"

const char *position_prefix(polyinv_arena *arena, polyinv_position position) {
    if (!position.file || !position.line)
        return "";
    if (!position.column)
        return polyinv_format(arena, "%s:%u: ", position.file, position.line);
    return polyinv_format(arena, "%s:%u:%u: ", position.file, position.line, position.column);
}

const char *site_title(polyinv_location_kind kind) {
    static const char *const titles[] = {"pre-condition", "post-condition", "loop invariant",
                                         "invariant",     "invariant",      "bound"};
    return titles[kind];
}

const char *idealisation_label(unsigned idealisations) {
    static const char *const labels[] = {"", " (over the reals)", " (for bounded runs)",
                                         " (over the reals, for bounded runs)"};
    return labels[idealisations];
}

const char *obstacle_text(polyinv_arena *arena, const lifted_goal *goal) {
    if (goal_is_proved(goal))
        return polyinv_format(arena, "it is proved only in an idealised model%s",
                              idealisation_label(polyinv_proof_cfg(goal->proof)->idealisations));
    return goal->note.reason ? goal->note.reason : "no proof was found";
}

typedef struct {
    polyinv_arena *arena;
    char *text;
    size_t length;
    LLVMValueRef function; /* that of the last line */
} listing;

static void append(listing *list, const char *text) {
    for (; *text; text++)
        POLYINV_PUSH(list->arena, list->text, list->length, *text);
}

static void add_line(listing *list, polyinv_position position, const char *line) {
    append(list,
           polyinv_format(list->arena, "%s%s\n", position_prefix(list->arena, position), line));
}

static void enter_function(listing *list, LLVMValueRef function) {
    if (list->function != function)
        append(list, polyinv_format(list->arena, "In function '%s':\n", value_name(function)));
    list->function = function;
}

static void add_site(listing *list, const polyinv_ir_site *site) {
    enter_function(list, site->function);
    const char *place = "";
    if (!site->position.line && site->kind == POLYINV_LOOP && *LLVMGetBasicBlockName(site->block))
        place = polyinv_format(list->arena, "%%%s: ", LLVMGetBasicBlockName(site->block));
    for (size_t i = 0; i < site->fact_count; i++)
        add_line(list, site->position,
                 polyinv_format(list->arena, "%s%s: %s%s", place, site_title(site->kind),
                                site->facts[i].text, idealisation_label(site->idealisations)));
}

static void add_goal(listing *list, const lifted_goal *goal) {
    enter_function(list, goal->function);
    const char *what = goal->about.description;
    add_line(list, goal->about.position,
             goal_is_proved(goal)
                 ? polyinv_format(list->arena, "proved: %s%s", what,
                                  idealisation_label(polyinv_proof_cfg(goal->proof)->idealisations))
                 : polyinv_format(list->arena, "unknown: %s: %s", what,
                                  obstacle_text(list->arena, goal)));
}

const char *analysis_text(polyinv_arena *arena, LLVMModuleRef module, const polyinv_ir_facts *facts,
                          const module_analysis *analysis) {
    listing list = {.arena = arena};
    size_t site = 0, goal = 0;
    EACH_FUNCTION(function, module) {
        for (; site < facts->site_count && facts->sites[site].function == function; site++)
            add_site(&list, &facts->sites[site]);
        for (; goal < analysis->goal_count && analysis->goals[goal].function == function; goal++)
            add_goal(&list, &analysis->goals[goal]);
    }
    for (; goal < analysis->goal_count; goal++)
        add_goal(&list, &analysis->goals[goal]);
    for (size_t i = 0; i < analysis->error_count; i++)
        add_line(&list, analysis->errors[i].position,
                 polyinv_format(arena, "error: %s", analysis->errors[i].message));
    POLYINV_PUSH(arena, list.text, list.length, '\0');
    return list.text;
}
