#include "shim/queries.h"

#include <llvm/Analysis/ConstantFolding.h>
#include <llvm/Analysis/ValueTracking.h>
#include <llvm/Config/llvm-config.h>
#include <llvm/Demangle/Demangle.h>
#include <llvm/IR/ConstantRange.h>
#include <llvm/IR/DebugInfoMetadata.h>
#include <llvm/IR/InstIterator.h>
#include <llvm/IR/IntrinsicInst.h>
#include <llvm/IR/Module.h>
#include <llvm/IR/Operator.h>
#include <llvm/TargetParser/Triple.h>

using namespace llvm;

unsigned query_flags(LLVMValueRef instruction) {
    const Value *v = unwrap(instruction);
    auto flag = [](bool is_set, unsigned bit) { return is_set ? bit : 0; };
    if (const auto *op = dyn_cast<TruncInst>(v))
        return flag(op->hasNoSignedWrap(), FLAG_NSW) | flag(op->hasNoUnsignedWrap(), FLAG_NUW);
    if (const auto *op = dyn_cast<OverflowingBinaryOperator>(v))
        return flag(op->hasNoSignedWrap(), FLAG_NSW) | flag(op->hasNoUnsignedWrap(), FLAG_NUW);
    if (const auto *op = dyn_cast<GEPOperator>(v))
        return flag(op->hasNoUnsignedSignedWrap(), FLAG_NSW) |
               flag(op->hasNoUnsignedWrap(), FLAG_NUW);
    if (const auto *op = dyn_cast<PossiblyExactOperator>(v))
        return flag(op->isExact(), FLAG_EXACT);
    if (const auto *op = dyn_cast<PossiblyDisjointInst>(v))
        return flag(op->isDisjoint(), FLAG_DISJOINT);
    if (const auto *op = dyn_cast<PossiblyNonNegInst>(v))
        return flag(op->hasNonNeg(), FLAG_NONNEGATIVE);
#if LLVM_VERSION_MAJOR >= 20
    if (const auto *op = dyn_cast<ICmpInst>(v))
        return flag(op->hasSameSign(), FLAG_SAME_SIGN);
#endif
    if (const auto *op = dyn_cast<FPMathOperator>(v))
        return flag(op->hasAllowReassoc() || op->hasAllowReciprocal() || op->hasApproxFunc(),
                    FLAG_LOOSE) |
               flag(op->hasNoNaNs() || op->hasNoInfs(), FLAG_FINITE) |
               flag(op->hasAllowContract(), FLAG_FUSES);
    return 0;
}

const uint64_t *query_words(LLVMValueRef constant, size_t *count) {
    const APInt &bits = unwrap<ConstantInt>(constant)->getValue();
    *count = bits.getNumWords();
    return bits.getRawData();
}

bool query_range(LLVMValueRef value, bool is_signed, LLVMValueRef *low, LLVMValueRef *high) {
    const Value *v = unwrap(value);
    ConstantRange range = computeConstantRange(v, is_signed);
    if (range.isEmptySet() || range.isFullSet())
        return false;
    LLVMContext &context = v->getContext();
    *low =
        wrap(ConstantInt::get(context, is_signed ? range.getSignedMin() : range.getUnsignedMin()));
    *high =
        wrap(ConstantInt::get(context, is_signed ? range.getSignedMax() : range.getUnsignedMax()));
    return true;
}

bool query_is_defined(LLVMValueRef value) {
    return isGuaranteedNotToBeUndefOrPoison(unwrap(value));
}

bool query_poison_is_fatal(LLVMValueRef value) {
    const auto *instruction = dyn_cast<Instruction>(unwrap(value));
    return instruction && programUndefinedIfPoison(instruction);
}

LLVMValueRef query_case_value(LLVMValueRef instruction, unsigned successor) {
    auto *choice = unwrap<SwitchInst>(instruction);
    return wrap(SwitchInst::CaseIt::fromSuccessorIndex(choice, successor)->getCaseValue());
}

