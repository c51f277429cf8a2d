/* The table is marked on a grid that is finer than the picture, and the grid's outlines are traced. That
 * bounds the path whatever the table's size, leaves no seams, and loses no conflict however small. */
#include "viz/regions.h"

#include <string.h>

enum { CELLS_PER_UNIT = 4 };
enum { FREE, BLOCKED, TRACED /* blocked, and the outline has passed along its lower side */ };

/* One robot's own time, cut into cells. Cell 0 and the last stay free, so outlines close inside the grid. */
typedef struct {
    const pp_itinerary *way;
    double start, cell; /* seconds */
    int count;
} ruler;

int pp_region_cells(double length) { return (int)(length * CELLS_PER_UNIT); }

static ruler ruler_of(const pp_itinerary *way, pp_range range, double length) {
    int count = pp_region_cells(length);
    return (ruler){way, range.low, pp_range_size(range) / count, count};
}

static int cell_at(const ruler *r, double time) {
    return (int)pp_clamp((time - r->start) / r->cell, 1, r->count - 2);
}

/* A wait has the cell of its position, and an advance those between its two, or else the first. A robot
 * that stays put has the whole axis, since there is no way round it. */
static pp_run cells_of(const ruler *r, int32_t slot) {
    if (r->way->advances == 0) return (pp_run){1, r->count - 1};
    int from = cell_at(r, r->way->times[slot / 2]), to = cell_at(r, r->way->times[(slot + 1) / 2]);
    return to - from > 1 ? (pp_run){from + 1, to} : (pp_run){from, from + 1};
}

/* Steps to the next run of the way's slots that collide with a row's move. Start with an empty run. */
static bool next_run(const pp_table *table, int32_t row, const pp_itinerary *way, pp_run *run) {
    const pp_run *listed = pp_table_seek(table, row, way->track->is_path ? run->end : 0);
    if (listed == pp_table_row(table, row + 1)) return false;
    if (way->track->is_path) {
        *run = *listed;
        return true;
    }
    int32_t slot = run->end, slots = pp_slot_count(way);
    while (slot < slots && !pp_table_has(table, row, way->moves[slot])) slot++;
    run->begin = slot;
    while (slot < slots && pp_table_has(table, row, way->moves[slot])) slot++;
    run->end = slot;
    return run->begin < run->end;
}

double pp_colliding_share(const pp_table *table, const pp_itinerary ways[2]) {
    double count = 0;
    for (int32_t slot = 0; slot < pp_slot_count(&ways[0]); slot++)
        for (pp_run run = {0}; next_run(table, ways[0].moves[slot], &ways[1], &run);)
            count += run.end - run.begin;
    return count / pp_slot_count(&ways[0]) / pp_slot_count(&ways[1]);
}

static void mark(uint8_t *cells, const ruler *x, const ruler *y, const pp_table *table) {
    for (int32_t slot = 0; slot < pp_slot_count(x->way); slot++) {
        pp_run across = cells_of(x, slot);
        for (pp_run run = {0}; next_run(table, x->way->moves[slot], y->way, &run);) {
            int begin = cells_of(y, run.begin).begin, end = cells_of(y, run.end - 1).end;
            for (int i = across.begin; i < across.end && begin < end; i++)
                memset(cells + (size_t)i * y->count + begin, BLOCKED, (size_t)(end - begin));
        }
    }
}

/* Walks once round, from the lower left corner of cell (i, j) and with the blocked cells on the left. */
static void trace_outline(const pp_panel *panel, uint8_t *cells, const ruler *x, const ruler *y, int i,
                          int j) {
    /* By heading, anticlockwise from +x: the step, and the cell ahead on the left of a corner. */
    static const int steps[4][2] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}},
                     ahead[4][2] = {{0, 0}, {-1, 0}, {-1, -1}, {0, -1}};
    const int first_i = i, first_j = j;
    int heading = 0;
    cairo_new_sub_path(panel->canvas->cairo);
    do {
        if (heading == 0) cells[i * y->count + j] = TRACED;
        i += steps[heading][0];
        j += steps[heading][1];
        int right = (heading + 3) % 4, before = heading;
        if (cells[(i + ahead[right][0]) * y->count + j + ahead[right][1]])
            heading = right;
        else if (!cells[(i + ahead[heading][0]) * y->count + j + ahead[heading][1]])
            heading = (heading + 1) % 4;
        if (heading != before)
            pp_trace(panel->canvas, pp_panel_point(panel, x->start + i * x->cell, y->start + j * y->cell));
    } while (i != first_i || j != first_j || heading != 0);
    cairo_close_path(panel->canvas->cairo);
}

void pp_draw_cells(const pp_panel *panel, uint8_t *cells) {
    ruler x = ruler_of(NULL, panel->x.range, panel->box.width),
          y = ruler_of(NULL, panel->y.range, panel->box.height);
    for (int i = 1; i < x.count; i++)
        for (int j = 1; j < y.count; j++)
            if (cells[i * y.count + j] == BLOCKED && cells[i * y.count + j - 1] == FREE)
                trace_outline(panel, cells, &x, &y, i, j);
    pp_paint(panel->canvas, PP_REGION_STYLE);
}

bool pp_draw_regions(const pp_panel *panel, const pp_table *table, const pp_itinerary ways[2]) {
    ruler x = ruler_of(&ways[0], panel->x.range, panel->box.width);
    ruler y = ruler_of(&ways[1], panel->y.range, panel->box.height);
    uint8_t *cells;
    if (!PP_ALLOC(cells, (size_t)x.count * y.count, panel->canvas->fault)) return false;
    mark(cells, &x, &y, table);
    pp_draw_cells(panel, cells);
    free(cells);
    return true;
}
