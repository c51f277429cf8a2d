#include "viz/snapshots.h"

#include "viz/backdrop.h"
#include "viz/trail.h"

enum { COLUMNS = 4, MOST_MOMENTS = 2 * COLUMNS, SAMPLES = 500 };

static pp_pose pose_at(const pp_timeline *timeline, double time) {
    pp_motion still = pp_timeline_at(timeline, time);
    return pp_motion_pose(&still, 0);
}

/* High while robots that could collide are close and under way. Never zero, for scenes with no such time. */
static double interest(const pp_model *model, const pp_timeline *timelines, double time) {
    double sum = 1e-9;
    for (const pp_pair *pair = model->pairs; pair < model->pairs + model->pair_count; pair++) {
        const pp_robot *a = &model->scene->robots[pair->robot[0]], *b = &model->scene->robots[pair->robot[1]];
        const pp_timeline *first = &timelines[pair->robot[0]], *second = &timelines[pair->robot[1]];
        double near = 1.5 * (pp_shape_reach(&a->shape) + pp_shape_reach(&b->shape) + model->scene->clearance);
        if (near == 0 && a->roadmap) near = 1.5 * pp_most(a->speed, b->speed) * model->dt; /* mere dots */
        if (!pp_robot_has_poses(a) || !pp_robot_has_poses(b) || near == 0 ||
            time > pp_most(pp_timeline_arrival(first), pp_timeline_arrival(second)))
            continue;
        sum += 1 / (1 + pow(pp_norm3(pp_sub3(pose_at(first, time).at, pose_at(second, time).at)) / near, 6));
    }
    return sqrt(sum);
}

/* Moments that share the interest out evenly, rounded so that their captions are short and exact. */
static void choose_moments(const pp_model *model, const pp_timeline *timelines, double end, double *moments,
                           int count) {
    double before[SAMPLES + 1] = {0}, closest = end;
    for (int s = 0; s < SAMPLES; s++)
        before[s + 1] = before[s] + interest(model, timelines, end * (s + 0.5) / SAMPLES);
    for (int k = 0, s = 0; k < count; k++) {
        double wanted = before[SAMPLES] * (k + 0.5) / count;
        while (s + 1 < SAMPLES && before[s + 1] < wanted) s++;
        moments[k] = end * (s + (wanted - before[s]) / (before[s + 1] - before[s])) / SAMPLES;
        if (k > 0) closest = pp_least(closest, moments[k] - moments[k - 1]);
    }
    double grain = pow(10, floor(log10(closest / 2)));
    for (int k = 0; k < count; k++) moments[k] = round(moments[k] / grain) * grain;
}

static void draw_moment(pp_workspace *space, const pp_timeline *timelines, double time) {
    const pp_scene *scene = space->model->scene;
    const pp_style none = {0};
    pp_draw_roadmaps(space, 0.55);
    for (int i = 0; i < scene->robot_count; i++) {
        if (!pp_robot_has_poses(&scene->robots[i])) continue;
        if (!scene->robots[i].roadmap)
            pp_draw_curve(space, space->model->tracks[i].curves,
                          (pp_style){.line = pp_faded(pp_robot_colour(i), 0.3), .width = 0.6}, none);
        pp_draw_trail(space, (pp_trail){&timelines[i], time, scene->robots[i].roadmap ? 0.8 : 0},
                      pp_route_style(scene, i, 1), none);
    }
    for (int i = 0; i < scene->robot_count; i++)
        if (pp_robot_has_poses(&scene->robots[i]))
            pp_draw_body(space, i, pose_at(&timelines[i], time),
                         (pp_style){.line = pp_robot_colour(i),
                                    .fill = pp_faded(pp_robot_colour(i), 0.7),
                                    .width = 0.6});
}

bool pp_draw_snapshots(pp_canvas *canvas, const pp_model *model, const pp_timeline *timelines,
                       const pp_extent *extent) {
    double end = 0, moments[MOST_MOMENTS];
    for (int i = 0; i < model->scene->robot_count; i++)
        end = pp_most(end, pp_timeline_arrival(&timelines[i]));
    if (end == 0) return true;
    /* A second row holds the side view of a 3-D scene, or else more moments if there is more to see. */
    bool solid = model->scene->dimensions == 3;
    int cells = solid || model->pair_count > 1 ? MOST_MOMENTS : COLUMNS, count = solid ? COLUMNS : cells;
    choose_moments(model, timelines, end, moments, count);

    pp_vec2 size = {pp_grid_cell_width(COLUMNS, true), 150};
    double scale = pp_workspace_scale(extent, size);
    size.y = pp_most(pp_workspace_size(extent, PP_PLANE_XY, scale).y,
                     pp_workspace_size(extent, PP_PLANE_XZ, scale).y);
    pp_grid grid = pp_grid_place(canvas, cells, COLUMNS, size, true);
    for (int k = 0; k < cells; k++) {
        pp_workspace space;
        if (!pp_workspace_init(&space, canvas, model, extent, k < count ? PP_PLANE_XY : PP_PLANE_XZ,
                               pp_grid_cell(&grid, k), scale))
            return false;
        space.panel.x.unlabelled = k < cells - COLUMNS;
        space.panel.y.unlabelled = k % COLUMNS > 0;
        pp_panel_begin(&space.panel);
        draw_moment(&space, timelines, moments[k % count]);
        pp_panel_end(&space.panel);
        if (k < count) pp_panel_caption(&space.panel, pp_label_of("t = %.8g s", moments[k]).text);
    }
    if (extent->is_sketch) canvas->bottom -= PP_AXIS_BELOW - 15;
    return true;
}
