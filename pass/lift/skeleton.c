/* The skeleton of a function: the blocks that the slice must stop at, and the steps between them.
 * A step passes over any number of blocks, loops included, that the slice has no interest in. */
#include "lift/body.h"

enum {
    RECENT_WAYS_IN = 8,
    MAX_PATHS = 16,        /* into a block where paths meet */
    MAX_SPLIT_PATHS = 128, /* the same, counting the splits of values */
    MAX_PATH_LENGTH = 40
};

static bool same_step(step first, step second) {
    return first.to == second.to && first.way_in == second.way_in;
}

step step_along(const block *from, size_t successor_index) {
    const successor *s = &from->successors[successor_index];
    if (!is_stop(s->to))
        return s->to->next;
    return (step){s->to, s->to->ways_in ? s->to->ways_in[s->way_in] : 0};
}

static bool same_way_in(const block *at, size_t first, size_t second) {
    for (size_t i = 0; i < at->phi_count; i++)
        if (at->phis[i]->operands[first] != at->phis[i]->operands[second])
            return false;
    return true;
}

static void number_ways_in(body *b, block *at) {
    if (!at->ways_in)
        at->ways_in = POLYINV_NEW(b->arena, size_t, at->predecessor_count);
    for (size_t i = 0; i < at->predecessor_count; i++) {
        size_t other = i > RECENT_WAYS_IN ? i - RECENT_WAYS_IN : 0;
        while (!same_way_in(at, other, i))
            other++;
        at->ways_in[i] = other == i ? i : at->ways_in[other];
    }
}

/* Returns whether anything changed. */
static bool update_next(block *at) {
    step next = {0};
    for (size_t i = 0; i < at->successor_count; i++) {
        step other = step_along(at, i);
        if (other.to && next.to && !same_step(next, other))
            return at->forks = true;
        if (other.to)
            next = other;
    }
    bool changed = !same_step(next, at->next);
    at->next = next;
    return changed;
}

void find_steps(body *b) {
    for (size_t i = 0; i < b->block_count; i++) {
        b->blocks[i]->next = (step){0};
        if (b->blocks[i]->phi_count)
            number_ways_in(b, b->blocks[i]);
    }
    for (bool changed = true; changed;) {
        changed = false;
        for (size_t i = b->block_count; i--;)
            if (!is_stop(b->blocks[i]))
                changed |= update_next(b->blocks[i]);
    }
}

/* The paths that reach a block from the cut points before it. */
typedef struct {
    size_t steps, paths, split_paths, length;
} traffic;

static bool leads_on(const block *at) {
    for (size_t i = 0; i < at->successor_count; i++)
        if (step_along(at, i).to)
            return true;
    return false;
}

static void send_traffic(traffic *all, const block *from, traffic in) {
    for (size_t i = 0; i < from->successor_count; i++) {
        step next = step_along(from, i);
        if (!next.to || (i && !from->decides && same_step(next, step_along(from, i - 1))))
            continue;
        traffic *out = &all[next.to->order];
        out->steps++;
        out->paths += in.paths;
        out->split_paths += in.split_paths << (from->splits < 3 ? from->splits : 3);
        if (out->length < in.length + 1 + from->event_count / 4)
            out->length = in.length + 1 + from->event_count / 4;
    }
}

/* A step that goes backwards ends a path. So a path meets its stops in order, and each value of the
 * slice keeps one meaning along it: the definitions of phis and opaque values are all at stops. */
void choose_cuts(body *b) {
    for (size_t i = 0; i < b->block_count; i++)
        for (size_t j = 0; is_stop(b->blocks[i]) && j < b->blocks[i]->successor_count; j++) {
            block *to = step_along(b->blocks[i], j).to;
            if (to && to->order <= i)
                to->is_cut = to->is_loop = true;
        }
    traffic *all = POLYINV_NEW(b->arena, traffic, b->block_count);
    for (size_t i = 0; i < b->block_count; i++) {
        block *at = b->blocks[i];
        traffic in = all[i];
        if (!is_stop(at))
            continue;
        bool is_crowded = (in.steps > 1 && in.paths > MAX_PATHS) ||
                          in.split_paths > MAX_SPLIT_PATHS || in.length > MAX_PATH_LENGTH;
        at->is_cut |= is_crowded && leads_on(at);
        send_traffic(all, at, at->is_cut || !i ? (traffic){1, 1, 1, 0} : in);
    }
}
