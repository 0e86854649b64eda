/* Types and constants, as scalars and bytes. */
#include "replay/machine.h"

bool is_float_type(LLVMTypeRef type) {
    LLVMTypeKind kind = LLVMGetTypeKind(type);
    return kind == LLVMFloatTypeKind || kind == LLVMDoubleTypeKind;
}

unsigned scalar_width(const machine *m, LLVMTypeRef type) {
    switch (LLVMGetTypeKind(type)) {
    case LLVMIntegerTypeKind:
        return LLVMGetIntTypeWidth(type) <= WORD_BITS ? LLVMGetIntTypeWidth(type) : 0;
    case LLVMPointerTypeKind:
        return LLVMGetPointerAddressSpace(type) == 0 ? m->address_width : 0;
    case LLVMFloatTypeKind:
        return SINGLE_BITS;
    case LLVMDoubleTypeKind:
        return DOUBLE_BITS;
    default:
        return 0;
    }
}

static bool is_struct(LLVMTypeRef type) {
    return LLVMGetTypeKind(type) == LLVMStructTypeKind;
}

static bool is_aggregate(LLVMTypeRef type) {
    return is_struct(type) || LLVMGetTypeKind(type) == LLVMArrayTypeKind;
}

static uint64_t member_count(LLVMTypeRef type) {
    return is_struct(type) ? LLVMCountStructElementTypes(type) : LLVMGetArrayLength2(type);
}

LLVMTypeRef aggregate_member(LLVMTypeRef type, uint64_t index) {
    return is_struct(type) ? LLVMStructGetTypeAtIndex(type, index) : LLVMGetElementType(type);
}

static uint64_t member_offset(const machine *m, LLVMTypeRef type, uint64_t index) {
    return is_struct(type) ? LLVMOffsetOfElement(m->layout, type, index)
                           : index * LLVMABISizeOfType(m->layout, LLVMGetElementType(type));
}

static bool add_scalars(const machine *m, LLVMTypeRef type, uint64_t offset, type_shape *out) {
    if (is_aggregate(type)) {
        if (member_count(type) > MOST_SCALARS || !LLVMTypeIsSized(type))
            return false;
        /* A member that has no shape may have no fixed size either. */
        for (uint64_t i = 0; i < member_count(type); i++)
            if (LLVMGetTypeKind(aggregate_member(type, i)) == LLVMScalableVectorTypeKind ||
                !add_scalars(m, aggregate_member(type, i), offset + member_offset(m, type, i), out))
                return false;
        return true;
    }
    if (!scalar_width(m, type) || out->count == MOST_SCALARS)
        return false;
    out->scalars[out->count].width = scalar_width(m, type);
    out->scalars[out->count++].offset = offset;
    return true;
}

bool find_shape(const machine *m, LLVMTypeRef type, type_shape *out) {
    out->count = 0;
    return LLVMGetTypeKind(type) == LLVMVoidTypeKind || add_scalars(m, type, 0, out);
}

word constant_word(LLVMValueRef constant) {
    size_t count;
    const uint64_t *words = query_words(constant, &count);
    return count > 1 ? (word)words[1] << 64 | words[0] : words[0];
}

static value constant_address(machine *m, LLVMValueRef constant) {
    int64_t offset = 0;
    LLVMValueRef base = query_base(m->module, constant, &offset);
    const memory_object *object = table_get(&m->object_of, base);
    if (!object || LLVMGetLinkage(base) == LLVMExternalWeakLinkage ||
        (uint64_t)offset > object->size)
        return lost_value();
    return address_value(object - m->memory.objects, (word)offset);
}

static value constant_scalar(machine *m, LLVMValueRef constant) {
    LLVMTypeRef type = LLVMTypeOf(constant);
    LLVMBool rounded;
    if (LLVMIsAConstantInt(constant))
        return known_value(constant_word(constant));
    if (LLVMIsAConstantFP(constant))
        return float_literal(m, LLVMConstRealGetDouble(constant, &rounded), scalar_width(m, type));
    if (LLVMIsAConstantPointerNull(constant))
        return known_value(0);
    LLVMOpcode opcode = LLVMIsAConstantExpr(constant) ? LLVMGetConstOpcode(constant) : LLVMCall;
    if (opcode == LLVMPtrToInt || opcode == LLVMIntToPtr) {
        LLVMValueRef inner = LLVMGetOperand(constant, 0);
        bool is_whole = scalar_width(m, LLVMTypeOf(inner)) == scalar_width(m, type);
        return is_whole ? constant_scalar(m, inner) : lost_value();
    }
    return LLVMGetTypeKind(type) == LLVMPointerTypeKind ? constant_address(m, constant)
                                                        : lost_value();
}

value *read_constant(machine *m, LLVMValueRef constant, value *out) {
    LLVMTypeRef type = LLVMTypeOf(constant);
    if (!is_aggregate(type)) {
        *out = constant_scalar(m, constant);
        return out + 1;
    }
    for (uint64_t i = 0; i < member_count(type); i++) {
        LLVMValueRef member = LLVMGetAggregateElement(constant, i);
        out = read_constant(m, member ? member : LLVMGetUndef(aggregate_member(type, i)), out);
    }
    return out;
}

static void write_constant(machine *m, memory_cell *cells, LLVMValueRef constant) {
    LLVMTypeRef type = LLVMTypeOf(constant);
    if (LLVMIsNull(constant)) {
        memset(cells, 0, LLVMStoreSizeOfType(m->layout, type) * sizeof *cells);
    } else if (scalar_width(m, type)) {
        cells_write(cells, constant_scalar(m, constant), scalar_width(m, type));
    } else if (is_aggregate(type) && !LLVMIsUndef(constant) && !LLVMIsAConstantExpr(constant)) {
        for (uint64_t i = 0; i < member_count(type); i++)
            write_constant(m, cells + member_offset(m, type, i),
                           LLVMGetAggregateElement(constant, i));
    }
}

/* Constructors are not evaluated, so nothing is known of a variable that they could write. */
memory_cell *initial_image(machine *m, const memory_object *object) {
    memory_cell *cells = POLYINV_NEW(m->arena, memory_cell, object->size);
    cells_forget(cells, object->size);
    if (!LLVMIsExternallyInitialized(object->global) &&
        (object->kind == OBJECT_CONSTANT || !m->has_constructors))
        write_constant(m, cells, LLVMGetInitializer(object->global));
    return cells;
}
