/* The workspace: roadmaps, routes, shapes at both ends, and the waits of the chosen strategy. */
#include "viz/views.h"

#include "core/format.h"
#include "viz/backdrop.h"
#include "viz/floor.h"
#include "viz/routes.h"
#include "viz/site.h"
#include "viz/sketch.h"
#include "viz/snapshots.h"
#include "viz/tableau.h"
#include "viz/tools.h"
#include "viz/trail.h"

enum {
    MOST_IN_SNAPSHOTS = PP_PALETTE_SIZE,
    MOST_IN_LEGEND = 2 * PP_PALETTE_SIZE, /* each colour solid and dashed */
    MOST_NAMED = 200,
    MOST_TIMED_WAITS = 30,
    NEAREST_WAITS = 12, /* page units */
    TALLEST_STAGE = 380,
    LONGEST_STEP = 90, /* page units between neighbours in a grid or a sketch */
};

/* One stop, or several so close together that their marks would overlap. */
typedef struct {
    int robot, stops;
    pp_vec3 at; /* of the first */
    double begin, seconds;
} wait;

/* The robots that share a map: those with poses, or those of a sketch. */
typedef struct {
    pp_subject subject;
    const pp_timeline *timelines; /* or NULL */
    const int *berths;            /* by robot, if there are timelines */
    int *robots, count;
    bool is_staged;
    pp_stage stage;   /* if it is */
    pp_extent extent; /* if not */
    double scale;     /* page units a metre */
    wait *waits;      /* longest first */
    int wait_count;
} cast;

static int by_length(const void *a, const void *b) {
    const wait *x = a, *y = b;
    if (x->seconds != y->seconds) return x->seconds > y->seconds ? -1 : 1;
    return x->robot != y->robot ? x->robot - y->robot : (x->begin > y->begin) - (x->begin < y->begin);
}

static void add_waits(cast *c, int robot, double nearby) {
    const pp_timeline *timeline = &c->timelines[robot];
    wait *last = NULL;
    for (const pp_span *span = timeline->spans; span < timeline->spans + timeline->count; span++) {
        if (!pp_span_waits(span)) continue;
        pp_vec3 at = pp_motion_pose(&span->motion, 0).at;
        if (!last || pp_norm3(pp_sub3(at, last->at)) > nearby) {
            last = &c->waits[c->wait_count++];
            *last = (wait){.robot = robot, .at = at, .begin = span->begin};
        }
        last->stops++;
        last->seconds += span->end - span->begin;
    }
}

static double map_scale(const cast *c) {
    bool detailed = c->count > MOST_IN_LEGEND || (c->extent.is_grid && pp_range_size(c->extent.y) > 48);
    double tallest = c->subject.model->scene->dimensions == 3 ? 280 : detailed ? 560 : 380;
    double scale = pp_workspace_scale(&c->extent, (pp_vec2){pp_grid_cell_width(1, false), tallest});
    return c->extent.is_grid || c->extent.is_sketch ? pp_least(scale, LONGEST_STEP) : scale;
}

static bool frame_maps(pp_canvas *canvas, bool is_sketch, cast *c) {
    if (is_sketch && !(c->subject.model = pp_sketch_model(canvas, c->subject.model))) return false;
    if (pp_is_free(c->subject.solution) && !(c->subject.model = pp_route_model(canvas, &c->subject)))
        return false;
    c->extent = pp_workspace_extent(c->subject.model, is_sketch);
    c->scale = map_scale(c);
    return true;
}

static bool frame_stage(pp_canvas *canvas, cast *c) {
    if (!(c->subject.model = pp_tool_model(canvas, c->subject.model)) ||
        !pp_stage_init(&c->stage, canvas, c->subject.model))
        return false;
    c->scale =
        pp_stage_scale(&c->stage, (pp_vec2){PP_PAGE_INNER_WIDTH - 2 * PP_FLOOR_AXIS_BESIDE, TALLEST_STAGE});
    return true;
}

static bool find_waits(pp_canvas *canvas, cast *c) {
    size_t spans = 0;
    for (int k = 0; k < c->count; k++) spans += (size_t)c->timelines[c->robots[k]].count;
    if (!PP_NEW(&canvas->arena, c->waits, spans, canvas->fault)) return false;
    for (int k = 0; k < c->count; k++) add_waits(c, c->robots[k], NEAREST_WAITS / c->scale);
    qsort(c->waits, (size_t)c->wait_count, sizeof *c->waits, by_length);
    return true;
}

