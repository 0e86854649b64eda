#include "lift/table.h"

#include <stdint.h>

static table_entry *entry_for(const table *map, const void *key) {
    size_t at = (size_t)(((uintptr_t)key * UINT64_C(0x9e3779b97f4a7c15)) >> 32);
    for (;; at++) {
        table_entry *entry = &map->entries[at & (map->capacity - 1)];
        if (!entry->key || entry->key == key)
            return entry;
    }
}

void *table_get(const table *map, const void *key) {
    return map->count ? entry_for(map, key)->value : NULL;
}

void table_set(polyinv_arena *arena, table *map, const void *key, void *value) {
    if (2 * map->count >= map->capacity) {
        table old = *map;
        map->capacity = old.capacity ? 4 * old.capacity : 32;
        map->entries = POLYINV_NEW(arena, table_entry, map->capacity);
        for (size_t i = 0; i < old.capacity; i++)
            if (old.entries[i].key)
                *entry_for(map, old.entries[i].key) = old.entries[i];
    }
    table_entry *entry = entry_for(map, key);
    map->count += !entry->key;
    *entry = (table_entry){key, value};
}
