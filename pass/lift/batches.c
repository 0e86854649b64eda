/* In a large function, one slice for all goals is too big for the search, while most goals need
 * only a loop counter or two. So goals whose tests share no computation are tried apart. */
#include "lift/unit.h"

enum { LEAST_SLICE_LIMIT = 70 }; /* blocks */
enum { LARGE_FUNCTION = 50, MAX_BATCHES = 12, BUDGET_PER_BLOCK = 4000, MAX_CHAIN = 4 };

size_t affordable_blocks(const routine *r) {
    size_t blocks = (size_t)(r->options.budget / BUDGET_PER_BLOCK);
    return blocks > LEAST_SLICE_LIMIT ? blocks : LEAST_SLICE_LIMIT;
}

/* Goals are numbered from 1. Each points to an earlier one of its group, or to itself. */
static size_t first_of_group(size_t *groups, size_t goal) {
    while (groups[goal] != goal)
        goal = groups[goal] = groups[groups[goal]];
    return goal;
}

static void claim_values(body *b, node *root, size_t *groups, size_t goal) {
    size_t count = 0;
    node **pending = NULL;
    POLYINV_PUSH(b->arena, pending, count, root);
    for (size_t i = 0; i < count; i++) {
        node *n = decode(b, pending[i]);
        if (!n->operand_count || n->type == TYPE_FLOAT)
            continue;
        if (n->batch) {
            size_t x = first_of_group(groups, goal), y = first_of_group(groups, n->batch);
            groups[x > y ? x : y] = x > y ? y : x;
            continue;
        }
        n->batch = goal;
        for (size_t j = 0; j < n->operand_count; j++)
            POLYINV_PUSH(b->arena, pending, count, n->operands[j]);
    }
}

static void claim_tests(body *b, const event *e, size_t *groups, size_t goal) {
    if (e->kind == EVENT_CHECK)
        claim_values(b, e->subject, groups, goal);
    for (size_t i = 0; e->kind == EVENT_FAILURE && i < e->block->predecessor_count; i++) {
        const block *from = e->block->predecessors[i];
        for (size_t steps = 0; steps < MAX_CHAIN && !from->subject && from->predecessor_count;
             steps++)
            from = from->predecessors[0];
        if (from->subject)
            claim_values(b, from->subject, groups, goal);
    }
}

/* Returns the number of each goal's group, and sets `*count`. */
static size_t *group_goals(body *b, size_t goal_count, size_t *count) {
    size_t *groups = POLYINV_NEW(b->arena, size_t, goal_count + 1);
    table numbers = {0};
    for (size_t goal = 1; goal <= goal_count; goal++)
        table_set(b->arena, &numbers, b->goals[goal - 1], (void *)(groups[goal] = goal));
    for (size_t i = 0; i < b->event_count; i++)
        if (b->events[i]->goal && b->events[i]->block)
            claim_tests(b, b->events[i], groups, (size_t)table_get(&numbers, b->events[i]->goal));
    size_t *ranks = POLYINV_NEW(b->arena, size_t, goal_count);
    *count = 0;
    for (size_t goal = 1; goal <= goal_count; goal++) {
        size_t first = first_of_group(groups, goal);
        ranks[goal - 1] = first == goal ? (*count)++ : ranks[first - 1];
    }
    return ranks;
}

static void set_skipped(body *b, lifted_goal *goal, bool skipped) {
    table_set(b->arena, &b->skipped_goals, goal, skipped ? goal : NULL);
}

/* Within a pool, only this counts against the later batches. */
static int64_t wasted_work(const program *p) {
    return p->pool ? p->pool->wasted_on_promising + p->pool->wasted_on_others : 0;
}

void prove_in_batches(program *p, routine *r) {
    open_routine(p, r);
    body *b = r->body;
    if (b->refusal || b->block_count <= LARGE_FUNCTION)
        return;
    /* Post-conditions come last, and wait for the whole slice. */
    size_t goal_count = b->goal_count - r->ensures_count, group_count;
    const size_t *ranks = group_goals(b, goal_count, &group_count);
    size_t batch_count = group_count < MAX_BATCHES ? group_count : MAX_BATCHES;
    int64_t budget = r->options.budget;
    b->is_lean = true;
    for (size_t batch = 0; batch < batch_count; batch++) {
        for (size_t i = 0; i < b->goal_count; i++)
            set_skipped(b, b->goals[i],
                        i >= goal_count || ranks[i] * batch_count / group_count != batch);
        slice_body(b);
        /* No batch may starve the others. */
        int64_t share = budget / (int64_t)(batch_count - batch < 4 ? batch_count - batch : 4);
        int64_t wasted = wasted_work(p), work = analyse_unit(p, r, share);
        if (p->pool)
            work = wasted_work(p) - wasted;
        budget -= work < share ? work : share;
        clear_slice(b);
    }
    b->is_lean = false;
    bool is_affordable = b->block_count <= affordable_blocks(r);
    for (size_t i = 0; i < b->goal_count; i++)
        set_skipped(b, b->goals[i], i < goal_count && (b->goals[i]->proof || !is_affordable));
}
