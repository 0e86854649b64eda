/* The memory of a run: objects with bounds and lifetimes, and no numeric addresses. */
#ifndef POLYINV_REPLAY_MEMORY_H
#define POLYINV_REPLAY_MEMORY_H

#include "replay/code.h"

enum { LARGEST_OBJECT = 1 << 20 };

/* A byte, and which part of what kind of value it is. */
typedef struct {
    uint8_t byte, state;
    uint8_t before, after; /* bytes of the same value, for an address or an inexact float */
    uint32_t object;       /* or the bits of the float's error */
} memory_cell;

typedef enum {
    OBJECT_STACK,
    OBJECT_MALLOC,
    OBJECT_NEW,
    OBJECT_NEW_ARRAY,
    OBJECT_ARGUMENT,
    OBJECT_OPAQUE, /* it has an address, but no run may touch it */
    OBJECT_VARIABLE,
    OBJECT_CONSTANT
} object_kind;

typedef struct {
    object_kind kind;
    bool is_alive;
    bool may_share_address; /* with another object */
    uint64_t size, alignment;
    memory_cell *cells;

    /* A global's cells are made from its image, when a run first touches it. */
    LLVMValueRef global;
    memory_cell *image;
    uint64_t run;
} memory_object;

typedef struct {
    memory_cell *cells;
    size_t used;
} cell_pool;

typedef struct {
    memory_cell *place, before;
} journal_entry;

typedef struct {
    size_t global_count, object_count;
    memory_object *objects; /* the globals come first */
    cell_pool stack, heap;
    size_t stack_depth;
    uint32_t *stacked; /* the objects on the stack */
    size_t journal_count;
    journal_entry *journal; /* of the writes within annotations */
} run_memory;

/* Gives each global of the module an object. Returns false if the system has no room. In either
 * case the caller closes it. */
bool memory_open(machine *m);
void memory_close(machine *m);

/* Forgets all that the last run did. */
void memory_restart(machine *m);

/* The functions below return false, or NULL, where the run must be abandoned. */

/* Makes an object whose bytes are undefined. */
bool memory_allocate(machine *m, value *out, object_kind kind, word size, uint64_t alignment);

/* Ends the lives of the stack objects but the first `depth`. */
void memory_pop(machine *m, size_t depth);

/* The object that an address is in or just past, or NULL. */
memory_object *memory_object_at(machine *m, value address);

/* The same test for address arithmetic, which may come before or after a stack slot's lifetime. */
bool memory_is_in_bounds(const machine *m, value address);

/* Whether the address is a multiple of the alignment, wherever its object lies. */
bool memory_is_aligned(machine *m, value address, uint64_t alignment);

/* The cells of `size` bytes at a valid, aligned address. */
memory_cell *memory_access(machine *m, value address, word size, uint64_t alignment, bool writes);

bool memory_copy(machine *m, value to, value from, word size, bool may_overlap);
bool memory_fill(machine *m, value to, value byte, word size);

/* Undoes the writes of the journal but the first `count`. */
void memory_undo(machine *m, size_t count);

value cells_read(const memory_cell *cells, unsigned width);
void cells_write(memory_cell *cells, value v, unsigned width);
void cells_forget(memory_cell *cells, size_t count);

static inline unsigned bytes_in(unsigned width) {
    return (width + BYTE_BITS - 1) / BYTE_BITS;
}

/* Address arithmetic: a + b * amount. */
value memory_offset(machine *m, const instruction_step *s);

/* Replaces two values, of which one is not known, by numbers that compare as they do. */
bool memory_order(machine *m, value *a, value *b, LLVMIntPredicate predicate);

#endif
