/* Gives one value to what must be equal: loads that nothing can change in between, and repeated
 * operations.
 *
 * A cell is a place in memory: a pointer, a constant offset and a type. It gets a new stack slot
 * that mirrors it. The slot is loaded afresh where the pointer is defined and after whatever may
 * change the cell, and takes the value of each store to the very cell. Promoting the slot then does
 * the rest. The added loads could not run safely, but the copy is never run. */
#include <llvm-c/Target.h>

#include "lift/body.h"

enum { MAX_CELLS = 48, MAX_ALIAS_QUERIES = 30000 };

typedef struct {
    LLVMValueRef base;
    int64_t offset;
    LLVMTypeRef type;
    LLVMValueRef tag; /* for type-based alias analysis */
} place;

typedef struct {
    place place;
    size_t load_count;
    LLVMValueRef *loads;
    LLVMValueRef slot;
} cell;

typedef struct {
    body *body;
    size_t cell_count, access_count;
    cell cells[MAX_CELLS];
    LLVMValueRef *accesses; /* the instructions that may write, and the loads of cells, in order */
    table cell_of;          /* by load */
    table seen;
} memory;

static bool is_plain(LLVMValueRef access) {
    return !LLVMGetVolatile(access) && LLVMGetOrdering(access) == LLVMAtomicOrderingNotAtomic;
}

static unsigned tag_kind(const body *b) {
    return LLVMGetMDKindIDInContext(LLVMGetModuleContext(b->program->module), "tbaa", 4);
}

static place place_of(body *b, LLVMValueRef access) {
    bool is_store = LLVMIsAStoreInst(access);
    place where = {.type = LLVMTypeOf(is_store ? LLVMGetOperand(access, 0) : access)};
    where.base = query_base(b->program->module, LLVMGetOperand(access, is_store), &where.offset);
    where.tag = LLVMGetMetadata(access, tag_kind(b));
    return where;
}

static bool same_bytes(place first, place second) {
    return first.base == second.base && first.offset == second.offset && first.type == second.type;
}

static void note_load(memory *m, LLVMValueRef load, bool may_add_cell) {
    body *b = m->body;
    LLVMTypeKind kind = LLVMGetTypeKind(LLVMTypeOf(load));
    if (!is_plain(load) || table_get(&b->mirror_loads, load) ||
        (kind != LLVMIntegerTypeKind && kind != LLVMPointerTypeKind && kind != LLVMFloatTypeKind &&
         kind != LLVMDoubleTypeKind))
        return;
    place where = place_of(b, load);
    if (where.base == b->unset || LLVMIsUndef(where.base) || LLVMIsATerminatorInst(where.base) ||
        LLVMTypeOf(where.base) != LLVMTypeOf(LLVMGetOperand(load, 0)) || query_constant_load(load))
        return;
    cell *c = m->cells;
    while (c < m->cells + m->cell_count &&
           !(same_bytes(c->place, where) && c->place.tag == where.tag))
        c++;
    if (c == m->cells + MAX_CELLS || (c == m->cells + m->cell_count && !may_add_cell))
        return;
    if (c == m->cells + m->cell_count)
        m->cells[m->cell_count++].place = where;
    POLYINV_PUSH(b->arena, c->loads, c->load_count, load);
    table_set(b->arena, &m->cell_of, load, c);
}

/* Notes the loads that a value is computed from. */
static void note_loads_behind(memory *m, LLVMValueRef root) {
    body *b = m->body;
    size_t count = 0;
    LLVMValueRef *pending = NULL;
    POLYINV_PUSH(b->arena, pending, count, root);
    for (size_t i = 0; i < count; i++) {
        LLVMValueRef value = pending[i];
        if (!LLVMIsAInstruction(value) || table_get(&m->seen, value) ||
            !table_get(&b->block_at, LLVMGetInstructionParent(value)))
            continue;
        table_set(b->arena, &m->seen, value, value);
        if (LLVMIsALoadInst(value))
            note_load(m, value, true);
        for (int j = 0; j < LLVMGetNumOperands(value); j++)
            POLYINV_PUSH(b->arena, pending, count, LLVMGetOperand(value, (unsigned)j));
    }
}

/* Those behind the tests of goals come first, in case there are too many. */
static void find_cells(memory *m) {
    body *b = m->body;
    for (size_t i = 0; i < b->event_count; i++) {
        block *at = table_get(&b->block_at, LLVMGetInstructionParent(b->events[i]->instruction));
        if (!at || b->events[i]->kind == EVENT_CALL)
            continue;
        if (b->events[i]->kind != EVENT_FAILURE)
            note_loads_behind(m, LLVMGetOperand(b->events[i]->instruction, 0));
        for (size_t j = 0; b->events[i]->kind == EVENT_FAILURE && j < at->predecessor_count; j++)
            note_loads_behind(m, LLVMGetBasicBlockTerminator(at->predecessors[j]->reference));
    }
    for (size_t i = 0; i < b->block_count; i++)
        note_loads_behind(m, LLVMGetBasicBlockTerminator(b->blocks[i]->reference));
    for (size_t i = 0; i < b->block_count; i++)
        EACH_INSTRUCTION(instruction, b->blocks[i]->reference) {
            if (m->cell_count && LLVMIsALoadInst(instruction) && !table_get(&m->seen, instruction))
                note_load(m, instruction, false);
            if (query_may_write(instruction) || table_get(&m->cell_of, instruction))
                POLYINV_PUSH(b->arena, m->accesses, m->access_count, instruction);
        }
}

