/* A Gantt chart: when each robot moves, waits and is in the zones that it shares. */
#include "viz/views.h"

#include "core/format.h"
#include "viz/components.h"
#include "viz/gantt_rows.h"
#include "viz/legend.h"

enum {
    FEW_PASSINGS = 12,
    MOST_ARROWS = 24,
    WIDEST_NAME = 100,
    TEXT_GAP = 5,
    HEADER_HEIGHT = 16,
    LETTERS = 26
};

#define MAKESPAN ((pp_style){.line = PP_INK, .width = 1})
#define BOUND ((pp_style){.line = PP_INK, .width = 1, .dash = 3})
#define ARRIVAL ((pp_style){.fill = PP_INK, .mark = PP_MARK_DIAMOND, .radius = 3})
#define BACKING ((pp_style){.fill = PP_INK})
#define BACKING_ARROW ((pp_style){.fill = PP_PAPER, .mark = PP_MARK_ARROW, .radius = 3})
#define PLACE ((pp_style){.fill = PP_GREY(0.88), .line = PP_GREY(0.5), .width = 0.5})
#define ARROW_LINE ((pp_style){.line = pp_faded(PP_INK, 0.7), .width = 0.6})
#define ARROW_HEAD ((pp_style){.fill = PP_INK, .mark = PP_MARK_ARROW, .radius = 2.2})

static pp_style moving_style(pp_colour colour) { return (pp_style){.fill = colour}; }
static pp_style unstarted_style(pp_colour colour) {
    return (pp_style){.line = colour, .width = 0.8, .dash = 2};
}
static pp_style waiting_style(pp_colour colour) {
    return (pp_style){.fill = PP_PAPER, .line = colour, .width = 0.8};
}

static pp_style stay_style(pp_colour other, bool leads) {
    return (pp_style){.fill = pp_faded(other, leads ? 0.6 : 0.14), .line = other, .width = 0.4};
}

typedef struct {
    pp_canvas *canvas;
    const pp_subject *subject;
    const pp_timeline *timelines;
    const pp_colour *colours;
    int robots;
    double makespan, end; /* the last arrival, and the last motion */
    pp_passings passings;
    pp_gantt_layout layout;
    pp_panel panel;
    bool has_waits, has_backing, has_late_starts, has_lone_zones; /* among what has been drawn */
    pp_passing arrows[MOST_ARROWS];
    int arrow_count;
} chart;

static double x_at(const chart *c, double time) {
    return pp_panel_point(&c->panel, pp_clamp(time, 0, c->panel.x.range.high), 0).x;
}

static pp_box box_over(const chart *c, pp_range time, double top, double height) {
    double left = x_at(c, time.low);
    return (pp_box){left, c->panel.box.top + top, x_at(c, time.high) - left, height};
}

/* A free robot may still shift inside its goal region after that. */
static double arrival_of(const chart *c, int robot) {
    return pp_is_free(c->subject->solution)
               ? pp_front_loss(&c->subject->solution->front, c->subject->rows, robot)
               : pp_timeline_arrival(&c->timelines[robot]);
}

static double bar_middle(const chart *c, int robot) {
    return c->panel.box.top + c->layout.rows[robot].top + c->layout.bar / 2;
}

static void draw_backing(chart *c, int robot, const pp_span *span) {
    pp_box box = box_over(c, (pp_range){span->begin, span->end}, c->layout.rows[robot].top, c->layout.bar);
    pp_style arrow = BACKING_ARROW;
    arrow.radius = 0.35 * box.height;
    pp_draw_box(c->canvas, box, BACKING);
    if (box.width > box.height)
        pp_draw_turned_mark(c->canvas, (pp_vec2){box.left + box.width / 2, bar_middle(c, robot)},
                            (pp_vec2){-1, 0}, arrow);
    c->has_backing = true;
}

static void draw_bar(chart *c, int robot) {
    const pp_timeline *timeline = &c->timelines[robot];
    const pp_span *span = timeline->spans;
    pp_colour colour = c->colours[robot];
    double top = c->layout.rows[robot].top, y = bar_middle(c, robot), end = pp_timeline_arrival(timeline);
    if (pp_span_waits(span)) {
        pp_draw_line(c->canvas, (pp_vec2){x_at(c, 0), y}, (pp_vec2){x_at(c, span->end), y},
                     unstarted_style(colour));
        c->has_late_starts = true;
        span++;
    }
    /* One bar under all its waits leaves no seams between moves. */
    pp_draw_box(c->canvas, box_over(c, (pp_range){span->begin, end}, top, c->layout.bar),
                moving_style(colour));
    for (; span < timeline->spans + timeline->count; span++) {
        if (pp_is_boxed(c->subject->solution) && pp_span_backs_up(span)) draw_backing(c, robot, span);
        if (!pp_span_waits(span)) continue;
        pp_draw_box(c->canvas,
                    box_over(c, (pp_range){span->begin, span->end}, top + 0.4, c->layout.bar - 0.8),
                    waiting_style(colour));
        c->has_waits = true;
    }
    pp_style mark = ARRIVAL;
    mark.radius = pp_least(mark.radius, c->layout.bar / 2);
    pp_draw_mark(c->canvas, (pp_vec2){x_at(c, arrival_of(c, robot)), y}, mark);
}

