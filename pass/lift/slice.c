/* The slice: the values and conditions that the goals depend on.
 *
 * Every operand of a value in the slice is in it. Conditions are a matter of choice, since a branch
 * whose condition is left out may go either way. */
#include <stdlib.h>
#include <string.h>

#include "lift/body.h"

enum {
    MAX_ROUNDS = 8,
    LEAN_ROUNDS = 3,
    MAX_TOUCH_DEPTH = 24,
    SMALL_FUNCTION = 40, /* blocks; in one of these, every fork keeps its condition */
    TESTS_PER_GOAL = 3,
    BLOCKS_PER_GOAL = 8
};

static void admit(body *b, node *n) {
    if (n->relevant)
        return;
    decode(b, n)->relevant = true;
    POLYINV_PUSH(b->arena, b->slice, b->slice_count, n);
    n->is_cut_off = b->is_lean && (n->op == OP_FCMP || n->op == OP_TO_INTEGER);
    b->has_floats |= n->type == TYPE_FLOAT;
    if (!n->block)
        return;
    n->block->anchored |= is_leaf(n);
    n->block->splits += (n->op == OP_SELECT && n->width > 1) ||
                        ((n->op == OP_DIV || n->op == OP_REM) && n->reads == AS_SIGNED);
    if (n->op == OP_PHI)
        POLYINV_PUSH(b->arena, n->block->phis, n->block->phi_count, n);
}

/* Adds a value that a block uses, and all that it is computed from. */
static void include(body *b, node *n, block *user) {
    if (user && (!n->root_count || n->roots[n->root_count - 1] != user))
        POLYINV_PUSH(b->arena, n->roots, n->root_count, user);
    size_t next = b->slice_count;
    for (admit(b, n); next < b->slice_count; next++)
        for (size_t i = 0; i < sliced_operands(b->slice[next]); i++) {
            node *operand = b->slice[next]->operands[i];
            POLYINV_PUSH(b->arena, operand->users, operand->user_count, b->slice[next]);
            admit(b, operand);
        }
}

/* Whether the value is computed from something in the slice. */
static bool touches(body *b, node *n, unsigned depth) {
    if (n->op == OP_CONSTANT || depth > MAX_TOUCH_DEPTH)
        return false;
    if (n->relevant || n->touch_round == b->round)
        return n->relevant || n->touches;
    n->touch_round = b->round;
    n->touches = false;
    if ((decode(b, n)->op == OP_PHI && n->block->is_header) ||
        (b->is_lean && n->type == TYPE_FLOAT))
        return false;
    /* The tag of an optional value says which way its other phis were reached. */
    n->touches = n->op == OP_PHI && n->block->phi_count;
    for (size_t i = 0; !n->touches && i < n->operand_count; i++)
        n->touches = touches(b, n->operands[i], depth + 1);
    return n->touches;
}

static void decide(body *b, block *at) {
    at->decides = true;
    include(b, at->subject, at);
    for (size_t i = 0; i < at->successor_count; i++)
        if (at->successors[i].condition)
            include(b, at->successors[i].condition, at);
}

static bool has_effects(const block *at) {
    EACH_INSTRUCTION(instruction, at->reference) {
        if (query_may_write(instruction))
            return true;
    }
    return at->is_header;
}

/* Keeps the last tests before a failure: those of `a || b` are in a chain of blocks. */
static void keep_tests_before(body *b, block *at, unsigned tests, unsigned blocks) {
    for (size_t i = 0; i < at->predecessor_count; i++) {
        block *from = at->predecessors[i];
        if (from->decides || from->mark == b)
            continue;
        bool is_test = from->subject && from->successor_count > 1;
        if (is_test)
            decide(b, from);
        else
            from->mark = b;
        unsigned kept = tests + is_test;
        if (blocks && (!kept || (kept < TESTS_PER_GOAL && !b->is_lean && !has_effects(from))))
            keep_tests_before(b, from, kept, blocks - 1);
    }
}

bool can_pass(const body *b, const node *n) {
    return n->type == TYPE_WORD ||
           (n->type == TYPE_FLOAT && b->routine->options.floats == POLYINV_FLOAT_REAL);
}

static bool is_number(const body *b, const node *n) {
    return can_pass(b, n) && LLVMGetTypeKind(LLVMTypeOf(n->value)) != LLVMPointerTypeKind;
}

node *argument_for(body *b, const event *call, const node *parameter) {
    unsigned index = 0;
    while (LLVMGetParam(call->callee->body->function, index) != parameter->value)
        index++;
    return node_of(b, LLVMGetOperand(call->instruction, index));
}

