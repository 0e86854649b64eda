/* Makes nodes: for values, for constants, and for the steps inside an instruction. */
#include <math.h>

#include "lift/decode.h"

enum { MAX_WIDTH = 256, ORDERS_PER_INSTRUCTION = 1 << 16 };

const polyinv_poly *constant_poly(polyinv_arena *arena, LLVMValueRef constant) {
    size_t count;
    const uint64_t *words = query_words(constant, &count);
    mpq_t value;
    mpq_init(value);
    mpz_import(mpq_numref(value), count, -1, sizeof *words, 0, 0, words);
    const polyinv_poly *poly = polyinv_rational(arena, value);
    mpq_clear(value);
    return poly;
}

/* NULL for an infinity or a NaN. */
static const polyinv_poly *float_poly(polyinv_arena *arena, LLVMValueRef constant) {
    LLVMBool loses_bits;
    double number = LLVMConstRealGetDouble(constant, &loses_bits);
    if (!isfinite(number))
        return NULL;
    mpq_t value;
    mpq_init(value);
    mpq_set_d(value, number);
    const polyinv_poly *poly = polyinv_rational(arena, value);
    mpq_clear(value);
    return poly;
}

static void set_type(body *b, node *n, LLVMTypeRef type) {
    LLVMTypeKind kind = LLVMGetTypeKind(type);
    if (kind == LLVMFloatTypeKind || kind == LLVMDoubleTypeKind) {
        n->type = TYPE_FLOAT;
        n->width = kind == LLVMFloatTypeKind ? 32 : 64;
        return;
    }
    if (kind == LLVMIntegerTypeKind)
        n->width = LLVMGetIntTypeWidth(type);
    else if (kind == LLVMPointerTypeKind)
        n->width = query_address_width(b->program->module, type);
    n->type = n->width && n->width <= MAX_WIDTH ? TYPE_WORD : TYPE_OTHER;
}

static bool has_top_bit(const node *n) {
    mpq_t value;
    mpq_init(value);
    polyinv_constant_term(value, n->constant);
    bool is_set = mpz_tstbit(mpq_numref(value), n->width - 1);
    mpq_clear(value);
    return is_set;
}

static void read_constant(body *b, node *n) {
    if (n->type == TYPE_WORD && LLVMIsAConstantInt(n->value))
        n->constant = constant_poly(b->arena, n->value);
    else if (n->type == TYPE_WORD && LLVMIsAConstantPointerNull(n->value))
        n->constant = polyinv_integer(b->arena, 0);
    else if (n->type == TYPE_FLOAT && LLVMIsAConstantFP(n->value))
        n->constant = float_poly(b->arena, n->value);
    n->op = n->constant ? OP_CONSTANT : OP_OPAQUE;
    n->has_top_bit = n->constant && has_top_bit(n);
    n->is_decoded = true;
    /* An address that the linker decides is like a parameter. */
    if (!n->constant && n->type == TYPE_WORD && !LLVMIsUndef(n->value))
        n->block = b->blocks[0];
}

node *node_of(body *b, LLVMValueRef value) {
    node *n = table_get(&b->nodes, value);
    if (n)
        return n;
    n = POLYINV_NEW(b->arena, node, 1);
    n->value = value;
    n->never_runs = table_get(&b->annotation_code, value);
    n->serial = b->node_count++;
    n->order = (size_t)table_get(&b->positions, value) * ORDERS_PER_INSTRUCTION;
    set_type(b, n, LLVMTypeOf(value));
    if (LLVMIsAConstant(value))
        read_constant(b, n);
    else if (LLVMIsAInstruction(value))
        n->block = table_get(&b->block_at, LLVMGetInstructionParent(value));
    else
        n->block = b->blocks[0];
    /* Two uses of one undef need not agree. */
    if (!LLVMIsUndef(value))
        table_set(b->arena, &b->nodes, value, n);
    return n;
}

node *set_operation(body *b, node *n, operation op, node *first, node *second, node *third) {
    node *operands[] = {first, second, third};
    n->op = op;
    n->is_decoded = true;
    n->operand_count = third ? 3 : second ? 2 : 1;
    n->operands = polyinv_duplicate(b->arena, operands, n->operand_count, sizeof *operands);
    for (size_t i = 0; !n->value && i < n->operand_count; i++)
        if (operands[i]->order >= n->order)
            n->order = operands[i]->order + 1;
    return n;
}

node *part_of(body *b, const node *whole, unsigned flags) {
    node *n = POLYINV_NEW(b->arena, node, 1);
    *n = (node){.type = whole->type,
                .width = whole->width,
                .flags = flags,
                .block = whole->block,
                .never_runs = whole->never_runs,
                .serial = b->node_count++};
    return n;
}

static node *word_constant(body *b, const node *like, const polyinv_poly *value) {
    node *n = part_of(b, like, 0);
    n->op = OP_CONSTANT;
    n->is_decoded = true;
    n->block = NULL;
    n->constant = value;
    n->has_top_bit = has_top_bit(n);
    return n;
}

node *near_power(body *b, const node *like, unsigned exponent, long offset) {
    return word_constant(
        b, like, polyinv_add_integer(b->arena, polyinv_power_of_two(b->arena, exponent), offset));
}

node *zero_like(body *b, const node *like) {
    return word_constant(b, like, polyinv_integer(b->arena, 0));
}

node *make_test(body *b, const node *whole, operation op, int predicate, node *x, node *y) {
    node *n = part_of(b, whole, 0);
    n->type = TYPE_WORD;
    n->width = 1;
    n->predicate = predicate;
    return set_operation(b, n, op, x, y, NULL);
}

node *nonzero(body *b, node *n) {
    return n->width == 1 ? n : make_test(b, n, OP_ICMP, LLVMIntNE, n, zero_like(b, n));
}

node *equals(body *b, node *n, LLVMValueRef constant) {
    return make_test(b, n, OP_ICMP, LLVMIntEQ, n, node_of(b, constant));
}

node *operand_node(body *b, LLVMValueRef instruction, unsigned index) {
    return node_of(b, LLVMGetOperand(instruction, index));
}
