#include "search/axis.h"

static double just_inside(const pp_cells_of_robot *cells, int32_t cell, bool from_below) {
    return from_below ? cells->edges[cell] : nextafter(cells->edges[cell + 1], -INFINITY);
}

static bool add_state(pp_axis *axis, pp_axis_state state, int column, pp_fault *fault) {
    size_t width = (size_t)axis->columns;
    if (!PP_PUSH(axis->states, state, fault) || !PP_RESERVE(axis->cells, width + 1, fault)) return false;
    int32_t *row = axis->cells.items + axis->cells.count;
    for (size_t c = 0; c < width; c++) row[c] = axis->cells.count > 0 ? (row - width)[c] : 0;
    row[column] = state.cell;
    axis->cells.count += width;
    return true;
}

bool pp_axis_build(const pp_strand *strand, const pp_cells_of_robot *cells, int *column_of, pp_axis *axis,
                   pp_fault *fault) {
    *axis = (pp_axis){.strand = strand};
    for (const int *robot = strand->robots.items; robot < strand->robots.items + strand->robots.count;
         robot++)
        column_of[*robot] = cells[*robot].first_cover[cells[*robot].count] > 0 ? axis->columns++ : -1;
    if (!add_state(axis, (pp_axis_state){.robot = -1}, 0, fault)) return false;
    for (size_t k = 0; k < strand->plan.count; k++) {
        const pp_shift *shift = &strand->plan.items[k];
        const pp_cells_of_robot *own = &cells[shift->robot];
        int column = column_of[shift->robot];
        if (column < 0) continue;
        for (int32_t cell = axis->cells.items[axis->cells.count - axis->columns + column],
                     last = pp_cell_at(own, shift->to);
             cell != last;) {
            bool forwards = cell < last;
            cell += forwards ? 1 : -1;
            if (!add_state(axis, (pp_axis_state){shift->robot, cell, k, just_inside(own, cell, forwards)},
                           column, fault))
                return false;
        }
    }
    return true;
}

/* Two shifts of one robot in a row are one: it covers no more than they do. */
static bool add_shift(pp_shifts *plan, pp_shift shift, pp_fault *fault) {
    plan->count -= plan->count > 0 && plan->items[plan->count - 1].robot == shift.robot;
    return PP_PUSH(*plan, shift, fault);
}

bool pp_axis_follow(const pp_axis *axis, const pp_cells_of_robot *cells, int32_t from, int32_t to,
                    pp_shifts *plan, pp_fault *fault) {
    const pp_axis_state *states = axis->states.items;
    const pp_shifts *own = &axis->strand->plan;
    if (to < from) {
        int robot = states[from].robot;
        return add_shift(plan, (pp_shift){robot, just_inside(&cells[robot], states[to].cell, false)}, fault);
    }
    bool ends = (size_t)to == axis->states.count;
    for (size_t k = states[from].shift; k < (ends ? own->count : states[to].shift); k++)
        if (!add_shift(plan, own->items[k], fault)) return false;
    return ends || add_shift(plan, (pp_shift){states[to].robot, states[to].time}, fault);
}

void pp_axis_free(pp_axis *axis) {
    free(axis->states.items);
    free(axis->cells.items);
}
