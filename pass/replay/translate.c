/* Registers, control flow and arithmetic. */
#include "replay/translate.h"

#include <math.h>

static size_t scalar_count(const translator *t, LLVMTypeRef type) {
    type_shape shape;
    return find_shape(t->machine, type, &shape) ? shape.count : 0;
}

static unsigned width_of(const translator *t, LLVMValueRef v) {
    return scalar_width(t->machine, LLVMTypeOf(v));
}

const value *fixed_register(translator *t, value v) {
    return polyinv_duplicate(t->arena, &v, 1, sizeof v);
}

value *registers_of(translator *t, LLVMValueRef v) {
    value *registers = table_get(&t->registers, v);
    if (!registers) {
        registers = POLYINV_NEW(t->arena, value, scalar_count(t, LLVMTypeOf(v)) + 1);
        *registers = lost_value();
        if (LLVMIsConstant(v))
            read_constant(t->machine, v, registers);
        table_set(t->arena, &t->registers, v, registers);
    }
    return registers;
}

/* A phi has a second set of registers, which the edges into its block fill. Without `base`, this
 * only counts. */
static size_t assign_registers(translator *t, value *base) {
    LLVMValueRef function = t->procedure->function;
    size_t count = 0;
    for (LLVMValueRef v = LLVMGetFirstParam(function); v; v = LLVMGetNextParam(v)) {
        if (base)
            table_set(t->arena, &t->registers, v, base + count);
        count += scalar_count(t, LLVMTypeOf(v));
    }
    EACH_BLOCK(block, function) {
        EACH_INSTRUCTION(v, block) {
            size_t own = scalar_count(t, LLVMTypeOf(v));
            if (base && own)
                table_set(t->arena, &t->registers, v, base + count);
            count += LLVMIsAPHINode(v) ? 2 * own : own;
        }
    }
    return count;
}

void add_step(translator *t, instruction_step s) {
    static const value zero = {0};
    s.a = s.a ? s.a : &zero;
    s.b = s.b ? s.b : &zero;
    s.c = s.c ? s.c : &zero;
    POLYINV_PUSH(t->arena, t->steps, t->step_count, s);
}

static void add_moves(translator *t, step_action action, value *out, const value *in,
                      size_t count) {
    for (size_t i = 0; i < count; i++)
        add_step(t, (instruction_step){.action = action, .out = out + i, .a = in + i});
}

static bool can_make_poison(const instruction_step *s) {
    unsigned operation = s->operation;
    return s->flags || (operation >= LLVMShl && operation <= LLVMAShr) || operation == LLVMFPToSI ||
           operation == LLVMFPToUI || operation == OP_ABS || operation == OP_LEADING_ZEROS ||
           operation == OP_TRAILING_ZEROS;
}

instruction_step operation_step(translator *t, LLVMValueRef instruction, step_action action,
                                unsigned operation, unsigned operand_count) {
    instruction_step s = {.action = action,
                          .operation = operation,
                          .width = width_of(t, LLVMGetOperand(instruction, 0)),
                          .out_width = width_of(t, instruction),
                          .flags = query_flags(instruction),
                          .out = registers_of(t, instruction)};
    const value **operands[] = {&s.a, &s.b, &s.c};
    for (unsigned i = 0; i < operand_count; i++)
        *operands[i] = registers_of(t, LLVMGetOperand(instruction, i));
    if (t->machine->source_rules && (action == DO_INTEGER || action == DO_FLOAT) &&
        can_make_poison(&s))
        s.flags |= FLAG_STRICT;
    return s;
}

bool has_fast_math(LLVMValueRef instruction) {
    return LLVMCanValueUseFastMathFlags(instruction) && LLVMGetFastMathFlags(instruction);
}

bool has_exact_floats(const translator *t, LLVMValueRef instruction) {
    return t->has_plain_floats && !has_fast_math(instruction);
}

static bool translate_operation(translator *t, LLVMValueRef instruction, step_action action) {
    add_step(t, operation_step(t, instruction, action, LLVMGetInstructionOpcode(instruction),
                               LLVMGetNumOperands(instruction)));
    return true;
}

/* Whether the block may be where a goal fails, as far as a glance shows. */
static bool holds_goal(LLVMBasicBlockRef block) {
    enum { GLANCE = 16 };
    LLVMValueRef at = LLVMGetLastInstruction(block);
    for (unsigned i = 0; at && i < GLANCE; i++, at = LLVMGetPreviousInstruction(at)) {
        LLVMValueRef callee = called_function(at);
        if (callee && (is_failure_function(callee) || is_assertion_wrapper(callee) ||
                       is_marker_function(callee)))
            return true;
    }
    return false;
}