static void seed_event(body *b, event *e) {
    if (e->kind == EVENT_ASSUME || (e->kind == EVENT_CALL && !e->linked) ||
        is_skipped(b, e->goal) ||
        (e->kind == EVENT_BOUND && (b->is_lean || e->subject->type == TYPE_OTHER)))
        return;
    if (e->kind == EVENT_CALL) {
        const body *callee = e->callee->body;
        for (size_t i = 0; i < callee->parameter_count; i++)
            include(b, argument_for(b, e, callee->parameters[i]), e->block);
    } else if (e->kind == EVENT_FAILURE) {
        keep_tests_before(b, e->block, 0, BLOCKS_PER_GOAL);
    } else {
        include(b, e->subject, e->block);
    }
    b->has_bounds |= e->kind == EVENT_BOUND;
    e->relevant = e->block->anchored = true;
}

static void seed_block(body *b, block *at) {
    for (size_t i = 0; i < at->event_count; i++)
        seed_event(b, at->events[i]);
    if (at->returns && b->routine->summarised) {
        at->anchored = true;
        if (at->subject && can_pass(b, at->subject))
            include(b, at->subject, at);
    }
    if (!infers(b) || !at->is_header || !at->original)
        return;
    at->anchored = true;
    EACH_INSTRUCTION(phi, at->reference) {
        if (LLVMIsAPHINode(phi) && is_number(b, node_of(b, phi)))
            include(b, node_of(b, phi), NULL);
    }
}

static bool matters_directly(const block *at) {
    for (size_t i = 0; i < at->event_count; i++)
        if (at->events[i]->relevant)
            return true;
    return at->phi_count || at->returns;
}

/* Adds the block's assumptions and condition if they may help. Returns whether it added any. */
static bool adopt_conditions(body *b, block *at) {
    bool leads_on = false, differs = false, is_near = at->phi_count && at->is_header;
    step first = {0};
    for (size_t i = 0; i < at->successor_count; i++) {
        step next = step_along(at, i);
        if (!next.to)
            continue;
        differs |= leads_on && (next.to != first.to || next.way_in != first.way_in);
        is_near |= matters_directly(next.to);
        first = next;
        leads_on = true;
    }
    bool added = false;
    for (size_t i = 0; i < at->event_count && (leads_on || at->anchored); i++) {
        event *e = at->events[i];
        if (e->kind == EVENT_ASSUME && !e->relevant &&
            (e->subject->op == OP_CONSTANT || touches(b, e->subject, 0))) {
            include(b, e->subject, at);
            added = e->relevant = at->anchored = true;
        }
    }
    if (at->decides || !at->subject || !leads_on)
        return added;
    bool filters = false;
    for (size_t i = 0; i < at->successor_count; i++)
        filters |= !step_along(at, i).to;
    bool is_likely =
        (differs && (is_near || b->block_count <= SMALL_FUNCTION)) || (filters && at->phi_count);
    if ((is_likely && !b->is_lean) || ((differs || filters) && touches(b, at->subject, 0))) {
        decide(b, at);
        return true;
    }
    return added;
}

static int by_order(const void *first, const void *second) {
    const node *x = *(node *const *)first, *y = *(node *const *)second;
    if (x->order != y->order)
        return x->order < y->order ? -1 : 1;
    return (x->serial > y->serial) - (x->serial < y->serial);
}

void sort_nodes(node **nodes, size_t count) {
    if (count)
        qsort((void *)nodes, count, sizeof *nodes, by_order);
}

static void list_parameters(body *b) {
    b->parameter_count = 0;
    b->parameters = POLYINV_NEW(b->arena, node *, MAX_PARAMETERS);
    for (unsigned i = 0; i < LLVMCountParams(b->function); i++) {
        node *n = node_of(b, LLVMGetParam(b->function, i));
        /* A copy that is passed by value is not at the address that the caller gave. */
        if (n->relevant && can_pass(b, n) && b->parameter_count < MAX_PARAMETERS &&
            !query_is_passed_by_copy(n->value))
            b->parameters[b->parameter_count++] = n;
    }
}

void slice_body(body *b) {
    b->blocks[0]->anchored = true;
    for (size_t i = 0; i < b->block_count; i++)
        seed_block(b, b->blocks[i]);
    for (unsigned i = 0; i < LLVMCountParams(b->function); i++) {
        node *n = node_of(b, LLVMGetParam(b->function, i));
        if (!b->is_lean && (infers(b) || b->routine->ensures_count) && is_number(b, n))
            include(b, n, NULL);
    }
    bool added = true;
    for (unsigned round = 0; added; round++) {
        find_steps(b);
        added = false;
        b->round++;
        for (size_t i = b->block_count; round < (b->is_lean ? LEAN_ROUNDS : MAX_ROUNDS) && i--;)
            added |= adopt_conditions(b, b->blocks[i]);
    }
    list_parameters(b);
}

void clear_slice(body *b) {
    for (size_t i = 0; i < b->slice_count; i++)
        memset(&b->slice[i]->relevant, 0, sizeof(node) - offsetof(node, relevant));
    for (size_t i = 0; i < b->block_count; i++)
        memset(&b->blocks[i]->anchored, 0, sizeof(block) - offsetof(block, anchored));
    for (size_t i = 0; i < b->event_count; i++)
        b->events[i]->relevant = false;
    b->slice = NULL;
    b->slice_count = b->parameter_count = 0;
    b->has_floats = false;
}
