/* The coordination diagrams of a bounding-box result: the obstacles, their boxes, and a plan that may turn
 * back. */
#include "viz/views.h"

#include "core/format.h"
#include "viz/components.h"
#include "viz/legend.h"
#include "viz/obstacles.h"
#include "viz/zones.h"

enum { MOST_PAIRS = 6, FEW_BOXES = 40 };

#define BOX_OUTLINE ((pp_style){.line = PP_SOFT_INK, .width = 0.7})

typedef struct {
    pp_zones boxes;
    bool is_critical; /* one backs up for the other or, with no plan, the boxes may bar the way */
    double waiting;   /* seconds, of either for the other */
    double share;     /* of the diagram that is boxed */
} meeting;

typedef struct {
    pp_canvas *canvas;
    const pp_subject *subject;
    const pp_timeline *timelines; /* or NULL */
    const pp_colour *colours;
    pp_world world;
    meeting *meetings; /* the most telling first */
    int count;
    bool has_backing; /* among what has been drawn */
} sheet;

static double duration_of(const sheet *s, int robot) {
    return pp_curve_duration(s->subject->model->tracks[robot].curves);
}

/* A wait is for the other robot if it ends with the plan on a box, and a retreat if it ends level with one's
 * edge. */
static void blame(const sheet *s, meeting *m, int side, const pp_span *span) {
    const int *robots = m->boxes.items->robot;
    const double near = 1e-6 * span->end, own = span->motion.to,
                 other = pp_timeline_at(&s->timelines[robots[!side]], span->end).from;
    for (const pp_zone *box = m->boxes.items; box < m->boxes.items + m->boxes.count; box++) {
        if (pp_least(fabs(own - box->from[side]), fabs(own - box->to[side])) > near) continue;
        m->is_critical |= pp_span_backs_up(span);
        if (pp_span_waits(span) && other > box->from[!side] - near && other < box->to[!side] + near) {
            m->waiting += span->end - span->begin;
            return;
        }
    }
}

static void weigh(const sheet *s, meeting *m) {
    const int *robots = m->boxes.items->robot;
    bool bars[2] = {false, false}; /* the way round above the boxes, and that below them */
    for (const pp_zone *box = m->boxes.items; box < m->boxes.items + m->boxes.count; box++) {
        double share = 1;
        for (int side = 0; side < 2; side++) {
            double duration = duration_of(s, robots[side]);
            bars[side] |= isinf(box->from[side]) || isinf(box->to[!side]);
            if (duration > 0)
                share *= (pp_least(box->to[side], duration) - pp_most(box->from[side], 0)) / duration;
        }
        m->share += share;
    }
    m->is_critical = !s->timelines && bars[0] && bars[1];
    for (int side = 0; s->timelines && side < 2; side++)
        for (const pp_span *span = s->timelines[robots[side]].spans; isfinite(span->end); span++)
            if (span->motion.to <= span->motion.from) blame(s, m, side, span);
}

static int by_robots(const void *a, const void *b) {
    const int *x = ((const pp_zone *)a)->robot, *y = ((const pp_zone *)b)->robot;
    return x[0] != y[0] ? x[0] - y[0] : x[1] - y[1];
}

static int most_telling_first(const void *a, const void *b) {
    const meeting *x = a, *y = b;
    if (x->is_critical != y->is_critical) return y->is_critical - x->is_critical;
    if (x->waiting != y->waiting) return x->waiting > y->waiting ? -1 : 1;
    if (x->share != y->share) return x->share > y->share ? -1 : 1;
    return by_robots(x->boxes.items, y->boxes.items);
}

/* The boxes of a pair stand together. */
static bool find_meetings(sheet *s) {
    const pp_zones *zones = &s->subject->solution->zones;
    if (!PP_NEW(&s->canvas->arena, s->meetings, zones->count, s->canvas->fault)) return false;
    for (int k = 0; k < zones->count; k++) {
        if (k == 0 || by_robots(&zones->items[k - 1], &zones->items[k]) != 0)
            s->meetings[s->count++].boxes.items = &zones->items[k];
        s->meetings[s->count - 1].boxes.count++;
    }
    for (int k = 0; k < s->count; k++) weigh(s, &s->meetings[k]);
    qsort(s->meetings, (size_t)s->count, sizeof *s->meetings, most_telling_first);
    return true;
}

static pp_vec2 plan_point(const sheet *s, const pp_panel *panel, const int robots[2], double time) {
    return pp_panel_point(panel, pp_timeline_at(&s->timelines[robots[0]], time).from,
                          pp_timeline_at(&s->timelines[robots[1]], time).from);
}

/* When either robot next changes its way of moving. */
static double next_change(const sheet *s, const int robots[2], double time, bool *backs_up) {
    const pp_span *a = pp_timeline_span(&s->timelines[robots[0]], time),
                  *b = pp_timeline_span(&s->timelines[robots[1]], time);
    *backs_up = pp_span_backs_up(a) || pp_span_backs_up(b);
    return pp_least(a->end, b->end);
}

