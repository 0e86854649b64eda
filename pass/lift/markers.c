#include "lift/markers.h"

#include <string.h>

static const char *name_of(LLVMValueRef value) {
    size_t length;
    const char *name = LLVMGetValueName2(value, &length);
    return length ? name : "";
}

/* What follows the prefix, or NULL if the text does not start with it. */
static const char *after(const char *text, const char *prefix) {
    size_t length = strlen(prefix);
    return text && strncmp(text, prefix, length) == 0 ? text + length : NULL;
}

LLVMValueRef called_function(LLVMValueRef instruction) {
    if (!LLVMIsACallInst(instruction) && !LLVMIsAInvokeInst(instruction))
        return NULL;
    return LLVMIsAFunction(LLVMGetCalledValue(instruction));
}

typedef struct {
    const char *name, *description;
} failure_name;

static const char *sanitizer_description(const char *check) {
    static const failure_name checks[] = {{"out_of_bounds", "array bounds check"},
                                          {"local_out_of_bounds", "bounds check"},
                                          {"add_overflow", "overflow check"},
                                          {"sub_overflow", "overflow check"},
                                          {"mul_overflow", "overflow check"},
                                          {"negate_overflow", "overflow check"},
                                          {"divrem_overflow", "division check"},
                                          {"shift_out_of_bounds", "shift check"},
                                          /* This one only refills a cache. */
                                          {"dynamic_type_cache_miss", NULL}};
    for (size_t i = 0; i < sizeof checks / sizeof *checks; i++)
        if (after(check, checks[i].name))
            return checks[i].description;
    return "sanitizer check";
}

/* Both of Rust's manglings keep each part of a path whole, after its length. */
static const char *rust_description(const char *name) {
    static const failure_name panics[] = {
        {"18panic_bounds_check", "bounds check"}, {"16slice_index_fail", "slice range check"},
        {"_index_len_fail", "slice range check"}, {"22slice_index_order_fail", "slice range check"},
        {"_by_zero", "division check"},           {"_overflow", "overflow check"}};
    if (!strstr(name, "4core9panicking") && !strstr(name, "4core5slice5index"))
        return NULL;
    for (size_t i = 0; i < sizeof panics / sizeof *panics; i++)
        if (strstr(name, panics[i].name))
            return panics[i].description;
    return NULL;
}

const char *failure_description(LLVMValueRef function) {
    static const failure_name exact[] = {{"__assert_fail", "assertion"},
                                         {"__assert_rtn", "assertion"},
                                         {"__assert_func", "assertion"},
                                         {"__assert2", "assertion"},
                                         {"__assert", "assertion"},
                                         {"_assert", "assertion"},
                                         {"_wassert", "assertion"},
                                         {"llvm.trap", "trap"},
                                         {"llvm.ubsantrap", "sanitizer check"},
                                         {"reach_error", "call to reach_error"},
                                         {"__VERIFIER_error", "call to __VERIFIER_error"}};
    const char *name = name_of(function);
    for (size_t i = 0; i < sizeof exact / sizeof *exact; i++)
        if (name[0] == exact[i].name[0] && strcmp(name, exact[i].name) == 0)
            return exact[i].description;
    if (after(name, "__ubsan_handle_"))
        return sanitizer_description(after(name, "__ubsan_handle_"));
    if (after(name, "_ZSt21__glibcxx_assert_fail") || after(name, "_ZSt20__replacement_assert") ||
        (after(name, "_ZNSt") && strstr(name, "22__libcpp_verbose_abort")))
        return "library assertion";
    return after(name, "_ZN4core") || after(name, "_R") ? rust_description(name) : NULL;
}

bool is_failure_function(LLVMValueRef function) {
    return failure_description(function) != NULL;
}

bool is_failure_call(LLVMValueRef instruction) {
    LLVMValueRef callee = called_function(instruction);
    return callee && is_failure_function(callee);
}

bool is_assertion_wrapper(LLVMValueRef function) {
    return strcmp(name_of(function), "__VERIFIER_assert") == 0;
}

bool is_assumption(LLVMValueRef function) {
    const char *name = name_of(function);
    return LLVMIsDeclaration(function) &&
           (strcmp(name, "llvm.assume") == 0 || strcmp(name, "__VERIFIER_assume") == 0 ||
            strcmp(name, "assume_abort_if_not") == 0);
}

const char *constant_text(LLVMValueRef global) {
    LLVMValueRef data = LLVMIsAGlobalVariable(global) ? LLVMGetInitializer(global) : NULL;
    if (!data || !LLVMIsAConstantDataArray(data) || !LLVMIsConstantString(data))
        return NULL;
    size_t length;
    const char *text = LLVMGetAsString(data, &length);
    return length && text[length - 1] == '\0' ? text : NULL;
}

bool is_marker_function(LLVMValueRef function) {
    return after(name_of(function), "llvm.annotation.");
}

marker_kind marker_of(LLVMValueRef instruction, const char **text) {
    static const char *const words[] = {
        [MARKER_OPEN] = "open",           [MARKER_OPEN_PROMISE] = "promise",
        [MARKER_REQUIRES] = "requires",   [MARKER_ASSERT] = "assert",
        [MARKER_INVARIANT] = "invariant", [MARKER_BOUND] = "bound "};
    LLVMValueRef callee = called_function(instruction);
    if (!callee || !is_marker_function(callee))
        return MARKER_NONE;
    const char *word = after(constant_text(LLVMGetOperand(instruction, 1)), "polyinv.");
    for (marker_kind kind = MARKER_OPEN; kind <= MARKER_BOUND; kind++)
        if (after(word, words[kind])) {
            if (text)
                *text = after(word, words[kind]);
            return kind;
        }
    return MARKER_NONE;
}

bool next_function_annotation(LLVMModuleRef module, unsigned *cursor, function_annotation *out) {
    LLVMValueRef global = LLVMGetNamedGlobal(module, "llvm.global.annotations");
    LLVMValueRef list = global ? LLVMGetInitializer(global) : NULL;
    while (list && LLVMIsAConstantArray(list) && *cursor < (unsigned)LLVMGetNumOperands(list)) {
        LLVMValueRef entry = LLVMGetOperand(list, (*cursor)++);
        if (!LLVMIsAConstantStruct(entry) || LLVMGetNumOperands(entry) < 4 ||
            !LLVMIsAFunction(LLVMGetOperand(entry, 0)))
            continue;
        const char *text = constant_text(LLVMGetOperand(entry, 1));
        const char *options = after(text, "polyinv.options ");
        LLVMValueRef line = LLVMIsAConstantInt(LLVMGetOperand(entry, 3));
        *out = (function_annotation){.function = LLVMGetOperand(entry, 0),
                                     .is_options = options != NULL,
                                     .text = options ? options : after(text, "polyinv.ensures "),
                                     .file = constant_text(LLVMGetOperand(entry, 2)),
                                     .line = line ? (unsigned)LLVMConstIntGetZExtValue(line) : 0};
        if (out->text)
            return true;
    }
    return false;
}

bool module_has_annotations(LLVMModuleRef module) {
    unsigned cursor = 0;
    function_annotation first;
    if (next_function_annotation(module, &cursor, &first))
        return true;
    for (LLVMValueRef f = LLVMGetFirstFunction(module); f; f = LLVMGetNextFunction(f))
        if (is_marker_function(f))
            for (LLVMUseRef use = LLVMGetFirstUse(f); use; use = LLVMGetNextUse(use))
                if (marker_of(LLVMGetUser(use), NULL) != MARKER_NONE)
                    return true;
    return false;
}
