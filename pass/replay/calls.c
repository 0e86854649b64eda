/* The translation of calls. Intrinsics, and the C functions that mean the same, become steps. */
#include "replay/translate.h"

typedef struct {
    const char *name; /* without "llvm." and the types */
    step_action action;
    unsigned operation, operand_count;
    const char *c_name; /* of the function on doubles; with an "f" after it, on floats */
} intrinsic;

static const intrinsic operations[] = {{"smin", DO_INTEGER, OP_SMIN, 2, NULL},
                                       {"smax", DO_INTEGER, OP_SMAX, 2, NULL},
                                       {"umin", DO_INTEGER, OP_UMIN, 2, NULL},
                                       {"umax", DO_INTEGER, OP_UMAX, 2, NULL},
                                       {"scmp", DO_INTEGER, OP_SCMP, 2, NULL},
                                       {"ucmp", DO_INTEGER, OP_UCMP, 2, NULL},
                                       {"abs", DO_INTEGER, OP_ABS, 2, NULL},
                                       {"ctpop", DO_INTEGER, OP_POPCOUNT, 1, NULL},
                                       {"ctlz", DO_INTEGER, OP_LEADING_ZEROS, 2, NULL},
                                       {"cttz", DO_INTEGER, OP_TRAILING_ZEROS, 2, NULL},
                                       {"bswap", DO_INTEGER, OP_BYTE_SWAP, 1, NULL},
                                       {"fshl", DO_INTEGER, OP_FUNNEL_LEFT, 3, NULL},
                                       {"fshr", DO_INTEGER, OP_FUNNEL_RIGHT, 3, NULL},
                                       {"fabs", DO_FLOAT, OP_FABS, 1, "fabs"},
                                       {"sqrt", DO_FLOAT, OP_SQRT, 1, "sqrt"},
                                       {"floor", DO_FLOAT, OP_FLOOR, 1, "floor"},
                                       {"ceil", DO_FLOAT, OP_CEILING, 1, "ceil"},
                                       {"trunc", DO_FLOAT, OP_TRUNCATE, 1, "trunc"},
                                       {"round", DO_FLOAT, OP_ROUND, 1, "round"},
                                       {"rint", DO_FLOAT, OP_ROUND_EVEN, 1, "rint"},
                                       {"nearbyint", DO_FLOAT, OP_ROUND_EVEN, 1, "nearbyint"},
                                       {"roundeven", DO_FLOAT, OP_ROUND_EVEN, 1, NULL},
                                       {"minnum", DO_FLOAT, OP_FMIN, 2, "fmin"},
                                       {"maxnum", DO_FLOAT, OP_FMAX, 2, "fmax"},
                                       {"copysign", DO_FLOAT, OP_COPY_SIGN, 2, "copysign"},
                                       {"frem", DO_FLOAT, LLVMFRem, 2, "fmod"},
                                       {"fma", DO_FLOAT, OP_FMA, 3, "fma"},
                                       {"fmuladd", DO_FLOAT, OP_MULTIPLY_ADD, 3, NULL},
                                       {"is.fpclass", DO_FLOAT, OP_IS_CLASS, 1, NULL},
                                       {"expect", DO_MOVE, 0, 1, NULL},
                                       {"threadlocal.address", DO_MOVE, 0, 1, NULL},
                                       {"launder.invariant.group", DO_MOVE, 0, 1, NULL},
                                       {"strip.invariant.group", DO_MOVE, 0, 1, NULL},
                                       {"memcpy", DO_COPY, 0, 3, NULL},
                                       {"memmove", DO_COPY, 1, 3, NULL},
                                       {"memset", DO_FILL, 0, 3, NULL},
                                       {"stackrestore", DO_RESTORE_STACK, 0, 1, NULL}};

/* Whether the function is this intrinsic, or a variant such as memcpy.inline. */
static bool is_intrinsic(LLVMValueRef function, const char *stem) {
    const char *name = symbol_name(function);
    size_t prefix = strlen("llvm."), end = prefix + strlen(stem);
    return LLVMGetIntrinsicID(function) && strncmp(name + prefix, stem, end - prefix) == 0 &&
           (name[end] == '.' || name[end] == '\0') && !strstr(name, ".atomic");
}

static bool has_one_type(LLVMValueRef call, unsigned operand_count) {
    for (unsigned i = 0; i < LLVMGetNumArgOperands(call); i++)
        if (LLVMTypeOf(LLVMGetOperand(call, i)) != LLVMTypeOf(call))
            return false;
    return LLVMGetNumArgOperands(call) == operand_count;
}

