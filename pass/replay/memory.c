#include <stdlib.h>

#include "replay/machine.h"

enum {
    POOL_CELLS = 4 * LARGEST_OBJECT,
    MOST_OBJECTS = 1 << 18,
    LONGEST_JOURNAL = 1 << 12,
    CELLS_FOR_ONE_FUEL = 4
};

/* The size of a global that another unit defines or may replace is not certain. */
static void add_global(machine *m, LLVMValueRef global) {
    memory_object *object = &m->memory.objects[m->memory.global_count++];
    *object = (memory_object){.kind = OBJECT_OPAQUE,
                              .is_alive = true,
                              .may_share_address = true,
                              .size = 1,
                              .alignment = 1,
                              .global = global};
    table_set(m->arena, &m->object_of, global, object);
    LLVMLinkage linkage = LLVMGetLinkage(global);
    if (LLVMIsDeclaration(global) || linkage == LLVMWeakAnyLinkage ||
        linkage == LLVMLinkOnceAnyLinkage || linkage == LLVMAppendingLinkage)
        return;
    object->may_share_address = LLVMGetUnnamedAddress(global) != LLVMNoUnnamedAddr;
    if (LLVMIsAFunction(global))
        return;
    LLVMTypeRef type = LLVMGlobalGetValueType(global);
    object->size = LLVMABISizeOfType(m->layout, type);
    object->alignment = LLVMGetAlignment(global);
    if (!object->alignment)
        object->alignment = LLVMABIAlignmentOfType(m->layout, type);
    if (object->size <= LARGEST_OBJECT)
        object->kind = LLVMIsGlobalConstant(global) ? OBJECT_CONSTANT : OBJECT_VARIABLE;
}

/* The pools come from malloc so that only the pages that are used cost anything. */
bool memory_open(machine *m) {
    run_memory *memory = &m->memory;
    memory->objects = malloc(MOST_OBJECTS * sizeof *memory->objects);
    memory->stacked = malloc(MOST_OBJECTS * sizeof *memory->stacked);
    memory->stack.cells = malloc(POOL_CELLS * sizeof(memory_cell));
    memory->heap.cells = malloc(POOL_CELLS * sizeof(memory_cell));
    memory->journal = POLYINV_NEW(m->arena, journal_entry, LONGEST_JOURNAL);
    if (!memory->objects || !memory->stacked || !memory->stack.cells || !memory->heap.cells)
        return false;
    for (LLVMValueRef g = LLVMGetFirstGlobal(m->module); g && memory->global_count < MOST_OBJECTS;
         g = LLVMGetNextGlobal(g))
        add_global(m, g);
    for (LLVMValueRef f = LLVMGetFirstFunction(m->module); f && memory->global_count < MOST_OBJECTS;
         f = LLVMGetNextFunction(f))
        add_global(m, f);
    return memory->global_count < MOST_OBJECTS;
}

void memory_close(machine *m) {
    free(m->memory.objects);
    free(m->memory.stacked);
    free(m->memory.stack.cells);
    free(m->memory.heap.cells);
}

void memory_restart(machine *m) {
    run_memory *memory = &m->memory;
    memory->object_count = memory->global_count;
    memory->stack.used = memory->heap.used = memory->stack_depth = memory->journal_count = 0;
}

static void charge(machine *m, word cells) {
    m->fuel -= (int64_t)(cells / CELLS_FOR_ONE_FUEL);
}

static memory_cell *take_cells(machine *m, cell_pool *pool, uint64_t count) {
    if (count > POOL_CELLS - pool->used)
        return NULL;
    charge(m, count);
    pool->used += count;
    return pool->cells + pool->used - count;
}

