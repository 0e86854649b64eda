/* Removes the checks that are proved. */
#include "emit/emit.h"

bool fold_goals(const emitter *out, const lifted_goal *goals, size_t count) {
    dead_place *places = NULL;
    size_t place_count = 0;
    for (const lifted_goal *goal = goals; goal < goals + count; goal++) {
        if (goal->about.kind != POLYINV_CHECK || !goal->failure || !goal_holds_on_machine(goal))
            continue;
        report_folded(out, goal);
        POLYINV_PUSH(out->arena, places, place_count, (dead_place){goal->failure, goal->from});
    }
    if (place_count)
        remove_dead_places(goals->function, places, place_count);
    return place_count > 0;
}