static bool is_c_function(LLVMValueRef call, const intrinsic *row) {
    const char *name = symbol_name(called_function(call));
    LLVMTypeKind kind = LLVMGetTypeKind(LLVMTypeOf(call));
    return row->c_name && is_float_type(LLVMTypeOf(call)) &&
           strncmp(name, row->c_name, strlen(row->c_name)) == 0 &&
           strcmp(name + strlen(row->c_name), kind == LLVMFloatTypeKind ? "f" : "") == 0 &&
           has_one_type(call, row->operand_count);
}

bool is_idle_call(LLVMValueRef instruction) {
    static const char *const idle[] = {
        "dbg",      "donothing",      "sideeffect",  "prefetch",
        "fake.use", "var.annotation", "pseudoprobe", "experimental.noalias.scope.decl"};
    LLVMValueRef callee = LLVMIsACallInst(instruction) ? called_function(instruction) : NULL;
    for (size_t i = 0; callee && i < ROWS_IN(idle); i++)
        if (is_intrinsic(callee, idle[i]))
            return true;
    marker_kind marker = marker_of(instruction, NULL);
    return (marker == MARKER_OPEN || marker == MARKER_OPEN_PROMISE) &&
           !LLVMGetFirstUse(instruction);
}

static bool translate_operation(translator *t, LLVMValueRef call, const intrinsic *row) {
    instruction_step s = operation_step(t, call, row->action, row->operation, row->operand_count);
    if (row->action == DO_COPY)
        s.amount = row->operation;
    else if (row->operation == OP_MULTIPLY_ADD)
        s.amount = t->multiply_add_count++;
    else if (row->operation == OP_IS_CLASS)
        s.amount = constant_word(LLVMGetOperand(call, 1));
    add_step(t, s);
    return row->action != DO_FLOAT || has_exact_floats(t, call);
}

/* For names such as llvm.sadd.with.overflow and llvm.usub.sat. */
static bool translate_checked_arithmetic(translator *t, LLVMValueRef call, LLVMValueRef callee) {
    static const char *const names[] = {"sadd", "uadd", "ssub", "usub", "smul", "umul"};
    static const LLVMOpcode opcodes[] = {LLVMAdd, LLVMSub, LLVMMul};
    const char *name = symbol_name(callee);
    for (size_t i = 0; i < ROWS_IN(names); i++) {
        bool saturates = strstr(name, ".sat.") && !strstr(name, ".fix.");
        if (!is_intrinsic(callee, names[i]) || (!saturates && !strstr(name, ".with.overflow.")))
            continue;
        instruction_step s = operation_step(t, call, DO_INTEGER, opcodes[i / 2], 2);
        s.out_width = s.width;
        if (!saturates) {
            add_step(t, s);
            s.out++;
        }
        s.operation = saturates ? OP_SATURATE : OP_OVERFLOWS;
        s.amount = opcodes[i / 2];
        s.flags = names[i][0] == 's' ? FLAG_NSW : FLAG_NUW;
        add_step(t, s);
        return true;
    }
    return false;
}

static bool translate_assumption(translator *t, LLVMValueRef call) {
    static const promise not_null = {.defined = true, .nonnull = true};
    add_step(t, operation_step(t, call, DO_ASSUME, 0, 1));
    for (unsigned i = 0; i < LLVMGetNumOperandBundles(call); i++) {
        LLVMOperandBundleRef bundle = LLVMGetOperandBundleAtIndex(call, i);
        size_t length;
        const char *tag = LLVMGetOperandBundleTag(bundle, &length);
        bool is_known = length == strlen("nonnull") && strncmp(tag, "nonnull", length) == 0;
        LLVMValueRef pointer = is_known ? LLVMGetOperandBundleArgAtIndex(bundle, 0) : NULL;
        LLVMDisposeOperandBundle(bundle);
        if (!pointer)
            return false;
        add_step(t, (instruction_step){.action = DO_PROMISE,
                                       .width = t->machine->address_width,
                                       .a = registers_of(t, pointer),
                                       .promise = &not_null});
    }
    return true;
}

static bool translate_marker(translator *t, LLVMValueRef call) {
    instruction_step s = operation_step(t, call, DO_MARKER, 0, 1);
    s.origin = call;
    if (marker_of(call, NULL) == MARKER_BOUND)
        s.a = fixed_register(t, known_value(1));
    add_step(t, s);
    return true;
}

/* Any of these may be answered as if the optimiser knew nothing. */
static bool translate_query(translator *t, LLVMValueRef call, bool is_size) {
    bool wants_most = is_size && LLVMIsNull(LLVMGetOperand(call, 1));
    instruction_step s = operation_step(t, call, DO_MOVE, 0, 0);
    s.a = fixed_register(t, known_value(wants_most ? word_mask(s.out_width) : 0));
    add_step(t, s);
    return true;
}