static LLVMValueRef load_at(body *b, LLVMTypeRef type, LLVMValueRef base, int64_t offset) {
    LLVMContextRef context = LLVMGetModuleContext(b->program->module);
    LLVMValueRef index = LLVMConstInt(LLVMInt64TypeInContext(context), (uint64_t)offset, true);
    LLVMValueRef address =
        offset ? LLVMBuildGEP2(b->builder, LLVMInt8TypeInContext(context), base, &index, 1, "")
               : base;
    return LLVMBuildLoad2(b->builder, type, address, "");
}

/* Reads the cell into its slot. The load takes its line and range from a real one. */
static LLVMValueRef refresh(body *b, const cell *c, LLVMValueRef before) {
    LLVMPositionBuilderBefore(b->builder, before);
    LLVMValueRef load = load_at(b, c->place.type, c->place.base, c->place.offset);
    workshop_describe_like(load, c->loads, c->load_count);
    table_set(b->arena, &b->mirror_loads, load, load);
    LLVMBuildStore(b->builder, load, c->slot);
    return load;
}

/* If the writer copies the whole cell from elsewhere, a load of the source just before it. */
static LLVMValueRef copied_value(body *b, const cell *c, LLVMValueRef writer) {
    if (!LLVMIsAMemCpyInst(writer) || !LLVMIsAConstantInt(LLVMGetOperand(writer, 2)) ||
        !LLVMIsNull(LLVMGetOperand(writer, 3)))
        return NULL;
    int64_t start;
    if (query_base(b->program->module, LLVMGetOperand(writer, 0), &start) != c->place.base ||
        start < 0 || c->place.offset < start)
        return NULL;
    uint64_t end = (uint64_t)(c->place.offset - start) +
                   LLVMStoreSizeOfType(LLVMGetModuleDataLayout(b->program->module), c->place.type);
    if (end > LLVMConstIntGetZExtValue(LLVMGetOperand(writer, 2)))
        return NULL;
    LLVMPositionBuilderBefore(b->builder, writer);
    return load_at(b, c->place.type, LLVMGetOperand(writer, 1), c->place.offset - start);
}

static LLVMValueRef stored_value(body *b, const cell *c, LLVMValueRef writer) {
    if (LLVMIsAStoreInst(writer) && is_plain(writer) && same_bytes(place_of(b, writer), c->place))
        return LLVMGetOperand(writer, 0);
    return copied_value(b, c, writer);
}

static LLVMValueRef first_after_definition(body *b, LLVMValueRef base) {
    LLVMValueRef next = LLVMIsAInstruction(base) ? LLVMGetNextInstruction(base)
                                                 : LLVMGetFirstInstruction(b->blocks[0]->reference);
    while (LLVMIsAPHINode(next))
        next = LLVMGetNextInstruction(next);
    return next;
}

/* Keeps the slot equal to the cell. A reload waits for the next load or the end of the block. For
 * an invoke it comes just before, which is as good: each added load is an unknown of its own. */
static void mirror(memory *m, cell *c) {
    body *b = m->body;
    /* Alias analysis uses what is known where an address is computed. So it is asked about this
     * load, which comes before all of the cell's, and not about one on some branch. */
    LLVMValueRef first = refresh(b, c, first_after_definition(b, c->place.base));
    LLVMSetMetadata(first, tag_kind(b), c->place.tag);
    LLVMBasicBlockRef stale = NULL;
    for (size_t i = 0; i < m->access_count; i++) {
        LLVMValueRef access = m->accesses[i], value;
        LLVMBasicBlockRef home = LLVMGetInstructionParent(access);
        bool is_own_load = table_get(&m->cell_of, access) == c;
        if (stale && (stale != home || is_own_load)) {
            refresh(b, c, stale == home ? access : LLVMGetBasicBlockTerminator(stale));
            stale = NULL;
        }
        if (table_get(&m->cell_of, access) || !workshop_dominates(b->shop, c->place.base, access))
            continue;
        if ((value = stored_value(b, c, access))) {
            LLVMPositionBuilderBefore(b->builder, access);
            LLVMBuildStore(b->builder, value, c->slot);
            stale = NULL;
        } else if (!stale && workshop_may_change(b->shop, access, first)) {
            stale = home;
        }
    }
    if (stale)
        refresh(b, c, LLVMGetBasicBlockTerminator(stale));
}

