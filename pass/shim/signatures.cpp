#include "shim/signatures.h"

#include <llvm/BinaryFormat/Dwarf.h>
#include <llvm/Config/llvm-config.h>
#include <llvm/IR/ConstantRange.h>
#include <llvm/IR/DebugInfoMetadata.h>
#include <llvm/IR/InstIterator.h>
#include <llvm/IR/IntrinsicInst.h>

using namespace llvm;
using namespace llvm::dwarf;

static const char *text_of(polyinv_arena *arena, StringRef text) {
    return text.empty() ? nullptr : polyinv_format(arena, "%s", text.str().c_str());
}

static const DIType *unqualified(const DIType *type) {
    while (type && is_contained({DW_TAG_typedef, DW_TAG_const_type, DW_TAG_volatile_type,
                                 DW_TAG_restrict_type},
                                type->getTag()))
        type = cast<DIDerivedType>(type)->getBaseType();
    return type;
}

static const DICompositeType *composite(const DIType *type, Tag tag) {
    return type && type->getTag() == tag ? dyn_cast<DICompositeType>(type) : nullptr;
}

static bool read_number(const DIType *type, source_number &out) {
    out.width = type ? type->getSizeInBits() : 0;
    if (const DICompositeType *choices = composite(type, DW_TAG_enumeration_type)) {
        for (const DINode *each : choices->getElements())
            out.limit +=
                isa<DIEnumerator>(each) && cast<DIEnumerator>(each)->getValue() == out.limit;
        return out.is_unsigned = out.limit > 0;
    }
    const auto *basic = dyn_cast_or_null<DIBasicType>(type);
    unsigned encoding = basic ? basic->getEncoding() : 0;
    out.limit = encoding == DW_ATE_boolean ? 2 : 0;
    out.is_float = encoding == DW_ATE_float;
    out.is_unsigned = out.limit || encoding == DW_ATE_unsigned || encoding == DW_ATE_unsigned_char;
    if (out.is_float)
        return out.width == 32 || out.width == 64;
    return out.width && out.width <= 128 && !(basic && basic->getName().contains("_BitInt")) &&
           (out.is_unsigned || encoding == DW_ATE_signed || encoding == DW_ATE_signed_char);
}

/* A struct with methods or private members may have an invariant that no witness could see. */
static void read_element(polyinv_arena *arena, const DIType *type, source_parameter &out) {
    SmallVector<source_number> numbers(1);
    if (const DICompositeType *record = composite(type, DW_TAG_structure_type)) {
        numbers.clear();
        for (const DINode *each : record->getElements()) {
            const auto *member = dyn_cast<DIDerivedType>(each);
            if (!member || member->getTag() != DW_TAG_member || member->isStaticMember() ||
                member->isPrivate() || member->isProtected())
                return;
            source_number number = {};
            number.member = text_of(arena, member->getName());
            number.offset = member->getOffsetInBits() / 8;
            if (number.member && !member->isBitField() &&
                read_number(unqualified(member->getBaseType()), number))
                numbers.push_back(number);
        }
    } else if (!read_number(type, numbers[0])) {
        return;
    }
    out.element_size = type->getSizeInBits() / 8;
    out.number_count = numbers.size();
    out.numbers = static_cast<source_number *>(
        polyinv_duplicate(arena, numbers.data(), numbers.size(), sizeof(source_number)));
}

/* A reference, in C++ or Rust, is to one element or to one array of them. */
static void read_pointer(polyinv_arena *arena, const DIDerivedType *pointer,
                         source_parameter &out) {
    const DIType *target = unqualified(pointer->getBaseType());
    const DICompositeType *array = composite(target, DW_TAG_array_type);
    read_element(arena, array ? unqualified(array->getBaseType()) : target, out);
    if (array && out.element_size)
        out.length = array->getSizeInBits() / 8 / out.element_size;
    else if (pointer->getTag() != DW_TAG_pointer_type || pointer->getName().starts_with("&"))
        out.length = 1;
}

static void read_parameter(polyinv_arena *arena, const DIType *type, source_parameter &out) {
    const DICompositeType *record = composite(type, DW_TAG_structure_type);
    if (type && is_contained({DW_TAG_pointer_type, DW_TAG_reference_type}, type->getTag())) {
        out.passing = PASSES_POINTER;
        read_pointer(arena, cast<DIDerivedType>(type), out);
    } else if (!record) {
        read_element(arena, type, out);
        out.passing = out.number_count ? PASSES_NUMBER : PASSES_OTHER;
    } else if ((type->getName().starts_with("&[") || type->getName().starts_with("&mut [")) &&
               record->getElements().size() == 2) {
        const auto *data = dyn_cast<DIDerivedType>(record->getElements()[0]);
        if (const auto *pointer =
                data ? dyn_cast_or_null<DIDerivedType>(data->getBaseType()) : data)
            read_element(arena, unqualified(pointer->getBaseType()), out);
        out.passing = out.number_count ? PASSES_SLICE : PASSES_OTHER;
    }
}

source_parameter *query_parameters(polyinv_arena *arena, LLVMValueRef function, size_t *count) {
    Function *f = unwrap<Function>(function);
    const DISubprogram *source = f->getSubprogram();
    if (!source || !source->getType() || source->getType()->getTypeArray().size() == 0)
        return nullptr;
    auto types = source->getType()->getTypeArray();
    *count = types.size() - 1;
    source_parameter *parameters = POLYINV_NEW(arena, source_parameter, *count);
    for (size_t i = 0; i < *count; i++)
        read_parameter(arena, unqualified(types[i + 1]), parameters[i]);
    auto note_name = [&](const DILocalVariable *v) {
        if (v && v->getScope() == source && v->getArg() && v->getArg() <= *count)
            parameters[v->getArg() - 1].name = text_of(arena, v->getName());
    };
    for (const DINode *each : source->getRetainedNodes())
        note_name(dyn_cast<DILocalVariable>(each));
    for (Instruction &instruction : instructions(f)) {
        for (const DbgVariableRecord &record : filterDbgVars(instruction.getDbgRecordRange()))
            note_name(record.getVariable());
#if LLVM_VERSION_MAJOR < 21
        if (const auto *record = dyn_cast<DbgVariableIntrinsic>(&instruction))
            note_name(record->getVariable());
#endif
    }
    return parameters;
}

bool query_is_private_member(LLVMValueRef function) {
    const DISubprogram *source = unwrap<Function>(function)->getSubprogram();
    const DISubprogram *member = source ? source->getDeclaration() : nullptr;
    if (!member || member->isPublic())
        return false;
    return member->isPrivate() || member->isProtected() ||
           composite(dyn_cast_or_null<DIType>(member->getScope()), DW_TAG_class_type);
}

LLVMValueRef query_range_end(LLVMContextRef context, LLVMAttributeRef range, bool is_upper) {
    ConstantRange ends = unwrap(range).getRange();
    return wrap(ConstantInt::get(*unwrap(context), is_upper ? ends.getUpper() : ends.getLower()));
}
