#include "viz/gantt_rows.h"

enum { MOST_LANES = 16, LANES_IN_ALL = 750, MOST_LABELLED_LANES = 300, HEIGHT_OF_ALL_LANES = 520 };

typedef struct {
    double key;
    int index;
} ranked;

static int by_key(const void *a, const void *b) {
    const ranked *x = a, *y = b;
    return x->key != y->key ? (x->key > y->key) - (x->key < y->key) : x->index - y->index;
}

static bool choose_rows(pp_canvas *canvas, const pp_timeline *timelines, int robots, pp_gantt_row *rows) {
    ranked *order;
    if (!PP_NEW(&canvas->arena, order, robots, canvas->fault)) return false;
    for (int i = 0; i < robots; i++) order[i] = (ranked){-pp_timeline_arrival(&timelines[i]), i};
    qsort(order, (size_t)robots, sizeof *order, by_key);
    for (int k = 0; k < PP_MIN(robots, PP_MOST_GANTT_ROWS); k++) rows[order[k].index].is_shown = true;
    return true;
}

/* In order of time, each stay takes the first lane of its robot that is free. */
static bool assign_lanes(pp_canvas *canvas, const pp_passings *passings, int robots, int most_lanes,
                         pp_gantt_layout *layout) {
    ranked *order;
    double(*free_from)[MOST_LANES];
    if (!PP_NEW(&canvas->arena, order, passings->stay_count, canvas->fault) ||
        !PP_NEW(&canvas->arena, free_from, robots, canvas->fault))
        return false;
    for (int k = 0; k < passings->stay_count; k++) order[k] = (ranked){passings->stays[k].time.low, k};
    qsort(order, (size_t)passings->stay_count, sizeof *order, by_key);
    for (int k = 0; k < passings->stay_count; k++) {
        const pp_stay *stay = &passings->stays[order[k].index];
        pp_gantt_row *row = &layout->rows[stay->robot];
        layout->lane_of[order[k].index] = PP_HIDDEN_STAY;
        if (!row->is_shown || !(stay->time.high > pp_most(stay->time.low, 0))) continue;
        int lane = 0;
        while (lane < row->lanes && free_from[stay->robot][lane] * (1 - 1e-9) > stay->time.low) lane++;
        if (lane == most_lanes) {
            layout->crowded_out++;
            continue;
        }
        row->lanes = PP_MAX(row->lanes, lane + 1);
        free_from[stay->robot][lane] = stay->time.high;
        layout->lane_of[order[k].index] = lane;
    }
    return true;
}

bool pp_lay_out_gantt(pp_canvas *canvas, const pp_timeline *timelines, int robots,
                      const pp_passings *passings, pp_gantt_layout *layout) {
    int shown = PP_MIN(robots, PP_MOST_GANTT_ROWS), lanes = 0;
    *layout =
        (pp_gantt_layout){.bar = pp_clamp(150.0 / shown, 4.5, 16), .gap = pp_clamp(90.0 / shown, 2.5, 16)};
    if (!PP_NEW(&canvas->arena, layout->rows, robots, canvas->fault) ||
        !PP_NEW(&canvas->arena, layout->lane_of, passings->stay_count, canvas->fault) ||
        !choose_rows(canvas, timelines, robots, layout->rows) ||
        !assign_lanes(canvas, passings, robots, PP_MIN(LANES_IN_ALL / shown, MOST_LANES), layout))
        return false;
    for (int i = 0; i < robots; i++) lanes += layout->rows[i].lanes;
    double thinnest = lanes <= MOST_LABELLED_LANES ? 5.2 : 2.5; /* the first just holds a name */
    layout->lane = pp_clamp(HEIGHT_OF_ALL_LANES / (lanes + 1.0), thinnest, pp_least(1.8 * layout->bar, 11));
    for (pp_gantt_row *row = layout->rows; row < layout->rows + robots; row++) {
        if (!row->is_shown) continue;
        row->top = layout->height + layout->gap / 2;
        layout->height += layout->gap + layout->bar + row->lanes * layout->lane;
    }
    return true;
}
