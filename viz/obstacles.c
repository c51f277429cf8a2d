#include "viz/obstacles.h"

/* A robot in the middle of one cell of an axis. */
typedef struct {
    pp_pose pose;
    double travel; /* no point of it has come further since the first cell */
} sample;

static sample *sample_axis(pp_canvas *canvas, const pp_curve *curve, double reach, pp_range range,
                           int count) {
    sample *samples;
    if (!PP_NEW(&canvas->arena, samples, count, canvas->fault)) return NULL;
    for (int k = 0; k < count; k++) {
        double time = range.low + (k + 0.5) * pp_range_size(range) / count;
        const pp_pose pose = samples[k].pose =
            pp_curve_pose(curve, pp_clamp(time, 0, pp_curve_duration(curve)));
        if (k == 0) continue;
        const sample *before = &samples[k - 1];
        samples[k].travel = before->travel + pp_norm3(pp_sub3(pose.at, before->pose.at)) +
                            reach * fabs(pose.heading - before->pose.heading);
    }
    return samples;
}

/* Negative in a collision. Either robot may move by as much without changing that. */
static double leeway(const pp_world *world, const pp_body *a, const pp_pose *a_pose, const pp_body *b,
                     const pp_pose *b_pose) {
    double least = INFINITY;
    for (const pp_part *x = a->parts; x < a->parts + a->part_count; x++)
        for (const pp_part *y = b->parts; y < b->parts + b->part_count; y++)
            least = pp_least(least, pp_part_gap(world, x, a_pose, y, b_pose).distance);
    return least - world->clearance + world->rounding;
}

bool pp_draw_obstacles(const pp_panel *panel, const pp_world *world, const pp_track *tracks,
                       const int robots[2]) {
    const pp_body *a = &world->bodies[robots[0]], *b = &world->bodies[robots[1]];
    int columns = pp_region_cells(panel->box.width), rows = pp_region_cells(panel->box.height);
    const sample *x = sample_axis(panel->canvas, tracks[robots[0]].curves, a->reach, panel->x.range, columns),
                 *y = sample_axis(panel->canvas, tracks[robots[1]].curves, b->reach, panel->y.range, rows);
    uint8_t *cells;
    if (!x || !y || !PP_ALLOC(cells, (size_t)columns * rows, panel->canvas->fault)) return false;
    for (int i = 1; i < columns - 1; i++)
        for (int j = 1; j < rows - 1;) {
            double room = leeway(world, a, &x[i].pose, b, &y[j].pose), until = y[j].travel + fabs(room);
            do cells[(size_t)i * rows + j++] = room < 0;
            while (j < rows - 1 && y[j].travel < until);
        }
    pp_draw_cells(panel, cells);
    free(cells);
    return true;
}
