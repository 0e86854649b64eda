/* Reduces calls of intrinsics to the operations of node.h. */
#include <string.h>

#include "lift/decode.h"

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

void decode_checked(body *b, node *n, LLVMValueRef call, unsigned field) {
    unsigned view;
    operation op = checked_operation(intrinsic_name(call), ".with.overflow.", &view);
    if (op == OP_OPAQUE || operand_node(b, call, 0)->type != TYPE_WORD)
        return;
    n->reads = view;
    n->predicate = (int)op;
    set_operation(b, n, field ? OP_OVERFLOWS : op, operand_node(b, call, 0),
                  operand_node(b, call, 1), NULL);
}

static void decode_saturation(body *b, node *n, operation op, unsigned view) {
    node *x = operand_node(b, n->value, 0), *y = operand_node(b, n->value, 1), *limit;
    node *overflows = make_test(b, n, OP_OVERFLOWS, (int)op, x, y);
    overflows->reads = view;
    if (view == AS_UNSIGNED) {
        limit = op == OP_ADD ? near_power(b, n, n->width, -1) : zero_like(b, n);
    } else {
        node *falls =
            make_test(b, n, OP_ICMP, op == OP_ADD ? LLVMIntSLT : LLVMIntSGE, y, zero_like(b, n));
        falls->reads = AS_SIGNED;
        limit =
            set_operation(b, part_of(b, n, 0), OP_SELECT, falls, near_power(b, n, n->width - 1, 0),
                          near_power(b, n, n->width - 1, -1));
    }
    set_operation(b, n, OP_SELECT, overflows, limit,
                  set_operation(b, part_of(b, n, view), op, x, y, NULL));
}

static void decode_word_call(body *b, node *n, const char *name) {
    unsigned view;
    operation saturated = checked_operation(name, ".sat.", &view);
    if (saturated != OP_OPAQUE) {
        decode_saturation(b, n, saturated, view);
    } else if (starts(name, "expect.")) {
        set_operation(b, n, OP_COPY, operand_node(b, n->value, 0), NULL, NULL);
    } else if (starts(name, "abs.")) {
        node *x = operand_node(b, n->value, 0);
        node *negative = make_test(b, n, OP_ICMP, LLVMIntSLT, x, zero_like(b, n));
        node *opposite = part_of(b, n, LLVMIsNull(LLVMGetOperand(n->value, 1)) ? 0 : FLAG_NSW);
        negative->reads = AS_SIGNED;
        set_operation(b, n, OP_SELECT, negative,
                      set_operation(b, opposite, OP_SUB, zero_like(b, n), x, NULL), x);
    } else if ((*name == 's' || *name == 'u') &&
               (starts(name + 1, "min.") || starts(name + 1, "max."))) {
        node *x = operand_node(b, n->value, 0), *y = operand_node(b, n->value, 1);
        node *less = make_test(b, n, OP_ICMP, *name == 's' ? LLVMIntSLT : LLVMIntULT, x, y);
        less->reads = *name == 's' ? AS_SIGNED : AS_UNSIGNED;
        set_operation(b, n, OP_SELECT, less, name[2] == 'i' ? x : y, name[2] == 'i' ? y : x);
    }
}

/* A fused multiply-add errs by no more than the bound for two roundings. */
static void decode_float_call(body *b, node *n, const char *name) {
    if (starts(name, "fmuladd.") || starts(name, "fma.")) {
        node *product =
            set_operation(b, part_of(b, n, n->flags), OP_FMUL, operand_node(b, n->value, 0),
                          operand_node(b, n->value, 1), NULL);
        set_operation(b, n, OP_FADD, product, operand_node(b, n->value, 2), NULL);
    } else if (starts(name, "fabs.")) {
        node *x = operand_node(b, n->value, 0);
        set_operation(b, n, OP_SELECT, make_test(b, n, OP_FCMP, LLVMRealOLT, x, zero_like(b, n)),
                      set_operation(b, part_of(b, n, 0), OP_FNEG, x, NULL, NULL), x);
    } else if (starts(name, "minnum.") || starts(name, "maxnum.")) {
        node *x = operand_node(b, n->value, 0), *y = operand_node(b, n->value, 1);
        node *chosen = set_operation(
            b, part_of(b, n, 0), OP_SELECT,
            make_test(b, n, OP_FCMP, name[1] == 'i' ? LLVMRealOLT : LLVMRealOGT, x, y), x, y);
        /* Targets disagree about what a signalling NaN gives. */
        node *unknown = part_of(b, n, 0);
        unknown->is_decoded = true;
        unknown->block = NULL;
        set_operation(b, n, OP_SELECT, make_test(b, n, OP_FCMP, LLVMRealORD, x, y), chosen,
                      unknown);
    }
}

void decode_call(body *b, node *n) {
    (n->type == TYPE_WORD ? decode_word_call : decode_float_call)(b, n, intrinsic_name(n->value));
}
