#include "collision/listed.h"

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
static bool append_cells(const pp_zone *zones, int zone_count, const pp_track *a, const pp_track *b,
                         int32_t cell, pp_run_list *runs, pp_fault *fault) {
    size_t first = runs->count;
    for (int k = 0; k < zone_count; k++) {
        pp_run own = cells_of(&zones[k], 0, a);
        if (own.begin <= cell && cell < own.end && !PP_PUSH(*runs, cells_of(&zones[k], 1, b), fault))
            return false;
    }
    pp_runs_join(runs, first);
    return true;
}

/* A pair of moves is inside the union of the zones when every cell that it borders is in one. An advance
 * borders its own cell, and a wait the cells on both sides. */
bool pp_listed_row(const pp_zone *zones, int zone_count, const pp_track *a, const pp_track *b, int32_t move,
                   pp_run_list *runs, pp_fault *fault) {
    size_t first = runs->count;
    if (!append_cells(zones, zone_count, a, b, move / 2, runs, fault)) return false;
    size_t second = runs->count;
    if (!append_cells(zones, zone_count, a, b, move % 2 ? move / 2 : move / 2 - 1, runs, fault)) return false;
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
