/* Reduces instructions to the operations of node.h. Whatever is not matched here stays opaque. */
#include <llvm-c/Target.h>

#include "lift/decode.h"

enum { MAX_MERGED_TESTS = 3 };

/* The ones of a constant, if they are bits `*low` up to but not including `*high`. */
static bool is_run_of_ones(const node *n, unsigned *low, unsigned *high) {
    if (n->op != OP_CONSTANT || !polyinv_sign(n->constant))
        return false;
    mpq_t value;
    mpq_init(value);
    polyinv_constant_term(value, n->constant);
    *low = (unsigned)mpz_scan1(mpq_numref(value), 0);
    *high = (unsigned)mpz_scan0(mpq_numref(value), *low);
    bool is_run = mpz_sizeinbase(mpq_numref(value), 2) == *high;
    mpq_clear(value);
    return is_run;
}

static node *with_constant(body *b, node *n, operation op, node *x, unsigned exponent) {
    n->constant = polyinv_power_of_two(b->arena, exponent);
    return set_operation(b, n, op, x, NULL, NULL);
}

static void decode_logic(body *b, node *n, LLVMOpcode opcode, node *x, node *y) {
    if (opcode == LLVMAnd)
        set_operation(b, n, OP_SELECT, x, y, zero_like(b, n));
    else if (opcode == LLVMOr)
        set_operation(b, n, OP_SELECT, x, near_power(b, n, 0, 0), y);
    else if (y->op == OP_CONSTANT)
        set_operation(b, n, polyinv_sign(y->constant) ? OP_NOT : OP_COPY, x, NULL, NULL);
    else
        set_operation(b, n, OP_SELECT, x, set_operation(b, part_of(b, n, 0), OP_NOT, y, NULL, NULL),
                      y);
}

static void decode_mask(body *b, node *n, node *x, unsigned low, unsigned high) {
    if (!low && high == n->width) {
        set_operation(b, n, OP_COPY, x, NULL, NULL);
    } else if (!low) {
        with_constant(b, n, OP_LOW, x, high);
    } else {
        node *upper = high == n->width ? x : with_constant(b, part_of(b, n, 0), OP_LOW, x, high);
        n->flags = FLAG_NSW | FLAG_NUW;
        set_operation(b, n, OP_SUB, upper, with_constant(b, part_of(b, n, 0), OP_LOW, x, low),
                      NULL);
    }
}

static void decode_bitwise(body *b, node *n, LLVMOpcode opcode, node *x, node *y) {
    unsigned low, high;
    if (x->op == OP_CONSTANT && y->op != OP_CONSTANT) {
        decode_bitwise(b, n, opcode, y, x);
    } else if (n->width == 1) {
        decode_logic(b, n, opcode, x, y);
    } else if (n->flags & FLAG_DISJOINT) {
        n->flags = FLAG_NSW | FLAG_NUW;
        set_operation(b, n, OP_ADD, x, y, NULL);
    } else if (opcode == LLVMAnd && is_run_of_ones(y, &low, &high)) {
        decode_mask(b, n, x, low, high);
    } else if (opcode == LLVMXor && is_run_of_ones(y, &low, &high) && !low && high == n->width) {
        n->flags = FLAG_NSW | FLAG_NUW;
        set_operation(b, n, OP_SUB, y, x, NULL);
    } else {
        n->reads = AS_UNSIGNED;
        set_operation(b, n,
                      opcode == LLVMAnd  ? OP_AND
                      : opcode == LLVMOr ? OP_OR
                                         : OP_XOR,
                      x, y, NULL);
    }
}

/* The power may have the top bit, so it is no signed factor. */
static void multiply_by_power(body *b, node *n, node *x, node *exponent) {
    node *power = set_operation(b, part_of(b, n, 0), OP_POWER, exponent, NULL, NULL);
    power->reads = AS_UNSIGNED;
    n->flags &= FLAG_NUW;
    set_operation(b, n, OP_MUL, x, power, NULL);
}