static void add_comparison(translator *t, LLVMValueRef instruction, instruction_step s) {
    LLVMBasicBlockRef block = LLVMGetInstructionParent(instruction);
    LLVMValueRef end = LLVMGetBasicBlockTerminator(block);
    approach unmet = {.distance = INFINITY, .is_decisive = holds_goal(block)};
    for (unsigned i = 0; i < LLVMGetNumSuccessors(end) && i < 2; i++)
        unmet.is_decisive |= holds_goal(LLVMGetSuccessor(end, i));
    s.outcomes = POLYINV_NEW(t->arena, approach, 2);
    s.outcomes[0] = s.outcomes[1] = unmet;
    add_step(t, s);
}

static bool translate_pointer_cast(translator *t, LLVMValueRef instruction) {
    instruction_step s = operation_step(t, instruction, DO_INTEGER, LLVMZExt, 1);
    s.action = s.width == s.out_width ? DO_MOVE : DO_INTEGER;
    add_step(t, s);
    return true;
}

/* Where the member that the indices name starts, among the aggregate's scalars. */
static size_t member_position(const translator *t, LLVMValueRef instruction) {
    LLVMTypeRef type = LLVMTypeOf(LLVMGetOperand(instruction, 0));
    size_t position = 0;
    for (unsigned level = 0; level < LLVMGetNumIndices(instruction); level++) {
        unsigned index = LLVMGetIndices(instruction)[level];
        for (unsigned i = 0; i < index; i++)
            position += scalar_count(t, aggregate_member(type, i));
        type = aggregate_member(type, index);
    }
    return position;
}

/* The instructions that only pass values on, and so work on aggregates too. */
static bool translate_transfer(translator *t, LLVMValueRef instruction) {
    value *out = registers_of(t, instruction);
    size_t count = scalar_count(t, LLVMTypeOf(instruction));
    LLVMOpcode opcode = LLVMGetInstructionOpcode(instruction);
    const value *a =
        opcode == LLVMPHI ? out + count : registers_of(t, LLVMGetOperand(instruction, 0));
    if (opcode == LLVMSelect) {
        for (size_t i = 0; i < count; i++)
            add_step(t,
                     (instruction_step){.action = DO_SELECT,
                                        .out = out + i,
                                        .a = a,
                                        .b = registers_of(t, LLVMGetOperand(instruction, 1)) + i,
                                        .c = registers_of(t, LLVMGetOperand(instruction, 2)) + i});
    } else {
        a += opcode == LLVMExtractValue ? member_position(t, instruction) : 0;
        add_moves(t, opcode == LLVMFreeze ? DO_FREEZE : DO_MOVE, out, a, count);
    }
    if (opcode == LLVMInsertValue) {
        LLVMValueRef member = LLVMGetOperand(instruction, 1);
        add_moves(t, DO_MOVE, out + member_position(t, instruction), registers_of(t, member),
                  scalar_count(t, LLVMTypeOf(member)));
    }
    return !has_fast_math(instruction);
}

static uint32_t *start_of(translator *t, LLVMBasicBlockRef block) {
    uint32_t *start = table_get(&t->starts, block);
    if (!start)
        table_set(t->arena, &t->starts, block, start = POLYINV_NEW(t->arena, uint32_t, 1));
    return start;
}

/* Until all blocks are placed, a jump names its block. */
static void add_edge(translator *t, LLVMValueRef terminator, unsigned successor) {
    LLVMBasicBlockRef from = LLVMGetInstructionParent(terminator);
    LLVMBasicBlockRef to = LLVMGetSuccessor(terminator, successor);
    for (LLVMValueRef phi = LLVMGetFirstInstruction(to); LLVMIsAPHINode(phi);
         phi = LLVMGetNextInstruction(phi)) {
        size_t count = scalar_count(t, LLVMTypeOf(phi));
        unsigned way = 0;
        while (LLVMGetIncomingBlock(phi, way) != from)
            way++;
        if (count)
            add_moves(t, DO_MOVE, registers_of(t, phi) + count,
                      registers_of(t, LLVMGetIncomingValue(phi, way)), count);
    }
    if (LLVMIsAUnreachableInst(LLVMGetBasicBlockTerminator(to)))
        add_step(t,
                 (instruction_step){.action = DO_NOTE_EDGE, .origin = LLVMBasicBlockAsValue(from)});
    add_step(t, (instruction_step){.action = DO_JUMP, .origin = LLVMBasicBlockAsValue(to)});
}

