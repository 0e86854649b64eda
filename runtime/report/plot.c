/* The figure of a loop: its invariant's shadow, with sampled states on top. */
#include "report/plot.h"

#include <math.h>
#include <string.h>

#include "algebra/poly.h"

enum { LEFT = 800, TOP = 100, RIGHT = 250, BOTTOM = 480, TICK = 45, MOST_POINTS = 2000 };

typedef struct {
    double low[2], high[2];
} box;

typedef struct {
    polyinv_arena *arena;
    shadow facts;
    size_t point_count;
    double (*points)[2];
    plot_grid *grid;
} figure;

static double coordinate(const box *view, int axis, int index) {
    return view->low[axis] + grid_fraction(index) * (view->high[axis] - view->low[axis]);
}

static long pixel(const box *view, int axis, double value) {
    double fraction = (value - view->low[axis]) / (view->high[axis] - view->low[axis]);
    return lround(axis ? (1 - fraction) * PLOT_HEIGHT : fraction * PLOT_WIDTH);
}

static void include_point(box *bounds, const double point[2]) {
    for (int axis = 0; axis < 2; axis++) {
        bounds->low[axis] = fmin(bounds->low[axis], point[axis]);
        bounds->high[axis] = fmax(bounds->high[axis], point[axis]);
    }
}

static box widened(box bounds, double factor) {
    for (int axis = 0; axis < 2; axis++) {
        double middle = (bounds.low[axis] + bounds.high[axis]) / 2;
        double radius = bounds.high[axis] - middle;
        radius = factor * (radius > 1e-9 * fabs(middle) ? radius : fmax(1, 1e-3 * fabs(middle)));
        bounds.low[axis] = middle - radius;
        bounds.high[axis] = middle + radius;
    }
    return bounds;
}

/* Fills the grid with p over its largest coefficient: whole coefficients may not fit a double. */
static void evaluate(const figure *plot, const polyinv_poly *p, const box *view) {
    fmpq *numbers = arena_rationals(plot->arena, 2), *largest = numbers, *coefficient = numbers + 1;
    for (size_t term = 0; term < poly_length(p); term++) {
        poly_term_coefficient(coefficient, p, term);
        fmpq_abs(coefficient, coefficient);
        if (fmpq_cmp(coefficient, largest) > 0)
            fmpq_set(largest, coefficient);
    }
    memset(plot->grid, 0, sizeof *plot->grid);
    for (size_t term = 0; term < poly_length(p); term++) {
        monomial m;
        poly_term_monomial(&m, p, term);
        poly_term_coefficient(coefficient, p, term);
        fmpq_div(coefficient, coefficient, largest);
        double scale = fmpq_get_d(coefficient), powers[2][GRID_SIZE];
        for (int axis = 0; axis < 2; axis++)
            for (int i = 0; i < GRID_SIZE; i++)
                powers[axis][i] =
                    pow(coordinate(view, axis, i), m.exponents[plot->facts.axes[axis]]);
        for (int row = 0; row < GRID_SIZE; row++)
            for (int column = 0; column < GRID_SIZE; column++)
                plot->grid->at[row][column] += scale * powers[0][column] * powers[1][row];
    }
}

/* Extends `bounds` over the region of the inequalities, unless that goes on past the view. */
static bool enclose_region(const figure *plot, const box *view, box *bounds) {
    bool excluded[GRID_SIZE][GRID_SIZE] = {0};
    for (size_t i = 0; i < plot->facts.count; i++) {
        if (plot->facts.atoms[i].relation == POLYINV_EQ)
            continue;
        evaluate(plot, plot->facts.atoms[i].poly, view);
        for (int row = 0; row < GRID_SIZE; row++)
            for (int column = 0; column < GRID_SIZE; column++)
                excluded[row][column] |= plot->grid->at[row][column] < 0;
    }
    box region = *bounds;
    for (int row = 0; row < GRID_SIZE; row++)
        for (int column = 0; column < GRID_SIZE; column++) {
            if (excluded[row][column])
                continue;
            if (row < 2 || column < 2 || row >= GRID_SIZE - 2 || column >= GRID_SIZE - 2)
                return false;
            include_point(&region,
                          (double[]){coordinate(view, 0, column), coordinate(view, 1, row)});
        }
    *bounds = region;
    return true;
}

/* All of the region if it is bounded and not far larger than the samples, or else the samples. */
static box choose_view(const figure *plot) {
    box bounds = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    for (size_t i = 0; i < plot->point_count; i++)
        include_point(&bounds, plot->points[i]);
    for (int factor = 2; factor <= 64; factor *= 2) {
        box view = widened(bounds, factor);
        if (enclose_region(plot, &view, &bounds))
            break;
    }
    return widened(bounds, 1.15);
}

/* The region is painted everywhere, and then each inequality covers what it excludes. That also
 * covers all of each boundary but the inner half of the part that bounds the region. */
static void draw_region(text_buffer *svg, const figure *plot, const box *view) {
    polyinv_arena *arena = plot->arena;
    text_buffer lines = {.arena = arena}, covers = {.arena = arena};
    bool has_area = true;
    for (size_t i = 0; i < plot->facts.count; i++) {
        bool is_curve = plot->facts.atoms[i].relation == POLYINV_EQ;
        has_area &= !is_curve;
        evaluate(plot, plot->facts.atoms[i].poly, view);
        const char *path = contour_path(arena, plot->grid);
        if (*path)
            text_append(&lines, polyinv_format(arena, "<path class=\"%s\" d=\"%s\"/>\n",
                                               is_curve ? "curve" : "edge", path));
        if (*path && !is_curve)
            text_append(&covers,
                        polyinv_format(arena, "<path class=\"outside\" d=\"%s\"/>\n", path));
    }
    if (has_area)
        text_append(svg, "<rect class=\"region\" width=\"100%\" height=\"100%\"/>\n");
    text_append(svg, text_finish(&lines));
    text_append(svg, text_finish(&covers));
}

