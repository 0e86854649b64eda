/* Marching squares. The outermost ring of the grid counts as not negative, so outlines close. */
#include <math.h>

#include "report/plot.h"

/* A side joins the point with the number side/2 to the one on its right if the side is even, and
 * to the one above it if it is odd. The first point is in the outer ring, so no outline uses 0. */
enum { SIDE_COUNT = 2 * GRID_SIZE * GRID_SIZE };

static double value_at(const plot_grid *grid, int point) {
    int row = point / GRID_SIZE, column = point % GRID_SIZE;
    bool on_ring = row == 0 || column == 0 || row == GRID_SIZE - 1 || column == GRID_SIZE - 1;
    return on_ring || !isfinite(grid->at[row][column]) ? 0 : grid->at[row][column];
}

/* Going round a cell, the outline leads from the side where a run of negative corners ends to the
 * side where it began. The next cell sees that side the other way round, and carries on from it. */
static void link_cell(int *next, const plot_grid *grid, int corner) {
    const int corners[4] = {corner, corner + 1, corner + GRID_SIZE + 1, corner + GRID_SIZE};
    const int sides[4] = {2 * corner, 2 * corners[1] + 1, 2 * corners[3], 2 * corner + 1};
    bool negative[4];
    for (int k = 0; k < 4; k++)
        negative[k] = value_at(grid, corners[k]) < 0;
    for (int k = 0; k < 4; k++) {
        if (!negative[k] || negative[(k + 1) % 4])
            continue;
        int start = k;
        while (negative[start])
            start = (start + 3) % 4;
        next[sides[k]] = sides[start];
    }
}

static void append_crossing(text_buffer *path, char command, const plot_grid *grid, int side) {
    int point = side / 2, row = point / GRID_SIZE, column = point % GRID_SIZE;
    bool upwards = side % 2;
    double from = value_at(grid, point), to = value_at(grid, point + (upwards ? GRID_SIZE : 1));
    double step = from / (from - to);
    double x = grid_fraction(column + (upwards ? 0 : step));
    double y = grid_fraction(row + (upwards ? step : 0));
    text_append(path, polyinv_format(path->arena, "%c%ld %ld", command, lround(x * PLOT_WIDTH),
                                     lround((1 - y) * PLOT_HEIGHT)));
}

const char *contour_path(polyinv_arena *arena, const plot_grid *grid) {
    int *next = POLYINV_NEW(arena, int, SIDE_COUNT);
    for (int row = 0; row + 1 < GRID_SIZE; row++)
        for (int column = 0; column + 1 < GRID_SIZE; column++)
            link_cell(next, grid, row * GRID_SIZE + column);
    text_buffer path = {.arena = arena};
    for (int start = 0; start < SIDE_COUNT; start++) {
        if (!next[start])
            continue;
        for (int side = start; next[side];) {
            append_crossing(&path, side == start ? 'M' : ' ', grid, side);
            int following = next[side];
            next[side] = 0;
            side = following;
        }
        text_append(&path, "Z");
    }
    return text_finish(&path);
}
