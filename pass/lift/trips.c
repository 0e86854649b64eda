/* With a count t of a loop's trips, `i == 2*t` says that i is even, and `at == t*width` that it is
 * at the start of a row. No polynomial in the program's own variables says either. */
#include "lift/decode.h"

typedef enum { IRREGULAR, BY_ONE, BY_OTHER } stepping;

static const node *through_copies(const node *n) {
    while (n->op == OP_COPY)
        n = n->operands[0];
    return n;
}

static bool is_one_or_minus_one(body *b, const node *n) {
    if (n->op != OP_CONSTANT)
        return false;
    const polyinv_poly *minus_one =
        polyinv_add_integer(b->arena, polyinv_power_of_two(b->arena, n->width), -1);
    return polyinv_equal(n->constant, polyinv_integer(b->arena, 1)) ||
           polyinv_equal(n->constant, minus_one);
}

static bool is_set_before(const node *n, const block *header, unsigned depth) {
    if (!n->block || n->block->order < header->order)
        return true;
    for (size_t i = 0; depth && i < sliced_operands(n); i++)
        if (!is_set_before(n->operands[i], header, depth - 1))
            return false;
    return depth && !is_leaf(n);
}

/* How the phi changes on the way round, if it does so in one way. */
static stepping stepping_of(body *b, const node *phi) {
    const block *header = phi->block;
    const node *next = NULL;
    for (size_t i = 0; i < phi->operand_count; i++) {
        if (header->predecessors[i]->order < header->order)
            continue;
        if (next && next != through_copies(phi->operands[i]))
            return IRREGULAR;
        next = through_copies(phi->operands[i]);
    }
    if (!next || (next->op != OP_ADD && next->op != OP_SUB && next->op != OP_OFFSET))
        return IRREGULAR;
    bool is_swapped = next->op == OP_ADD && next->operands[1] == phi;
    const node *amount = next->operands[!is_swapped];
    if (next->operands[is_swapped] != phi || !is_set_before(amount, header, 3))
        return IRREGULAR;
    bool is_scaled =
        next->op == OP_OFFSET && !polyinv_equal(next->constant, polyinv_integer(b->arena, 1));
    return !is_scaled && is_one_or_minus_one(b, amount) ? BY_ONE : BY_OTHER;
}

static void enter_slice(body *b, node *n) {
    n->relevant = n->may_be_undefined = true;
    POLYINV_PUSH(b->arena, b->slice, b->slice_count, n);
    for (size_t i = 0; i < n->operand_count; i++)
        POLYINV_PUSH(b->arena, n->operands[i]->users, n->operands[i]->user_count, n);
}

/* The count is only congruent to a word, so it has no range and never wraps. */
static void add_count(body *b, block *header) {
    const node like = {.type = TYPE_WORD, .width = 64, .block = header};
    node *count = part_of(b, &like, 0), *zero = zero_like(b, count),
         *one = near_power(b, count, 0, 0);
    for (size_t i = 0; i < header->phi_count; i++)
        if (header->phis[i]->order >= count->order)
            count->order = header->phis[i]->order + 1;
    node *next = set_operation(b, part_of(b, count, 0), OP_ADD, count, one, NULL);
    count->op = OP_PHI;
    count->operand_count = header->predecessor_count;
    count->operands = POLYINV_NEW(b->arena, node *, count->operand_count);
    for (size_t i = 0; i < count->operand_count; i++)
        count->operands[i] = header->predecessors[i]->order < header->order ? zero : next;
    enter_slice(b, count);
    enter_slice(b, next);
    POLYINV_PUSH(b->arena, header->phis, header->phi_count, count);
}

void count_trips(body *b) {
    for (size_t i = 0; b->goal_count && i < b->block_count; i++) {
        block *at = b->blocks[i];
        bool steps[BY_OTHER + 1] = {false};
        for (size_t j = 0; at->is_loop && j < at->phi_count; j++)
            steps[stepping_of(b, at->phis[j])] = true;
        if (steps[BY_OTHER] && !steps[BY_ONE])
            add_count(b, at);
    }
}
