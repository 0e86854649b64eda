/* Puts the source's variables into SSA form, and records which value each has where.
 *
 * A probe is an unused `select` of the value that a variable takes. Whatever replaces that value
 * replaces the probe's operand too, so the probes end up naming the values of the final copy. */
#include <stdlib.h>
#include <string.h>

#include "lift/body.h"

static void probe(body *b, source_variable *variable, LLVMValueRef value, LLVMValueRef before) {
    /* A probe of a slot's address would keep the slot from being promoted. */
    bool may_be_slot = value && LLVMGetTypeKind(LLVMTypeOf(value)) == LLVMPointerTypeKind &&
                       (LLVMIsAAllocaInst(value) || LLVMIsALoadInst(value));
    if (!value || may_be_slot || LLVMGetTypeKind(LLVMTypeOf(value)) == LLVMTokenTypeKind)
        value = b->unset;
    while (LLVMIsAPHINode(before))
        before = LLVMGetNextInstruction(before);
    LLVMPositionBuilderBefore(b->builder, before);
    table_set(b->arena, &b->probes, LLVMBuildSelect(b->builder, b->whim, value, value, ""),
              variable);
}

void probe_debug_bindings(body *b) {
    size_t count;
    debug_binding *found = query_debug_bindings(b->program->arena, b->routine->function, &count);
    b->has_debug_variables = count;
    table copies = {0}, variables = {0};
    for (size_t i = 0; count && i < workshop_count(b->shop); i++)
        table_set(b->arena, &copies, workshop_original(b->shop, i), workshop_copy(b->shop, i));
    for (size_t i = 0; i < count; i++) {
        source_variable *variable = table_get(&variables, found[i].variable);
        if (!variable) {
            variable = POLYINV_NEW(b->arena, source_variable, 1);
            *variable = (source_variable){
                .name = found[i].name, .is_unsigned = found[i].is_unsigned, .is_typed = true};
            table_set(b->arena, &variables, found[i].variable, variable);
        }
        if (found[i].value && LLVMIsAAllocaInst(found[i].value))
            table_set(b->arena, &b->declared, found[i].value, variable);
        else if (!found[i].is_slot)
            probe(b, variable, found[i].value ? table_get(&copies, found[i].value) : NULL,
                  table_get(&copies, found[i].before));
    }
}

/* Clang names a parameter's slot "n.addr", and its own slots "retval" and so on. */
static const char *slot_name(body *b, LLVMValueRef slot) {
    size_t length;
    const char *name = LLVMGetValueName2(slot, &length);
    if (length > 5 && strcmp(name + length - 5, ".addr") == 0)
        length -= 5;
    if (!length || memchr(name, '.', length) || strcmp(name, "retval") == 0)
        return NULL;
    return polyinv_format(b->program->arena, "%.*s", (int)length, name);
}

/* NULL for the slot of an expanded callee. */
static source_variable *variable_in(body *b, LLVMValueRef slot) {
    LLVMValueRef original = table_get(&b->originals, slot);
    if (!original)
        return NULL;
    source_variable *variable = POLYINV_NEW(b->arena, source_variable, 1);
    const source_variable *declared = table_get(&b->declared, original);
    if (declared)
        *variable = *declared;
    else
        variable->name = slot_name(b, original);
    variable->slot = original;
    variable->slot_type = LLVMGetAllocatedType(original);
    return variable;
}

void promote_variables(body *b, LLVMValueRef *slots, source_variable **variables, size_t count) {
    size_t first = b->slot_count;
    for (size_t i = 0; i < count; i++)
        POLYINV_PUSH(b->arena, b->slots, b->slot_count, variables[i]);
    workshop_promote(b->shop, slots, count, first);
}

/* Left undefined, a slot would take whichever value suits the promotion. */
static void initialise(body *b, LLVMValueRef slot) {
    LLVMValueRef value = unknown_value(b, LLVMGetAllocatedType(slot), LLVMGetNextInstruction(slot));
    LLVMBuildStore(b->builder, value, slot);
}

/* Promotion needs each access to be of the slot's own type. */
static bool is_used_whole(LLVMValueRef slot) {
    EACH_USE(use, slot) {
        LLVMValueRef user = LLVMGetUser(use);
        LLVMValueRef moved =
            LLVMIsAStoreInst(user) ? LLVMGetOperand(user, 0) : LLVMIsALoadInst(user);
        if (moved && LLVMTypeOf(moved) != LLVMGetAllocatedType(slot))
            return false;
    }
    return true;
}

bool promote_slots(body *b) {
    size_t count = 0, variable_count = 0;
    LLVMValueRef *slots = NULL;
    source_variable **variables = NULL;
    for (size_t i = 0; i < b->block_count; i++)
        EACH_INSTRUCTION(slot, b->blocks[i]->reference) {
            if (!LLVMIsAAllocaInst(slot) || !is_used_whole(slot) || !workshop_is_promotable(slot))
                continue;
            source_variable *variable = variable_in(b, slot);
            EACH_USE(use, slot) {
                if (variable && LLVMIsAStoreInst(LLVMGetUser(use)))
                    probe(b, variable, LLVMGetOperand(LLVMGetUser(use), 0), LLVMGetUser(use));
            }
            initialise(b, slot);
            POLYINV_PUSH(b->arena, slots, count, slot);
            POLYINV_PUSH(b->arena, variables, variable_count, variable);
        }
    if (count)
        promote_variables(b, slots, variables, count);
    return count;
}

static void bind(body *b, source_variable *variable, LLVMValueRef value, block *at,
                 bool is_at_top) {
    binding *made = POLYINV_NEW(b->arena, binding, 1);
    *made = (binding){variable, value, at, is_at_top, NULL};
    variable->binding_count++;
    table_set(b->arena, &variable->last_in_block, at, made);
    if (is_at_top)
        table_set(b->arena, &variable->rebound_at_top, at, made);
    if (LLVMIsAConstant(value))
        return;
    binding *first = table_get(&b->bindings, value);
    if (first) {
        made->next = first->next;
        first->next = made;
    } else {
        table_set(b->arena, &b->bindings, value, made);
    }
}

static void collect_in_block(body *b, block *at) {
    bool is_at_top = true;
    for (LLVMValueRef instruction = LLVMGetFirstInstruction(at->reference), next; instruction;
         instruction = next) {
        next = LLVMGetNextInstruction(instruction);
        source_variable *variable = table_get(&b->probes, instruction);
        size_t length;
        const char *name = LLVMGetValueName2(instruction, &length);
        if (variable) {
            bind(b, variable, LLVMGetOperand(instruction, 1), at, is_at_top && !variable->slot);
            LLVMInstructionEraseFromParent(instruction);
        } else if (!LLVMIsAPHINode(instruction)) {
            is_at_top = false;
        } else if (length && (variable = b->slots[strtoul(name, NULL, 10)])) {
            bind(b, variable, instruction, at, true);
        }
    }
}

void collect_bindings(body *b) {
    for (size_t i = 0; i < b->block_count; i++)
        collect_in_block(b, b->blocks[i]);
}
