/* The translation of what attributes and metadata promise of a value. */
#include "replay/translate.h"
#include "shim/signatures.h"

static void add_checks(translator *t, promise p, LLVMValueRef v) {
    type_shape shape;
    bool asks_more = p.nonnull || p.has_range || p.alignment > 1 || p.readable_bytes ||
                     p.readable_unless_null || p.excluded_classes;
    if ((!p.defined && !asks_more) || !find_shape(t->machine, LLVMTypeOf(v), &shape))
        return;
    const promise *kept = polyinv_duplicate(t->arena, &p, 1, sizeof p);
    for (size_t i = 0; i < shape.count; i++)
        add_step(t, (instruction_step){.action = asks_more ? DO_PROMISE : DO_MOVE_DEFINED,
                                       .width = shape.scalars[i].width,
                                       .out = t->spare,
                                       .a = registers_of(t, v) + i,
                                       .promise = kept});
}

static uint64_t attribute_number(LLVMValueRef holder, unsigned index, const char *name) {
    LLVMAttributeRef attribute = attribute_on(holder, index, name);
    return attribute ? LLVMGetEnumAttributeValue(attribute) : 0;
}

void check_attributes(translator *t, LLVMValueRef holder, unsigned index, LLVMValueRef v) {
    LLVMAttributeRef range = attribute_on(holder, index, "range");
    promise p = {.defined = attribute_on(holder, index, "noundef"),
                 .nonnull = attribute_on(holder, index, "nonnull"),
                 .has_range = range,
                 .alignment = attribute_number(holder, index, "align"),
                 .readable_bytes = attribute_number(holder, index, "dereferenceable"),
                 .readable_unless_null = attribute_number(holder, index, "dereferenceable_or_null"),
                 .excluded_classes = attribute_number(holder, index, "nofpclass")};
    if (range) {
        LLVMContextRef context = LLVMGetModuleContext(t->machine->module);
        p.low = constant_word(query_range_end(context, range, false));
        p.high = constant_word(query_range_end(context, range, true));
    }
    add_checks(t, p, v);
}

static LLVMValueRef metadata_on(LLVMValueRef instruction, const char *name) {
    LLVMContextRef context = LLVMGetTypeContext(LLVMTypeOf(instruction));
    return LLVMGetMetadata(instruction, LLVMGetMDKindIDInContext(context, name, strlen(name)));
}

static word metadata_number(LLVMValueRef instruction, const char *name, unsigned index) {
    LLVMValueRef node = metadata_on(instruction, name);
    return node ? constant_word(LLVMGetOperand(node, index)) : 0;
}

/* Of several ranges only the first is accepted, which loses runs but admits no wrong one. */
void check_metadata(translator *t, LLVMValueRef instruction) {
    promise p = {.defined = metadata_on(instruction, "noundef"),
                 .nonnull = metadata_on(instruction, "nonnull"),
                 .has_range = metadata_on(instruction, "range"),
                 .alignment = metadata_number(instruction, "align", 0),
                 .readable_bytes = metadata_number(instruction, "dereferenceable", 0),
                 .readable_unless_null = metadata_number(instruction, "dereferenceable_or_null", 0),
                 .excluded_classes = metadata_number(instruction, "nofpclass", 0),
                 .low = metadata_number(instruction, "range", 0),
                 .high = metadata_number(instruction, "range", 1)};
    add_checks(t, p, instruction);
}