static bool gather(pp_canvas *canvas, const pp_subject *subject, bool is_sketch, cast *c) {
    const pp_scene *scene = subject->model->scene;
    *c = (cast){.subject = *subject};
    if (!PP_NEW(&canvas->arena, c->robots, scene->robot_count, canvas->fault)) return false;
    for (int i = 0; i < scene->robot_count; i++)
        if (is_sketch ? pp_robot_needs_sketch(&scene->robots[i]) : pp_robot_has_poses(&scene->robots[i]))
            c->robots[c->count++] = i;
    if (c->count == 0) return true;
    c->is_staged = !is_sketch && pp_needs_stage(scene);
    if (!(c->is_staged ? frame_stage(canvas, c) : frame_maps(canvas, is_sketch, c))) return false;
    if (!pp_chosen_timelines(canvas, &c->subject, &c->timelines)) return false;
    return !c->timelines ||
           ((c->berths = pp_assign_berths(canvas, c->subject.model, c->timelines)) && find_waits(canvas, c));
}

static pp_vec2 wait_point(const pp_workspace *space, const wait *w) {
    return pp_workspace_point(space, w->at);
}

/* Lines and marks thin out in a crowd. */
static double weight_of(const cast *c) { return pp_clamp(4 / sqrt(c->count), 0.55, 1); }

/* Goals go on top, so that one robot's shows around another's start. */
static void draw_ends(pp_workspace *space, const cast *c) {
    for (const int *robot = c->robots; robot < c->robots + c->count; robot++)
        pp_draw_goal_region(space, *robot, pp_robot_colour(*robot), weight_of(c));
    for (int goals = 0; goals < 2; goals++)
        for (const int *robot = c->robots; robot < c->robots + c->count; robot++) {
            const pp_track *track = &space->model->tracks[*robot];
            pp_draw_body(space, *robot, pp_track_pose(track, goals ? track->goal : track->start),
                         (goals ? pp_goal_style : pp_start_style)(pp_robot_colour(*robot)));
        }
}

static void draw_paths(pp_workspace *space, const cast *c) {
    double weight = weight_of(c);
    /* Again in reverse, dashed and thinner. That shows only where paths share a lane. */
    for (int k = 0; k < 2 * c->count; k++) {
        bool again = k >= c->count;
        int robot = c->robots[again ? 2 * c->count - 1 - k : k];
        const pp_track *track = &space->model->tracks[robot];
        if (!track->is_path) continue;
        pp_style line = pp_route_style(space->model->scene, robot, 1.4 * weight);
        if (again) line.width *= 0.6;
        if (again && line.dash == 0) line.dash = 7;
        pp_draw_curve(space, track->curves, line,
                      again ? pp_arrow_style(line.line, 4 * weight) : (pp_style){0});
    }
}

static void draw_routes(pp_workspace *space, const cast *c) {
    for (const int *robot = c->robots; c->timelines && robot < c->robots + c->count; robot++) {
        const pp_roadmap *map = space->model->scene->robots[*robot].roadmap;
        if (!map) continue;
        /* On a fine grid a route must not stray into the walls. */
        double weight = weight_of(c) * (map->grid.cells ? pp_clamp(c->scale / 14, 0.75, 1) : 1);
        double gap = map->grid.cells ? pp_clamp(c->scale / 5, 1.2, 3.6) : 3.6 * weight;
        pp_trail trail = {&c->timelines[*robot], INFINITY, gap * (0.7 + c->berths[*robot])};
        pp_draw_trail(space, trail, pp_route_style(space->model->scene, *robot, 1.4 * weight),
                      pp_arrow_style(pp_robot_colour(*robot), 3.6 * weight));
    }
}

static void draw_waits(pp_workspace *space, const cast *c) {
    double weight = weight_of(c);
    for (int k = 0; k < c->wait_count; k++) {
        pp_style style = pp_wait_style(pp_robot_colour(c->waits[k].robot));
        style.radius *= weight;
        style.width *= weight;
        pp_draw_mark(space->panel.canvas, wait_point(space, &c->waits[k]), style);
        pp_callouts_reserve(&space->callouts, wait_point(space, &c->waits[k]), style.radius);
    }
}

static pp_font callout_font(const cast *c, int robot, bool bold) {
    return (pp_font){.size = c->count > MOST_IN_LEGEND ? 6.5 : 8.5,
                     .bold = bold,
                     .colour = pp_darkened(pp_robot_colour(robot))};
}

static pp_label wait_label(const wait *w) {
    return w->stops > 1 ? pp_label_of("%.5g s in %d stops", w->seconds, w->stops)
                        : pp_label_of("%.5g s", w->seconds);
}

