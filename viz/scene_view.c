/* The workspace: routes, shapes at both ends, and the waits of the chosen strategy. */
#include "viz/views.h"

#include "core/format.h"
#include "viz/legend.h"
#include "viz/snapshots.h"

enum {
    MOST_IN_SNAPSHOTS = PP_PALETTE_SIZE,
    MOST_IN_LEGEND = 2 * PP_PALETTE_SIZE, /* each colour solid and dashed */
    MOST_NAMED = 200,
    MOST_TIMED_WAITS = 30,
    NEAREST_WAITS = 12, /* page units */
};

/* One stop, or several so close together that their marks would overlap. */
typedef struct {
    int robot, stops;
    pp_vec3 at; /* of the first */
    double begin, seconds;
} wait;

typedef struct {
    const pp_subject *subject;
    const pp_timeline *timelines; /* or NULL */
    int *robots, count;           /* those with poses */
    wait *waits;                  /* longest first */
    int wait_count;
} cast;

static pp_style start_style(pp_colour colour) {
    return (pp_style){.line = colour, .fill = pp_faded(colour, 0.55), .width = 0.9};
}
static pp_style goal_style(pp_colour colour) { return (pp_style){.line = colour, .width = 0.9}; }
static pp_style arrow_style(pp_colour colour, double radius) {
    return (pp_style){.fill = colour, .mark = PP_MARK_ARROW, .radius = radius};
}

static pp_style wait_style(pp_colour colour) {
    return (pp_style){.line = colour, .fill = PP_PAPER, .width = 1.3, .mark = PP_MARK_DIAMOND, .radius = 3.2};
}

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

static bool find_robots(pp_canvas *canvas, cast *c) {
    const pp_scene *scene = c->subject->model->scene;
    if (!PP_NEW(&canvas->arena, c->robots, scene->robot_count, canvas->fault)) return false;
    for (int i = 0; i < scene->robot_count; i++)
        if (pp_robot_has_poses(&scene->robots[i])) c->robots[c->count++] = i;
    return c->count > 0 || pp_fail(canvas->fault, PP_FAULT_INPUT,
                                   "the robots have durations but no paths, so there is no scene to draw; "
                                   "use the view 'diagram'");
}

/* `scale` is that of the map, in page units a metre. */
static bool find_waits(pp_canvas *canvas, cast *c, double scale) {
    if (!pp_chosen_timelines(canvas, c->subject, &c->timelines)) return false;
    if (!c->timelines) return true;
    size_t spans = 0;
    for (int k = 0; k < c->count; k++) spans += (size_t)c->timelines[c->robots[k]].count;
    if (!PP_NEW(&canvas->arena, c->waits, spans, canvas->fault)) return false;
    for (int k = 0; k < c->count; k++) add_waits(c, c->robots[k], NEAREST_WAITS / scale);
    qsort(c->waits, (size_t)c->wait_count, sizeof *c->waits, by_length);
    return true;
}

static pp_vec2 wait_point(const pp_workspace *space, const wait *w) {
    return pp_workspace_point(space, w->at);
}

/* Lines and marks thin out in a crowd. */
static double weight_of(const cast *c) { return pp_clamp(4 / sqrt(c->count), 0.55, 1); }

static void draw_robots(pp_workspace *space, const cast *c) {
    double weight = weight_of(c);
    for (int k = 0; k < c->count; k++) {
        int robot = c->robots[k];
        const pp_track *track = &space->model->tracks[robot];
        pp_colour colour = pp_robot_colour(robot);
        pp_draw_body(space, robot, pp_track_pose(track, track->goal), goal_style(colour));
        pp_draw_body(space, robot, pp_track_pose(track, track->start), start_style(colour));
        pp_draw_route(space, robot, pp_route_style(space->model->scene, robot, 1.4 * weight), (pp_style){0});
    }
    /* Again in reverse, dashed and thinner. That shows only where routes share a lane. */
    for (int k = c->count - 1; k >= 0; k--) {
        pp_style line = pp_route_style(space->model->scene, c->robots[k], 1.4 * weight);
        line.width *= 0.6;
        if (line.dash == 0) line.dash = 7;
        pp_draw_route(space, c->robots[k], line, arrow_style(line.line, 4 * weight));
    }
    for (int k = 0; k < c->wait_count; k++) {
        pp_style style = wait_style(pp_robot_colour(c->waits[k].robot));
        style.radius *= weight;
        style.width *= weight;
        pp_draw_mark(space->panel.canvas, wait_point(space, &c->waits[k]), style);
        pp_callouts_reserve(&space->callouts, wait_point(space, &c->waits[k]), style.radius);
    }
}

