/* What a call to each function means. */
#include "replay/machine.h"

const char *symbol_name(LLVMValueRef global) {
    size_t length;
    const char *name = LLVMGetValueName2(global, &length);
    return length ? name : "";
}

LLVMAttributeRef attribute_on(LLVMValueRef function_or_call, unsigned index, const char *name) {
    unsigned kind = LLVMGetEnumAttributeKindForName(name, strlen(name));
    return LLVMIsAFunction(function_or_call)
               ? LLVMGetEnumAttributeAtIndex(function_or_call, index, kind)
               : LLVMGetCallSiteEnumAttribute(function_or_call, index, kind);
}

bool is_called_as_declared(LLVMValueRef call, LLVMValueRef function) {
    return LLVMGetCalledFunctionType(call) == LLVMGlobalGetValueType(function) &&
           LLVMGetInstructionCallConv(call) == LLVMGetFunctionCallConv(function);
}

uint32_t exclusive_arguments(const machine *m, LLVMValueRef function) {
    uint32_t exclusive = 0;
    size_t place = 0;
    for (unsigned i = 0; i < LLVMCountParams(function) && place < MOST_SCALARS; i++) {
        type_shape shape;
        find_shape(m, LLVMTypeOf(LLVMGetParam(function, i)), &shape);
        if (attribute_on(function, i + 1, "noalias") && !attribute_on(function, i + 1, "readonly"))
            exclusive |= (uint32_t)1 << place;
        place += shape.count;
    }
    return exclusive;
}

/* A declaration's type does not say whether it is signed, but SV-COMP's names do. */
static input_source *result_source(machine *m, LLVMValueRef function, LLVMTypeRef type) {
    const char *name = symbol_name(function);
    input_source *source = POLYINV_NEW(m->arena, input_source, 1);
    *source = (input_source){.name = query_function_name(m->arena, function),
                             .role = INPUT_CHOICE,
                             .width = scalar_width(m, type),
                             .is_float = is_float_type(type)};
    /* A C++ name comes with its parameters. */
    source->name = polyinv_format(m->arena, "%.*s", (int)strcspn(source->name, "("), source->name);
    if (source->width == 1 || strcmp(name, "__VERIFIER_nondet_bool") == 0)
        source->limit = 2;
    source->is_unsigned = source->limit || strstr(name, "__VERIFIER_nondet_u") ||
                          strstr(name, "__VERIFIER_nondet_size_t") ||
                          attribute_on(function, LLVMAttributeReturnIndex, "zeroext");
    return source;
}

static callee_kind classify_undefined(machine *m, procedure *p) {
    LLVMValueRef function = p->function;
    LLVMTypeRef result = LLVMGetReturnType(LLVMGlobalGetValueType(function));
    if (is_assumption(function))
        return CALLEE_ASSUMPTION;
    if (is_assertion_wrapper(function))
        return CALLEE_ASSERTION;
    if ((p->model = model_of(symbol_name(function))))
        return CALLEE_MODELLED;
    if (is_library_name(symbol_name(function)) ||
        LLVMGetLinkage(function) == LLVMExternalWeakLinkage ||
        attribute_on(function, LLVMAttributeFunctionIndex, "noreturn") ||
        attribute_on(function, LLVMAttributeFunctionIndex, "returns_twice"))
        return CALLEE_REFUSED;
    if (LLVMGetTypeKind(result) == LLVMVoidTypeKind)
        return CALLEE_CHOICE;
    if (!scalar_width(m, result) || LLVMGetTypeKind(result) == LLVMPointerTypeKind)
        return CALLEE_REFUSED;
    p->result = result_source(m, function, result);
    p->is_pure = attribute_on(function, LLVMAttributeFunctionIndex, "memory");
    return CALLEE_CHOICE;
}

static callee_kind classify(machine *m, procedure *p) {
    if (is_failure_function(p->function))
        return CALLEE_FAILURE;
    if (LLVMIsDeclaration(p->function))
        return classify_undefined(m, p);
    bool is_plain = !LLVMIsFunctionVarArg(LLVMGlobalGetValueType(p->function)) &&
                    !attribute_on(p->function, LLVMAttributeFunctionIndex, "strictfp");
    return is_plain && query_body_is_final(p->function, true) ? CALLEE_DEFINED : CALLEE_REFUSED;
}

procedure *procedure_of(machine *m, LLVMValueRef function) {
    procedure *p = table_get(&m->procedures, function);
    if (!p) {
        p = POLYINV_NEW(m->arena, procedure, 1);
        p->function = function;
        p->kind = classify(m, p);
        table_set(m->arena, &m->procedures, function, p);
    }
    return p;
}