static pp_box stay_box(const chart *c, int index) {
    const pp_stay *stay = &c->passings.stays[index];
    const pp_gantt_layout *layout = &c->layout;
    double top = layout->rows[stay->robot].top + layout->bar + (layout->lane_of[index] + 0.12) * layout->lane;
    return box_over(c, stay->time, top, 0.88 * layout->lane);
}

/* A to Z, then A1 to Z1 and so on. */
static pp_label place_label(int place) {
    return pp_label_of("%c%.0d", 'A' + place % LETTERS, place / LETTERS);
}

/* The other robot's name and, as far as they fit, this arm's links in the zone, from the tool inwards. */
static pp_label lone_label(const chart *c, const pp_stay *stay, pp_font font, double width) {
    const pp_arm *arm = c->subject->model->scene->robots[stay->robot].arm;
    pp_label best = pp_robot_label(c->canvas, c->subject, stay->other), text = best;
    bool meets[PP_MAX_LINKS] = {false};
    int left = 0, named = 0;
    for (int k = 0; arm && k < stay->zone->link_count; k++) {
        int link = stay->zone->links[k][stay->zone->robot[1] == stay->robot];
        left += !meets[link];
        meets[link] = true;
    }
    for (int link = PP_MAX_LINKS - 1; left > 0; link--) {
        if (!meets[link]) continue;
        if (!pp_text_is_legible(c->canvas, arm->links[link].name)) break;
        pp_append(text.text, sizeof text.text, "%s%s", named++ ? ", " : " meets ", arm->links[link].name);
        pp_label whole = --left > 0 ? pp_label_of("%s +%d", text.text, left) : text;
        if (pp_text_width(c->canvas, font, whole.text) < width - TEXT_GAP) best = whole;
    }
    return best;
}

static void draw_stay(chart *c, int index) {
    const pp_stay *stay = &c->passings.stays[index];
    bool is_lone = stay->place == PP_NO_PLACE;
    pp_box box = stay_box(c, index);
    pp_draw_box(c->canvas, box, is_lone ? stay_style(pp_robot_colour(stay->other), stay->leads) : PLACE);
    c->has_lone_zones |= is_lone;
    pp_font font = {.size = pp_least(box.height, 7.5), .colour = PP_INK};
    if (font.size < 4.5) return;
    pp_label label = is_lone ? lone_label(c, stay, font, box.width) : place_label(stay->place);
    if (pp_text_width(c->canvas, font, label.text) < box.width)
        pp_draw_text(c->canvas, (pp_vec2){box.left + box.width / 2, box.top + box.height / 2},
                     PP_ALIGN_MIDDLE, font, label.text);
}

/* It is upright if the second robot enters before the first has left, so that it never points back
 * in time. */
static void draw_arrow(const chart *c, const pp_passing *passing) {
    pp_box first = stay_box(c, passing->first), second = stay_box(c, passing->second);
    bool down = second.top > first.top;
    pp_vec2 from = {pp_least(first.left + first.width, second.left), first.top + down * first.height},
            to = {second.left, second.top + !down * second.height}, way = pp_sub2(to, from);
    way = pp_scale2(way, 1 / pp_norm2(way));
    pp_draw_line(c->canvas, from, to, ARROW_LINE);
    pp_draw_turned_mark(c->canvas, pp_sub2(to, pp_scale2(way, ARROW_HEAD.radius)), way, ARROW_HEAD);
}

/* Among many passings only the tight ones, which are those that can hold a robot up. */
static void choose_arrows(chart *c) {
    const int *lane_of = c->layout.lane_of;
    for (int k = 0; k < c->passings.passing_count && c->arrow_count < MOST_ARROWS; k++) {
        pp_passing passing = c->passings.passings[k];
        if (c->passings.passing_count > FEW_PASSINGS && passing.slack > 1e-9 * c->makespan) return;
        if (lane_of[passing.first] != PP_HIDDEN_STAY && lane_of[passing.second] != PP_HIDDEN_STAY)
            c->arrows[c->arrow_count++] = passing;
    }
}

