/* Gives values the names that the source has for them, and finds them in the original function. */
#include <ctype.h>
#include <string.h>

#include "lift/body.h"

enum { MAX_SEARCHED_BLOCKS = 256 };

/* Whether the variable still has this binding on every path to the top of the block. */
static bool holds_at(body *b, const binding *bound, block *at) {
    const source_variable *variable = bound->variable;
    if (bound->block == at)
        return bound->is_at_top;
    if (variable->is_cell)
        return false;
    if (variable->binding_count == 1 && bound->block == b->blocks[0])
        return true;
    if (table_get(&variable->rebound_at_top, at) ||
        table_get(&variable->last_in_block, bound->block) != bound)
        return false;
    block *pending[MAX_SEARCHED_BLOCKS] = {at};
    const void *search = polyinv_allocate(b->arena, 1, 1);
    for (size_t count = 1, i = 0; i < count; i++) {
        if (!pending[i]->predecessor_count)
            return false;
        for (size_t j = 0; j < pending[i]->predecessor_count; j++) {
            block *from = pending[i]->predecessors[j];
            if (from == bound->block || from->mark == search)
                continue;
            if (count == MAX_SEARCHED_BLOCKS || table_get(&variable->last_in_block, from))
                return false;
            from->mark = search;
            pending[count++] = from;
        }
    }
    return true;
}

static bool is_identifier(const char *name, size_t length) {
    for (size_t i = 0; i < length; i++)
        if (!isalnum((unsigned char)name[i]) && name[i] != '_' && name[i] != '.')
            return false;
    return length && !isdigit((unsigned char)name[0]);
}

/* The name in the IR, which counts only where there is no debug information. */
static const char *ir_name(body *b, const node *n) {
    LLVMValueRef original = n->value ? table_get(&b->originals, n->value) : NULL;
    if (!original || (!is_parameter(n) && b->has_debug_variables))
        return NULL;
    size_t length;
    const char *name = LLVMGetValueName2(original, &length);
    return is_identifier(name, length) ? polyinv_format(b->program->arena, "%s", name) : NULL;
}

const source_variable *variable_of_parameter(body *b, LLVMValueRef parameter) {
    const binding *first = table_get(&b->bindings, parameter);
    return first && first->block == b->blocks[0] ? first->variable : NULL;
}

const char *name_of_value(body *b, const node *n) {
    for (const binding *bound = n->value ? table_get(&b->bindings, n->value) : NULL; bound;
         bound = bound->next)
        if (bound->variable->name)
            return bound->variable->name;
    return ir_name(b, n);
}

const char *describe_value(body *b, const node *n) {
    polyinv_arena *arena = b->program->arena;
    if (!n->value || !LLVMIsAInstruction(n->value))
        return n->value && LLVMIsUndef(n->value) ? "an undefined value" : "an intermediate value";
    if (LLVMIsALoadInst(n->value) && LLVMGetOperand(n->value, 0) == b->unset)
        return "an uninitialised value";
    const char *what = LLVMIsALoadInst(n->value) ? "the load" : "the operation";
    if (n->type == TYPE_FLOAT && n->op != OP_OPAQUE)
        what = n->op == OP_FDIV        ? "the division"
               : n->flags & FLAG_LOOSE ? "the fast-math arithmetic"
                                       : "arithmetic on an unbounded float";
    else if (called_function(n->value))
        what = polyinv_format(arena, "the call to %s",
                              query_function_name(b->arena, called_function(n->value)));
    else if (LLVMIsACallInst(n->value) || LLVMIsAInvokeInst(n->value))
        what = "the call";
    unsigned line = query_position(b->arena, n->value).line;
    return line ? polyinv_format(arena, "%s at line %u", what, line) : what;
}

polyinv_variable variable_for(const node *n) {
    static const polyinv_view views[] = {
        [AS_ANY] = POLYINV_MODULAR, [AS_SIGNED] = POLYINV_SIGNED, [AS_UNSIGNED] = POLYINV_UNSIGNED};
    if (n->type == TYPE_FLOAT)
        return (polyinv_variable){.sort = POLYINV_REAL, .width = n->width};
    return (polyinv_variable){.sort = POLYINV_INTEGER, .width = n->width, .view = views[n->view]};
}

/* A block of an expanded callee gets no code, so there any value will do. */
static bool is_available(body *b, LLVMValueRef original, const block *at) {
    return original && (!at->original || workshop_is_available(b->shop, original, at->original));
}

/* A parameter that has changed is old(n), unless another variable has kept its value. */
static void name_value(body *b, block *at, const node *n, polyinv_variable *variable,
                       lifted_variable *site) {
    LLVMValueRef original = n->value ? table_get(&b->originals, n->value) : NULL;
    site->value = is_available(b, original, at) ? original : NULL;
    site->defined = is_safe_to_read(n);
    const binding *first = n->value ? table_get(&b->bindings, n->value) : NULL;
    if (at == b->blocks[0]) {
        variable->name = name_of_value(b, n);
        return;
    }
    for (const binding *bound = first; bound; bound = bound->next) {
        bool is_wanted =
            (!variable->name && bound->variable->name) || (!site->value && bound->variable->slot);
        if (!is_wanted || !holds_at(b, bound, at))
            continue;
        if (!variable->name)
            variable->name = bound->variable->name;
        if (!site->value && is_available(b, bound->variable->slot, at)) {
            site->value = bound->variable->slot;
            site->slot_type = bound->variable->slot_type;
        }
    }
    if (!variable->name && is_parameter(n) && first && name_of_value(b, n))
        variable->name = polyinv_format(b->program->arena, "old(%s)", name_of_value(b, n));
    else if (!variable->name && !first)
        variable->name = ir_name(b, n);
}

static void number_if_unnamed(body *b, LLVMValueRef value, size_t *next) {
    size_t length;
    LLVMGetValueName2(value, &length);
    if (!length && LLVMGetTypeKind(LLVMTypeOf(value)) != LLVMVoidTypeKind)
        table_set(b->arena, &b->numbers, value, polyinv_format(b->arena, "%%%zu", (*next)++));
}

/* What the printed IR calls a value of the original that has no name, or NULL. */
static const char *ir_number(body *b, LLVMValueRef original) {
    LLVMValueRef function = b->routine->function;
    size_t next = 0;
    if (!b->numbers.count) {
        for (LLVMValueRef at = LLVMGetFirstParam(function); at; at = LLVMGetNextParam(at))
            number_if_unnamed(b, at, &next);
        EACH_BLOCK(at, function) {
            number_if_unnamed(b, LLVMBasicBlockAsValue(at), &next);
            EACH_INSTRUCTION(instruction, at) {
                number_if_unnamed(b, instruction, &next);
            }
        }
        table_set(b->arena, &b->numbers, function, b);
    }
    const char *number = table_get(&b->numbers, original);
    return number ? polyinv_format(b->program->arena, "%s", number) : NULL;
}

void name_state(body *b, block *at, node *const *values, size_t count, polyinv_variable *variables,
                lifted_variable *sites) {
    for (size_t i = 0; i < count; i++) {
        variables[i] = variable_for(values[i]);
        name_value(b, at, values[i], &variables[i], &sites[i]);
        if (!variables[i].name && sites[i].value && !b->has_debug_variables)
            variables[i].name = ir_number(b, sites[i].value);
    }
    /* An inner variable hides an outer one of the same name. */
    for (size_t i = 0; i < count; i++)
        for (size_t j = i + 1; j < count && variables[i].name; j++)
            if (variables[j].name && strcmp(variables[i].name, variables[j].name) == 0)
                variables[i].name = NULL;
}
