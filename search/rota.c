#include "search/rota.h"

bool pp_rota_init(pp_rota *rota, const pp_fleet *fleet, pp_fault *fault) {
    *rota = (pp_rota){.fleet = fleet};
    int *everyone;
    if (!PP_NEW(&rota->arena, rota->cells, fleet->robots, fault) ||
        !PP_NEW(&rota->arena, rota->visits, fleet->robots, fault) ||
        !PP_NEW(&rota->arena, everyone, fleet->robots, fault) ||
        !PP_NEW(&rota->arena, rota->first_box, fleet->diagrams.count + 1, fault))
        return false;
    for (int i = 0; i < fleet->robots; i++) everyone[i] = i;
    for (size_t d = 0; d < fleet->diagrams.count; d++)
        rota->first_box[d + 1] = rota->first_box[d] + (int64_t)fleet->diagrams.items[d].boxes.count;
    return PP_NEW(&rota->arena, rota->left, (size_t)rota->first_box[fleet->diagrams.count], fault) &&
           pp_cut_cells(fleet, everyone, fleet->robots, NULL, &rota->arena, rota->cells, fault);
}

void pp_rota_free(pp_rota *rota) {
    for (int i = 0; rota->visits && i < rota->fleet->robots; i++) free(rota->visits[i].items);
    pp_arena_free(&rota->arena);
}

double pp_rota_crossing(const pp_cells_of_robot *cells, int32_t before, int32_t cell, int32_t next) {
    return cell == 0 || cell + 1 == cells->count || before == next
               ? 0
               : cells->edges[cell + 1] - cells->edges[cell];
}

static double *left_of(const pp_rota *rota, const pp_cover *cover, int robot) {
    return &rota->left[rota->first_box[cover->diagram] + cover->box]
                      [pp_side_in(&rota->fleet->diagrams.items[cover->diagram], robot)];
}

static void note_leaving(const pp_rota *rota, int robot, int32_t cell, double time) {
    const pp_cells_of_robot *cells = &rota->cells[robot];
    for (int32_t k = cells->first_cover[cell]; k < cells->first_cover[cell + 1]; k++)
        *left_of(rota, cells->covers[k], robot) = time;
}

void pp_rota_note_leaving(pp_rota *rota, int robot) {
    const pp_visits *visits = &rota->visits[robot];
    for (size_t k = 1; k < visits->count; k++)
        note_leaving(rota, robot, visits->items[k - 1].cell, visits->items[k].time);
}

static bool step_to(pp_rota *rota, int robot, int32_t next, pp_fault *fault) {
    const pp_cells_of_robot *cells = &rota->cells[robot];
    pp_visits *visits = &rota->visits[robot];
    const pp_visit *last = &visits->items[visits->count - 1];
    double time =
        last->time + pp_rota_crossing(cells, visits->count > 1 ? last[-1].cell : -1, last->cell, next);
    for (int32_t k = cells->first_cover[next]; k < cells->first_cover[next + 1]; k++)
        time = pp_most(time, *left_of(rota, cells->covers[k], cells->covers[k]->other));
    note_leaving(rota, robot, last->cell, time);
    return PP_PUSH(*visits, ((pp_visit){next, time}), fault);
}

bool pp_rota_place(pp_rota *rota, const pp_strand *tangle, pp_fault *fault) {
    for (size_t k = 0; k < tangle->robots.count; k++)
        if (!PP_PUSH(rota->visits[tangle->robots.items[k]], ((pp_visit){0, 0}), fault)) return false;
    for (const pp_shift *shift = tangle->plan.items; shift < tangle->plan.items + tangle->plan.count;
         shift++) {
        const pp_visits *visits = &rota->visits[shift->robot];
        for (int32_t cell = visits->items[visits->count - 1].cell,
                     last = pp_cell_at(&rota->cells[shift->robot], shift->to);
             cell != last;)
            if (!step_to(rota, shift->robot, cell += cell < last ? 1 : -1, fault)) return false;
    }
    return true;
}

/* When the robot comes to the edge by which it leaves a visit's cell. A wait that is only rounding
 * is none. */
static double ready_time(const pp_cells_of_robot *cells, const pp_visit *visits, size_t k) {
    double ready = visits[k].time + pp_rota_crossing(cells, k > 0 ? visits[k - 1].cell : -1, visits[k].cell,
                                                     visits[k + 1].cell);
    return visits[k + 1].time - ready < 1e-12 * ready ? visits[k + 1].time : ready;
}

/* Is the other robot in the box at some time within an interval? */
static bool is_occupied(const pp_rota *rota, const pp_cover *cover, pp_interval time) {
    const pp_visits *visits = &rota->visits[cover->other];
    for (size_t k = 0; k < visits->count && visits->items[k].time < time.to; k++)
        if (pp_run_has(cover->theirs, visits->items[k].cell) &&
            (k + 1 == visits->count || visits->items[k + 1].time > time.from))
            return true;
    return false;
}

bool pp_rota_doubt_waits(const pp_rota *rota, double least_share) {
    bool any = false;
    for (int robot = 0; robot < rota->fleet->robots; robot++) {
        const pp_cells_of_robot *cells = &rota->cells[robot];
        const pp_visit *visits = rota->visits[robot].items;
        for (size_t k = 1; k < rota->visits[robot].count; k++) {
            const pp_interval wait = {ready_time(cells, visits, k - 1), visits[k].time};
            for (int32_t c = cells->first_cover[visits[k].cell];
                 wait.from < wait.to && c < cells->first_cover[visits[k].cell + 1]; c++) {
                const pp_cover *cover = cells->covers[c];
                pp_diagram *diagram = &rota->fleet->diagrams.items[cover->diagram];
                if (cover->is_solid ||
                    diagram->boxes.items[cover->box].size <=
                        least_share * pp_diagram_scale(rota->fleet, diagram) ||
                    !is_occupied(rota, cover, wait))
                    continue;
                pp_diagram_doubt(diagram, (size_t)cover->box, INFINITY);
                any = true;
            }
        }
    }
    return any;
}

/* Drops the milestone before if the robot only carries on through it. */
static bool add_milestone(pp_milestones *milestones, pp_milestone next, pp_fault *fault) {
    const pp_milestone *last = &milestones->items[milestones->count - 1];
    if (next.time <= last->time) return true;
    bool carries_on = last->time > 0 && (next.own > last->own) == (last->own > last[-1].own) &&
                      (next.own < last->own) == (last->own < last[-1].own);
    milestones->count -= carries_on;
    return PP_PUSH(*milestones, next, fault);
}

bool pp_rota_milestones(const pp_rota *rota, int robot, pp_milestones *milestones, pp_fault *fault) {
    const pp_cells_of_robot *cells = &rota->cells[robot];
    const pp_visit *visits = rota->visits[robot].items;
    double duration = pp_trace_duration(&rota->fleet->traces[robot]);
    if (!PP_PUSH(*milestones, ((pp_milestone){0, 0}), fault)) return false;
    for (size_t k = 0; k + 1 < rota->visits[robot].count; k++) {
        double edge = cells->edges[PP_MAX(visits[k].cell, visits[k + 1].cell)];
        double reached = ready_time(cells, visits, k);
        if (!add_milestone(milestones, (pp_milestone){reached, edge}, fault) ||
            !add_milestone(milestones, (pp_milestone){visits[k + 1].time, edge}, fault))
            return false;
    }
    pp_milestone *last = &milestones->items[milestones->count - 1];
    last->own = duration;
    milestones->count -= last->time > 0 && last[-1].own == duration;
    return true;
}
