/* Replaces each extraction of a field by the value that was put there. C++ and Rust pass pairs such
 * as a pointer and a length, or an optional number, as aggregates. */
#include "lift/body.h"

enum { MAX_FIELDS = 8, MAX_DEPTH = 32 };

/* A new extraction, just after the aggregate is defined, so that it is one value for all. */
static LLVMValueRef extract(body *b, LLVMValueRef aggregate, unsigned field, LLVMValueRef user) {
    LLVMValueRef before = user;
    if (LLVMIsAArgument(aggregate))
        before = LLVMGetFirstInstruction(b->blocks[0]->reference);
    else if (LLVMIsAInstruction(aggregate) && !LLVMIsATerminatorInst(aggregate))
        before = LLVMGetNextInstruction(aggregate);
    while (LLVMIsAPHINode(before))
        before = LLVMGetNextInstruction(before);
    LLVMPositionBuilderBefore(b->builder, before);
    return LLVMBuildExtractValue(b->builder, aggregate, field, "");
}

static LLVMValueRef field_of(body *b, table *known, LLVMValueRef aggregate, unsigned field,
                             LLVMValueRef user, unsigned depth);

static LLVMValueRef field_of_phi(body *b, table *known, LLVMValueRef phi, unsigned field,
                                 unsigned depth) {
    LLVMPositionBuilderBefore(b->builder, phi);
    LLVMValueRef part =
        LLVMBuildPhi(b->builder, LLVMStructGetTypeAtIndex(LLVMTypeOf(phi), field), "");
    table_set(b->arena, &known[field], phi, part);
    for (unsigned i = 0; i < LLVMCountIncoming(phi); i++) {
        LLVMBasicBlockRef from = LLVMGetIncomingBlock(phi, i);
        LLVMValueRef value = field_of(b, known, LLVMGetIncomingValue(phi, i), field,
                                      LLVMGetBasicBlockTerminator(from), depth + 1);
        LLVMAddIncoming(part, &value, &from, 1);
    }
    return part;
}

static LLVMValueRef field_of(body *b, table *known, LLVMValueRef aggregate, unsigned field,
                             LLVMValueRef user, unsigned depth) {
    LLVMValueRef part = table_get(&known[field], aggregate);
    if (part)
        return part;
    /* What an invoke gives is defined only on one of its edges, so each user extracts its own. */
    if (LLVMIsATerminatorInst(aggregate))
        return extract(b, aggregate, field, user);
    if (depth < MAX_DEPTH && LLVMIsAInsertValueInst(aggregate) &&
        LLVMGetNumIndices(aggregate) == 1) {
        part = LLVMGetIndices(aggregate)[0] == field
                   ? LLVMGetOperand(aggregate, 1)
                   : field_of(b, known, LLVMGetOperand(aggregate, 0), field, aggregate, depth + 1);
    } else if (depth < MAX_DEPTH && LLVMIsAPHINode(aggregate)) {
        part = field_of_phi(b, known, aggregate, field, depth);
    } else if (depth < MAX_DEPTH && LLVMIsASelectInst(aggregate)) {
        LLVMValueRef x =
            field_of(b, known, LLVMGetOperand(aggregate, 1), field, aggregate, depth + 1);
        LLVMValueRef y =
            field_of(b, known, LLVMGetOperand(aggregate, 2), field, aggregate, depth + 1);
        LLVMPositionBuilderBefore(b->builder, aggregate);
        part = LLVMBuildSelect(b->builder, LLVMGetOperand(aggregate, 0), x, y, "");
    } else {
        part = extract(b, aggregate, field, user);
    }
    table_set(b->arena, &known[field], aggregate, part);
    return part;
}

static bool is_worth_following(LLVMValueRef extraction) {
    if (!LLVMIsAExtractValueInst(extraction) || !LLVMGetFirstUse(extraction) ||
        LLVMGetNumIndices(extraction) != 1 || LLVMGetIndices(extraction)[0] >= MAX_FIELDS)
        return false;
    LLVMValueRef aggregate = LLVMGetOperand(extraction, 0);
    return LLVMGetTypeKind(LLVMTypeOf(aggregate)) == LLVMStructTypeKind &&
           (LLVMIsAInsertValueInst(aggregate) || LLVMIsAPHINode(aggregate) ||
            LLVMIsASelectInst(aggregate) || LLVMIsAConstant(aggregate));
}

void split_aggregates(body *b) {
    table known[MAX_FIELDS] = {0};
    for (size_t i = 0; i < b->block_count; i++)
        EACH_INSTRUCTION(instruction, b->blocks[i]->reference) {
            if (!is_worth_following(instruction))
                continue;
            LLVMValueRef part = field_of(b, known, LLVMGetOperand(instruction, 0),
                                         LLVMGetIndices(instruction)[0], instruction, 0);
            if (part != instruction)
                LLVMReplaceAllUsesWith(instruction, part);
        }
}