static void draw_upright(const chart *c, double time, pp_style style) {
    const pp_box *box = &c->panel.box;
    pp_draw_line(c->canvas, (pp_vec2){x_at(c, time), box->top},
                 (pp_vec2){x_at(c, time), box->top + box->height}, style);
}

static bool has_open_bound(const chart *c) {
    return pp_front_is_timed(&c->subject->solution->front) && !pp_is_free(c->subject->solution) &&
           c->subject->solution->status != PP_STATUS_OPTIMAL;
}

static void draw_rows(chart *c) {
    const pp_gantt_layout *layout = &c->layout;
    for (int i = 0, shown = 0; i < c->robots; i++) {
        const pp_gantt_row *row = &layout->rows[i];
        if (!row->is_shown) continue;
        if (shown++ % 2)
            pp_draw_box(c->canvas,
                        (pp_box){c->panel.box.left, c->panel.box.top + row->top - layout->gap / 2,
                                 c->panel.box.width, layout->gap + layout->bar + row->lanes * layout->lane},
                        (pp_style){.fill = PP_GREY(0.965)});
        draw_bar(c, i);
    }
    for (int k = 0; k < c->passings.stay_count; k++)
        if (layout->lane_of[k] != PP_HIDDEN_STAY) draw_stay(c, k);
    for (int k = 0; k < c->arrow_count; k++) draw_arrow(c, &c->arrows[k]);
    draw_upright(c, c->makespan, MAKESPAN);
    if (has_open_bound(c)) draw_upright(c, c->subject->solution->bound, BOUND);
}

static pp_font row_font(const chart *c) {
    return (pp_font){.size = pp_clamp(c->layout.bar + c->layout.gap - 1, 6, 9.5), .colour = PP_INK};
}

static pp_label name_label(const chart *c, int robot) {
    return pp_text_fit(c->canvas, row_font(c), pp_robot_label(c->canvas, c->subject, robot).text,
                       WIDEST_NAME);
}

static bool is_scaled(const chart *c, int robot) {
    const double *scales = c->subject->solution->front.scales;
    return scales && fabs(scales[robot] - 1) > 1e-9;
}

static pp_label arrival_label(const chart *c, int robot) {
    pp_label label = pp_label_of("%.5g s", arrival_of(c, robot));
    if (is_scaled(c, robot))
        pp_append(label.text, sizeof label.text, "  ×%.4g", c->subject->solution->front.scales[robot]);
    return label;
}

/* Between the names on the left and the arrivals on the right. */
static void place_panel(chart *c) {
    double left = 0, right = pp_text_width(c->canvas, PP_NOTE_FONT, "arrival");
    for (int i = 0; i < c->robots; i++) {
        if (!c->layout.rows[i].is_shown) continue;
        left = pp_most(left, pp_text_width(c->canvas, row_font(c), name_label(c, i).text));
        right = pp_most(right, pp_text_width(c->canvas, row_font(c), arrival_label(c, i).text));
    }
    c->panel =
        (pp_panel){.canvas = c->canvas,
                   .box = {PP_PAGE_MARGIN + left + TEXT_GAP, c->canvas->bottom + HEADER_HEIGHT,
                           PP_PAGE_INNER_WIDTH - left - right - 2 * TEXT_GAP, c->layout.height},
                   .x = {.range = {0, c->end > 0 ? 1.02 * c->end : 1}, .quantity = "time", .unit = "s"},
                   .y = {.range = {0, 1}}};
    c->canvas->bottom = c->panel.box.top + c->layout.height + PP_AXIS_BELOW - 7;
}

static void label_rows(const chart *c) {
    const pp_box *box = &c->panel.box;
    double right = box->left + box->width + TEXT_GAP;
    pp_draw_text(c->canvas, (pp_vec2){right, box->top - 7}, PP_ALIGN_START, PP_NOTE_FONT, "arrival");
    for (int i = 0; i < c->robots; i++) {
        if (!c->layout.rows[i].is_shown) continue;
        pp_draw_text(c->canvas, (pp_vec2){box->left - TEXT_GAP, bar_middle(c, i)}, PP_ALIGN_END, row_font(c),
                     name_label(c, i).text);
        pp_draw_text(c->canvas, (pp_vec2){right, bar_middle(c, i)}, PP_ALIGN_START, row_font(c),
                     arrival_label(c, i).text);
    }
}

