/* A string that grows in an arena. */
#ifndef POLYINV_ALGEBRA_TEXT_H
#define POLYINV_ALGEBRA_TEXT_H

#include "polyinv/arena.h"

/* Start from {.arena = arena}. */
typedef struct {
    polyinv_arena *arena;
    char *bytes;
    size_t length, capacity;
} text_buffer;

void text_append(text_buffer *text, const char *piece);

/* The text so far, which the next append may change. */
const char *text_finish(text_buffer *text);

#endif
