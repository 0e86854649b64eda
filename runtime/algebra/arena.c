#include <stdalign.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "algebra/poly.h"

enum { FIRST_CHUNK_BYTES = 1000, FIRST_CAPACITY = 4 };

/* AddressSanitizer sees an overrun only if each allocation is a chunk of its own. */
#ifdef __SANITIZE_ADDRESS__
enum { LARGEST_CHUNK_BYTES = 0, ALIGNMENT = 1 };
#else
enum { LARGEST_CHUNK_BYTES = 1 << 18, ALIGNMENT = alignof(max_align_t) };
#endif

typedef struct chunk {
    struct chunk *previous;
    max_align_t bytes[];
} chunk;

typedef struct rational_block {
    struct rational_block *previous;
    size_t count;
    fmpq values[];
} rational_block;

struct polyinv_arena {
    chunk *chunks;
    char *free;
    size_t room, size;
    polyinv_poly *polys;
    rational_block *rationals;
};

polyinv_arena *polyinv_arena_new(void) {
    return flint_calloc(1, sizeof(polyinv_arena));
}

void polyinv_arena_free(polyinv_arena *arena) {
    if (!arena)
        return;
    for (polyinv_poly *p = arena->polys; p; p = p->next_in_arena)
        fmpq_mpoly_clear(p->flint, poly_ring());
    for (rational_block *block = arena->rationals; block; block = block->previous)
        for (size_t i = 0; i < block->count; i++)
            fmpq_clear(block->values + i);
    while (arena->chunks) {
        chunk *previous = arena->chunks->previous;
        flint_free(arena->chunks);
        arena->chunks = previous;
    }
    flint_free(arena);
}

/* Puts the list `front` before the list `back`. */
#define PREPEND(back, front, link)                                                                 \
    do {                                                                                           \
        __typeof__(front) *end = &(front);                                                         \
        while (*end)                                                                               \
            end = &(*end)->link;                                                                   \
        *end = (back);                                                                             \
        (back) = (front);                                                                          \
    } while (0)

void arena_absorb(polyinv_arena *arena, polyinv_arena *part) {
    PREPEND(arena->chunks, part->chunks, previous);
    PREPEND(arena->polys, part->polys, next_in_arena);
    PREPEND(arena->rationals, part->rationals, previous);
    arena->size += part->size;
    flint_free(part);
}

static void add_chunk(polyinv_arena *arena, size_t needed) {
    size_t bytes = FLINT_MIN(FLINT_MAX(arena->size, FIRST_CHUNK_BYTES), LARGEST_CHUNK_BYTES);
    bytes = FLINT_MAX(bytes, needed);
    chunk *fresh = flint_malloc(sizeof(chunk) + bytes);
    fresh->previous = arena->chunks;
    arena->chunks = fresh;
    arena->free = (char *)fresh->bytes;
    arena->room = bytes;
    arena->size += bytes;
}

void *polyinv_allocate(polyinv_arena *arena, size_t count, size_t size) {
    size_t bytes = 0;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > SIZE_MAX / 2)
        bytes = SIZE_MAX / 2; /* more than any system has, rather than a wrapped size */
    bytes = (FLINT_MAX(bytes, 1) + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    if (bytes > arena->room)
        add_chunk(arena, bytes);
    void *result = memset(arena->free, 0, bytes);
    arena->free += bytes;
    arena->room -= bytes;
    return result;
}

/* The capacity is never stored: an array is full exactly when its count is a power of two. */
void *polyinv_grow(polyinv_arena *arena, void *array, size_t count, size_t size) {
    bool full = count >= FIRST_CAPACITY && (count & (count - 1)) == 0;
    if (array && count > 0 && !full)
        return array;
    void *larger = polyinv_allocate(arena, FLINT_MAX(2 * count, FIRST_CAPACITY), size);
    return array ? memcpy(larger, array, count * size) : larger;
}

void *polyinv_duplicate(polyinv_arena *arena, const void *array, size_t count, size_t size) {
    void *copy = polyinv_allocate(arena, count, size);
    return count ? memcpy(copy, array, count * size) : copy;
}

char *polyinv_format(polyinv_arena *arena, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    size_t bytes = (size_t)FLINT_MAX(length, 0) + 1;
    char *text = polyinv_allocate(arena, bytes, 1);
    va_start(arguments, format);
    (void)vsnprintf(text, bytes, format, arguments);
    va_end(arguments);
    return text;
}

size_t polyinv_arena_size(const polyinv_arena *arena) {
    return arena->size;
}

void arena_own_poly(polyinv_arena *arena, polyinv_poly *p, size_t bytes) {
    p->next_in_arena = arena->polys;
    arena->polys = p;
    arena->size += bytes;
}

fmpq *arena_rationals(polyinv_arena *arena, size_t count) {
    rational_block *block =
        polyinv_allocate(arena, 1, sizeof(rational_block) + count * sizeof(fmpq));
    block->previous = arena->rationals;
    block->count = count;
    arena->rationals = block;
    for (size_t i = 0; i < count; i++)
        fmpq_init(block->values + i);
    return block->values;
}