static bool translate_intrinsic(translator *t, LLVMValueRef call, LLVMValueRef callee) {
    bool begins = is_intrinsic(callee, "lifetime.start");
    if (begins || is_intrinsic(callee, "lifetime.end")) {
        LLVMValueRef slot = LLVMGetOperand(call, LLVMGetNumArgOperands(call) - 1);
        add_step(t, (instruction_step){.action = begins ? DO_BEGIN_LIFE : DO_END_LIFE,
                                       .a = registers_of(t, slot)});
        return true;
    }
    if (is_intrinsic(callee, "stacksave")) {
        add_step(t, (instruction_step){.action = DO_SAVE_STACK, .out = registers_of(t, call)});
        return true;
    }
    if (is_intrinsic(callee, "assume"))
        return translate_assumption(t, call);
    if (is_intrinsic(callee, "is.constant") || is_intrinsic(callee, "objectsize"))
        return translate_query(t, call, is_intrinsic(callee, "objectsize"));
    if (marker_of(call, NULL) >= MARKER_REQUIRES)
        return translate_marker(t, call);
    return translate_checked_arithmetic(t, call, callee);
}

static bool is_c_absolute_value(LLVMValueRef call) {
    const char *name = symbol_name(called_function(call));
    return (strcmp(name, "abs") == 0 || strcmp(name, "labs") == 0 || strcmp(name, "llabs") == 0) &&
           LLVMGetTypeKind(LLVMTypeOf(call)) == LLVMIntegerTypeKind && has_one_type(call, 1);
}

static bool translate_absolute_value(translator *t, LLVMValueRef call) {
    instruction_step s = operation_step(t, call, DO_INTEGER, OP_ABS, 1);
    s.b = fixed_register(t, known_value(1));
    s.flags = FLAG_STRICT;
    add_step(t, s);
    return true;
}

/* A function that is declared without a prototype is called as if it had one. */
static bool is_call_to_choice(LLVMValueRef call, const procedure *p) {
    return p->kind == CALLEE_CHOICE &&
           LLVMTypeOf(call) == LLVMGetReturnType(LLVMGlobalGetValueType(p->function));
}

static bool translate_plain_call(translator *t, LLVMValueRef call, LLVMValueRef callee) {
    call_site *site = POLYINV_NEW(t->arena, call_site, 1);
    type_shape shape;
    find_shape(t->machine, LLVMTypeOf(call), &shape);
    *site = (call_site){.instruction = call,
                        .direct = callee ? procedure_of(t->machine, callee) : NULL,
                        .result_count = shape.count,
                        .exclusive = callee ? exclusive_arguments(t->machine, callee) : 0};
    for (unsigned i = 0; i < LLVMGetNumArgOperands(call); i++) {
        LLVMValueRef argument = LLVMGetOperand(call, i);
        find_shape(t->machine, LLVMTypeOf(argument), &shape);
        for (size_t j = 0; j < shape.count; j++)
            POLYINV_PUSH(t->arena, site->arguments, site->argument_count,
                         registers_of(t, argument) + j);
    }
    add_step(t, (instruction_step){.action = DO_CALL,
                                   .out = registers_of(t, call),
                                   .a = registers_of(t, LLVMGetCalledValue(call)),
                                   .call = site});
    return site->argument_count <= MOST_SCALARS && !LLVMGetNumOperandBundles(call) &&
           (!callee || is_called_as_declared(call, callee) ||
            site->direct->kind == CALLEE_FAILURE || is_call_to_choice(call, site->direct));
}

static bool translate_effect(translator *t, LLVMValueRef call, LLVMValueRef callee) {
    if (!callee || !LLVMIsDeclaration(callee) || is_failure_function(callee))
        return translate_plain_call(t, call, callee);
    for (size_t i = 0; i < ROWS_IN(operations); i++)
        if (is_intrinsic(callee, operations[i].name) || is_c_function(call, &operations[i]))
            return translate_operation(t, call, &operations[i]);
    if (is_c_absolute_value(call))
        return translate_absolute_value(t, call);
    return LLVMGetIntrinsicID(callee) ? translate_intrinsic(t, call, callee)
                                      : translate_plain_call(t, call, callee);
}

/* A function with a body checks its own attributes. */
bool translate_call(translator *t, LLVMValueRef instruction) {
    LLVMValueRef callee = called_function(instruction);
    bool is_declared = callee && LLVMIsDeclaration(callee);
    for (unsigned i = 0; i < LLVMGetNumArgOperands(instruction); i++) {
        check_attributes(t, instruction, i + 1, LLVMGetOperand(instruction, i));
        if (is_declared && is_called_as_declared(instruction, callee))
            check_attributes(t, callee, i + 1, LLVMGetOperand(instruction, i));
    }
    if (!translate_effect(t, instruction, callee) || has_fast_math(instruction))
        return false;
    check_attributes(t, instruction, LLVMAttributeReturnIndex, instruction);
    if (is_declared)
        check_attributes(t, callee, LLVMAttributeReturnIndex, instruction);
    check_metadata(t, instruction);
    return true;
}
