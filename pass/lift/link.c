/* Decides which routines are lifted, and which of them are analysed together.
 *
 * A call is linked when its result matters, or when its callee's PRE is to come from its callers.
 * An unlinked call gives an unknown value, and a callee with one stays open to the world. */
#include "lift/unit.h"

enum { MAX_UNIT_ROUTINES = 12, MAX_THRIFTY_ROUTINES = 3, MAX_CALLERS = 8 };

typedef struct {
    program *program;
    size_t count;
    routine **items;
} routine_list;

void open_routine(program *p, routine *r) {
    if (r->body)
        return;
    r->body = open_body(p, r);
    POLYINV_PUSH(p->scratch, p->lifted, p->lifted_count, r);
    read_ensures(r->body);
    drop_hopeless_goals(r->body);
}

static size_t blocks_of(const routine *r) {
    return r->body ? r->body->block_count : LLVMCountBasicBlocks(r->function);
}

static size_t blocks_of_unit(routine *leader) {
    size_t count = 0;
    EACH_MEMBER(member, leader) {
        count += blocks_of(member);
    }
    return count;
}

static void enqueue(routine_list *queue, routine *r) {
    program *p = queue->program;
    open_routine(p, r);
    r->is_sliced = true;
    if (!r->queued && !r->body->refusal)
        POLYINV_PUSH(p->scratch, queue->items, queue->count, r);
    r->queued = true;
}

static size_t most_routines(const program *p) {
    return p->pool ? MAX_THRIFTY_ROUTINES : MAX_UNIT_ROUTINES;
}

static bool can_join(const routine *first, const routine *second) {
    return first->options.floats == second->options.floats &&
           first->options.overflow == second->options.overflow &&
           (first->leader == second->leader ||
            (first->leader->member_count + second->leader->member_count <=
                 most_routines(first->body->program) &&
             blocks_of_unit(first->leader) + blocks_of_unit(second->leader) <=
                 affordable_blocks(first)));
}

static void join(routine *first, routine *second) {
    routine *leader = first->leader, *joining = second->leader, *last = leader;
    if (leader == joining)
        return;
    while (last->next_member)
        last = last->next_member;
    last->next_member = joining;
    leader->member_count += joining->member_count;
    EACH_MEMBER(member, joining) {
        member->leader = leader;
    }
}

/* Lists the routines whose bodies hold the calls to `r`. Returns false if there are too many. */
static bool list_callers(routine_list *callers, routine *r, unsigned *budget) {
    program *p = callers->program;
    EACH_USE(use, r->function) {
        if (!called_function(LLVMGetUser(use)) || is_in_copy(p, LLVMGetUser(use)))
            continue;
        if (!(*budget)--)
            return false;
        routine *caller = routine_of(p, function_around(LLVMGetUser(use)));
        /* A transparent routine that is not local may still be called from outside. */
        if (is_transparent(p, caller) && has_local_linkage(caller->function)) {
            if (!list_callers(callers, caller, budget))
                return false;
            if (!p->options.infer)
                continue;
        }
        size_t i = 0;
        while (i < callers->count && callers->items[i] != caller)
            i++;
        if (i == callers->count)
            POLYINV_PUSH(p->scratch, callers->items, callers->count, caller);
    }
    return callers->count <= MAX_CALLERS;
}

static bool has_numeric_parameter(const body *b) {
    for (size_t i = 0; i < b->parameter_count; i++)
        if (LLVMGetTypeKind(LLVMTypeOf(b->parameters[i]->value)) != LLVMPointerTypeKind)
            return true;
    return false;
}

/* Returns whether every call to the routine is now an edge of its unit. */
static bool close_routine(routine_list *queue, routine *r) {
    program *p = queue->program;
    routine_list callers = {.program = p};
    unsigned budget = 8 * MAX_CALLERS;
    if (p->only || !has_local_linkage(r->function) || is_expandable(p, r) ||
        is_failure_function(r->function) || !is_only_called(p, r, true) ||
        !list_callers(&callers, r, &budget) || !callers.count)
        return false;
    size_t members = r->leader->member_count, blocks = blocks_of_unit(r->leader);
    for (size_t i = 0; i < callers.count; i++) {
        routine *caller = callers.items[i];
        members += caller->leader == r->leader ? 0 : caller->leader->member_count;
        blocks += caller->leader == r->leader ? 0 : blocks_of_unit(caller->leader);
        if (members > most_routines(p) || blocks > affordable_blocks(r) || !can_join(r, caller))
            return false;
    }
    for (size_t i = 0; i < callers.count; i++) {
        enqueue(queue, callers.items[i]);
        if (callers.items[i]->body->refusal)
            return false;
    }
    for (size_t i = 0; i < callers.count; i++) {
        const body *b = callers.items[i]->body;
        join(callers.items[i], r);
        for (size_t j = 0; j < b->event_count; j++)
            b->events[j]->linked |= b->events[j]->callee == r;
    }
    return true;
}

static void link_results(routine_list *queue, routine *r) {
    program *p = queue->program;
    for (size_t i = 0; i < r->body->event_count; i++) {
        event *e = r->body->events[i];
        if (e->kind != EVENT_CALL || !e->block || !e->subject->relevant ||
            !can_pass(r->body, e->subject) || (e->linked && e->callee->summarised) ||
            !is_summarisable(p, e->callee) || !can_join(r, e->callee))
            continue;
        e->callee->summarised = true;
        enqueue(queue, e->callee);
        if (e->callee->body->refusal)
            continue;
        join(r, e->callee);
        e->linked = true;
        enqueue(queue, r);
    }
}

void lift_routine(program *p, routine *first) {
    routine_list queue = {.program = p};
    enqueue(&queue, first);
    for (size_t next = 0; next < queue.count; next++) {
        routine *r = queue.items[next];
        r->queued = false;
        size_t parameter_count = r->body->parameter_count, slice_count = r->body->slice_count;
        slice_body(r->body);
        link_results(&queue, r);
        if (r->closed == UNDECIDED && has_numeric_parameter(r->body))
            r->closed = close_routine(&queue, r) ? YES : NO;
        /* A full list of parameters can change without growing. */
        if (r->body->parameter_count != parameter_count ||
            (parameter_count == MAX_PARAMETERS && r->body->slice_count != slice_count))
            EACH_MEMBER(member, r->leader) {
                enqueue(&queue, member);
            }
    }
}