static void decode_shift(body *b, node *n, LLVMOpcode opcode, node *x, node *y) {
    n->reads = opcode == LLVMShl ? AS_ANY : opcode == LLVMAShr ? AS_SIGNED : AS_UNSIGNED;
    size_t count = 0;
    const uint64_t *amount = LLVMIsAConstantInt(y->value) ? query_words(y->value, &count) : NULL;
    while (count > 1 && !amount[count - 1])
        count--;
    if (count == 1 && *amount < n->width)
        with_constant(b, n, opcode == LLVMShl ? OP_SCALE : OP_SHIFT, x, (unsigned)*amount);
    else if (!amount && opcode == LLVMShl)
        multiply_by_power(b, n, x, y);
    else if (!amount)
        set_operation(b, n, OP_SHRINK, x, NULL, NULL);
}

/* If the comparison with a constant says that all bits from some bit up are clear, or that not all
 * are, returns the number of that bit and sets `*are_clear`. Otherwise returns -1. */
static int tested_bits(int predicate, const node *y, bool *are_clear) {
    unsigned low = 0, high = 0;
    bool is_zero = y->op == OP_CONSTANT && !polyinv_sign(y->constant);
    if (!is_zero && !is_run_of_ones(y, &low, &high))
        return -1;
    *are_clear = predicate == LLVMIntEQ || predicate == LLVMIntULT || predicate == LLVMIntULE ||
                 predicate == LLVMIntSGT || predicate == LLVMIntSGE;
    switch (predicate) {
    case LLVMIntEQ:
    case LLVMIntNE:
        return is_zero ? 0 : -1;
    case LLVMIntULT:
    case LLVMIntUGE:
        return high == low + 1 ? (int)low : -1;
    case LLVMIntULE:
    case LLVMIntUGT:
        return !low ? (int)high : -1;
    case LLVMIntSLT:
    case LLVMIntSGE:
        return is_zero ? (int)y->width - 1 : -1;
    default:
        return !low && high == y->width ? (int)y->width - 1 : -1;
    }
}

static bool is_instruction(const node *n, LLVMOpcode opcode) {
    return n->value && LLVMIsAInstruction(n->value) && LLVMGetInstructionOpcode(n->value) == opcode;
}

static node *compare(body *b, node *n, int predicate, node *x, node *y, unsigned depth);

/* Optimisers merge tests of high bits: of two words into one of their `or`, and of one word's range
 * into one of its masked bits. Returns whether the comparison is such a test. */
static bool undo_merged_test(body *b, node *n, int predicate, node *x, node *y, unsigned depth) {
    bool are_clear;
    unsigned low, high;
    int first_bit =
        x->width > 1 && depth < MAX_MERGED_TESTS ? tested_bits(predicate, y, &are_clear) : -1;
    if (first_bit >= 0 && is_instruction(x, LLVMOr)) {
        node *first =
            compare(b, part_of(b, n, 0), predicate, operand_node(b, x->value, 0), y, depth + 1);
        node *second =
            compare(b, part_of(b, n, 0), predicate, operand_node(b, x->value, 1), y, depth + 1);
        decode_logic(b, n, are_clear ? LLVMAnd : LLVMOr, first, second);
    } else if (first_bit == 0 && is_instruction(x, LLVMAnd) &&
               is_run_of_ones(operand_node(b, x->value, 1), &low, &high) && low) {
        node *kept = operand_node(b, x->value, 0);
        if (high < x->width)
            kept = with_constant(b, part_of(b, x, 0), OP_LOW, kept, high);
        n->flags = 0;
        compare(b, n, are_clear ? LLVMIntULT : LLVMIntUGE, kept, near_power(b, x, low, 0),
                MAX_MERGED_TESTS);
    } else if (first_bit == 0 && is_instruction(x, LLVMZExt) &&
               operand_node(b, x->value, 0)->width == 1) {
        set_operation(b, n, are_clear ? OP_NOT : OP_COPY, operand_node(b, x->value, 0), NULL, NULL);
    }
    return n->op != OP_OPAQUE;
}

