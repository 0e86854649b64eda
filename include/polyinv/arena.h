/* Arenas own every object of the core. Nothing in an arena is freed on its own. */
#ifndef POLYINV_ARENA_H
#define POLYINV_ARENA_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* An arena belongs to one thread at a time. */
typedef struct polyinv_arena polyinv_arena;

/* Returns an empty arena, which the caller frees. */
polyinv_arena *polyinv_arena_new(void);

/* Frees the arena and all that it owns. Accepts NULL. */
void polyinv_arena_free(polyinv_arena *arena);

/* Returns `count` zeroed objects of `size` bytes. Never returns NULL: like FLINT and GMP, it
 * aborts when the system has no memory left, which the limits on work keep far away. */
void *polyinv_allocate(polyinv_arena *arena, size_t count, size_t size);

/* Returns an array that holds the `count` objects of `array` and has room for one more. `array` is
 * NULL or came from this function, and `count` has since grown by at most one. */
void *polyinv_grow(polyinv_arena *arena, void *array, size_t count, size_t size);

/* Returns a copy of `count` objects of `size` bytes. */
void *polyinv_duplicate(polyinv_arena *arena, const void *array, size_t count, size_t size);

/* Returns the text that printf would print. */
char *polyinv_format(polyinv_arena *arena, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Returns the bytes that the arena holds, polynomials included. */
size_t polyinv_arena_size(const polyinv_arena *arena);

#define POLYINV_NEW(arena, type, count) ((type *)polyinv_allocate(arena, count, sizeof(type)))

/* Appends a value to a growing array: POLYINV_PUSH(arena, list.items, list.count, item). */
#define POLYINV_PUSH(arena, array, count, ...)                                                     \
    ((array) = (__typeof__(array))polyinv_grow(arena, (void *)(array), count,                      \
                                               sizeof(__typeof__(*(array)))),                      \
     (array)[count] = (__VA_ARGS__), (void)++(count))

#ifdef __cplusplus
}
#endif
#endif