unsigned query_address_width(LLVMModuleRef module, LLVMTypeRef type) {
    const DataLayout &layout = unwrap(module)->getDataLayout();
    Type *pointer = unwrap(type);
    unsigned width = layout.getPointerTypeSizeInBits(pointer);
    bool is_plain =
        pointer->getPointerAddressSpace() == 0 && layout.getIndexTypeSizeInBits(pointer) == width;
    return is_plain ? width : 0;
}

bool query_has_fixed_layout(LLVMTypeRef type) {
    return unwrap(type)->isSized() && !unwrap(type)->isScalableTy();
}

LLVMValueRef query_base(LLVMModuleRef module, LLVMValueRef pointer, int64_t *offset) {
    return wrap(GetPointerBaseWithConstantOffset(unwrap(pointer), *offset,
                                                 unwrap(module)->getDataLayout()));
}

LLVMValueRef query_constant_load(LLVMValueRef load) {
    auto *read = unwrap<LoadInst>(load);
    auto *pointer = dyn_cast<Constant>(read->getPointerOperand());
    if (!pointer || !read->isSimple())
        return nullptr;
    return wrap(
        ConstantFoldLoadFromConstPtr(pointer, read->getType(), read->getModule()->getDataLayout()));
}

bool query_may_write(LLVMValueRef instruction) {
    return unwrap<Instruction>(instruction)->mayWriteToMemory();
}

bool query_identical(LLVMValueRef first, LLVMValueRef second) {
    return unwrap<Instruction>(first)->isIdenticalTo(unwrap<Instruction>(second));
}

bool query_body_is_final(LLVMValueRef function, bool same_source) {
    const auto *f = unwrap<Function>(function);
    if (f->isDeclaration() || f->isInterposable() || f->hasFnAttribute(Attribute::Naked))
        return false;
    return f->hasExactDefinition() ||
           (same_source && (f->hasLinkOnceODRLinkage() || f->hasWeakODRLinkage()));
}

bool query_has_hidden_edges(LLVMValueRef function) {
    const auto *f = unwrap<Function>(function);
    return f->isPresplitCoroutine() || any_of(instructions(f), [](const Instruction &i) {
               const auto *call = dyn_cast<CallBase>(&i);
               if (!call)
                   return false;
               const auto *callee = dyn_cast<Function>(call->getCalledOperand());
               StringRef name = callee ? callee->getName() : "";
               return call->hasFnAttr(Attribute::ReturnsTwice) || name.contains("setjmp") ||
                      name.ends_with("vfork") || name == "getcontext" ||
                      name.starts_with("llvm.seh.");
           });
}

bool query_can_expand(LLVMValueRef function) {
    const auto *f = unwrap<Function>(function);
    return !f->isVarArg() && !f->hasFnAttribute(Attribute::StrictFP) &&
           none_of(f->args(), [](const Argument &a) { return a.hasPassPointeeByValueCopyAttr(); });
}

bool query_is_noundef(LLVMValueRef parameter) {
    return unwrap<Argument>(parameter)->hasAttribute(Attribute::NoUndef);
}

bool query_is_passed_by_copy(LLVMValueRef parameter) {
    return unwrap<Argument>(parameter)->hasPassPointeeByValueCopyAttr();
}

float_behaviour query_float_behaviour(LLVMValueRef function) {
    const auto *f = unwrap<Function>(function);
    Triple target(f->getParent()->getTargetTriple());
    StringRef features = f->getFnAttribute("target-features").getValueAsString();
    bool uses_x87 = target.getArch() == Triple::x86 ? !features.contains("+sse2")
                                                    : target.isX86() && features.contains("-sse2");
    if (uses_x87 || target.getArch() == Triple::m68k ||
        f->getFnAttribute("unsafe-fp-math").getValueAsString() == "true")
        return FLOATS_EXCESS_PRECISION;
    bool is_gradual = f->getDenormalMode(APFloat::IEEEsingle()) == DenormalMode::getIEEE() &&
                      f->getDenormalMode(APFloat::IEEEdouble()) == DenormalMode::getIEEE();
    return is_gradual ? FLOATS_GRADUAL : FLOATS_FLUSHED;
}

