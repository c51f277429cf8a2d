#include "collision/listed_row.h"

/* Zones whose union counts. */
typedef struct {
    const pp_zone *all;
    const int32_t *chosen;
    size_t count;
} zone_set;

/* Cell k of a robot is its step from position k. Cells -1 and `goal` stand for being parked at the ends. */
static pp_run cells_of(const pp_zone *zone, int side, const pp_track *track) {
    double duration = pp_curve_duration(track->curves), steps = track->goal;
    double per_second = track->goal > 0 ? steps / duration : 1;
    double first = floor(zone->from[side] * per_second + 1e-9),
           end = ceil(zone->to[side] * per_second - 1e-9);
    return (pp_run){(int32_t)pp_clamp(first, -1, steps),
                    (int32_t)pp_clamp(pp_most(end, first + 1), 0, steps + 1)};
}

/* Appends the cells of b that lie in a zone together with one cell of a. */
static bool append_cells(zone_set zones, const pp_track *a, const pp_track *b, int32_t cell,
                         pp_run_list *runs, pp_fault *fault) {
    size_t first = runs->count;
    for (size_t k = 0; k < zones.count; k++) {
        const pp_zone *zone = &zones.all[zones.chosen[k]];
        pp_run own = cells_of(zone, 0, a);
        if (own.begin <= cell && cell < own.end && !PP_PUSH(*runs, cells_of(zone, 1, b), fault)) return false;
    }
    pp_runs_join(runs, first);
    return true;
}

/* A pair of moves is inside the union of the zones when every cell that it borders is in one. An advance
 * borders its own cell, and a wait the cells on both sides. */
static bool append_moves(zone_set zones, const pp_track *a, const pp_track *b, int32_t move,
                         pp_run_list *runs, pp_fault *fault) {
    size_t first = runs->count;
    if (!append_cells(zones, a, b, move / 2, runs, fault)) return false;
    size_t second = runs->count;
    if (!append_cells(zones, a, b, move % 2 ? move / 2 : move / 2 - 1, runs, fault)) return false;
    size_t end = runs->count;
    for (size_t i = first, j = second; i < second && j < end;) {
        pp_run x = runs->items[i], y = runs->items[j];
        pp_run moves = {PP_MAX(2 * PP_MAX(x.begin, y.begin) + 1, 0),
                        PP_MIN(2 * PP_MIN(x.end, y.end), b->move_count)};
        if (moves.begin < moves.end && !PP_PUSH(*runs, moves, fault)) return false;
        i += x.end <= y.end;
        j += y.end <= x.end;
    }
    for (size_t k = end; k < runs->count; k++) runs->items[first + k - end] = runs->items[k];
    runs->count -= end - first;
    return true;
}

/* All that rounding could bring to the cells beside a move. */
static bool find_near(const pp_zone_index *index, const pp_track *a, int32_t move, pp_item_list *near,
                      pp_fault *fault) {
    const int32_t first = move / 2 - 2, end = move / 2 + 2;
    const double step = pp_curve_duration(a->curves) / PP_MAX(a->goal, 1);
    return pp_zones_find_during(index, 0, first > 0 ? first * step : -INFINITY,
                                end < a->goal ? end * step : INFINITY, near, fault);
}

/* Each rule stands alone. */
bool pp_listed_row(const pp_listing *listing, const pp_track *a, const pp_track *b, int32_t move,
                   pp_item_list *near, pp_run_list *runs, pp_fault *fault) {
    bool ok = find_near(&listing->conflicts, a, move, near, fault) &&
              append_moves((zone_set){listing->conflicts.zones.items, near->items, near->count}, a, b, move,
                           runs, fault) &&
              find_near(&listing->rules, a, move, near, fault);
    for (size_t k = 0; ok && k < near->count; k++)
        ok =
            append_moves((zone_set){listing->rules.zones.items, &near->items[k], 1}, a, b, move, runs, fault);
    return ok;
}