/* A lone load from a pointer that was computed just for it has nothing to be equal to. */
static bool is_worth_mirroring(const cell *c) {
    if (c->load_count > 1 || !LLVMIsAInstruction(c->place.base) || LLVMIsAAllocaInst(c->place.base))
        return true;
    return LLVMGetInstructionParent(c->place.base) != LLVMGetInstructionParent(c->loads[0]);
}

/* A global or a slot that is read whole keeps its name. */
static source_variable *variable_of_cell(body *b, const cell *c) {
    size_t length;
    const char *name = LLVMGetValueName2(c->place.base, &length);
    if (!LLVMIsAGlobalVariable(c->place.base) || !length || c->place.offset ||
        LLVMGlobalGetValueType(c->place.base) != c->place.type)
        return NULL;
    source_variable *variable = POLYINV_NEW(b->arena, source_variable, 1);
    variable->name = polyinv_format(b->program->arena, "%s", name);
    variable->is_cell = true;
    return variable;
}

bool forward_loads(body *b) {
    memory *m = POLYINV_NEW(b->arena, memory, 1);
    m->body = b;
    find_cells(m);
    LLVMValueRef slots[MAX_CELLS];
    source_variable *variables[MAX_CELLS];
    size_t count = 0;
    for (cell *c = m->cells; c < m->cells + m->cell_count; c++) {
        /* A pointer that is itself loaded may yet turn out equal to another. */
        const cell *outer = table_get(&m->cell_of, c->place.base);
        if ((outer && is_worth_mirroring(outer)) || !is_worth_mirroring(c) ||
            b->alias_queries > MAX_ALIAS_QUERIES)
            continue;
        b->alias_queries += m->access_count;
        variables[count] = variable_of_cell(b, c);
        LLVMPositionBuilderBefore(b->builder, LLVMGetFirstInstruction(b->blocks[0]->reference));
        slots[count++] = c->slot = LLVMBuildAlloca(b->builder, c->place.type, "");
    }
    for (cell *c = m->cells; c < m->cells + m->cell_count; c++)
        if (c->slot)
            mirror(m, c);
    for (cell *c = m->cells; c < m->cells + m->cell_count; c++)
        for (size_t i = 0; c->slot && i < c->load_count; i++)
            LLVMSetOperand(c->loads[i], 0, c->slot);
    if (count)
        promote_variables(b, slots, variables, count);
    return count;
}

void detach_added_loads(body *b) {
    for (size_t i = 0; i < b->block_count; i++)
        EACH_INSTRUCTION(load, b->blocks[i]->reference) {
            if (LLVMIsALoadInst(load) && table_get(&b->mirror_loads, load))
                LLVMSetOperand(load, 0, LLVMConstNull(LLVMTypeOf(LLVMGetOperand(load, 0))));
        }
}

static bool is_repeatable(LLVMValueRef instruction) {
    if (LLVMGetTypeKind(LLVMTypeOf(instruction)) == LLVMPointerTypeKind)
        return LLVMIsAGetElementPtrInst(instruction);
    return LLVMGetTypeKind(LLVMTypeOf(instruction)) == LLVMIntegerTypeKind &&
           (LLVMIsABinaryOperator(instruction) || LLVMIsACastInst(instruction));
}

typedef struct earlier {
    LLVMValueRef instruction;
    struct earlier *next;
} earlier;

/* Operations are filed under their last operand that is not a constant. */
static LLVMValueRef filing_key(LLVMValueRef instruction) {
    for (int i = LLVMGetNumOperands(instruction); i--;)
        if (!LLVMIsAConstant(LLVMGetOperand(instruction, (unsigned)i)))
            return LLVMGetOperand(instruction, (unsigned)i);
    return NULL;
}

void merge_repeats(body *b) {
    enum { MAX_CANDIDATES = 16 };
    table filed = {0};
    for (size_t i = 0; i < b->block_count; i++)
        EACH_INSTRUCTION(instruction, b->blocks[i]->reference) {
            LLVMValueRef key = is_repeatable(instruction) && LLVMGetFirstUse(instruction) &&
                                       !table_get(&b->annotation_code, instruction)
                                   ? filing_key(instruction)
                                   : NULL;
            if (!key)
                continue;
            earlier *first = table_get(&filed, key), *same = first;
            for (size_t tries = 0;
                 same && !(query_identical(same->instruction, instruction) &&
                           workshop_dominates(b->shop, same->instruction, instruction));)
                same = ++tries < MAX_CANDIDATES ? same->next : NULL;
            if (same) {
                LLVMReplaceAllUsesWith(instruction, same->instruction);
                continue;
            }
            earlier *entry = POLYINV_NEW(b->arena, earlier, 1);
            *entry = (earlier){instruction, first};
            table_set(b->arena, &filed, key, entry);
        }
}
