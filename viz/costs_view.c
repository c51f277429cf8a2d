/* Slices of a cost-to-go: one robot's plane, with the others held where they are. */
#include "viz/views.h"

#include "collision/landing.h"
#include "core/format.h"
#include "viz/heat.h"
#include "viz/routes.h"
#include "viz/site.h"
#include "viz/slices.h"
#include "viz/trail.h"

enum { MOST_CONTOURS = 20 };
static const double SAMPLE_PITCH = 1.5; /* page units */

#define CONTOUR ((pp_style){.line = PP_PAPER, .width = 0.45})

typedef struct {
    pp_canvas *canvas;
    const pp_subject *subject;
    const pp_model *model;
    const pp_timeline *timelines; /* NULL if the state was given */
    pp_walls walls;
    pp_law law;
    bool has_collisions, has_stranded; /* among what has been drawn */
} sheet;

typedef struct {
    pp_law law;
    int robot;
    pp_landing landings[PP_MAX_FREE_ROBOTS];
    pp_vec2 origin, pitch; /* of the samples, in metres */
} slice;

/* As the law interpolates it, so the edges of walls and collisions are exact and not the grid's. */
static double cost_between(const void *user, pp_vec2 sample) {
    const slice *cut = user;
    const pp_vec2 at = pp_add2(cut->origin, (pp_vec2){sample.x * cut->pitch.x, sample.y * cut->pitch.y});
    const pp_landing *landings[PP_MAX_FREE_ROBOTS];
    pp_vec2 state[PP_MAX_FREE_ROBOTS];
    if (pp_wall_in_way(cut->law.walls, cut->robot, at, at) != PP_NO_WALL) return PP_WALLED;
    const pp_landing own = pp_land(&cut->law, cut->robot, at);
    for (int i = 0; i < cut->law.grid->robots; i++) {
        landings[i] = i == cut->robot ? &own : &cut->landings[i];
        state[i] = landings[i]->at;
    }
    if (!pp_pass_each_other(&cut->law, state, state)) return PP_COLLIDES;
    double cost = pp_cost_at(&cut->law, landings);
    return cost < 1e30 ? pp_most(cost, 0) : PP_STRANDED;
}

/* All of one robot's plane, and the cell around each other robot. */
static bool read_slice(const sheet *s, const pp_vec2 *state, pp_arena *arena, slice *cut) {
    const pp_joint_grid *grid = s->law.grid;
    pp_cost_window *window = &cut->law.costs;
    for (int axis = 0; axis < 2 * grid->robots; axis++) {
        pp_vec2 cells = pp_in_cells(grid, axis / 2, state[axis / 2]);
        bool is_whole = axis / 2 == cut->robot;
        window->first[axis] =
            is_whole ? 0 : (int32_t)pp_clamp(floor(axis % 2 ? cells.y : cells.x), 0, grid->sides[axis] - 1);
        window->count[axis] =
            is_whole ? grid->sides[axis] : PP_MIN(2, grid->sides[axis] - window->first[axis]);
    }
    const pp_subject *subject = s->subject;
    if (!subject->read_costs(subject->result, subject->rows[0], window, arena, s->canvas->fault))
        return false;
    for (int i = 0; i < grid->robots; i++) cut->landings[i] = pp_land(&cut->law, i, state[i]);
    return true;
}

static bool sample_slice(const pp_workspace *space, pp_arena *arena, slice *cut, pp_raster *raster) {
    const pp_site *site = space->model->scene->site;
    const pp_vec2 size = pp_sub2(site->high, site->low);
    *raster = (pp_raster){.columns = 8 + (int)(size.x * space->scale / SAMPLE_PITCH),
                          .rows = 8 + (int)(size.y * space->scale / SAMPLE_PITCH),
                          .between = cost_between,
                          .user = cut};
    cut->pitch = (pp_vec2){size.x / raster->columns, size.y / raster->rows};
    cut->origin = pp_add2(site->low, pp_scale2(cut->pitch, 0.5));
    raster->origin = pp_panel_point(&space->panel, cut->origin.x, cut->origin.y);
    raster->pitch = (pp_vec2){cut->pitch.x * space->scale, -cut->pitch.y * space->scale};
    if (!PP_NEW(arena, raster->values, (size_t)raster->columns * raster->rows, space->panel.canvas->fault))
        return false;
    float *value = raster->values;
    for (int column = 0; column < raster->columns; column++)
        for (int row = 0; row < raster->rows; row++)
            *value++ = (float)cost_between(cut, (pp_vec2){column, row});
    return true;
}

static void draw_route(pp_workspace *space, const pp_timeline *timeline, int robot, double from) {
    const pp_curve *route = timeline->spans->motion.curve;
    const pp_motion rest = {route, pp_least(from, pp_curve_duration(route)), pp_curve_duration(route)};
    pp_draw_motion(space, rest, (pp_style){.line = PP_PAPER, .width = 2.4}, (pp_style){0});
    pp_draw_motion(space, rest, pp_route_style(space->model->scene, robot, 1.2), (pp_style){0});
}