static pp_label explain(const chart *c) {
    const pp_scene *scene = c->subject->model->scene;
    bool has_routes = false, has_scales = false, has_links = false;
    for (int i = 0; i < c->robots; i++) {
        has_routes |= scene->robots[i].roadmap != NULL;
        has_scales |= is_scaled(c, i);
    }
    for (int k = 0; k < c->passings.stay_count; k++) {
        const pp_stay *stay = &c->passings.stays[k];
        has_links |= scene->robots[stay->robot].arm && stay->zone && stay->zone->link_count > 0;
    }
    pp_label note = {""};
    if (pp_is_boxed(c->subject->solution) &&
        pp_colours_components(pp_count_components(&c->subject->solution->front)))
        note = pp_label_of("Colours are the components', as in the scene view. ");
    if (pp_is_free(c->subject->solution))
        note = pp_label_of(
            "A robot arrives when it enters its goal region for good, and may still shift inside it. ");
    if (c->passings.stay_count > 0)
        pp_append(note.text, sizeof note.text,
                  "Under a robot's bar are its times in the zones that it shares. ");
    if (has_links) pp_append(note.text, sizeof note.text, "The links named there are its own. ");
    if (c->arrow_count > 0 && c->arrow_count < c->passings.passing_count)
        pp_append(note.text, sizeof note.text, "Arrows mark the closest %d of %d passings. ", c->arrow_count,
                  c->passings.passing_count);
    if (c->layout.crowded_out > 0)
        pp_append(note.text, sizeof note.text, "%s left out for lack of room. ",
                  pp_counted(c->layout.crowded_out, "such time is", "such times are").text);
    if (c->passings.too_many) pp_append(note.text, sizeof note.text, "There are too many zones to show. ");
    if (has_routes) pp_append(note.text, sizeof note.text, "Robots on roadmaps have no zones. ");
    if (has_scales) pp_append(note.text, sizeof note.text, "× gives the scale on a robot's duration. ");
    if (c->robots > PP_MOST_GANTT_ROWS)
        pp_append(note.text, sizeof note.text, "Only the %d robots that arrive last are shown.",
                  PP_MOST_GANTT_ROWS);
    return note;
}

static void draw_legends(const chart *c) {
    pp_legend times = {0}, zones = {0};
    if (c->has_late_starts) pp_legend_add(&times, unstarted_style(PP_SOFT_INK), "not started");
    pp_legend_add(&times, moving_style(PP_SOFT_INK), "moving");
    if (c->has_waits) pp_legend_add(&times, waiting_style(PP_SOFT_INK), "waiting");
    if (c->has_backing) {
        pp_legend_add(&times, BACKING_ARROW, "backing up");
        times.entries[times.count - 1].under = BACKING;
    }
    pp_legend_add(&times, ARRIVAL, "arrival");
    pp_legend_add(
        &times, MAKESPAN,
        pp_label_of("makespan, %.*g s", pp_is_free(c->subject->solution) ? 5 : 7, c->makespan).text);
    if (has_open_bound(c))
        pp_legend_add(&times, BOUND, pp_label_of("bound, %.7g s", c->subject->solution->bound).text);
    for (int leads = 1; c->has_lone_zones && leads >= 0; leads--)
        pp_legend_add(&zones, stay_style(PP_SOFT_INK, leads),
                      leads ? "goes before the robot of this name and colour" : "goes after it");
    if (c->passings.place_count > 0) pp_legend_add(&zones, PLACE, "a place that all with its letter share");
    if (c->arrow_count > 0) {
        pp_legend_add(&zones, ARROW_HEAD, "from first to next");
        zones.entries[zones.count - 1].under = ARROW_LINE;
    }
    pp_legend_draw(c->canvas, &times);
    pp_legend_draw(c->canvas, &zones);
}

bool pp_draw_gantt(pp_canvas *canvas, const pp_subject *subject) {
    chart c = {.canvas = canvas, .subject = subject, .robots = subject->model->scene->robot_count};
    if (!pp_chosen_timelines(canvas, subject, &c.timelines)) return false;
    if (!c.timelines) {
        pp_draw_heading(canvas, subject, "No timelines",
                        subject->rows ? "The result was computed without plans."
                                      : pp_advice_without_plan(subject));
        return true;
    }
    for (int i = 0; i < c.robots; i++) {
        c.makespan = pp_most(c.makespan, arrival_of(&c, i));
        c.end = pp_most(c.end, pp_timeline_arrival(&c.timelines[i]));
    }
    /* A robot that may back up can enter a box many times, and a refined pair has hundreds of them. */
    if ((!pp_is_boxed(subject->solution) && !pp_find_passings(canvas, subject, c.timelines, &c.passings)) ||
        !(c.colours = pp_subject_colours(canvas, subject)) ||
        !pp_lay_out_gantt(canvas, c.timelines, c.robots, &c.passings, &c.layout))
        return false;
    choose_arrows(&c);
    pp_draw_heading(canvas, subject, "Timelines", explain(&c).text);
    place_panel(&c);
    pp_panel_begin(&c.panel);
    draw_rows(&c);
    pp_panel_end(&c.panel);
    label_rows(&c);
    draw_legends(&c);
    return true;
}
