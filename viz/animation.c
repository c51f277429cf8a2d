#include "viz/animation.h"

#include "viz/backdrop.h"
#include "viz/components.h"
#include "viz/gif.h"
#include "viz/routes.h"
#include "viz/site.h"
#include "viz/sketch.h"
#include "viz/tableau.h"
#include "viz/tools.h"
#include "viz/trail.h"

enum {
    FRAME_HUNDREDTHS = 8,
    LONGEST_SECONDS = 15,
    MOST_FRAMES = 5000,
    LONGEST_STEP = 90,
    MOST_IN_LEGEND = 2 * PP_PALETTE_SIZE
};

typedef struct {
    const pp_subject *subject;
    const pp_model *model; /* in which the robots to show have poses */
    const pp_timeline *timelines;
    const pp_colour *colours;
    bool is_staged;
    pp_stage stage;
    pp_extent extent;
    double scale, end, step;
    int count; /* of the robots shown */
} show;

static bool is_shown(const show *own, int robot) {
    return pp_robot_has_poses(&own->model->scene->robots[robot]);
}

static bool is_waiting(const pp_timeline *timeline, double time) {
    return pp_span_waits(pp_timeline_span(timeline, time));
}

/* The whole way faintly, and over it the part that is done. */
static void draw_trails(pp_workspace *space, const show *own, double time) {
    const double width = own->count > MOST_IN_LEGEND ? 0.7 : 1.4;
    for (int done = 0; done < 2; done++)
        for (int i = 0; i < own->model->scene->robot_count; i++) {
            pp_style style = pp_route_style(own->model->scene, i, done ? width : 0.6 * width);
            style.line = pp_faded(own->colours[i], done ? 0.9 : 0.3);
            if (is_shown(own, i))
                pp_draw_trail(space, (pp_trail){&own->timelines[i], done ? time : own->end, 0}, style,
                              (pp_style){0});
        }
}

static void mark_waits(pp_workspace *space, const show *own, double time) {
    for (int i = 0; i < own->model->scene->robot_count; i++) {
        if (!is_shown(own, i) || !is_waiting(&own->timelines[i], time)) continue;
        pp_style mark = pp_wait_style(own->colours[i]);
        if (own->count > MOST_IN_LEGEND) mark.radius = 1.8, mark.width = 0.7;
        pp_draw_mark(space->panel.canvas,
                     pp_workspace_point(space, pp_timeline_pose(&own->timelines[i], time).at), mark);
    }
}

static bool draw_map(pp_canvas *canvas, const show *own, double time) {
    const pp_box box =
        pp_grid_place(canvas, 1, 1, pp_workspace_size(&own->extent, PP_PLANE_XY, own->scale), false).first;
    pp_workspace space;
    canvas->bottom -= own->extent.is_sketch ? PP_AXIS_BELOW - 8 : 7;
    if (!pp_workspace_init(&space, canvas, own->model, &own->extent, PP_PLANE_XY, box, own->scale))
        return false;
    pp_panel_begin(&space.panel);
    pp_draw_site(&space, 1);
    pp_draw_roadmaps(&space, 1);
    for (int i = 0; i < own->model->scene->robot_count; i++) {
        pp_draw_goal_region(&space, i, own->colours[i], 1);
        if (is_shown(own, i))
            pp_draw_body(&space, i, pp_timeline_pose(&own->timelines[i], own->end),
                         pp_goal_style(pp_faded(own->colours[i], 0.5)));
    }
    draw_trails(&space, own, time);
    for (int i = 0; i < own->model->scene->robot_count; i++)
        if (is_shown(own, i))
            pp_draw_body(
                &space, i, pp_timeline_pose(&own->timelines[i], time),
                (pp_style){.line = pp_darkened(own->colours[i]), .fill = own->colours[i], .width = 0.7});
    mark_waits(&space, own, time);
    pp_panel_end(&space.panel);
    return true;
}

static bool draw_stage(pp_canvas *canvas, const show *own, double time) {
    const pp_box box = {PP_PAGE_MARGIN, canvas->bottom, PP_PAGE_INNER_WIDTH,
                        own->scale * pp_range_size(own->stage.up) + 16};
    pp_motion *motions;
    pp_workspace space;
    canvas->bottom += box.height;
    if (!PP_NEW(&canvas->arena, motions, own->model->scene->robot_count, canvas->fault)) return false;
    for (int i = 0; i < own->model->scene->robot_count; i++)
        motions[i] = pp_timeline_at(&own->timelines[i], time);
    bool ok = pp_stage_workspace(&own->stage, canvas, box, own->scale, &space) &&
              pp_draw_tableau(&space, &own->stage, motions, 1);
    if (ok) draw_trails(&space, own, time), mark_waits(&space, own, time);
    pp_relief_free(&space.relief);
    return ok;
}

