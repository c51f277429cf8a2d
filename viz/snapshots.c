#include "viz/snapshots.h"

#include "viz/backdrop.h"
#include "viz/site.h"
#include "viz/tableau.h"
#include "viz/trail.h"

enum { COLUMNS = 4, MOST_MOMENTS = 2 * COLUMNS, SAMPLES = 500 };
enum { STAGED_COLUMNS = 3, STAGED_MOMENTS = 2 * STAGED_COLUMNS, STAGED_MARGIN = 4, CAPTION_HEIGHT = 16 };

/* An arm's curve is that of its tool, which is taken to fill the outer part of its reach. */
static double bulk(const pp_robot *robot) { return pp_shape_reach(&robot->shape) / (robot->arm ? 5 : 1); }

/* High while robots that could collide are close and under way. Never zero, for scenes with no such time. */
static double interest(const pp_model *model, const pp_timeline *timelines, double time) {
    double sum = 1e-9;
    for (const pp_pair *pair = model->pairs; pair < model->pairs + model->pair_count; pair++) {
        const pp_robot *a = &model->scene->robots[pair->robot[0]], *b = &model->scene->robots[pair->robot[1]];
        const pp_timeline *first = &timelines[pair->robot[0]], *second = &timelines[pair->robot[1]];
        double near = 1.5 * (bulk(a) + bulk(b) + model->scene->clearance);
        if (near == 0 && a->roadmap) near = 1.5 * pp_most(a->speed, b->speed) * model->dt; /* mere dots */
        if (!pp_robot_has_poses(a) || !pp_robot_has_poses(b) || near == 0 ||
            time > pp_most(pp_timeline_arrival(first), pp_timeline_arrival(second)))
            continue;
        sum +=
            1 /
            (1 + pow(pp_norm3(pp_sub3(pp_timeline_pose(first, time).at, pp_timeline_pose(second, time).at)) /
                         near,
                     6));
    }
    return sqrt(sum);
}

bool pp_choose_moments(const pp_model *model, const pp_timeline *timelines, double *moments, int count) {
    double end = 0;
    for (int i = 0; i < model->scene->robot_count; i++)
        end = pp_most(end, pp_timeline_arrival(&timelines[i]));
    if (end == 0) return false;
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
    return true;
}

static void draw_progress(pp_workspace *space, const pp_timeline *timelines, double time) {
    const pp_scene *scene = space->model->scene;
    const pp_style none = {0};
    for (int i = 0; i < scene->robot_count; i++) {
        if (!pp_robot_has_poses(&scene->robots[i])) continue;
        if (!scene->robots[i].roadmap)
            pp_draw_curve(space, space->model->tracks[i].curves,
                          (pp_style){.line = pp_faded(pp_robot_colour(i), 0.3), .width = 0.6}, none);
        pp_draw_trail(space, (pp_trail){&timelines[i], time, scene->robots[i].roadmap ? 0.8 : 0},
                      pp_route_style(scene, i, 1), none);
    }
}

static void draw_moment(pp_workspace *space, const pp_timeline *timelines, double time) {
    const pp_scene *scene = space->model->scene;
    pp_draw_site(space, 0.55);
    pp_draw_roadmaps(space, 0.55);
    for (int i = 0; i < scene->robot_count; i++) pp_draw_goal_region(space, i, pp_robot_colour(i), 0.55);
    draw_progress(space, timelines, time);
    for (int i = 0; i < scene->robot_count; i++)
        if (pp_robot_has_poses(&scene->robots[i]))
            pp_draw_body(space, i, pp_timeline_pose(&timelines[i], time),
                         (pp_style){.line = pp_robot_colour(i),
                                    .fill = pp_faded(pp_robot_colour(i), 0.7),
                                    .width = 0.6});
}

static void caption(const pp_workspace *space, double time) {
    pp_panel_caption(&space->panel, pp_label_of("t = %.8g s", time).text);
}

bool pp_draw_snapshots(pp_canvas *canvas, const pp_model *model, const pp_timeline *timelines,
                       const pp_extent *extent) {
    double moments[MOST_MOMENTS];
    /* A second row holds the side view of a 3-D scene, or else more moments if there is more to see. */
    bool solid = model->scene->dimensions == 3;
    int cells = solid || model->pair_count > 1 ? MOST_MOMENTS : COLUMNS, count = solid ? COLUMNS : cells;
    if (!pp_choose_moments(model, timelines, moments, count)) return true;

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
        if (k < count) caption(&space, moments[k]);
    }
    if (extent->is_sketch) canvas->bottom -= PP_AXIS_BELOW - 15;
    return true;
}

bool pp_draw_staged_snapshots(pp_canvas *canvas, const pp_stage *stage, const pp_timeline *timelines) {
    const pp_model *model = stage->model;
    double moments[STAGED_MOMENTS];
    pp_motion *motions;
    if (!pp_choose_moments(model, timelines, moments, STAGED_MOMENTS)) return true;
    if (!PP_NEW(&canvas->arena, motions, model->scene->robot_count, canvas->fault)) return false;

    double width = (double)PP_PAGE_INNER_WIDTH / STAGED_COLUMNS,
           scale = pp_stage_scale(stage, (pp_vec2){width - 2 * STAGED_MARGIN, 160}),
           height = scale * pp_range_size(stage->up) + 2 * STAGED_MARGIN;
    for (int k = 0; k < STAGED_MOMENTS; k++) {
        if (k % STAGED_COLUMNS == 0) canvas->bottom += CAPTION_HEIGHT + height;
        pp_box box = {PP_PAGE_MARGIN + k % STAGED_COLUMNS * width, canvas->bottom - height, width, height};
        for (int i = 0; i < model->scene->robot_count; i++)
            motions[i] = pp_timeline_at(&timelines[i], moments[k]);
        pp_workspace space;
        bool ok = pp_stage_workspace(stage, canvas, box, scale, &space) &&
                  pp_draw_tableau(&space, stage, motions, 0.55);
        if (ok) draw_progress(&space, timelines, moments[k]);
        pp_relief_free(&space.relief);
        if (!ok) return false;
        caption(&space, moments[k]);
    }
    return true;
}