static node *compare(body *b, node *n, int predicate, node *x, node *y, unsigned depth) {
    if (undo_merged_test(b, n, predicate, x, y, depth))
        return n;
    bool is_equality = predicate == LLVMIntEQ || predicate == LLVMIntNE;
    n->predicate = predicate;
    n->reads = is_equality ? AS_ANY : predicate >= LLVMIntSGT ? AS_SIGNED : AS_UNSIGNED;
    return set_operation(b, n, OP_ICMP, x, y, NULL);
}

static node *offset_by(body *b, node *address, const node *whole, node *index, uint64_t stride) {
    if (index->width < whole->width) {
        node *wide = set_operation(b, part_of(b, whole, 0), OP_SEXT, index, NULL, NULL);
        wide->reads = AS_SIGNED;
        index = wide;
    }
    node *n = set_operation(b, part_of(b, whole, whole->flags), OP_OFFSET, address, index, NULL);
    n->constant = polyinv_integer(b->arena, (long)stride);
    return n;
}

static void decode_address(body *b, node *n) {
    LLVMTargetDataRef layout = LLVMGetModuleDataLayout(b->program->module);
    LLVMTypeRef type = LLVMGetGEPSourceElementType(n->value);
    node *address = operand_node(b, n->value, 0);
    for (int i = 1; i < LLVMGetNumOperands(n->value); i++) {
        node *index = operand_node(b, n->value, (unsigned)i);
        bool is_field = i > 1 && LLVMGetTypeKind(type) == LLVMStructTypeKind;
        if (!query_has_fixed_layout(type) ||
            (i > 1 && LLVMGetTypeKind(type) == LLVMVectorTypeKind) || index->width > n->width)
            return;
        uint64_t stride;
        if (is_field) {
            unsigned field = (unsigned)LLVMConstIntGetZExtValue(index->value);
            stride = LLVMOffsetOfElement(layout, type, field);
            type = LLVMStructGetTypeAtIndex(type, field);
            index = near_power(b, n, 0, 0);
        } else {
            type = i > 1 ? LLVMGetElementType(type) : type;
            stride = LLVMABISizeOfType(layout, type);
        }
        if (stride >> (n->width < 63 ? n->width - 1 : 62))
            return;
        address = offset_by(b, address, n, index, stride);
    }
    set_operation(b, n, OP_COPY, address, NULL, NULL);
}

static void decode_phi(body *b, node *n) {
    block *at = n->block;
    n->op = OP_PHI;
    n->operand_count = at->predecessor_count;
    n->operands = POLYINV_NEW(b->arena, node *, n->operand_count);
    for (size_t i = 0; i < at->predecessor_count; i++)
        at->predecessors[i]->incoming = &n->operands[i];
    bool is_uniform = true;
    for (unsigned i = 0; i < LLVMCountIncoming(n->value); i++) {
        const block *from = table_get(&b->block_at, LLVMGetIncomingBlock(n->value, i));
        node **place = from ? from->incoming : NULL;
        if (place)
            *place = node_of(b, LLVMGetIncomingValue(n->value, i));
    }
    for (size_t i = 0; i < at->predecessor_count; i++) {
        at->predecessors[i]->incoming = NULL;
        is_uniform &= n->operands[i] == n->operands[0];
    }
    if (is_uniform && !at->is_header)
        set_operation(b, n, OP_COPY, n->operands[0], NULL, NULL);
}

typedef struct {
    LLVMOpcode opcode;
    operation op;
    unsigned reads;
} plain_rule;

