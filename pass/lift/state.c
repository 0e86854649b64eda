/* The state of each cut point: the live values of the slice, less those that are better computed
 * again from the others. A value that is left out is computed again or becomes unknown. */
#include "lift/body.h"

/* Operations between a value and the state that it is computed from. */
enum { MAX_HEIGHT = 12 };

/* Whether computing the value costs no new variable, and no split that a branch would not make. */
static bool is_polynomial(const body *b, const node *n) {
    bool is_real = b->routine->options.floats == POLYINV_FLOAT_REAL;
    switch (n->op) {
    case OP_ADD:
    case OP_SUB:
    case OP_MUL:
        return !n->reads;
    case OP_SELECT:
        return n->width == 1;
    case OP_FADD:
    case OP_FMUL:
    case OP_FROUND:
    case OP_TO_FLOAT:
        return is_real;
    case OP_FDIV:
        return is_real && n->operands[1]->op == OP_CONSTANT;
    case OP_CONSTANT:
    case OP_COPY:
    case OP_SCALE:
    case OP_OFFSET:
    case OP_ZEXT:
    case OP_SEXT:
    case OP_NOT:
    case OP_ICMP:
    case OP_FCMP:
    case OP_OVERFLOWS:
    case OP_FNEG:
        return true;
    default:
        return false;
    }
}

static bool keeps_parameters(const body *b) {
    return b->routine->summarised || infers(b) || b->has_bounds;
}

/* A value is exclusive if part of it is seen only through it. Carrying it then costs no more than
 * carrying that part. */
static void decide_carrying(const body *b, node *n) {
    size_t variable_operands = 0;
    n->is_carried = is_leaf(n) || !is_polynomial(b, n);
    for (size_t i = 0; !is_leaf(n) && i < n->operand_count; i++) {
        const node *operand = n->operands[i];
        if (!operand->block)
            continue;
        variable_operands++;
        n->is_exclusive |= operand->user_count + operand->root_count == 1 &&
                           (operand->is_carried || operand->is_exclusive) &&
                           !(is_parameter(operand) && keeps_parameters(b));
        n->is_carried |= operand->is_carried && !operand->value && n->width > 1;
        if (!operand->is_carried && operand->height >= n->height)
            n->height = operand->height + 1;
    }
    n->is_carried |=
        n->height > MAX_HEIGHT || (n->is_exclusive && variable_operands > 1 && n->width > 1);
}

typedef struct {
    size_t count;
    block **items;
} block_stack;

static void reach(block_stack *pending, const node *n, block *at) {
    if (at != n->block && at->mark != n) {
        at->mark = n;
        pending->items[pending->count++] = at;
    }
}

static void mark_live(body *b, node *n, block_stack *pending) {
    for (size_t i = 0; i < n->root_count; i++)
        reach(pending, n, n->roots[i]);
    for (size_t i = 0; i < n->user_count; i++) {
        const node *user = n->users[i];
        /* Where a counter starts is often what bounds it, so that stays live all round its loop. */
        bool starts_counter = b->may_wrap && n->type == TYPE_WORD && is_parameter(n) &&
                              user->block && user->block->is_cut;
        if (user->block && (user->op != OP_PHI || starts_counter))
            reach(pending, n, user->block);
        for (size_t j = 0; user->op == OP_PHI && j < user->operand_count; j++)
            if (user->operands[j] == n && (!i || n->users[i - 1] != user))
                reach(pending, n, user->block->predecessors[j]);
    }
    while (pending->count) {
        block *at = pending->items[--pending->count];
        if (at->is_cut && at->live_count < 4 * (size_t)MAX_STATE)
            POLYINV_PUSH(b->arena, at->live, at->live_count, n);
        for (size_t i = 0; i < at->predecessor_count; i++)
            reach(pending, n, at->predecessors[i]);
    }
}

static void carry(body *b, block *at, node *n) {
    if (!n->block || n->mark == at)
        return;
    n->mark = at;
    if (n->is_carried)
        POLYINV_PUSH(b->arena, at->live, at->live_count, n);
    for (size_t i = 0; !n->is_carried && i < n->operand_count; i++)
        carry(b, at, n->operands[i]);
}

static void settle_state(body *b, block *at) {
    size_t live_count = at->live_count;
    node **live = at->live;
    at->live_count = 0;
    at->live = NULL;
    for (size_t i = 0; i < live_count; i++)
        carry(b, at, live[i]);
    for (size_t i = 0; i < at->phi_count; i++)
        carry(b, at, at->phis[i]);
    for (size_t i = 0; i < b->parameter_count && keeps_parameters(b); i++)
        carry(b, at, b->parameters[i]);
    sort_nodes(at->live, at->live_count);
    if (at->live_count <= MAX_STATE)
        return;
    /* Too many: the parameters that PRE has stay, and so do the innermost values. */
    size_t excess = at->live_count - MAX_STATE, kept = 0;
    for (size_t i = 0; i < at->live_count; i++) {
        bool is_passed = false;
        for (size_t j = 0; j < b->parameter_count; j++)
            is_passed |= b->parameters[j] == at->live[i];
        if (is_passed || !excess)
            at->live[kept++] = at->live[i];
        else
            excess--;
    }
    at->live_count = kept;
}

void choose_state(body *b) {
    block_stack pending = {0, POLYINV_NEW(b->arena, block *, b->block_count)};
    for (size_t i = 0; i < b->slice_count; i++)
        decide_carrying(b, b->slice[i]);
    /* Inner values first, in case a cut point has too many. */
    for (size_t i = b->slice_count; i--;)
        if (b->slice[i]->block)
            mark_live(b, b->slice[i], &pending);
    for (size_t i = 0; i < b->block_count; i++)
        if (b->blocks[i]->is_cut)
            settle_state(b, b->blocks[i]);
}
