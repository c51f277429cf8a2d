#include "viz/tableau.h"

#include "viz/backdrop.h"
#include "viz/contours.h"
#include "viz/floor.h"

enum { PLAIN_SHADE = 3, SMALLEST_SOLID = 3 /* page units of reach */ };

/* How robots are cut into the pieces of a relief. */
typedef enum { AS_ONE_SHADOW, BY_ROBOT, BY_LINK } cut;

static bool is_solid(const pp_workspace *space, const pp_figure *figure) {
    return figure->limb_count > 0 && space->scale * pp_shape_reach(&figure->robot->shape) >= SMALLEST_SOLID;
}

static int pieces_of(const pp_figure *figure, cut by) {
    return by == BY_LINK ? figure->link_count : by == BY_ROBOT;
}

static bool carve(const pp_workspace *space, const pp_stage *stage, const pp_motion *motions, cut by,
                  pp_relief *relief) {
    const pp_frame to_floor = {.x = {1, 0, 0}, .y = {0, 1, 0}, .at = {0, 0, stage->room.z.low}};
    int robots = stage->model->scene->robot_count, pieces = 1;
    for (int i = 0; i < robots; i++) pieces += pieces_of(&stage->figures[i], by);
    if (!pp_relief_init(relief, space->panel.box, pieces, space->panel.canvas->fault)) return false;
    for (int i = 0, first = 1; i < robots; first += pieces_of(&stage->figures[i++], by)) {
        const pp_figure *figure = &stage->figures[i];
        if (!is_solid(space, figure)) continue;
        pp_frame frames[PP_MAX_LINKS];
        pp_figure_frames(figure, &motions[i], frames);
        for (const pp_limb *limb = figure->limbs; limb < figure->limbs + figure->limb_count; limb++) {
            pp_frame frame = pp_frame_compose(&frames[limb->link], &limb->origin);
            if (by == AS_ONE_SHADOW) frame = pp_frame_compose(&to_floor, &frame);
            pp_relief_add(relief, &space->camera, &limb->skin, &frame,
                          first + (by == BY_LINK ? limb->link : 0));
        }
    }
    return true;
}

static bool draw_shadows(pp_workspace *space, const pp_stage *stage, const pp_motion *motions) {
    pp_canvas *canvas = space->panel.canvas;
    pp_relief shadow;
    bool ok = carve(space, stage, motions, AS_ONE_SHADOW, &shadow) && pp_trace_shade(canvas, &shadow, 1, 0);
    pp_paint(canvas, (pp_style){.fill = pp_faded(PP_INK, 0.12)});
    pp_relief_free(&shadow);
    return ok;
}

/* Towards white if the share is above 0, else towards black. */
static pp_colour lit(pp_colour hue, double share) {
    double kept = 1 - fabs(share), white = pp_most(share, 0);
    return (pp_colour){kept * hue.red + white, kept * hue.green + white, kept * hue.blue + white, 1};
}

/* Each shade goes over all the darker ones, which leaves no seams. */
static bool draw_piece(pp_workspace *space, int piece, pp_colour hue, double weight) {
    pp_canvas *canvas = space->panel.canvas;
    for (int shade = 0; shade < PP_SHADES; shade++) {
        if (!(space->relief.patches[piece].shades >> shade & 1)) continue;
        if (!pp_trace_shade(canvas, &space->relief, piece, shade)) return false;
        pp_paint(canvas,
                 (pp_style){.fill = lit(hue, (shade - PLAIN_SHADE) * (shade > PLAIN_SHADE ? 0.16 : 0.11))});
    }
    if (!pp_trace_outline(canvas, &space->relief, piece, NULL)) return false;
    pp_paint(canvas, (pp_style){.line = lit(hue, -0.55), .width = 0.55 * weight});
    return true;
}

/* For a robot that is not solid: an arm without shapes is a line from joint to joint, and others are dots. */
static void draw_token(pp_workspace *space, const pp_figure *figure, int robot, const pp_motion *motion,
                       pp_style style) {
    if (figure->link_count == 0) return;
    pp_frame frames[PP_MAX_LINKS];
    pp_figure_frames(figure, motion, frames);
    for (int k = 1; k < figure->link_count; k++) {
        pp_stroke bone = pp_workspace_stroke(space);
        pp_stroke_to(&bone, pp_workspace_place(space, frames[figure->robot->arm->links[k].parent].at));
        pp_stroke_to(&bone, pp_workspace_place(space, frames[k].at));
    }
    pp_paint(space->panel.canvas,
             (pp_style){.line = style.line, .width = style.width * (style.fill.alpha > 0 ? 4 : 1)});
    pp_vec3 at = pp_workspace_place(space, frames[0].at);
    if (!pp_relief_hides(&space->relief, at)) pp_draw_dot(space, robot, pp_flat(at), style);
}

static void keep_labels_off(pp_workspace *space, const pp_relief *relief) {
    for (int y = 0; y < relief->rows; y += PP_DOTS_PER_UNIT)
        for (int x = 0; x < relief->columns; x += PP_DOTS_PER_UNIT) {
            pp_vec2 at = {relief->box.left + (double)x / PP_DOTS_PER_UNIT,
                          relief->box.top + (double)y / PP_DOTS_PER_UNIT};
            if (relief->dots[(size_t)y * relief->columns + x].piece)
                pp_callouts_avoid(&space->callouts, at, at);
        }
}

bool pp_draw_tableau(pp_workspace *space, const pp_stage *stage, const pp_motion *motions, double weight) {
    pp_draw_floor(space, stage, weight);
    pp_draw_grids(space, weight);
    if (!draw_shadows(space, stage, motions) || !carve(space, stage, motions, BY_LINK, &space->relief))
        return false;
    int robots = stage->model->scene->robot_count;
    for (int i = 0, piece = 1; i < robots; i++)
        for (int k = 0; k < stage->figures[i].link_count; k++)
            if (!draw_piece(space, piece++, pp_robot_colour(i), weight)) return false;
    keep_labels_off(space, &space->relief);
    pp_draw_graphs(space, weight);
    for (int i = 0; i < robots; i++)
        if (!is_solid(space, &stage->figures[i]))
            draw_token(space, &stage->figures[i], i, &motions[i], pp_start_style(pp_robot_colour(i)));
    return true;
}

bool pp_draw_ghosts(pp_workspace *space, const pp_stage *stage, const pp_motion *motions, double weight) {
    pp_canvas *canvas = space->panel.canvas;
    pp_relief ghosts;
    bool ok = carve(space, stage, motions, BY_ROBOT, &ghosts);
    for (int i = 0; ok && i < stage->model->scene->robot_count; i++) {
        if (!is_solid(space, &stage->figures[i]))
            draw_token(space, &stage->figures[i], i, &motions[i], pp_goal_style(pp_robot_colour(i)));
        ok = pp_trace_outline(canvas, &ghosts, i + 1, &space->relief);
        pp_paint(canvas, (pp_style){.line = pp_faded(pp_robot_colour(i), 0.75), .width = 0.5 * weight});
    }
    if (ok) keep_labels_off(space, &ghosts);
    pp_relief_free(&ghosts);
    return ok;
}
