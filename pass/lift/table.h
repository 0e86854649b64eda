/* A map from addresses to addresses. It cannot be iterated, so addresses never decide an order. */
#ifndef POLYINV_LIFT_TABLE_H
#define POLYINV_LIFT_TABLE_H

#include "polyinv/arena.h"

typedef struct {
    const void *key;
    void *value;
} table_entry;

/* Start from {0}. */
typedef struct {
    size_t count, capacity;
    table_entry *entries;
} table;

/* NULL if the key has no value. */
void *table_get(const table *map, const void *key);
void table_set(polyinv_arena *arena, table *map, const void *key, void *value);

#endif