static void draw_samples(text_buffer *svg, const figure *plot, const box *view) {
    text_append(svg, "<path class=\"samples\" d=\"");
    for (size_t i = 0; i < plot->point_count; i++)
        text_append(svg,
                    polyinv_format(plot->arena, "M%ld %ldh0", pixel(view, 0, plot->points[i][0]),
                                   pixel(view, 1, plot->points[i][1])));
    text_append(svg, "\"/>\n");
}

/* The least of 1, 2 and 5 times a power of ten that gives at most seven ticks. */
static double tick_step(double range) {
    double least = range / 7, power = pow(10, floor(log10(least)));
    return power * (least <= power ? 1 : least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
}

static void draw_axis(text_buffer *svg, const box *view, int axis, const char *name) {
    static const char *const ticks[] = {
        "<path class=\"frame\" d=\"M%1$ld %2$dv%3$d\"/>"
        "<text x=\"%1$ld\" y=\"%2$d\" dy=\"1.5em\" text-anchor=\"middle\">%4$g</text>\n",
        "<path class=\"frame\" d=\"M%2$d %1$ldh-%3$d\"/>"
        "<text y=\"%1$ld\" dx=\"-.6em\" dy=\".35em\" text-anchor=\"end\">%4$g</text>\n"};
    double step = tick_step(view->high[axis] - view->low[axis]);
    for (long i = lround(ceil(view->low[axis] / step)); (double)i * step <= view->high[axis]; i++)
        text_append(svg,
                    polyinv_format(svg->arena, ticks[axis], pixel(view, axis, (double)i * step),
                                   axis ? 0 : PLOT_HEIGHT, TICK, (double)i * step));
    text_append(svg,
                polyinv_format(svg->arena,
                               "<text class=\"axis\" text-anchor=\"middle\" "
                               "transform=\"translate(%d %d) rotate(%d)\">",
                               axis ? 130 - LEFT : PLOT_WIDTH / 2,
                               axis ? PLOT_HEIGHT / 2 : PLOT_HEIGHT + BOTTOM - 70, -90 * axis));
    text_append_markup(svg, name);
    text_append(svg, "</text>\n");
}

static const char *draw(const figure *plot, const polyinv_location *location) {
    polyinv_arena *arena = plot->arena;
    const char *x = location->variables[plot->facts.axes[0]].name;
    const char *y = location->variables[plot->facts.axes[1]].name;
    const char *size = polyinv_format(arena, "width=\"%d\" height=\"%d\"", PLOT_WIDTH, PLOT_HEIGHT);
    box view = choose_view(plot);
    text_buffer svg = {.arena = arena};
    text_append(&svg, polyinv_format(arena,
                                     "<figure><svg role=\"img\" viewBox=\"%d %d %d %d\"><svg %s>\n",
                                     -LEFT, -TOP, LEFT + PLOT_WIDTH + RIGHT,
                                     TOP + PLOT_HEIGHT + BOTTOM, size));
    draw_region(&svg, plot, &view);
    draw_samples(&svg, plot, &view);
    text_append(&svg, polyinv_format(arena, "</svg><rect class=\"frame\" %s/>\n", size));
    draw_axis(&svg, &view, 0, x);
    draw_axis(&svg, &view, 1, y);
    text_append(&svg, "</svg><figcaption>");
    text_append_markup(&svg, polyinv_format(arena,
                                            "Blue: what the invariant allows for %s and %s. "
                                            "Orange: %zu states that sampled runs reach.",
                                            x, y, plot->point_count));
    text_append(&svg, "</figcaption></figure>\n");
    return text_finish(&svg);
}

static void pick_points(figure *plot, const polyinv_states *states, size_t variable_count) {
    plot->points = polyinv_allocate(plot->arena, MOST_POINTS, sizeof *plot->points);
    for (size_t i = 0; i < states->count; i += states->count / MOST_POINTS + 1) {
        const double *state = states->values + i * variable_count;
        double *point = plot->points[plot->point_count];
        point[0] = state[plot->facts.axes[0]];
        point[1] = state[plot->facts.axes[1]];
        plot->point_count += fabs(point[0]) < 1e100 && fabs(point[1]) < 1e100;
    }
}

void polyinv_report_add_plot(polyinv_report *report, const polyinv_proof *proof, size_t location,
                             const polyinv_states *states) {
    const polyinv_location *about = &polyinv_proof_cfg(proof)->locations[location];
    figure plot = {.arena = polyinv_arena_new()};
    plot.facts = shadow_choose(plot.arena, about, polyinv_proof_invariant(proof, location));
    if (plot.facts.count)
        pick_points(&plot, states, about->variable_count);
    if (plot.point_count) {
        plot.grid = POLYINV_NEW(plot.arena, plot_grid, 1);
        entry_set_text(report_add_entry(report, PLOTS, about->position, about->function), "figure",
                       draw(&plot, about));
    }
    polyinv_arena_free(plot.arena);
}
