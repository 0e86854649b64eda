#include "components.h"

#include <stdlib.h>
#include <string.h>

/* A union-find forest over the cells. */
static size_t root_of(const size_t *parents, size_t i) {
    while (parents[i] != i)
        i = parents[i];
    return i;
}

static void unite(size_t *parents, size_t a, size_t b) {
    a = root_of(parents, a);
    b = root_of(parents, b);
    parents[a > b ? a : b] = a > b ? b : a;
}

/* Cells over one base touch exactly when they are neighbours along the last axis. */
static void unite_stacks(size_t *parents, cell_list cells, size_t last) {
    for (size_t i = 1; i < cells.count; i++) {
        const unsigned *below = cells.items[i - 1].index, *above = cells.items[i].index;
        if (memcmp(below, above, last * sizeof *below) == 0 && below[last] + 1 == above[last])
            unite(parents, i - 1, i);
    }
}

/* Other cells of the plane touch when one over an interval has the other in its closure. */
static void unite_closures(size_t *parents, qepcad *engine, const char *formula, cell_list cells) {
    for (size_t i = 0; i < cells.count; i++) {
        if (cells.items[i].index[0] % 2 == 0)
            continue;
        cell_list closure = qepcad_closure(engine, formula, cells, i);
        for (size_t k = 0; k < closure.count; k++)
            for (size_t j = 0; j < cells.count; j++)
                if (memcmp(closure.items[k].index, cells.items[j].index,
                           sizeof cells.items->index) == 0)
                    unite(parents, i, j);
    }
}

/* In more dimensions, a straight path from one sample point to another has to do. */
static void unite_by_segments(size_t *parents, qepcad *engine, const char *formula,
                              cell_list cells) {
    enum { MOST_SEGMENTS = 400 };
    size_t tried = 0;
    for (size_t j = 0; j < cells.count; j++)
        for (size_t i = j + 1; cells.items[j].rational && i < cells.count; i++)
            if (cells.items[i].rational && root_of(parents, i) != root_of(parents, j) &&
                tried++ < MOST_SEGMENTS &&
                qepcad_holds_between(engine, formula, &cells.items[i], &cells.items[j]))
                unite(parents, i, j);
}

/* A certificate needs rationals, and is easiest to find away from the boundary. */
static int compare_fitness(const void *left, const void *right) {
    const cell *a = left, *b = right;
    if (a->rational != b->rational)
        return a->rational ? -1 : 1;
    if (a->dimension != b->dimension)
        return a->dimension > b->dimension ? -1 : 1;
    return memcmp(a->index, b->index, sizeof a->index);
}

component_list find_components(qepcad *engine, const char *formula, cell_list cells) {
    polyinv_arena *arena = engine->work->arena;
    size_t *parents = POLYINV_NEW(arena, size_t, cells.count);
    for (size_t i = 0; i < cells.count; i++)
        parents[i] = i;
    unite_stacks(parents, cells, engine->unknown_count - 1);
    if (engine->unknown_count == 2)
        unite_closures(parents, engine, formula, cells);
    else if (engine->unknown_count > 2)
        unite_by_segments(parents, engine, formula, cells);

    component_list found = {0};
    for (size_t root = 0; root < cells.count; root++) {
        cell_list group = {0};
        for (size_t i = root; parents[root] == root && i < cells.count; i++)
            if (root_of(parents, i) == root)
                POLYINV_PUSH(arena, group.items, group.count, cells.items[i]);
        if (group.count == 0)
            continue;
        qsort(group.items, group.count, sizeof(cell), compare_fitness);
        POLYINV_PUSH(arena, found.groups, found.count, group);
    }
    found.exact = engine->unknown_count <= 2 || found.count <= 1;
    return found;
}