/* Darker than the robot's line, so that small letters can be read. */
static pp_font callout_font(const cast *c, int robot, bool bold) {
    pp_colour hue = pp_robot_colour(robot);
    return (pp_font){.size = c->count > MOST_IN_LEGEND ? 6.5 : 8.5,
                     .bold = bold,
                     .colour = {0.75 * hue.red, 0.75 * hue.green, 0.75 * hue.blue, 1}};
}

static pp_label wait_label(const wait *w) {
    return w->stops > 1 ? pp_label_of("%.5g s in %d stops", w->seconds, w->stops)
                        : pp_label_of("%.5g s", w->seconds);
}

static void draw_callouts(pp_workspace *space, const cast *c, double scale) {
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
            pp_text_fit(canvas, font, pp_robot_label(canvas, c->subject, robot).text, crowded ? 50 : 100);
        double radius = pp_least(scale * pp_shape_reach(&space->model->scene->robots[robot].shape), 16);
        pp_callouts_add(&space->callouts, pp_workspace_point(space, pp_track_pose(track, track->start).at),
                        radius, font, name.text);
    }
}

static double map_scale(const cast *c, const pp_extent *extent) {
    double tallest = c->subject->model->scene->dimensions == 3 ? 280 : c->count > MOST_IN_LEGEND ? 560 : 380;
    return pp_workspace_scale(extent, (pp_vec2){pp_grid_cell_width(1, false), tallest});
}

/* A 3-D scene has its side view below, at the same scale and with the same x. */
static bool draw_maps(pp_canvas *canvas, const cast *c, const pp_extent *extent, double scale) {
    const pp_model *model = c->subject->model;
    bool solid = model->scene->dimensions == 3;
    for (pp_plane plane = PP_PLANE_XY; plane <= (solid ? PP_PLANE_XZ : PP_PLANE_XY); plane++) {
        pp_workspace space;
        pp_box box = pp_grid_place(canvas, 1, 1, pp_workspace_size(extent, plane, scale), false).first;
        canvas->bottom -= 7; /* these axes have no owner's line */
        if (!pp_workspace_init(&space, canvas, model, extent, plane, box, scale)) return false;
        pp_panel_begin(&space.panel);
        draw_robots(&space, c);
        draw_callouts(&space, c, scale);
        pp_panel_end(&space.panel);
    }
    return true;
}

static pp_label describe(const cast *c) {
    pp_label note = {""};
    int absent = c->subject->model->scene->robot_count - c->count;
    if (absent > 0)
        pp_append(note.text, sizeof note.text, "%s no path to show. ",
                  pp_counted(absent, "robot has", "robots have").text);
    if (c->count > MOST_IN_LEGEND)
        pp_append(note.text, sizeof note.text, "Colours repeat%s. ",
                  c->count <= MOST_NAMED ? "; names stand by the starts where there is room" : "");
    if (c->wait_count > MOST_TIMED_WAITS)
        pp_append(note.text, sizeof note.text, "Of %d waits, the %d longest show their length.",
                  c->wait_count, MOST_TIMED_WAITS);
    return note;
}

static void draw_legends(pp_canvas *canvas, const cast *c) {
    pp_legend robots = {0}, marks = {0};
    for (int k = 0; c->count <= MOST_IN_LEGEND && k < c->count; k++)
        pp_legend_add(&robots, pp_route_style(c->subject->model->scene, c->robots[k], 2),
                      pp_robot_label(canvas, c->subject, c->robots[k]).text);
    pp_style ends[] = {start_style(PP_SOFT_INK), goal_style(PP_SOFT_INK)};
    for (int k = 0; k < 2; k++) {
        ends[k].mark = PP_MARK_DISC;
        ends[k].radius = 4.5;
        pp_legend_add(&marks, ends[k], k == 0 ? "start" : "goal");
    }
    pp_legend_add(&marks, arrow_style(PP_SOFT_INK, 4), "direction");
    if (c->wait_count > 0) pp_legend_add(&marks, wait_style(PP_SOFT_INK), "wait, with its length");
    pp_legend_draw(canvas, &robots);
    pp_legend_draw(canvas, &marks);
}

bool pp_draw_scene(pp_canvas *canvas, const pp_subject *subject) {
    cast c = {.subject = subject};
    if (!find_robots(canvas, &c)) return false;
    pp_extent extent = pp_workspace_extent(subject->model);
    double scale = map_scale(&c, &extent);
    if (!find_waits(canvas, &c, scale)) return false;
    pp_draw_heading(canvas, subject, c.timelines ? "Paths and waits" : "Paths", describe(&c).text);
    if (!draw_maps(canvas, &c, &extent, scale)) return false;
    if (c.timelines && c.count > 1 && c.count <= MOST_IN_SNAPSHOTS &&
        !pp_draw_snapshots(canvas, subject->model, c.timelines, &extent))
        return false;
    draw_legends(canvas, &c);
    return true;
}