static void draw_clock(pp_canvas *canvas, const show *own, double time) {
    const double text_width = 70, y = canvas->bottom + 8;
    pp_box bar = {PP_PAGE_MARGIN + text_width, y - 2, PP_PAGE_INNER_WIDTH - text_width, 4};
    int decimals = (int)pp_clamp(ceil(-log10(own->step) - 0.3), 0, 6);
    pp_draw_text(canvas, (pp_vec2){PP_PAGE_MARGIN, y}, PP_ALIGN_START, PP_LABEL_FONT,
                 pp_label_of("t = %.*f s", decimals, time).text);
    pp_draw_box(canvas, bar, (pp_style){.fill = PP_SHADE});
    bar.width *= own->end > 0 ? time / own->end : 1;
    pp_draw_box(canvas, bar, (pp_style){.fill = PP_SOFT_INK});
    canvas->bottom += 20;
}

static bool draw_frame(pp_canvas *canvas, int frame, const void *user) {
    const show *own = user;
    const double time = pp_least(frame * own->step, own->end), pace = own->step * 100 / FRAME_HUNDREDTHS;
    pp_legend legend = {0};
    pp_draw_heading(
        canvas, own->subject, "The plan in motion",
        pp_label_of(fabs(pace - 1) < 1e-9 ? "It plays in real time." : "It plays at %.3g times real speed.",
                    pace)
            .text);
    if (!(own->is_staged ? draw_stage : draw_map)(canvas, own, time)) return false;
    draw_clock(canvas, own, time);
    for (int i = 0; own->model->scene->robot_count <= MOST_IN_LEGEND && i < own->model->scene->robot_count;
         i++) {
        pp_style style = pp_route_style(own->model->scene, i, 2);
        style.line = own->colours[i];
        if (is_shown(own, i)) pp_legend_add(&legend, style, pp_robot_label(canvas, own->subject, i).text);
    }
    pp_legend_add(&legend, pp_wait_style(PP_SOFT_INK), "waiting");
    pp_legend_draw(canvas, &legend);
    return true;
}

/* Robots on a roadmap without coordinates are shown only if there are no others. */
static bool set_scene(pp_canvas *canvas, show *own) {
    const pp_scene *scene = own->model->scene;
    int sketched = 0;
    for (int i = 0; i < scene->robot_count; i++)
        own->count += is_shown(own, i), sketched += pp_robot_needs_sketch(&scene->robots[i]);
    const bool is_sketch = own->count == 0;
    if (is_sketch && (own->count = sketched) == 0)
        return pp_fail(canvas->fault, PP_FAULT_INPUT,
                       "the robots have durations but no paths, so nothing moves; use the view 'gantt'");
    own->is_staged = !is_sketch && scene->dimensions == 3;
    own->model = is_sketch                            ? pp_sketch_model(canvas, own->model)
                 : own->is_staged                     ? pp_tool_model(canvas, own->model)
                 : pp_is_free(own->subject->solution) ? pp_route_model(canvas, own->subject)
                                                      : own->model;
    if (!own->model || (own->is_staged && !pp_stage_init(&own->stage, canvas, own->model))) return false;
    const pp_vec2 room = {pp_grid_cell_width(1, false), own->count > MOST_IN_LEGEND ? 560 : 340};
    if (!own->is_staged) own->extent = pp_workspace_extent(own->model, is_sketch);
    own->scale = own->is_staged ? pp_stage_scale(&own->stage, room) : pp_workspace_scale(&own->extent, room);
    if (own->extent.is_grid || is_sketch) own->scale = pp_least(own->scale, LONGEST_STEP);
    return true;
}

bool pp_write_animation(pp_canvas *canvas, const pp_subject *subject, FILE *out) {
    show own = {.subject = subject, .model = subject->model};
    if (!set_scene(canvas, &own) || !(own.colours = pp_subject_colours(canvas, subject))) return false;
    pp_subject staged = *subject;
    staged.model = own.model;
    if (!pp_chosen_timelines(canvas, &staged, &own.timelines)) return false;
    if (!own.timelines)
        return pp_fail(canvas->fault, PP_FAULT_INPUT, "the result has no plan to play; use the view 'scene'");
    for (int i = 0; i < own.model->scene->robot_count; i++)
        own.end = pp_most(own.end, pp_timeline_arrival(&own.timelines[i]));
    own.step = subject->step > 0 ? subject->step
                                 : FRAME_HUNDREDTHS / 100.0 * pp_most(1, ceil(own.end / LONGEST_SECONDS));
    double frames = pp_step_count(own.end, own.step) + 1;
    if (frames > MOST_FRAMES)
        return pp_fail(canvas->fault, PP_FAULT_INPUT,
                       "a step of %g s would give %.3g frames, and the limit is %d; use a larger --step",
                       own.step, frames, MOST_FRAMES);
    return pp_write_gif(&(pp_film){(int)frames, FRAME_HUNDREDTHS, 150, draw_frame, &own}, out, canvas->fault);
}