static void draw_callouts(pp_workspace *space, const cast *c) {
    pp_canvas *canvas = space->panel.canvas;
    bool crowded = c->count > MOST_IN_LEGEND;
    for (int k = 0; k < PP_MIN(c->wait_count, MOST_TIMED_WAITS); k++)
        pp_callouts_add(&space->callouts, wait_point(space, &c->waits[k]), 4.5 * weight_of(c),
                        callout_font(c, c->waits[k].robot, false), wait_label(&c->waits[k]).text);
    for (int k = 0; c->count <= MOST_NAMED && k < c->count; k++) {
        int robot = c->robots[k];
        const pp_track *track = &space->model->tracks[robot];
        pp_font font = callout_font(c, robot, !crowded);
        pp_label name =
            pp_text_fit(canvas, font, pp_robot_label(canvas, &c->subject, robot).text, crowded ? 50 : 100);
        const pp_robot *own = &space->model->scene->robots[robot];
        /* Only a ball fills its reach in every direction, but a name must stay off a shaded solid,
         * and in a room of free robots shapes are large. */
        bool is_bulky = own->shape.kind == PP_SHAPE_BALL || own->is_free || (c->is_staged && !own->arm);
        /* An arm is named at its base, which is a small part of its reach. */
        double radius = pp_least(pp_body_radius(space, robot) / (own->arm ? 8 : 1), is_bulky ? 40 : 16);
        pp_vec3 home = own->arm ? own->path.poses->at : pp_track_pose(track, track->start).at;
        pp_callouts_add(&space->callouts, pp_workspace_point(space, home), radius, font, name.text);
    }
}

static void draw_plan(pp_workspace *space, const cast *c) {
    draw_paths(space, c);
    draw_routes(space, c);
    draw_waits(space, c);
    draw_callouts(space, c);
    pp_label_roadmaps(space);
}

static bool draw_stage(pp_canvas *canvas, const cast *c) {
    const pp_model *model = c->subject.model;
    pp_motion *starts, *goals;
    if (!PP_NEW(&canvas->arena, starts, model->scene->robot_count, canvas->fault) ||
        !PP_NEW(&canvas->arena, goals, model->scene->robot_count, canvas->fault))
        return false;
    for (const int *robot = c->robots; robot < c->robots + c->count; robot++) {
        const pp_track *track = &model->tracks[*robot];
        starts[*robot] = pp_track_wait(track, track->start)->motion;
        goals[*robot] = pp_track_wait(track, track->goal)->motion;
    }
    pp_box box = {PP_PAGE_MARGIN, canvas->bottom, PP_PAGE_INNER_WIDTH,
                  c->scale * pp_range_size(c->stage.up) + 2 * PP_FLOOR_AXIS_BELOW};
    canvas->bottom += box.height + 4;
    pp_workspace space;
    bool ok = pp_stage_workspace(&c->stage, canvas, box, c->scale, &space) &&
              pp_draw_tableau(&space, &c->stage, starts, weight_of(c)) &&
              pp_draw_ghosts(&space, &c->stage, goals, weight_of(c));
    if (ok) {
        pp_draw_floor_axes(&space, &c->stage);
        draw_plan(&space, c);
    }
    pp_relief_free(&space.relief);
    return ok && (!c->timelines || c->count > MOST_IN_SNAPSHOTS ||
                  pp_draw_staged_snapshots(canvas, &c->stage, c->timelines));
}

/* A 3-D scene has its side view below, at the same scale and with the same x. */
static bool draw_maps(pp_canvas *canvas, const cast *c) {
    const pp_model *model = c->subject.model;
    bool solid = model->scene->dimensions == 3;
    for (pp_plane plane = PP_PLANE_XY; plane <= (solid ? PP_PLANE_XZ : PP_PLANE_XY); plane++) {
        pp_workspace space;
        pp_box box = pp_grid_place(canvas, 1, 1, pp_workspace_size(&c->extent, plane, c->scale), false).first;
        canvas->bottom -= c->extent.is_sketch ? PP_AXIS_BELOW - 8 : 7; /* no axes, or no owner's line */
        if (!pp_workspace_init(&space, canvas, model, &c->extent, plane, box, c->scale)) return false;
        pp_panel_begin(&space.panel);
        pp_draw_site(&space, 1);
        pp_draw_roadmaps(&space, 1);
        draw_ends(&space, c);
        draw_plan(&space, c);
        pp_panel_end(&space.panel);
    }
    return !c->timelines || c->count < 2 || c->count > MOST_IN_SNAPSHOTS ||
           pp_draw_snapshots(canvas, model, c->timelines, &c->extent);
}

/* What the heading and the legend need to know of both casts. */
typedef struct {
    int robots, on_paths, on_roadmaps, waits;
    bool has_plan;
} tally;

