/* The blocks of the private copy that can be reached, and what each of them does. */
#include "lift/body.h"

/* Beyond this, a switch goes any way at will. */
enum { MAX_CASES = 32 };

/* Whether a constant condition rules the successor out. */
static bool is_dead(LLVMValueRef end, unsigned number) {
    if (!LLVMIsABranchInst(end) || !LLVMIsConditional(end) ||
        !LLVMIsAConstantInt(LLVMGetCondition(end)))
        return false;
    return (bool)LLVMIsNull(LLVMGetCondition(end)) == (number == 0);
}

static block *new_block(body *b, LLVMBasicBlockRef reference) {
    block *at = POLYINV_NEW(b->arena, block, 1);
    at->reference = reference;
    at->is_dead_end = table_get(&b->dead_end_blocks, reference);
    at->original = table_get(&b->originals, reference);
    at->successors = POLYINV_NEW(b->arena, successor,
                                 LLVMGetNumSuccessors(LLVMGetBasicBlockTerminator(reference)));
    table_set(b->arena, &b->block_at, reference, at);
    return at;
}

typedef struct {
    block *at;
    unsigned remaining;
} visit;

static unsigned ways_out(const block *at) {
    return at->is_dead_end ? 0 : LLVMGetNumSuccessors(LLVMGetBasicBlockTerminator(at->reference));
}

static visit start_visit(block *at) {
    return (visit){at, ways_out(at)};
}

/* Successors are visited last to first, which keeps the order close to that of the source. */
static void order_blocks(body *b) {
    size_t capacity = LLVMCountBasicBlocks(b->function), depth = 0, first = capacity;
    visit *stack = POLYINV_NEW(b->arena, visit, capacity);
    block **ordered = POLYINV_NEW(b->arena, block *, capacity);
    stack[depth++] = start_visit(new_block(b, LLVMGetEntryBasicBlock(b->function)));
    while (depth) {
        visit *top = &stack[depth - 1];
        LLVMValueRef end = LLVMGetBasicBlockTerminator(top->at->reference);
        if (!top->remaining) {
            ordered[--first] = top->at;
            depth--;
        } else if (!is_dead(end, --top->remaining)) {
            LLVMBasicBlockRef next = LLVMGetSuccessor(end, top->remaining);
            if (!table_get(&b->block_at, next))
                stack[depth++] = start_visit(new_block(b, next));
        }
    }
    b->blocks = ordered + first;
    b->block_count = capacity - first;
    for (size_t i = 0; i < b->block_count; i++)
        b->blocks[i]->order = i;
}

void find_blocks(body *b) {
    for (size_t i = 0; i < b->dead_end_count; i++)
        table_set(b->arena, &b->dead_end_blocks, LLVMGetInstructionParent(b->dead_ends[i]), b);
    order_blocks(b);
    for (size_t i = 0; i < b->block_count; i++) {
        block *from = b->blocks[i];
        LLVMValueRef end = LLVMGetBasicBlockTerminator(from->reference);
        from->returns = LLVMIsAReturnInst(end) && !from->is_dead_end;
        for (unsigned number = 0; number < ways_out(from); number++) {
            if (is_dead(end, number))
                continue;
            block *to = table_get(&b->block_at, LLVMGetSuccessor(end, number));
            if (!to->predecessor_count || to->predecessors[to->predecessor_count - 1] != from)
                POLYINV_PUSH(b->arena, to->predecessors, to->predecessor_count, from);
            to->is_header |= to->order <= from->order;
            from->successors[from->successor_count++] =
                (successor){.to = to, .way_in = to->predecessor_count - 1, .number = number};
        }
    }
}

static void read_terminator(body *b, block *at) {
    LLVMValueRef end = LLVMGetBasicBlockTerminator(at->reference);
    bool is_branch = LLVMIsABranchInst(end) && at->successor_count == 2;
    bool is_switch =
        LLVMIsASwitchInst(end) && at->successor_count && at->successor_count <= MAX_CASES;
    if (is_branch || is_switch || (at->returns && LLVMGetNumOperands(end))) {
        node *subject = node_of(b, LLVMGetOperand(end, 0));
        at->subject = subject->type == TYPE_OTHER ? NULL : subject;
    }
    for (size_t i = 1; is_switch && at->subject && i < at->successor_count; i++)
        at->successors[i].condition = equals(b, at->subject, query_case_value(end, (unsigned)i));
}

static void read_event(body *b, block *at, event *e) {
    e->block = at;
    POLYINV_PUSH(b->arena, at->events, at->event_count, e);
    if (e->kind == EVENT_CALL) {
        e->subject = node_of(b, e->instruction);
        e->subject->call = e;
    } else if (e->kind == EVENT_BOUND) {
        e->subject = node_of(b, LLVMGetOperand(e->instruction, 0));
    } else if (e->kind != EVENT_FAILURE) {
        e->subject = nonzero(b, node_of(b, LLVMGetOperand(e->instruction, 0)));
    }
}

void read_blocks(body *b) {
    size_t count = 0;
    for (unsigned i = 0; i < LLVMCountParams(b->function); i++)
        table_set(b->arena, &b->positions, LLVMGetParam(b->function, i), (void *)++count);
    for (size_t i = 0; i < b->block_count; i++) {
        /* Promotion puts the phi of a later variable before that of an earlier one. */
        size_t last_phi = count;
        EACH_INSTRUCTION(instruction, b->blocks[i]->reference) {
            last_phi += LLVMIsAPHINode(instruction) && !table_get(&b->originals, instruction);
        }
        size_t promoted = last_phi;
        EACH_INSTRUCTION(instruction, b->blocks[i]->reference) {
            bool is_promoted = ++count <= promoted;
            table_set(b->arena, &b->positions, instruction,
                      (void *)(is_promoted ? last_phi-- : count));
        }
    }
    for (size_t i = 0; i < b->block_count; i++) {
        block *at = b->blocks[i];
        EACH_INSTRUCTION(instruction, at->reference) {
            event *e = table_get(&b->event_at, instruction);
            if (e)
                read_event(b, at, e);
        }
        read_terminator(b, at);
    }
}