static void draw_robots(const sheet *s, pp_workspace *space, const pp_vec2 *state, int robot, double time) {
    pp_draw_site(space, 0.7);
    pp_draw_goal_region(space, robot, pp_robot_colour(robot), 1);
    if (s->timelines) draw_route(space, &s->timelines[robot], robot, time);
    for (int i = 0; i < s->law.grid->robots; i++)
        pp_draw_sliced_robot(space, i, (pp_pose){{state[i].x, state[i].y, 0}, 0, PP_NO_ROTATION}, i == robot);
}

static bool draw_slice(sheet *s, pp_workspace *space, int robot, double time) {
    pp_vec2 state[PP_MAX_FREE_ROBOTS] = {0};
    for (size_t i = 0; i < (size_t)s->law.grid->robots; i++) {
        if (s->timelines)
            state[i] = pp_flat(pp_curve_pose(s->timelines[i].spans->motion.curve, time).at);
        else
            state[i] = (pp_vec2){s->subject->state[2 * i], s->subject->state[2 * i + 1]};
    }
    slice cut = {.law = s->law, .robot = robot};
    pp_arena arena = {0};
    pp_raster raster;
    bool ok = read_slice(s, state, &arena, &cut) && sample_slice(space, &arena, &cut, &raster);
    if (ok) {
        pp_range range = pp_raster_range(&raster);
        bool has_costs = range.low <= range.high;
        pp_heat_scale scale = has_costs ? pp_even_scale(range, MOST_CONTOURS) : (pp_heat_scale){0};
        s->has_collisions |= pp_raster_holds(&raster, PP_COLLIDES);
        s->has_stranded |= pp_raster_holds(&raster, PP_STRANDED);
        pp_panel_begin(&space->panel);
        ok = pp_draw_heat(s->canvas, &raster, &scale, CONTOUR);
        draw_robots(s, space, state, robot, time);
        pp_panel_end(&space->panel);
        if (has_costs) pp_draw_heat_bar(s->canvas, &scale, space->panel.box);
        pp_caption_slice(space, s->subject, robot, s->timelines ? time : NAN);
    }
    pp_arena_free(&arena);
    return ok;
}

static void draw_heading(const sheet *s) {
    const pp_joint_grid *grid = s->law.grid;
    bool is_plain = true;
    for (int i = 0; i < grid->robots; i++) is_plain &= s->law.weights[i] == 1;
    pp_label note = pp_label_of("Colour is the %ssum of the times still to go, in %s, on a grid of %g m.",
                                is_plain ? "" : "weighted ", is_plain ? "s" : "weighted s", grid->spacing);
    if (grid->robots > 1)
        pp_append(note.text, sizeof note.text,
                  " Each panel has its own scale. It moves one robot, and holds %s as in %s.",
                  grid->robots > 2 ? "the others" : "the other",
                  s->timelines ? "the plan at that time" : "the given state");
    pp_draw_heading(s->canvas, s->subject, "Cost-to-go", note.text);
}

static void draw_legend(const sheet *s) {
    pp_legend legend = {0}, ground = {0};
    pp_explain_sliced_robots(&legend, s->law.grid->robots > 1);
    if (s->timelines) pp_legend_add(&legend, (pp_style){.line = PP_SOFT_INK, .width = 1.2}, "route ahead");
    pp_explain_site(s->model->scene, &ground);
    pp_legend_add(&ground, (pp_style){.fill = PP_PAPER, .line = PP_RULE, .width = 0.5}, "too near a wall");
    pp_explain_heat(&ground, s->has_collisions, s->has_stranded ? "no plan on the grid" : NULL);
    pp_legend_draw(s->canvas, &legend);
    pp_legend_draw(s->canvas, &ground);
}

bool pp_draw_costs(pp_canvas *canvas, const pp_subject *subject) {
    const pp_laws *laws = &subject->solution->laws;
    const int robots = laws->grid.robots;
    sheet s = {.canvas = canvas, .subject = subject, .law = {.walls = &s.walls, .grid = &laws->grid}};
    if (!(s.model = pp_route_model(canvas, subject)) ||
        (!subject->state && !pp_chosen_timelines(canvas, subject, &s.timelines)) ||
        !pp_walls_build(s.model->scene, &canvas->arena, &s.walls, canvas->fault))
        return false;
    pp_law_weights(laws->weights + (size_t)subject->rows[0] * robots, robots, s.law.weights);
    draw_heading(&s);

    double moments[PP_SLICED_MOMENTS];
    int count = robots * pp_choose_sliced_moments(s.model, robots > 1 ? s.timelines : NULL, moments);
    const pp_extent extent = pp_workspace_extent(s.model, false);
    const pp_gallery gallery = pp_gallery_place(canvas, s.model, &extent, count, robots, PP_HEAT_BAR_WIDTH);
    for (int k = 0; k < count; k++) {
        pp_workspace space;
        if (!pp_gallery_open(&gallery, k, &space) || !draw_slice(&s, &space, k % robots, moments[k / robots]))
            return false;
    }
    draw_legend(&s);
    return true;
}
