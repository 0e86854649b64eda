/* Pictures of a loop's invariant over two of its variables. They illustrate, and prove nothing. */
#ifndef POLYINV_REPORT_PLOT_H
#define POLYINV_REPORT_PLOT_H

#include "report/report.h"

/* Atoms over the two variables `axes` that follow from an invariant. Each is == or >=. */
typedef struct {
    size_t axes[2];
    size_t count;
    polyinv_atom *atoms;
} shadow;

/* The shadow over the pair of named variables that shows the most. It has no atoms if no pair
 * shows anything. */
shadow shadow_choose(polyinv_arena *arena, const polyinv_location *location,
                     const polyinv_invariant *invariant);

enum { GRID_SIZE = 128, PLOT_WIDTH = 4000, PLOT_HEIGHT = 3000 };

/* A function's values at evenly spaced points, with rows from the bottom up. The outer two rings of
 * points lie past the edge of the plot. */
typedef struct {
    double at[GRID_SIZE][GRID_SIZE];
} plot_grid;

/* Where a grid line is, as a fraction of the plot's width or height. */
static inline double grid_fraction(double index) {
    return (index - 2) / (GRID_SIZE - 5);
}

/* SVG path data for the outline of the points where the grid is negative; "" if there are none. */
const char *contour_path(polyinv_arena *arena, const plot_grid *grid);

#endif