static tally count_up(const cast casts[2]) {
    tally t = {0};
    for (const cast *c = casts; c < casts + 2; c++) {
        for (int k = 0; k < c->count; k++) t.on_paths += c->subject.model->tracks[c->robots[k]].is_path;
        t.robots += c->count;
        t.waits += c->wait_count;
        t.has_plan |= c->timelines != NULL;
    }
    t.on_roadmaps = t.robots - t.on_paths;
    return t;
}

static pp_label explain_stage(const pp_stage *stage) {
    bool has_arms = false, has_hulls = false;
    for (int i = 0; i < stage->model->scene->robot_count; i++) {
        has_arms |= stage->model->scene->robots[i].arm != NULL;
        has_hulls |= stage->figures[i].has_hulls;
    }
    return pp_label_of("%s%sShadows fall straight down, on squares of %g m. ",
                       has_arms ? "An arm's line is the trace of its tool. " : "",
                       has_hulls ? "Meshes are convex hulls unless exact. " : "", stage->square);
}

static void draw_heading(pp_canvas *canvas, const pp_subject *subject, const cast casts[2], tally t) {
    static const char *const titles[2][2] = {{"Paths", "Paths and waits"},
                                             {"Roadmap, starts and goals", "Routes and waits"}};
    pp_label note = casts[0].is_staged ? explain_stage(&casts[0].stage) : (pp_label){""};
    int absent = subject->model->scene->robot_count - t.robots;
    if (t.on_roadmaps > 0 && t.has_plan)
        pp_append(note.text, sizeof note.text,
                  "Routes are drawn keeping right, so that they lie side by side. ");
    if (casts[1].count > 0)
        pp_append(note.text, sizeof note.text,
                  "Nodes without coordinates are laid out freely, not to scale. ");
    if (absent > 0)
        pp_append(note.text, sizeof note.text, "%s no path to show. ",
                  pp_counted(absent, "robot has", "robots have").text);
    if (t.robots > MOST_IN_LEGEND)
        pp_append(note.text, sizeof note.text, "Colours repeat%s. ",
                  t.robots <= MOST_NAMED ? "; names stand by the starts where there is room" : "");
    if (t.waits > MOST_TIMED_WAITS)
        pp_append(note.text, sizeof note.text, "Of %d waits, the %d longest show their length.", t.waits,
                  MOST_TIMED_WAITS);
    const char *title = titles[t.on_roadmaps > 0][t.has_plan];
    if (pp_is_free(subject->solution))
        title = t.has_plan ? "Routes and waits" : "Workspace, starts and goals";
    pp_draw_heading(canvas, subject, title, note.text);
}

static void draw_legends(pp_canvas *canvas, const pp_subject *subject, tally t) {
    const pp_scene *scene = subject->model->scene;
    pp_legend robots = {0}, marks = {0};
    for (int i = 0; t.robots <= MOST_IN_LEGEND && i < scene->robot_count; i++)
        if (scene->robots[i].roadmap || pp_robot_has_poses(&scene->robots[i]))
            pp_legend_add(&robots, pp_route_style(scene, i, 2), pp_robot_label(canvas, subject, i).text);
    pp_explain_ends(&marks);
    if ((t.on_paths > 0 && !pp_is_free(subject->solution)) || t.has_plan)
        pp_legend_add(&marks, pp_arrow_style(PP_SOFT_INK, 4), "direction");
    if (t.waits > 0) pp_legend_add(&marks, pp_wait_style(PP_SOFT_INK), "wait, with its length");
    pp_explain_roadmaps(scene, &marks);
    pp_explain_site(scene, &marks);
    pp_legend_draw(canvas, &robots);
    pp_legend_draw(canvas, &marks);
}

bool pp_draw_scene(pp_canvas *canvas, const pp_subject *subject) {
    if (pp_is_boxed(subject->solution)) return pp_draw_fleet(canvas, subject);
    cast casts[2];
    if (!gather(canvas, subject, false, &casts[0]) || !gather(canvas, subject, true, &casts[1])) return false;
    tally t = count_up(casts);
    if (t.robots == 0)
        return pp_fail(canvas->fault, PP_FAULT_INPUT,
                       "the robots have durations but no paths, so there is no scene to draw; "
                       "use the view 'diagram' or 'gantt'");
    draw_heading(canvas, subject, casts, t);
    for (int k = 0; k < 2; k++)
        if (casts[k].count > 0 && !(casts[k].is_staged ? draw_stage : draw_maps)(canvas, &casts[k]))
            return false;
    draw_legends(canvas, subject, t);
    return true;
}
