#include "search/hasten.h"

/* A time in which a cell is free, and the earliest that the robot can enter it then. */
typedef struct {
    pp_interval free;
    double entered;
    size_t before; /* the opening that it comes from */
} opening;

typedef struct {
    const pp_rota *rota;
    const pp_cells_of_robot *cells;
    PP_LIST(pp_interval) busy; /* scratch */
    PP_LIST(opening) openings;
    pp_fault *fault;
} hastener;

static bool add_stays(hastener *run, const pp_cover *cover) {
    const pp_visits *visits = &run->rota->visits[cover->other];
    for (size_t k = 0; k < visits->count; k++) {
        if (!pp_run_has(cover->theirs, visits->items[k].cell)) continue;
        pp_interval stay = {k == 0 ? -INFINITY : visits->items[k].time, INFINITY};
        while (k + 1 < visits->count && pp_run_has(cover->theirs, visits->items[k + 1].cell)) k++;
        if (k + 1 < visits->count) stay.to = visits->items[k + 1].time;
        if (!PP_PUSH(run->busy, stay, run->fault)) return false;
    }
    return true;
}

static bool find_busy_times(hastener *run, int32_t cell) {
    run->busy.count = 0;
    for (int32_t k = run->cells->first_cover[cell]; k < run->cells->first_cover[cell + 1]; k++)
        if (!add_stays(run, run->cells->covers[k])) return false;
    return true;
}

static int by_beginning(const void *a, const void *b) {
    double x = ((const pp_interval *)a)->from, y = ((const pp_interval *)b)->from;
    return (x > y) - (x < y);
}

/* Appends the cell's openings that can be reached from those of the cell before, which begin at `first`. */
static bool open_cell(hastener *run, int32_t cell, size_t first, double crossing) {
    size_t end = run->openings.count;
    if (!find_busy_times(run, cell) || !PP_PUSH(run->busy, ((pp_interval){INFINITY, INFINITY}), run->fault))
        return false;
    qsort(run->busy.items, run->busy.count, sizeof(pp_interval), by_beginning);
    double free_from = -INFINITY;
    for (const pp_interval *busy = run->busy.items; busy < run->busy.items + run->busy.count; busy++) {
        opening next = {{free_from, busy->from},
                        cell == 0 && end == 0 && isinf(free_from) && free_from < 0 ? 0 : INFINITY,
                        0};
        for (size_t k = first; k < end && isinf(next.entered); k++) {
            double time = pp_most(run->openings.items[k].entered + crossing, free_from);
            if (time <= run->openings.items[k].free.to) next.entered = time, next.before = k;
        }
        if (isfinite(next.entered) && next.entered <= busy->from && free_from < busy->from &&
            !PP_PUSH(run->openings, next, run->fault))
            return false;
        free_from = pp_most(free_from, busy->to);
    }
    return true;
}

/* Follows a line of cells, whose times it sets; the last is infinite if there is no way. */
static bool time_visits(hastener *run, pp_visits *visits) {
    pp_visit *line = visits->items;
    size_t first = 0, last = visits->count - 1;
    run->openings.count = 0;
    line[last].time = INFINITY;
    for (size_t k = 0; k <= last; k++) {
        size_t end = run->openings.count;
        if (!open_cell(run, line[k].cell, first,
                       k == 0 ? 0
                              : pp_rota_crossing(run->cells, k > 1 ? line[k - 2].cell : -1, line[k - 1].cell,
                                                 line[k].cell)))
            return false;
        if ((first = end) == run->openings.count) return true;
    }
    const opening *at = &run->openings.items[run->openings.count - 1];
    for (size_t k = last + 1; isinf(run->openings.items[run->openings.count - 1].free.to) && k-- > 0;
         at = &run->openings.items[at->before])
        line[k].time = at->entered;
    return true;
}

static bool is_free_for(hastener *run, int32_t cell, pp_interval time, bool *is_free) {
    if (!find_busy_times(run, cell)) return false;
    *is_free = true;
    for (size_t k = 0; k < run->busy.count; k++)
        *is_free &= run->busy.items[k].to <= time.from || run->busy.items[k].from >= time.to;
    return true;
}

/* The search goes as far as it can before it turns round. A robot need only go as far as it must. */
static bool trim_turns(hastener *run, pp_visits *visits) {
    size_t kept = 0;
    for (size_t k = 0; k < visits->count; k++) {
        const pp_visit next = visits->items[k];
        bool stays = kept >= 2 && visits->items[kept - 2].cell == next.cell;
        if (stays &&
            !is_free_for(run, next.cell, (pp_interval){visits->items[kept - 1].time, next.time}, &stays))
            return false;
        if (stays)
            kept--;
        else
            visits->items[kept++] = next;
    }
    visits->count = kept;
    return true;
}

bool pp_hasten(pp_rota *rota, int robot, bool *helped, pp_fault *fault) {
    hastener run = {.rota = rota, .cells = &rota->cells[robot], .fault = fault};
    pp_visits *own = &rota->visits[robot], trial = {0};
    bool ok = trim_turns(&run, own);
    *helped = false;
    for (int as_before = 0; ok && !*helped && as_before < 1 + (own->count > (size_t)run.cells->count);
         as_before++) {
        trial.count = 0;
        for (int32_t k = 0; ok && k < (as_before ? (int32_t)own->count : run.cells->count); k++)
            ok = PP_PUSH(trial, ((pp_visit){as_before ? own->items[k].cell : k, 0}), fault);
        if (!ok || !trial.items || !(ok = time_visits(&run, &trial))) break;
        double arrival = trial.items[trial.count - 1].time, known = pp_rota_arrival(rota, robot);
        *helped = arrival < known * (1 - 1e-12) || (arrival <= known && trial.count < own->count);
    }
    if (*helped) {
        const pp_visits slower = *own;
        *own = trial, trial = slower;
    }
    free(trial.items);
    free(run.busy.items);
    free(run.openings.items);
    return ok;
}