bool memory_allocate(machine *m, value *out, object_kind kind, word size, uint64_t alignment) {
    run_memory *memory = &m->memory;
    if (size > LARGEST_OBJECT || memory->object_count == MOST_OBJECTS)
        return false;
    memory_cell *cells = take_cells(m, kind == OBJECT_STACK ? &memory->stack : &memory->heap, size);
    if (!cells)
        return false;
    cells_forget(cells, size);
    uint32_t number = memory->object_count++;
    memory->objects[number] = (memory_object){
        .kind = kind, .is_alive = true, .size = size, .alignment = alignment, .cells = cells};
    if (kind == OBJECT_STACK)
        memory->stacked[memory->stack_depth++] = number;
    *out = address_value(number, 0);
    return true;
}

void memory_pop(machine *m, size_t depth) {
    run_memory *memory = &m->memory;
    while (memory->stack_depth > depth) {
        memory_object *object = &memory->objects[memory->stacked[--memory->stack_depth]];
        memory->stack.used -= object->size;
        object->is_alive = false;
        object->kind = OBJECT_OPAQUE;
    }
}

memory_object *memory_object_at(machine *m, value address) {
    if (address.state != VALUE_ADDRESS)
        return NULL;
    memory_object *object = &m->memory.objects[address.object];
    return object->is_alive && address.bits <= object->size ? object : NULL;
}

bool memory_is_in_bounds(const machine *m, value address) {
    if (address.state != VALUE_ADDRESS)
        return false;
    const memory_object *object = &m->memory.objects[address.object];
    return (object->is_alive || object->kind == OBJECT_STACK) && address.bits <= object->size;
}

bool memory_is_aligned(machine *m, value address, uint64_t alignment) {
    if (address.state == VALUE_ADDRESS && m->memory.objects[address.object].alignment < alignment)
        return false;
    return alignment <= 1 || (address.bits & (alignment - 1)) == 0;
}

static void bring_in(machine *m, memory_object *object) {
    object->run = m->supply.run;
    if (!object->image)
        object->image = initial_image(m, object);
    object->cells = object->image;
    if (object->kind == OBJECT_CONSTANT)
        return;
    object->cells = take_cells(m, &m->memory.heap, object->size);
    if (object->cells)
        memcpy(object->cells, object->image, object->size * sizeof(memory_cell));
}

static bool record_writes(run_memory *memory, memory_cell *cells, size_t count) {
    if (count > LONGEST_JOURNAL - memory->journal_count)
        return false;
    for (size_t i = 0; i < count; i++)
        memory->journal[memory->journal_count++] = (journal_entry){&cells[i], cells[i]};
    return true;
}

void memory_undo(machine *m, size_t count) {
    while (m->memory.journal_count > count) {
        const journal_entry *entry = &m->memory.journal[--m->memory.journal_count];
        *entry->place = entry->before;
    }
}

memory_cell *memory_access(machine *m, value address, word size, uint64_t alignment, bool writes) {
    memory_object *object = memory_object_at(m, address);
    if (!object || object->kind == OBJECT_OPAQUE || (writes && object->kind == OBJECT_CONSTANT) ||
        size > object->size - address.bits || !memory_is_aligned(m, address, alignment))
        return NULL;
    if (object->global && object->run != m->supply.run)
        bring_in(m, object);
    if (!object->cells)
        return NULL;
    charge(m, size);
    memory_cell *cells = object->cells + (size_t)address.bits;
    return writes && m->aside_depth && !record_writes(&m->memory, cells, size) ? NULL : cells;
}

bool memory_copy(machine *m, value to, value from, word size, bool may_overlap) {
    const memory_cell *source = memory_access(m, from, size, 1, false);
    memory_cell *cells = memory_access(m, to, size, 1, true);
    if (!source || !cells)
        return false;
    word gap = to.bits > from.bits ? to.bits - from.bits : from.bits - to.bits;
    if (!may_overlap && to.object == from.object && gap && gap < size)
        return false;
    size_t count = size;
    memmove(cells, source, count * sizeof *cells);
    /* Parts of two addresses must never add up to a third. */
    if (count && cells[0].before)
        cells_forget(cells, 1);
    if (count && cells[count - 1].after)
        cells_forget(cells + count - 1, 1);
    return true;
}

