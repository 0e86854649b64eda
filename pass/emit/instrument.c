/* Puts an assume, or a run-time check, where each fact holds. */
#include "emit/emit.h"

static const char CHECK_FUNCTION[] = "polyinv.check";
enum { STANDARD_ERROR = 2 };

/* A static function of the user's may have taken the name, and can do with another. */
static LLVMValueRef library_function(const emitter *out, const char *name, LLVMTypeRef type) {
    LLVMValueRef found = LLVMGetNamedFunction(out->module, name);
    if (!found)
        found = LLVMGetNamedGlobal(out->module, name);
    if (found && LLVMGetLinkage(found) != LLVMInternalLinkage)
        return found;
    if (found) {
        const char *other = polyinv_format(out->arena, "%s.local", name);
        LLVMSetValueName2(found, other, strlen(other));
    }
    return LLVMAddFunction(out->module, name, type);
}

static void build_failure(const emitter *out, LLVMBuilderRef builder, LLVMValueRef message) {
    LLVMTypeRef number = LLVMInt32TypeInContext(out->context);
    LLVMTypeRef parameters[] = {number, LLVMTypeOf(message)};
    LLVMTypeRef print = LLVMFunctionType(number, parameters, 2, true);
    LLVMValueRef arguments[] = {LLVMConstInt(number, STANDARD_ERROR, false),
                                LLVMBuildGlobalString(builder, "%s\n", "polyinv.format"), message};
    LLVMBuildCall2(builder, print, library_function(out, "dprintf", print), arguments, 3, "");
    LLVMTypeRef stop = LLVMFunctionType(LLVMVoidTypeInContext(out->context), NULL, 0, false);
    LLVMBuildCall2(builder, stop, library_function(out, "abort", stop), NULL, 0, "");
    LLVMBuildUnreachable(builder);
}

/* polyinv.check(holds, message). Calling it leaves the blocks of the checked function as they are,
 * and an optimiser inlines it. */
static LLVMValueRef check_function(const emitter *out) {
    LLVMValueRef function = LLVMGetNamedFunction(out->module, CHECK_FUNCTION);
    if (function)
        return function;
    LLVMContextRef context = out->context;
    LLVMTypeRef parameters[] = {LLVMInt1TypeInContext(context),
                                LLVMPointerTypeInContext(context, 0)};
    LLVMTypeRef type = LLVMFunctionType(LLVMVoidTypeInContext(context), parameters, 2, false);
    function = LLVMAddFunction(out->module, CHECK_FUNCTION, type);
    LLVMSetLinkage(function, LLVMInternalLinkage);
    LLVMAddAttributeAtIndex(function, LLVMAttributeFunctionIndex,
                            LLVMCreateEnumAttribute(context, attribute_kind("nounwind"), 0));
    LLVMBasicBlockRef entry = LLVMAppendBasicBlockInContext(context, function, "entry");
    LLVMBasicBlockRef holds = LLVMAppendBasicBlockInContext(context, function, "holds");
    LLVMBasicBlockRef fails = LLVMAppendBasicBlockInContext(context, function, "fails");
    LLVMBuilderRef builder = LLVMCreateBuilderInContext(context);
    LLVMPositionBuilderAtEnd(builder, entry);
    LLVMBuildCondBr(builder, LLVMGetParam(function, 0), holds, fails);
    LLVMPositionBuilderAtEnd(builder, holds);
    LLVMBuildRetVoid(builder);
    LLVMPositionBuilderAtEnd(builder, fails);
    build_failure(out, builder, LLVMGetParam(function, 1));
    LLVMDisposeBuilder(builder);
    return function;
}

static void build_check(const emitter *out, LLVMBuilderRef builder, const polyinv_ir_site *site,
                        const polyinv_ir_fact *fact, LLVMValueRef holds) {
    const char *message = polyinv_format(
        out->arena, "%spolyinv: %s of %s failed: %s", position_prefix(out->arena, site->position),
        site_title(site->kind), value_name(site->function), fact->text);
    LLVMValueRef callee = check_function(out);
    LLVMValueRef text =
        LLVMConstPointerCast(LLVMBuildGlobalString(builder, message, "polyinv.text"),
                             LLVMPointerTypeInContext(out->context, 0));
    LLVMValueRef arguments[] = {holds, text};
    LLVMBuildCall2(builder, LLVMGlobalGetValueType(callee), callee, arguments, 2, "");
}

