#include "context.h"

#include <stdalign.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FIRST_CAPACITY = 16 };

/* AddressSanitizer sees an overrun only if each allocation is a chunk of its own. */
#ifdef __SANITIZE_ADDRESS__
enum { CHUNK_BYTES = 0 };
#else
enum { CHUNK_BYTES = 1 << 15 };
#endif

static const char out_of_memory[] = "the limit on memory is passed";

typedef struct kernel_chunk {
    struct kernel_chunk *previous;
    size_t size;
    max_align_t bytes[];
} kernel_chunk;

void kernel_init(kernel *k, uint64_t work) {
    *k = (kernel){.edge = KERNEL_NONE, .fact = KERNEL_NONE, .work_left = work};
    mpq_inits(k->one, k->scaled, k->addend, k->number, NULL);
    mpq_set_ui(k->one, 1, 1);
}

static void clear_cells(kernel_cells *cells) {
    kernel_cell *items = cells->array.items;
    for (size_t i = 0; i < cells->count; i++)
        mpq_clear(items[i].value);
    free(items);
}

static void clear_sum(kernel_sum *sum) {
    free(sum->entries.items);
    free(sum->slots.items);
    clear_cells(&sum->coefficients);
}

void kernel_clear(kernel *k) {
    kernel_release(k, (kernel_mark){0});
    clear_sum(&k->product);
    clear_sum(&k->total);
    clear_cells(&k->matrix);
    free(k->hypotheses.items);
    mpq_clears(k->one, k->scaled, k->addend, k->number, NULL);
}

bool kernel_run(kernel *k, void (*task)(kernel *k, void *data), void *data) {
    if (setjmp(k->escape))
        return false;
    task(k, data);
    return true;
}

void kernel_fail(kernel *k, const char *format, ...) {
    int start = 0;
    if (k->fact != KERNEL_NONE)
        start = snprintf(k->fault, sizeof k->fault, "edge %zu, fact %zu: ", k->edge, k->fact);
    else if (k->edge != KERNEL_NONE)
        start = snprintf(k->fault, sizeof k->fault, "edge %zu: ", k->edge);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(k->fault + start, sizeof k->fault - (size_t)start, format, arguments);
    va_end(arguments);
    longjmp(k->escape, 1);
}

static void take_memory(kernel *k, size_t count, size_t size) {
    kernel_require(k, count <= (KERNEL_MAX_BYTES - k->bytes) / size, out_of_memory);
    k->bytes += count * size;
}

void *kernel_allocate(kernel *k, size_t count, size_t size) {
    const size_t alignment = alignof(max_align_t);
    size_t bytes = 0;
    kernel_require(k, !__builtin_mul_overflow(count, size, &bytes) && bytes <= KERNEL_MAX_BYTES,
                   out_of_memory);
    bytes = (bytes + alignment - 1) / alignment * alignment;
    kernel_spend(k, alignment + bytes / alignment);
    if (!k->top.chunk || bytes > k->top.chunk->size - k->top.used) {
        size_t room = bytes > CHUNK_BYTES ? bytes : CHUNK_BYTES;
        take_memory(k, room, 1);
        kernel_chunk *chunk = malloc(sizeof *chunk + room);
        kernel_require(k, chunk, out_of_memory);
        chunk->previous = k->top.chunk;
        chunk->size = room;
        k->top = (kernel_mark){chunk, 0};
    }
    char *memory = (char *)k->top.chunk->bytes + k->top.used;
    k->top.used += bytes;
    return memset(memory, 0, bytes);
}

void kernel_release(kernel *k, kernel_mark mark) {
    for (kernel_chunk *chunk = k->top.chunk; chunk != mark.chunk;) {
        kernel_chunk *previous = chunk->previous;
        k->bytes -= chunk->size;
        free(chunk);
        chunk = previous;
    }
    k->top = mark;
}

static void freeze_integer(mpz_ptr copy, mp_limb_t *limbs, mpz_srcptr value) {
    memcpy(limbs, mpz_limbs_read(value), mpz_size(value) * sizeof *limbs);
    mpz_roinit_n(copy, limbs, mpz_sgn(value) * (mp_size_t)mpz_size(value));
}

void kernel_freeze(kernel *k, mpq_ptr copy, mpq_srcptr value) {
    mp_limb_t *limbs = KERNEL_NEW(k, mp_limb_t, kernel_limbs(value));
    freeze_integer(mpq_numref(copy), limbs, mpq_numref(value));
    freeze_integer(mpq_denref(copy), limbs + mpz_size(mpq_numref(value)), mpq_denref(value));
}

void *kernel_reserve(kernel *k, kernel_array *array, size_t count, size_t size) {
    while (!array->items || array->capacity < count) {
        size_t added = array->capacity ? array->capacity : FIRST_CAPACITY;
        take_memory(k, added, size);
        char *items = realloc(array->items, (array->capacity + added) * size);
        kernel_require(k, items, out_of_memory);
        memset(items + array->capacity * size, 0, added * size);
        *array = (kernel_array){items, array->capacity + added};
    }
    return array->items;
}

kernel_cell *kernel_reserve_cells(kernel *k, kernel_cells *cells, size_t count) {
    kernel_cell *items = kernel_reserve(k, &cells->array, count, sizeof *items);
    for (; cells->count < count; cells->count++)
        mpq_init(items[cells->count].value);
    return items;
}

void kernel_account(kernel *k, kernel_cell *cell) {
    size_t limbs = kernel_limbs(cell->value);
    if (limbs > cell->limbs) {
        take_memory(k, limbs - cell->limbs, sizeof(mp_limb_t));
        cell->limbs = limbs;
    }
}
