/* Reduces instructions to the operations of node.h. Whatever is not matched here stays opaque. */
#include <llvm-c/Target.h>
#include <math.h>
#include <string.h>

#include "lift/body.h"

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

static void read_constant(body *b, node *n) {
    if (n->type == TYPE_WORD && LLVMIsAConstantInt(n->value))
        n->constant = constant_poly(b->arena, n->value);
    else if (n->type == TYPE_WORD && LLVMIsAConstantPointerNull(n->value))
        n->constant = polyinv_integer(b->arena, 0);
    else if (n->type == TYPE_FLOAT && LLVMIsAConstantFP(n->value))
        n->constant = float_poly(b->arena, n->value);
    n->op = n->constant ? OP_CONSTANT : OP_OPAQUE;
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

static node *set(body *b, node *n, operation op, node *first, node *second, node *third) {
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

/* A new step inside the instruction of `whole`, of the same type. */
static node *part_of(body *b, const node *whole, unsigned flags) {
    node *n = POLYINV_NEW(b->arena, node, 1);
    *n = (node){.type = whole->type,
                .width = whole->width,
                .flags = flags,
                .block = whole->block,
                .serial = b->node_count++};
    return n;
}

static node *word_constant(body *b, const node *like, const polyinv_poly *value) {
    node *n = part_of(b, like, 0);
    n->op = OP_CONSTANT;
    n->is_decoded = true;
    n->block = NULL;
    n->constant = value;
    return n;
}

/* 2^exponent + offset, as a word of the same width. */
static node *near_power(body *b, const node *like, unsigned exponent, long offset) {
    return word_constant(
        b, like, polyinv_add_integer(b->arena, polyinv_power_of_two(b->arena, exponent), offset));
}

static node *zero_like(body *b, const node *like) {
    return word_constant(b, like, polyinv_integer(b->arena, 0));
}

static node *test(body *b, const node *whole, operation op, int predicate, node *x, node *y) {
    node *n = part_of(b, whole, 0);
    n->type = TYPE_WORD;
    n->width = 1;
    n->predicate = predicate;
    return set(b, n, op, x, y, NULL);
}

node *nonzero(body *b, node *n) {
    return n->width == 1 ? n : test(b, n, OP_ICMP, LLVMIntNE, n, zero_like(b, n));
}

node *equals(body *b, node *n, LLVMValueRef constant) {
    return test(b, n, OP_ICMP, LLVMIntEQ, n, node_of(b, constant));
}

static node *operand(body *b, LLVMValueRef instruction, unsigned index) {
    return node_of(b, LLVMGetOperand(instruction, index));
}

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
    return set(b, n, op, x, NULL, NULL);
}

static void decode_logic(body *b, node *n, LLVMOpcode opcode, node *x, node *y) {
    if (opcode == LLVMAnd)
        set(b, n, OP_SELECT, x, y, zero_like(b, n));
    else if (opcode == LLVMOr)
        set(b, n, OP_SELECT, x, near_power(b, n, 0, 0), y);
    else if (y->op == OP_CONSTANT)
        set(b, n, polyinv_sign(y->constant) ? OP_NOT : OP_COPY, x, NULL, NULL);
    else
        set(b, n, OP_SELECT, x, set(b, part_of(b, n, 0), OP_NOT, y, NULL, NULL), y);
}

static void decode_mask(body *b, node *n, node *x, unsigned low, unsigned high) {
    if (!low && high == n->width) {
        set(b, n, OP_COPY, x, NULL, NULL);
    } else if (!low) {
        with_constant(b, n, OP_LOW, x, high);
    } else {
        node *upper = high == n->width ? x : with_constant(b, part_of(b, n, 0), OP_LOW, x, high);
        n->flags = FLAG_NSW | FLAG_NUW;
        set(b, n, OP_SUB, upper, with_constant(b, part_of(b, n, 0), OP_LOW, x, low), NULL);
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
        set(b, n, OP_ADD, x, y, NULL);
    } else if (opcode == LLVMAnd && is_run_of_ones(y, &low, &high)) {
        decode_mask(b, n, x, low, high);
    } else if (opcode == LLVMXor && is_run_of_ones(y, &low, &high) && !low && high == n->width) {
        n->flags = FLAG_NSW | FLAG_NUW;
        set(b, n, OP_SUB, y, x, NULL);
    } else {
        n->reads = AS_UNSIGNED;
        set(b, n, opcode == LLVMAnd ? OP_AND : opcode == LLVMOr ? OP_OR : OP_XOR, x, y, NULL);
    }
}

static void decode_shift(body *b, node *n, LLVMOpcode opcode, node *x, node *y) {
    n->reads = opcode == LLVMShl ? AS_ANY : opcode == LLVMAShr ? AS_SIGNED : AS_UNSIGNED;
    size_t count = 0;
    const uint64_t *amount = LLVMIsAConstantInt(y->value) ? query_words(y->value, &count) : NULL;
    while (count > 1 && !amount[count - 1])
        count--;
    if (count == 1 && *amount < n->width)
        with_constant(b, n, opcode == LLVMShl ? OP_SCALE : OP_SHIFT, x, (unsigned)*amount);
    else if (!amount && opcode == LLVMLShr)
        set(b, n, OP_SHRINK, x, NULL, NULL);
}

/* A comparison of a widened condition with zero is the condition. */
static void decode_icmp(body *b, node *n, node *x, node *y) {
    n->predicate = (int)LLVMGetICmpPredicate(n->value);
    bool is_equality = n->predicate == LLVMIntEQ || n->predicate == LLVMIntNE;
    if (is_equality && LLVMIsAConstantInt(y->value) && LLVMIsNull(y->value) &&
        LLVMIsAZExtInst(x->value) && operand(b, x->value, 0)->width == 1) {
        set(b, n, n->predicate == LLVMIntEQ ? OP_NOT : OP_COPY, operand(b, x->value, 0), NULL,
            NULL);
        return;
    }
    n->reads = is_equality ? AS_ANY : n->predicate >= LLVMIntSGT ? AS_SIGNED : AS_UNSIGNED;
    set(b, n, OP_ICMP, x, y, NULL);
}

static node *offset_by(body *b, node *address, const node *whole, node *index, uint64_t stride) {
    if (index->width < whole->width) {
        node *wide = set(b, part_of(b, whole, 0), OP_SEXT, index, NULL, NULL);
        wide->reads = AS_SIGNED;
        index = wide;
    }
    node *n = set(b, part_of(b, whole, whole->flags), OP_OFFSET, address, index, NULL);
    n->constant = polyinv_integer(b->arena, (long)stride);
    return n;
}

static void decode_address(body *b, node *n) {
    LLVMTargetDataRef layout = LLVMGetModuleDataLayout(b->program->module);
    LLVMTypeRef type = LLVMGetGEPSourceElementType(n->value);
    node *address = operand(b, n->value, 0);
    for (int i = 1; i < LLVMGetNumOperands(n->value); i++) {
        node *index = operand(b, n->value, (unsigned)i);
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
    set(b, n, OP_COPY, address, NULL, NULL);
}

/* What follows "llvm." in the name of the intrinsic that is called, or "". */
static const char *intrinsic_name(LLVMValueRef call) {
    size_t length;
    LLVMValueRef callee = LLVMIsACallInst(call) ? called_function(call) : NULL;
    return callee && LLVMGetIntrinsicID(callee) ? LLVMGetValueName2(callee, &length) + 5 : "";
}

static bool starts(const char *name, const char *prefix) {
    return strncmp(name, prefix, strlen(prefix)) == 0;
}

/* Reads a name such as "uadd" followed by `suffix`. Returns OP_OPAQUE for any other. */
static operation checked_operation(const char *name, const char *suffix, unsigned *view) {
    if (strlen(name) < 4 || (name[0] != 's' && name[0] != 'u') || !starts(name + 4, suffix))
        return OP_OPAQUE;
    *view = name[0] == 's' ? AS_SIGNED : AS_UNSIGNED;
    return starts(name + 1, "add")   ? OP_ADD
           : starts(name + 1, "sub") ? OP_SUB
           : starts(name + 1, "mul") ? OP_MUL
                                     : OP_OPAQUE;
}

static void decode_extraction(body *b, node *n) {
    LLVMValueRef call = LLVMGetOperand(n->value, 0);
    unsigned view;
    operation op = checked_operation(intrinsic_name(call), ".with.overflow.", &view);
    if (op == OP_OPAQUE || operand(b, call, 0)->type != TYPE_WORD)
        return;
    n->reads = view;
    n->predicate = (int)op;
    set(b, n, LLVMGetIndices(n->value)[0] ? OP_OVERFLOWS : op, operand(b, call, 0),
        operand(b, call, 1), NULL);
}

static void decode_saturation(body *b, node *n, operation op, unsigned view) {
    node *x = operand(b, n->value, 0), *y = operand(b, n->value, 1), *limit;
    node *overflows = test(b, n, OP_OVERFLOWS, (int)op, x, y);
    overflows->reads = view;
    if (view == AS_UNSIGNED) {
        limit = op == OP_ADD ? near_power(b, n, n->width, -1) : zero_like(b, n);
    } else {
        node *falls =
            test(b, n, OP_ICMP, op == OP_ADD ? LLVMIntSLT : LLVMIntSGE, y, zero_like(b, n));
        falls->reads = AS_SIGNED;
        limit = set(b, part_of(b, n, 0), OP_SELECT, falls, near_power(b, n, n->width - 1, 0),
                    near_power(b, n, n->width - 1, -1));
    }
    set(b, n, OP_SELECT, overflows, limit, set(b, part_of(b, n, view), op, x, y, NULL));
}

static void decode_word_call(body *b, node *n, const char *name) {
    unsigned view;
    operation saturated = checked_operation(name, ".sat.", &view);
    if (saturated != OP_OPAQUE) {
        decode_saturation(b, n, saturated, view);
    } else if (starts(name, "expect.")) {
        set(b, n, OP_COPY, operand(b, n->value, 0), NULL, NULL);
    } else if (starts(name, "abs.")) {
        node *x = operand(b, n->value, 0);
        node *negative = test(b, n, OP_ICMP, LLVMIntSLT, x, zero_like(b, n));
        node *opposite = part_of(b, n, LLVMIsNull(LLVMGetOperand(n->value, 1)) ? 0 : FLAG_NSW);
        negative->reads = AS_SIGNED;
        set(b, n, OP_SELECT, negative, set(b, opposite, OP_SUB, zero_like(b, n), x, NULL), x);
    } else if ((*name == 's' || *name == 'u') &&
               (starts(name + 1, "min.") || starts(name + 1, "max."))) {
        node *x = operand(b, n->value, 0), *y = operand(b, n->value, 1);
        node *less = test(b, n, OP_ICMP, *name == 's' ? LLVMIntSLT : LLVMIntULT, x, y);
        less->reads = *name == 's' ? AS_SIGNED : AS_UNSIGNED;
        set(b, n, OP_SELECT, less, name[2] == 'i' ? x : y, name[2] == 'i' ? y : x);
    }
}

/* A fused multiply-add errs by no more than the bound for two roundings. */
static void decode_float_call(body *b, node *n, const char *name) {
    if (starts(name, "fmuladd.") || starts(name, "fma.")) {
        node *product = set(b, part_of(b, n, n->flags), OP_FMUL, operand(b, n->value, 0),
                            operand(b, n->value, 1), NULL);
        set(b, n, OP_FADD, product, operand(b, n->value, 2), NULL);
    } else if (starts(name, "fabs.")) {
        node *x = operand(b, n->value, 0);
        set(b, n, OP_SELECT, test(b, n, OP_FCMP, LLVMRealOLT, x, zero_like(b, n)),
            set(b, part_of(b, n, 0), OP_FNEG, x, NULL, NULL), x);
    } else if (starts(name, "minnum.") || starts(name, "maxnum.")) {
        node *x = operand(b, n->value, 0), *y = operand(b, n->value, 1);
        node *chosen =
            set(b, part_of(b, n, 0), OP_SELECT,
                test(b, n, OP_FCMP, name[1] == 'i' ? LLVMRealOLT : LLVMRealOGT, x, y), x, y);
        /* Targets disagree about what a signalling NaN gives. */
        node *unknown = part_of(b, n, 0);
        unknown->is_decoded = true;
        unknown->block = NULL;
        set(b, n, OP_SELECT, test(b, n, OP_FCMP, LLVMRealORD, x, y), chosen, unknown);
    }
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
        set(b, n, OP_COPY, n->operands[0], NULL, NULL);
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
            set(b, n, plain_rules[i].op, x, y, z);
            return;
        }
    if (opcode == LLVMAnd || opcode == LLVMOr || opcode == LLVMXor) {
        decode_bitwise(b, n, opcode, x, y);
    } else if (opcode == LLVMShl || opcode == LLVMLShr || opcode == LLVMAShr) {
        decode_shift(b, n, opcode, x, y);
    } else if (opcode == LLVMICmp) {
        decode_icmp(b, n, x, y);
    } else if (opcode == LLVMFCmp) {
        n->predicate = (int)LLVMGetFCmpPredicate(n->value);
        set(b, n, OP_FCMP, x, y, NULL);
    } else if (opcode == LLVMFSub) {
        set(b, n, OP_FADD, x, set(b, part_of(b, n, 0), OP_FNEG, y, NULL, NULL), NULL);
    } else if (opcode == LLVMFreeze
                   ? query_is_defined(x->value)
                   : (opcode == LLVMPtrToInt || opcode == LLVMIntToPtr) && x->width == n->width) {
        set(b, n, OP_COPY, x, NULL, NULL);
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
        set(b, n, OP_COPY, node_of(b, folded), NULL, NULL);
    } else if (opcode == LLVMPHI) {
        decode_phi(b, n);
    } else if (opcode == LLVMCall) {
        (n->type == TYPE_WORD ? decode_word_call : decode_float_call)(b, n,
                                                                      intrinsic_name(n->value));
    } else if (opcode == LLVMExtractValue) {
        decode_extraction(b, n);
    } else if (opcode == LLVMGetElementPtr) {
        decode_address(b, n);
    } else if (LLVMGetNumOperands(n->value) <= 3) {
        node *operands[3] = {0};
        for (int i = 0; i < LLVMGetNumOperands(n->value); i++)
            if ((operands[i] = operand(b, n->value, (unsigned)i))->type == TYPE_OTHER)
                return n;
        decode_arithmetic(b, n, opcode, operands[0], operands[1], operands[2]);
    }
    return n;
}