/* Takes the edge if the step chooses its first way, and else goes on after it. */
static void add_fork(translator *t, instruction_step s, LLVMValueRef terminator,
                     unsigned successor) {
    size_t place = t->step_count;
    add_step(t, s);
    add_edge(t, terminator, successor);
    t->steps[place].next[0] = place + 1;
    t->steps[place].next[1] = t->step_count;
}

static marker_kind opening_marker(LLVMBasicBlockRef block) {
    EACH_INSTRUCTION(instruction, block) {
        marker_kind kind = marker_of(instruction, NULL);
        if (kind == MARKER_OPEN || kind == MARKER_OPEN_PROMISE)
            return kind;
    }
    return MARKER_NONE;
}

static bool translate_branch(translator *t, LLVMValueRef branch) {
    if (LLVMIsConditional(branch)) {
        LLVMValueRef condition = LLVMGetCondition(branch);
        bool is_dead = LLVMIsAConstantInt(condition) && LLVMIsNull(condition);
        marker_kind marker = is_dead ? opening_marker(LLVMGetSuccessor(branch, 0)) : MARKER_NONE;
        instruction_step s = {.action = marker ? DO_ASIDE : DO_BRANCH,
                              .operation = marker,
                              .a = registers_of(t, condition)};
        add_fork(t, s, branch, 0);
    }
    add_edge(t, branch, LLVMGetNumSuccessors(branch) - 1);
    return true;
}

static bool translate_switch(translator *t, LLVMValueRef choice) {
    LLVMValueRef subject = LLVMGetOperand(choice, 0);
    add_moves(t, DO_MOVE_DEFINED, t->spare, registers_of(t, subject), 1);
    for (unsigned i = 1; i < LLVMGetNumSuccessors(choice); i++) {
        add_comparison(t, choice,
                       (instruction_step){.action = DO_COMPARE,
                                          .operation = LLVMIntEQ,
                                          .width = width_of(t, subject),
                                          .out = t->spare,
                                          .a = registers_of(t, subject),
                                          .b = registers_of(t, query_case_value(choice, i))});
        add_fork(t, (instruction_step){.action = DO_BRANCH, .a = t->spare}, choice, i);
    }
    add_edge(t, choice, 0);
    return true;
}

static bool translate_return(translator *t, LLVMValueRef instruction) {
    LLVMValueRef function = t->procedure->function;
    instruction_step s = {.action = DO_RETURN};
    if (LLVMGetNumOperands(instruction)) {
        LLVMValueRef result = LLVMGetOperand(instruction, 0);
        check_attributes(t, function, LLVMAttributeReturnIndex, result);
        s.a = registers_of(t, result);
        s.amount = scalar_count(t, LLVMTypeOf(result));
    }
    add_step(t, s);
    return !attribute_on(function, LLVMAttributeFunctionIndex, "noreturn");
}

static bool has_shapes(const translator *t, LLVMValueRef instruction) {
    type_shape shape;
    for (int i = 0; i < LLVMGetNumOperands(instruction); i++) {
        LLVMValueRef operand = LLVMGetOperand(instruction, i);
        if (!LLVMValueIsBasicBlock(operand) && !find_shape(t->machine, LLVMTypeOf(operand), &shape))
            return false;
    }
    return find_shape(t->machine, LLVMTypeOf(instruction), &shape);
}

static bool translate_arithmetic(translator *t, LLVMValueRef instruction) {
    switch (LLVMGetInstructionOpcode(instruction)) {
    case LLVMICmp:
        add_comparison(
            t, instruction,
            operation_step(t, instruction, DO_COMPARE, LLVMGetICmpPredicate(instruction), 2));
        return true;
    case LLVMFCmp:
        add_comparison(t, instruction,
                       operation_step(t, instruction, DO_COMPARE_FLOATS,
                                      LLVMGetFCmpPredicate(instruction), 2));
        return has_exact_floats(t, instruction);
    case LLVMPtrToInt:
    case LLVMIntToPtr:
    case LLVMBitCast:
        return translate_pointer_cast(t, instruction);
    case LLVMTrunc:
    case LLVMZExt:
    case LLVMSExt:
        return translate_operation(t, instruction, DO_INTEGER);
    case LLVMFNeg:
    case LLVMFPExt:
    case LLVMFPTrunc:
    case LLVMFPToSI:
    case LLVMFPToUI:
    case LLVMSIToFP:
    case LLVMUIToFP:
        return has_exact_floats(t, instruction) && translate_operation(t, instruction, DO_FLOAT);
    default:
        if (!LLVMIsABinaryOperator(instruction))
            return false;
        if (!is_float_type(LLVMTypeOf(instruction)))
            return translate_operation(t, instruction, DO_INTEGER);
        return has_exact_floats(t, instruction) && translate_operation(t, instruction, DO_FLOAT);
    }
}