static void build_assume(const emitter *out, LLVMBuilderRef builder, LLVMValueRef holds) {
    unsigned id = LLVMLookupIntrinsicID("llvm.assume", strlen("llvm.assume"));
    LLVMValueRef callee = LLVMGetIntrinsicDeclaration(out->module, id, NULL, 0);
    LLVMBuildCall2(builder, LLVMGlobalGetValueType(callee), callee, &holds, 1, "");
}

static bool emit_before(const emitter *out, const polyinv_ir_site *site, LLVMValueRef place,
                        LLVMValueRef result, bool check) {
    LLVMBuilderRef builder = LLVMCreateBuilderInContext(out->context);
    LLVMPositionBuilderBefore(builder, place);
    bool added = false;
    for (size_t i = 0; i < site->fact_count; i++) {
        LLVMValueRef holds = build_fact(out, builder, site, &site->facts[i], result, check);
        if (holds && check)
            build_check(out, builder, site, &site->facts[i], holds);
        else if (holds)
            build_assume(out, builder, holds);
        added |= holds != NULL;
    }
    LLVMDisposeBuilder(builder);
    return added;
}

/* Nothing may stand between a return and its musttail call or call to an intrinsic that leaves. */
static bool has_room_before(LLVMValueRef ret) {
    LLVMValueRef before = LLVMGetPreviousInstruction(ret);
    if (before && LLVMIsABitCastInst(before))
        before = LLVMGetPreviousInstruction(before);
    return !before || !LLVMIsACallInst(before) ||
           (LLVMGetTailCallKind(before) != LLVMTailCallKindMustTail &&
            !strstr(value_name(LLVMGetCalledValue(before)), "llvm.experimental.deoptimize"));
}

static bool emit_site(const emitter *out, const polyinv_ir_site *site, bool check) {
    if (site->kind != POLYINV_POST) {
        LLVMValueRef place = LLVMGetFirstInstruction(site->block);
        while (LLVMIsAPHINode(place) || LLVMIsALandingPadInst(place) || LLVMIsAAllocaInst(place))
            place = LLVMGetNextInstruction(place);
        return emit_before(out, site, place, NULL, check);
    }
    bool added = false;
    EACH_BLOCK(block, site->function) {
        LLVMValueRef ret = LLVMGetBasicBlockTerminator(block);
        if (!LLVMIsAReturnInst(ret) || !has_room_before(ret))
            continue;
        LLVMValueRef result = LLVMGetNumOperands(ret) ? LLVMGetOperand(ret, 0) : NULL;
        added |= emit_before(out, site, ret, result, check);
    }
    return added;
}

/* A naked function holds only assembly, and a call in a funclet must name its pad. */
static bool takes_new_code(LLVMValueRef function) {
    if (function_is(function, "naked"))
        return false;
    EACH_INSTRUCTION(instruction, function) {
        if (LLVMIsAFuncletPadInst(instruction) || LLVMIsACatchSwitchInst(instruction))
            return false;
    }
    return true;
}

static const char *mark_of(bool check) {
    return check ? "polyinv-checked" : "polyinv-assumed";
}

bool has_emitted_code(LLVMValueRef function, bool check) {
    const char *mark = mark_of(check);
    return LLVMGetStringAttributeAtIndex(function, LLVMAttributeFunctionIndex, mark,
                                         strlen(mark)) ||
           strcmp(value_name(function), CHECK_FUNCTION) == 0;
}

bool emit_code(const emitter *out, function_sites sites, bool check) {
    /* What a function that may print and abort no longer promises. */
    static const char *const promises[] = {"memory", "willreturn", "speculatable", "nosync",
                                           "nofree"};
    const char *mark = mark_of(check);
    LLVMAddAttributeAtIndex(sites.function, LLVMAttributeFunctionIndex,
                            LLVMCreateStringAttribute(out->context, mark, strlen(mark), "", 0));
    if (!takes_new_code(sites.function))
        return false;
    bool added = false;
    for (size_t i = 0; i < sites.count; i++)
        if (!sites.sites[i].idealisations)
            added |= emit_site(out, &sites.sites[i], check);
    for (size_t i = 0; added && check && i < sizeof promises / sizeof promises[0]; i++)
        LLVMRemoveEnumAttributeAtIndex(sites.function, LLVMAttributeFunctionIndex,
                                       attribute_kind(promises[i]));
    return added;
}