static const plain_rule plain_rules[] = {{LLVMAdd, OP_ADD, AS_ANY},
                                         {LLVMSub, OP_SUB, AS_ANY},
                                         {LLVMMul, OP_MUL, AS_ANY},
                                         {LLVMSDiv, OP_DIV, AS_SIGNED},
                                         {LLVMUDiv, OP_DIV, AS_UNSIGNED},
                                         {LLVMSRem, OP_REM, AS_SIGNED},
                                         {LLVMURem, OP_REM, AS_UNSIGNED},
                                         {LLVMZExt, OP_ZEXT, AS_UNSIGNED},
                                         {LLVMSExt, OP_SEXT, AS_SIGNED},
                                         {LLVMTrunc, OP_TRUNC, AS_ANY},
                                         {LLVMSelect, OP_SELECT, AS_ANY},
                                         {LLVMFAdd, OP_FADD, AS_ANY},
                                         {LLVMFMul, OP_FMUL, AS_ANY},
                                         {LLVMFDiv, OP_FDIV, AS_ANY},
                                         {LLVMFNeg, OP_FNEG, AS_ANY},
                                         {LLVMFPExt, OP_FROUND, AS_ANY},
                                         {LLVMFPTrunc, OP_FROUND, AS_ANY},
                                         {LLVMSIToFP, OP_TO_FLOAT, AS_SIGNED},
                                         {LLVMUIToFP, OP_TO_FLOAT, AS_UNSIGNED},
                                         {LLVMFPToSI, OP_TO_INTEGER, AS_SIGNED},
                                         {LLVMFPToUI, OP_TO_INTEGER, AS_UNSIGNED}};

/* An instruction of at most three operands, all of which are words or floats. */
static void decode_arithmetic(body *b, node *n, LLVMOpcode opcode, node *x, node *y, node *z) {
    for (size_t i = 0; i < sizeof plain_rules / sizeof *plain_rules; i++)
        if (plain_rules[i].opcode == opcode) {
            n->reads = plain_rules[i].reads;
            set_operation(b, n, plain_rules[i].op, x, y, z);
            return;
        }
    if (opcode == LLVMAnd || opcode == LLVMOr || opcode == LLVMXor) {
        decode_bitwise(b, n, opcode, x, y);
    } else if (opcode == LLVMShl || opcode == LLVMLShr || opcode == LLVMAShr) {
        decode_shift(b, n, opcode, x, y);
    } else if (opcode == LLVMICmp) {
        compare(b, n, (int)LLVMGetICmpPredicate(n->value), x, y, 0);
    } else if (opcode == LLVMFCmp) {
        n->predicate = (int)LLVMGetFCmpPredicate(n->value);
        set_operation(b, n, OP_FCMP, x, y, NULL);
    } else if (opcode == LLVMFSub) {
        set_operation(b, n, OP_FADD, x, set_operation(b, part_of(b, n, 0), OP_FNEG, y, NULL, NULL),
                      NULL);
    } else if ((opcode == LLVMPtrToInt || opcode == LLVMIntToPtr) && x->width == n->width) {
        set_operation(b, n, OP_COPY, x, NULL, NULL);
    }
}

node *decode(body *b, node *n) {
    if (n->is_decoded)
        return n;
    n->is_decoded = true;
    if (n->type == TYPE_OTHER || !n->block || !LLVMIsAInstruction(n->value))
        return n;
    LLVMOpcode opcode = LLVMGetInstructionOpcode(n->value);
    n->flags = query_flags(n->value);
    LLVMValueRef folded = opcode == LLVMLoad ? query_constant_load(n->value) : NULL;
    if (folded && (LLVMIsAConstantInt(folded) || LLVMIsAConstantFP(folded))) {
        set_operation(b, n, OP_COPY, node_of(b, folded), NULL, NULL);
    } else if (opcode == LLVMPHI) {
        decode_phi(b, n);
    } else if (opcode == LLVMCall) {
        decode_call(b, n);
    } else if (opcode == LLVMExtractValue) {
        decode_checked(b, n, LLVMGetOperand(n->value, 0), LLVMGetIndices(n->value)[0]);
    } else if (opcode == LLVMGetElementPtr) {
        decode_address(b, n);
    } else if (LLVMGetNumOperands(n->value) <= 3) {
        node *operands[3] = {0};
        for (int i = 0; i < LLVMGetNumOperands(n->value); i++)
            if ((operands[i] = operand_node(b, n->value, (unsigned)i))->type == TYPE_OTHER)
                return n;
        decode_arithmetic(b, n, opcode, operands[0], operands[1], operands[2]);
    }
    return n;
}