static const char *keep(polyinv_arena *arena, StringRef text) {
    return polyinv_format(arena, "%.*s", static_cast<int>(text.size()), text.data());
}

const char *query_function_name(polyinv_arena *arena, LLVMValueRef function) {
    const auto *f = unwrap<Function>(function);
    if (const DISubprogram *source = f->getSubprogram(); source && !source->getName().empty())
        return keep(arena, source->getName());
    return keep(arena, demangle(f->getName()));
}

static polyinv_position position_of(polyinv_arena *arena, const DILocation *place) {
    if (!place)
        return {};
    const DILocation *outermost = place;
    while (outermost->getInlinedAt())
        outermost = outermost->getInlinedAt();
    while (place != outermost && place->getFilename() != outermost->getFilename())
        place = place->getInlinedAt();
    return {keep(arena, place->getFilename()), place->getLine(), place->getColumn()};
}

polyinv_position query_position(polyinv_arena *arena, LLVMValueRef value) {
    if (const auto *instruction = dyn_cast<Instruction>(unwrap(value)))
        return position_of(arena, instruction->getDebugLoc().get());
    const DISubprogram *source = unwrap<Function>(value)->getSubprogram();
    if (!source)
        return {};
    return {keep(arena, source->getFilename()), source->getLine(), 0};
}

polyinv_position query_loop_position(polyinv_arena *arena, LLVMValueRef branch) {
    if (const MDNode *loop = unwrap<Instruction>(branch)->getMetadata(LLVMContext::MD_loop))
        for (const MDOperand &operand : loop->operands())
            if (const auto *place = dyn_cast_or_null<DILocation>(operand.get()))
                return position_of(arena, place);
    return {};
}

static bool is_unsigned(const DIType *type) {
    for (;;)
        if (const auto *alias = dyn_cast_or_null<DIDerivedType>(type))
            type = alias->getBaseType();
        else if (const auto *enumeration = dyn_cast_or_null<DICompositeType>(type))
            type = enumeration->getBaseType();
        else
            break;
    const auto *basic = dyn_cast_or_null<DIBasicType>(type);
    return basic && basic->getSignedness() != DIBasicType::Signedness::Signed;
}

bool query_result_sign(LLVMValueRef function, bool *result_is_unsigned) {
    const DISubprogram *source = unwrap<Function>(function)->getSubprogram();
    if (!source || !source->getType() || source->getType()->getTypeArray().size() == 0)
        return false;
    *result_is_unsigned = is_unsigned(source->getType()->getTypeArray()[0]);
    return true;
}

/* Variables of inlined functions would only hide the names that the reader knows. */
template <typename Record>
static void add_binding(SmallVectorImpl<debug_binding> &bindings, polyinv_arena *arena,
                        const Record &record, Instruction &before) {
    const DILocalVariable *variable = record.getVariable();
    if (!variable || variable->getName().empty() || record.getDebugLoc().getInlinedAt())
        return;
    bool is_plain = !record.isKillLocation() && record.getNumVariableLocationOps() == 1 &&
                    record.getExpression()->getNumElements() == 0;
    bindings.push_back({variable, keep(arena, variable->getName()),
                        is_unsigned(variable->getType()), record.isAddressOfVariable(),
                        is_plain ? wrap(record.getVariableLocationOp(0)) : nullptr, wrap(&before)});
}

debug_binding *query_debug_bindings(polyinv_arena *arena, LLVMValueRef function, size_t *count) {
    SmallVector<debug_binding> bindings;
    for (Instruction &instruction : instructions(unwrap<Function>(function))) {
        for (const DbgVariableRecord &record : filterDbgVars(instruction.getDbgRecordRange()))
            add_binding(bindings, arena, record, instruction);
#if LLVM_VERSION_MAJOR < 21
        if (const auto *record = dyn_cast<DbgVariableIntrinsic>(&instruction))
            add_binding(bindings, arena, *record, *instruction.getNextNonDebugInstruction());
#endif
    }
    *count = bindings.size();
    return static_cast<debug_binding *>(
        polyinv_duplicate(arena, bindings.data(), bindings.size(), sizeof(debug_binding)));
}
