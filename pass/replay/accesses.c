/* The translation of stack slots, loads, stores and address arithmetic. */
#include "replay/translate.h"

static bool is_only_loaded_and_stored(LLVMValueRef slot) {
    LLVMTypeRef type = LLVMGetAllocatedType(slot);
    EACH_USE(use, slot) {
        LLVMValueRef user = LLVMGetUser(use);
        LLVMValueRef moved =
            LLVMIsAStoreInst(user) ? LLVMGetOperand(user, 0) : LLVMIsALoadInst(user);
        if (!moved || moved == slot || LLVMTypeOf(moved) != type ||
            LLVMGetAlignment(user) > LLVMGetAlignment(slot))
            return false;
    }
    return true;
}

static bool is_register_slot(translator *t, LLVMValueRef v) {
    return table_get(&t->register_slots, v);
}

static bool has_lifetime_marker(LLVMValueRef slot) {
    EACH_USE(use, slot) {
        LLVMValueRef callee = called_function(LLVMGetUser(use));
        if (callee && strstr(symbol_name(callee), "llvm.lifetime.start"))
            return true;
    }
    return false;
}

static bool has_fixed_size(LLVMTypeRef type) {
    LLVMTypeKind kind = LLVMGetTypeKind(type);
    if (kind == LLVMStructTypeKind && LLVMCountStructElementTypes(type))
        return has_fixed_size(LLVMStructGetTypeAtIndex(type, 0));
    if (kind == LLVMArrayTypeKind)
        return has_fixed_size(LLVMGetElementType(type));
    return kind != LLVMScalableVectorTypeKind && kind != LLVMTargetExtTypeKind;
}

bool translate_allocation(translator *t, LLVMValueRef instruction) {
    LLVMTypeRef type = LLVMGetAllocatedType(instruction);
    LLVMValueRef count = LLVMGetOperand(instruction, 0);
    LLVMBasicBlockRef entry = LLVMGetEntryBasicBlock(t->procedure->function);
    value *out = registers_of(t, instruction);
    if (!has_fixed_size(type))
        return false;
    /* The entry block is translated first, so no use of such a slot has been yet. */
    if (LLVMGetInstructionParent(instruction) == entry && scalar_width(t->machine, type) &&
        LLVMIsAConstantInt(count) && constant_word(count) == 1 &&
        is_only_loaded_and_stored(instruction)) {
        table_set(t->arena, &t->register_slots, instruction, out);
        add_step(t, (instruction_step){
                        .action = DO_MOVE, .out = out, .a = fixed_register(t, lost_value())});
        return true;
    }
    add_step(t, (instruction_step){.action = DO_ALLOCATE,
                                   .out = out,
                                   .a = registers_of(t, count),
                                   .amount = LLVMABISizeOfType(t->machine->layout, type),
                                   .alignment = LLVMGetAlignment(instruction)});
    if (has_lifetime_marker(instruction))
        add_step(t, (instruction_step){.action = DO_END_LIFE, .a = out});
    return true;
}

/* In C it is undefined to read a variable that was never set, if its address is not taken. */
static void access_slot(translator *t, value *slot, value *moved, bool is_load) {
    bool is_strict = is_load && t->machine->source_rules;
    add_step(t, (instruction_step){.action = is_strict ? DO_MOVE_DEFINED : DO_MOVE,
                                   .out = is_load ? moved : slot,
                                   .a = is_load ? slot : moved});
}

bool translate_access(translator *t, LLVMValueRef instruction) {
    bool is_load = LLVMIsALoadInst(instruction);
    LLVMValueRef pointer = LLVMGetOperand(instruction, !is_load);
    LLVMValueRef moved = is_load ? instruction : LLVMGetOperand(instruction, 0);
    value *scalars = registers_of(t, moved);
    type_shape shape;
    find_shape(t->machine, LLVMTypeOf(moved), &shape);
    if (is_register_slot(t, pointer))
        access_slot(t, registers_of(t, pointer), scalars, is_load);
    for (size_t i = 0; i < shape.count && !is_register_slot(t, pointer); i++)
        add_step(t, (instruction_step){.action = is_load ? DO_LOAD : DO_STORE,
                                       .width = shape.scalars[i].width,
                                       .out = scalars + i,
                                       .a = registers_of(t, pointer),
                                       .b = scalars + i,
                                       .amount = shape.scalars[i].offset,
                                       .alignment = i ? 1 : LLVMGetAlignment(instruction)});
    if (is_load)
        check_metadata(t, instruction);
    return true;
}

static bool is_dereferenced(LLVMValueRef pointer) {
    EACH_USE(use, pointer) {
        LLVMValueRef user = LLVMGetUser(use);
        if (LLVMIsALoadInst(user) || LLVMIsAGetElementPtrInst(user) ||
            (LLVMIsAStoreInst(user) && LLVMGetOperand(user, 1) == pointer))
            return true;
    }
    return false;
}

/* C keeps an index within its own array, even where the object around that goes on. */
static uint64_t index_limit(const translator *t, LLVMValueRef instruction, LLVMTypeRef array) {
    uint64_t length = LLVMGetArrayLength2(array);
    return t->machine->source_rules && length ? length + !is_dereferenced(instruction) : 0;
}

bool translate_offset(translator *t, LLVMValueRef instruction) {
    LLVMTargetDataRef layout = t->machine->layout;
    LLVMTypeRef type = LLVMGetGEPSourceElementType(instruction);
    instruction_step s = operation_step(t, instruction, DO_OFFSET, 0, 1);
    s.flags |= s.flags && t->machine->source_rules ? FLAG_STRICT : 0;
    if (!has_fixed_size(type) || LLVMGetNumOperands(instruction) < 2)
        return false;
    for (int i = 1; i < LLVMGetNumOperands(instruction); i++, s.a = s.out) {
        LLVMValueRef index = LLVMGetOperand(instruction, i);
        LLVMTypeKind kind = LLVMGetTypeKind(type);
        s.width = scalar_width(t->machine, LLVMTypeOf(index));
        s.b = registers_of(t, index);
        s.index_limit = 0;
        if (i > 1 && kind == LLVMStructTypeKind) {
            s.amount = LLVMOffsetOfElement(layout, type, s.b->bits);
            type = LLVMStructGetTypeAtIndex(type, s.b->bits);
            s.b = fixed_register(t, known_value(1));
        } else if (i == 1 || kind == LLVMArrayTypeKind) {
            s.index_limit = i > 1 ? index_limit(t, instruction, type) : 0;
            type = i > 1 ? LLVMGetElementType(type) : type;
            s.amount = LLVMABISizeOfType(layout, type);
        } else {
            return false;
        }
        add_step(t, s);
    }
    return true;
}
