#include "viz/raster.h"

#include "viz/thinning.h"

enum { SIDES = 4, HALVINGS = 5 };
static const double TOLERANCE = 0.08; /* page units */
static const int OUTWARD[SIDES][2] = {{0, -1}, {1, 0}, {0, 1}, {-1, 0}};

/* One side of a cell. */
typedef struct {
    int column, row, side;
} wall;

typedef struct {
    pp_canvas *canvas;
    const pp_raster *raster;
    pp_range range;
    bool *is_traced; /* by cell: its first side */
    PP_LIST(pp_vec2) points;
    PP_LIST(size_t) next;
} tracer;

static size_t cell_of(const tracer *t, wall w) { return (size_t)w.column * t->raster->rows + w.row; }

static wall across(wall w) {
    return (wall){w.column + OUTWARD[w.side][0], w.row + OUTWARD[w.side][1], w.side};
}

static double value_of(const tracer *t, wall w) {
    bool exists = w.column >= 0 && w.column < t->raster->columns && w.row >= 0 && w.row < t->raster->rows;
    return exists ? t->raster->values[cell_of(t, w)] : -INFINITY;
}

static bool is_in_range(const tracer *t, double value) {
    return value >= t->range.low && value <= t->range.high;
}

static bool is_wall(const tracer *t, wall w) { return !is_in_range(t, value_of(t, across(w))); }

/* Where the area ends, on the way from a cell's middle to that of the cell beyond its wall. */
static pp_vec2 crossing(const tracer *t, wall w) {
    const pp_vec2 from = {w.column, w.row}, way = {OUTWARD[w.side][0], OUTWARD[w.side][1]};
    double own = value_of(t, w), other = value_of(t, across(w)), share = 0.5;
    if (other >= 0 && other < t->range.low) {
        share = (own - t->range.low) / (own - other);
    } else if (isfinite(other)) {
        for (int k = 0; k < HALVINGS; k++) {
            double value = t->raster->between(t->raster->user, pp_add2(from, pp_scale2(way, share)));
            share += ldexp(is_in_range(t, value) ? 0.25 : -0.25, -k);
        }
    }
    return pp_add2(from, pp_scale2(way, share));
}

static pp_vec2 corner_after(wall w) {
    const int *out = OUTWARD[w.side], *along = OUTWARD[(w.side + 1) % SIDES];
    return (pp_vec2){w.column + (out[0] + along[0]) / 2.0, w.row + (out[1] + along[1]) / 2.0};
}

static double from_chord(const void *points, size_t from, size_t to, size_t point) {
    const pp_vec2 *at = points;
    return pp_norm2(pp_nearest_on_segment(pp_sub2(at[from], at[point]), pp_sub2(at[to], at[point])));
}

static wall next_wall(const tracer *t, wall w) {
    for (w.side = (w.side + 1) % SIDES; !is_wall(t, w); w.side = (w.side + SIDES - 1) % SIDES) w = across(w);
    return w;
}

static bool trace_loop(tracer *t, wall start) {
    const pp_raster *raster = t->raster;
    wall w = start;
    t->points.count = 0;
    do {
        if (w.side == 0) t->is_traced[cell_of(t, w)] = true;
        pp_vec2 at = raster->between ? crossing(t, w) : corner_after(w);
        at = pp_add2(raster->origin, (pp_vec2){at.x * raster->pitch.x, at.y * raster->pitch.y});
        if (!PP_PUSH(t->points, at, t->canvas->fault)) return false;
        w = next_wall(t, w);
    } while (w.column != start.column || w.row != start.row || w.side != start.side);
    if (!PP_RESERVE(t->next, t->points.count, t->canvas->fault)) return false;
    pp_thin(t->points.items, t->points.count, from_chord, TOLERANCE, t->next.items);
    cairo_new_sub_path(t->canvas->cairo);
    for (size_t k = 0; k < t->points.count; k = t->next.items[k]) pp_trace(t->canvas, t->points.items[k]);
    cairo_close_path(t->canvas->cairo);
    return true;
}

bool pp_trace_raster(pp_canvas *canvas, const pp_raster *raster, pp_range range) {
    tracer t = {.canvas = canvas, .raster = raster, .range = range};
    bool ok = PP_ALLOC(t.is_traced, (size_t)raster->columns * raster->rows, canvas->fault);
    for (wall w = {0}; ok && w.column < raster->columns; w.column++)
        for (w.row = 0; ok && w.row < raster->rows; w.row++)
            if (is_in_range(&t, value_of(&t, w)) && !t.is_traced[cell_of(&t, w)] && is_wall(&t, w))
                ok = trace_loop(&t, w);
    free(t.is_traced);
    free(t.points.items);
    free(t.next.items);
    return ok;
}

bool pp_raster_holds(const pp_raster *raster, double value) {
    for (size_t k = 0; k < (size_t)raster->columns * raster->rows; k++)
        if (raster->values[k] == value) return true;
    return false;
}

pp_range pp_raster_range(const pp_raster *raster) {
    pp_range range = PP_EMPTY_RANGE;
    for (size_t k = 0; k < (size_t)raster->columns * raster->rows; k++)
        if (raster->values[k] >= 0) pp_range_include(&range, raster->values[k]);
    return range;
}