bool memory_fill(machine *m, value to, value byte, word size) {
    memory_cell *cells = memory_access(m, to, size, 1, true);
    if (!cells || byte.state != VALUE_KNOWN)
        return false;
    for (size_t i = 0; i < size; i++)
        cells[i] = (memory_cell){.byte = (uint8_t)byte.bits};
    return true;
}

void cells_forget(memory_cell *cells, size_t count) {
    for (size_t i = 0; i < count; i++)
        cells[i] = (memory_cell){.state = VALUE_UNKNOWN};
}

static bool is_indivisible(uint8_t state) {
    return state == VALUE_ADDRESS || state == VALUE_INEXACT;
}

value cells_read(const memory_cell *cells, unsigned width) {
    unsigned size = bytes_in(width);
    value v = {.object = cells->object, .state = cells->state};
    for (unsigned i = size; i--;) {
        const memory_cell *cell = &cells[i];
        if (cell->state != v.state ||
            (is_indivisible(v.state) &&
             (cell->object != v.object || cell->before != i || cell->after != size - 1 - i)))
            return lost_value();
        v.bits = v.bits << BYTE_BITS | cell->byte;
    }
    return v.bits <= word_mask(width) ? v : lost_value();
}

void cells_write(memory_cell *cells, value v, unsigned width) {
    unsigned size = bytes_in(width);
    bool is_whole = is_indivisible(v.state);
    for (unsigned i = 0; i < size; i++, v.bits >>= BYTE_BITS)
        cells[i] = is_whole ? (memory_cell){(uint8_t)v.bits, v.state, i, size - 1 - i, v.object}
                            : (memory_cell){.byte = (uint8_t)v.bits, .state = v.state};
}

value memory_offset(machine *m, const instruction_step *s) {
    value base = *s->a;
    signed_word index = word_signed(s->b->bits, s->width);
    int64_t bytes;
    if (base.state > VALUE_ADDRESS || s->b->state != VALUE_KNOWN ||
        (s->index_limit && (word)index >= s->index_limit) ||
        __builtin_mul_overflow(index, s->amount, &bytes) ||
        word_signed((word)bytes, m->address_width) != bytes)
        return lost_value();
    value result = base;
    result.bits = (base.bits + (word)bytes) & word_mask(m->address_width);
    if (!bytes || !(s->flags & (FLAG_NSW | FLAG_NUW)))
        return result;
    bool stays_inside = memory_is_in_bounds(m, base) && memory_is_in_bounds(m, result);
    return stays_inside && !(s->flags & FLAG_NUW && bytes < 0) ? result : lost_value();
}

/* One object may start where another ends. */
static bool is_inside_own_object(machine *m, value address) {
    const memory_object *object = memory_object_at(m, address);
    return object && address.bits < object->size;
}

static bool are_apart(machine *m, value a, value b) {
    if (b.state == VALUE_KNOWN)
        return b.bits == 0 && memory_object_at(m, a);
    if (!is_inside_own_object(m, a) || !is_inside_own_object(m, b))
        return false;
    const memory_object *first = memory_object_at(m, a), *second = memory_object_at(m, b);
    return !first->global || !second->global ||
           (!first->may_share_address && !second->may_share_address);
}

bool memory_order(machine *m, value *a, value *b, LLVMIntPredicate predicate) {
    if (a->state > VALUE_ADDRESS || b->state > VALUE_ADDRESS || predicate >= LLVMIntSGT)
        return false;
    if (a->state == b->state && a->object == b->object)
        return memory_object_at(m, *a) && memory_object_at(m, *b);
    if (predicate > LLVMIntNE ||
        !(a->state == VALUE_ADDRESS ? are_apart(m, *a, *b) : are_apart(m, *b, *a)))
        return false;
    *a = known_value(0);
    *b = known_value(1);
    return true;
}