static bool translate_instruction(translator *t, LLVMValueRef instruction) {
    switch (LLVMGetInstructionOpcode(instruction)) {
    case LLVMRet:
        return translate_return(t, instruction);
    case LLVMBr:
        return translate_branch(t, instruction);
    case LLVMSwitch:
        return translate_switch(t, instruction);
    case LLVMCall:
        return translate_call(t, instruction);
    case LLVMInvoke:
        /* Whatever could throw ends the run. */
        if (!translate_call(t, instruction))
            return false;
        add_edge(t, instruction, 0);
        return true;
    case LLVMAlloca:
        return translate_allocation(t, instruction);
    case LLVMLoad:
    case LLVMStore:
        return translate_access(t, instruction);
    case LLVMGetElementPtr:
        return translate_offset(t, instruction);
    case LLVMPHI:
    case LLVMSelect:
    case LLVMFreeze:
    case LLVMExtractValue:
    case LLVMInsertValue:
        return translate_transfer(t, instruction);
    default:
        return translate_arithmetic(t, instruction);
    }
}

static void translate_block(translator *t, LLVMBasicBlockRef block) {
    *start_of(t, block) = t->step_count;
    EACH_INSTRUCTION(instruction, block) {
        size_t first = t->step_count;
        if (is_idle_call(instruction) ||
            (has_shapes(t, instruction) && translate_instruction(t, instruction)))
            continue;
        add_step(t, (instruction_step){.action = DO_STOP});
        t->steps[first].action = DO_STOP;
        return;
    }
}

/* An argument that is passed `byval` points to a copy that belongs to the callee. */
static void copy_argument(translator *t, LLVMValueRef parameter, LLVMTypeRef type,
                          LLVMAttributeRef alignment) {
    uint64_t size = LLVMABISizeOfType(t->machine->layout, type);
    value *pointer = registers_of(t, parameter);
    add_step(t,
             (instruction_step){.action = DO_ALLOCATE,
                                .out = t->spare,
                                .a = fixed_register(t, known_value(1)),
                                .amount = size,
                                .alignment = alignment ? LLVMGetEnumAttributeValue(alignment) : 1});
    add_step(t, (instruction_step){.action = DO_COPY,
                                   .a = t->spare,
                                   .b = pointer,
                                   .c = fixed_register(t, known_value(size))});
    add_moves(t, DO_MOVE, pointer, t->spare, 1);
}

static void translate_parameters(translator *t) {
    LLVMValueRef function = t->procedure->function;
    for (unsigned i = 0; i < LLVMCountParams(function); i++) {
        LLVMValueRef parameter = LLVMGetParam(function, i);
        LLVMAttributeRef by_value = attribute_on(function, i + 1, "byval");
        if (by_value)
            copy_argument(t, parameter, LLVMGetTypeAttributeValue(by_value),
                          attribute_on(function, i + 1, "align"));
        check_attributes(t, function, i + 1, parameter);
    }
}

/* Places each jump, and lets each branch skip the jumps that are all there is to its edges. */
static void link_steps(translator *t) {
    for (instruction_step *s = t->steps; s < t->steps + t->step_count; s++)
        if (s->action == DO_JUMP)
            s->next[0] = *start_of(t, LLVMValueAsBasicBlock(s->origin));
    for (instruction_step *s = t->steps; s < t->steps + t->step_count; s++)
        for (unsigned way = 0; s->action == DO_BRANCH && way < 2; way++)
            if (t->steps[s->next[way]].action == DO_JUMP)
                s->next[way] = t->steps[s->next[way]].next[0];
}

void translate_procedure(machine *m, procedure *p) {
    translator t = {.machine = m,
                    .arena = m->arena,
                    .procedure = p,
                    .has_plain_floats = query_float_behaviour(p->function) == FLOATS_GRADUAL};
    p->register_count = assign_registers(&t, NULL) + 1;
    p->registers = POLYINV_NEW(m->arena, value, p->register_count);
    t.spare = p->registers + assign_registers(&t, p->registers);
    translate_parameters(&t);
    EACH_BLOCK(block, p->function) {
        translate_block(&t, block);
    }
    link_steps(&t);
    p->steps = t.steps;
}