static void draw_plan(sheet *s, const pp_panel *panel, const int robots[2]) {
    bool backs_up;
    for (double time = 0; isfinite(time);) {
        pp_trace(s->canvas, plan_point(s, panel, robots, time));
        time = next_change(s, robots, time, &backs_up);
    }
    pp_paint(s->canvas, PP_CHOSEN_LINE);
    for (double time = 0, next; isfinite(next = next_change(s, robots, time, &backs_up));) {
        pp_vec2 from = plan_point(s, panel, robots, time),
                way = pp_sub2(plan_point(s, panel, robots, next), from);
        time = next;
        if (!backs_up || pp_norm2(way) == 0) continue;
        pp_draw_line(s->canvas, from, pp_add2(from, way), PP_BACKING_LINE);
        pp_draw_turned_mark(s->canvas, pp_add2(from, pp_scale2(way, 0.5)), pp_scale2(way, 1 / pp_norm2(way)),
                            PP_BACKING_ARROW);
        s->has_backing = true;
    }
}

static bool draw_meeting(sheet *s, const meeting *m, pp_box box) {
    const int *robots = m->boxes.items->robot;
    pp_label names[2];
    pp_axis axes[2];
    for (int side = 0; side < 2; side++) {
        double duration = duration_of(s, robots[side]);
        names[side] = pp_robot_label(s->canvas, s->subject, robots[side]);
        axes[side] = pp_robot_axis(robots[side], &names[side],
                                   pp_range_padded((pp_range){0, duration}, 7 / box.width), "own time", "s");
        axes[side].colour = s->colours[robots[side]];
        if (duration == 0) axes[side].tick_spacing = box.width; /* only 0 has a meaning */
    }
    pp_panel panel = {s->canvas, box, axes[0], axes[1]};
    pp_panel_begin(&panel);
    if (!pp_draw_obstacles(&panel, &s->world, s->subject->model->tracks, robots)) return false;
    pp_style outline = BOX_OUTLINE;
    if (m->boxes.count > FEW_BOXES) outline.width /= 2;
    pp_draw_zones(&panel, &m->boxes, robots, outline);
    if (s->timelines) draw_plan(s, &panel, robots);
    pp_draw_mark(s->canvas, pp_panel_point(&panel, 0, 0), PP_START_MARK);
    pp_draw_mark(s->canvas, pp_panel_point(&panel, duration_of(s, robots[0]), duration_of(s, robots[1])),
                 PP_GOAL_MARK);
    pp_panel_end(&panel);
    return true;
}

static void draw_heading(const sheet *s) {
    pp_label note = pp_label_of("Own time is how far a robot is along its path, in seconds without waiting. "
                                "Past either end the robot is parked. ");
    if (s->count > MOST_PAIRS)
        pp_append(note.text, sizeof note.text, "Of %d pairs that can collide, these %d %s.", s->count,
                  MOST_PAIRS,
                  !s->timelines              ? "are the most obstructed"
                  : s->meetings->is_critical ? "back up or wait longest for each other"
                                             : "wait longest for each other");
    pp_draw_heading(s->canvas, s->subject,
                    s->count > 1 ? "Coordination diagrams and their boxes"
                                 : "Coordination diagram and its boxes",
                    note.text);
}

bool pp_draw_boxes(pp_canvas *canvas, const pp_subject *subject) {
    sheet s = {.canvas = canvas, .subject = subject};
    if (!pp_chosen_timelines(canvas, subject, &s.timelines) ||
        !(s.colours = pp_subject_colours(canvas, subject)) ||
        !pp_world_build(subject->model->scene, &canvas->arena, &s.world, canvas->fault) || !find_meetings(&s))
        return false;
    if (s.count == 0) {
        pp_draw_heading(canvas, subject, "No coordination diagram",
                        subject->rows ? "No two robots can collide, so there is nothing to coordinate."
                                      : "The result holds no boxes.");
        return true;
    }
    draw_heading(&s);
    int count = PP_MIN(s.count, MOST_PAIRS), columns = PP_MIN(count, 2);
    double side = pp_least(pp_grid_cell_width(columns, false), 340);
    pp_grid grid = pp_grid_place(canvas, count, columns, (pp_vec2){side, side}, false);
    for (int k = 0; k < count; k++)
        if (!draw_meeting(&s, &s.meetings[k], pp_grid_cell(&grid, k))) return false;

    pp_legend legend = {0};
    pp_legend_add(&legend, PP_REGION_STYLE, "collision");
    pp_style sample = BOX_OUTLINE;
    sample.fill = PP_PAPER;
    pp_legend_add(&legend, sample, "bounding box");
    if (s.timelines) pp_legend_add(&legend, PP_CHOSEN_LINE, pp_chosen_label(subject).text);
    if (s.has_backing) pp_explain_backing(&legend);
    pp_legend_add(&legend, PP_START_MARK, "start");
    pp_legend_add(&legend, PP_GOAL_MARK, "goal");
    pp_legend_draw(canvas, &legend);
    return true;
}
