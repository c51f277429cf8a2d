#include "viz/scatter.h"

#include "viz/bundle.h"
#include "viz/callouts.h"

#include <assert.h>

enum { MOST_NUMBERED = 24, CLUSTER_GAP = 10 };

#define DOMINATED ((pp_style){.fill = PP_SHADE, .line = PP_RULE, .width = 0.7})
#define UNHINDERED ((pp_style){.line = PP_RULE, .width = 0.7, .dash = 3})
#define CHOSEN ((pp_style){.line = PP_INK, .fill = PP_INK, .width = 1, .mark = PP_MARK_DIAMOND, .radius = 4})

static pp_style point_style(double count) {
    return (pp_style){.fill = pp_faded(PP_GREY(0.42), pp_clamp(25 / sqrt(count), 0.35, 1)),
                      .mark = PP_MARK_DISC,
                      .radius = pp_clamp(14 / sqrt(count), 0.9, 2.8)};
}

void pp_scatter_init(pp_scatter *scatter, pp_canvas *canvas, const pp_subject *subject, int a, int b,
                     pp_box box) {
    const pp_front *front = &subject->solution->front;
    assert(front->robot_count <= PP_MOST_SCATTERED && subject->rows);
    *scatter = (pp_scatter){.subject = subject, .robot = {a, b}, .panel = {.canvas = canvas, .box = box}};
    for (int side = 0; side < 2; side++) {
        int robot = scatter->robot[side], rows[PP_MOST_SCATTERED] = {0};
        pp_range range = PP_EMPTY_RANGE;
        pp_range_include(&range, pp_unhindered_loss(subject, robot));
        do pp_range_include(&range, pp_front_loss(front, rows, robot));
        while (pp_front_next(front, rows));
        if (range.low == 0 && range.high == 0) range.high = 1; /* a robot that stays put */
        scatter->names[side] = pp_robot_label(canvas, subject, robot);
        *(side == 0 ? &scatter->panel.x : &scatter->panel.y) = pp_robot_axis(
            robot, &scatter->names[side], pp_range_padded(range, 0.12), "loss", pp_loss_unit(subject, robot));
    }
}

pp_vec2 pp_scatter_point(const pp_scatter *scatter, const int *rows) {
    const pp_front *front = &scatter->subject->solution->front;
    return pp_panel_point(&scatter->panel, pp_front_loss(front, rows, scatter->robot[0]),
                          pp_front_loss(front, rows, scatter->robot[1]));
}

/* In the front's order the first loss rises and the second falls, so the points come as a staircase. */
static void draw_dominated(const pp_scatter *scatter, pp_callouts *callouts) {
    pp_canvas *canvas = scatter->panel.canvas;
    const pp_box *box = &scatter->panel.box;
    const pp_vec2 beyond = {box->left + box->width + 2, box->top - 2};
    double level = beyond.y;
    int rows[PP_MOST_SCATTERED] = {0};
    do {
        pp_vec2 point = pp_scatter_point(scatter, rows);
        pp_trace(canvas, (pp_vec2){point.x, level});
        pp_trace(canvas, point);
        pp_callouts_avoid(callouts, (pp_vec2){point.x, level}, point);
        level = point.y;
    } while (pp_front_next(&scatter->subject->solution->front, rows));
    pp_trace(canvas, (pp_vec2){beyond.x, level});
    pp_trace(canvas, beyond);
    pp_paint(canvas, DOMINATED);
}

static void draw_unhindered(const pp_scatter *scatter, pp_callouts *callouts) {
    const pp_box *box = &scatter->panel.box;
    pp_vec2 ideal = pp_panel_point(&scatter->panel, pp_unhindered_loss(scatter->subject, scatter->robot[0]),
                                   pp_unhindered_loss(scatter->subject, scatter->robot[1]));
    const pp_vec2 ends[] = {{ideal.x, box->top}, {box->left + box->width, ideal.y}};
    for (int side = 0; side < 2; side++) {
        pp_draw_line(scatter->panel.canvas, ideal, ends[side], UNHINDERED);
        pp_callouts_avoid(callouts, ideal, ends[side]);
    }
}

static bool is_numbered(const pp_front *front) {
    return (front->robot_count == 2 || front->footsteps) && front->size <= MOST_NUMBERED;
}

static bool shows_weights(const pp_front *front) { return front->footsteps && front->robot_count == 2; }

static pp_label point_label(const pp_subject *subject, int row) {
    return shows_weights(&subject->solution->front)
               ? pp_label_of("%d (%s)", row, pp_weights_label(subject, row).text)
               : pp_label_of("%d", row);
}

static void draw_numbers(const pp_scatter *scatter, pp_callouts *callouts) {
    const pp_front *front = &scatter->subject->solution->front;
    pp_vec2 points[MOST_NUMBERED];
    int rows[PP_MOST_SCATTERED] = {0}, count = 0;
    do {
        points[count] = pp_scatter_point(scatter, rows);
        pp_callouts_reserve(callouts, points[count++], 3);
    } while (count < MOST_NUMBERED && pp_front_next(front, rows));
    for (int k = 0; k < count; k++) {
        /* In a cluster, nobody could tell which point a number belongs to. */
        bool clustered = false;
        for (int other = 0; other < count; other++)
            clustered |= other != k && pp_norm2(pp_sub2(points[k], points[other])) < CLUSTER_GAP;
        if (!clustered)
            pp_callouts_add(callouts, points[k], 4, PP_SMALL_FONT, point_label(scatter->subject, k).text);
    }
}

bool pp_scatter_draw(const pp_scatter *scatter) {
    const pp_front *front = &scatter->subject->solution->front;
    pp_canvas *canvas = scatter->panel.canvas;
    pp_callouts callouts;
    if (!pp_callouts_init(&callouts, canvas, scatter->panel.box)) return false;
    if (front->robot_count == 2) draw_dominated(scatter, &callouts);
    draw_unhindered(scatter, &callouts);

    pp_bundle points = {0};
    int rows[PP_MOST_SCATTERED] = {0};
    bool ok;
    do {
        pp_vec2 point = pp_scatter_point(scatter, rows);
        ok = pp_bundle_add(&points, point, point, canvas->fault);
    } while (ok && pp_front_next(front, rows));
    pp_bundle_draw(&points, canvas, point_style(front->size));
    free(points.items);

    pp_style halo = CHOSEN;
    halo.line = PP_PAPER;
    halo.width = 3;
    pp_draw_mark(canvas, pp_scatter_point(scatter, scatter->subject->rows), halo);
    pp_draw_mark(canvas, pp_scatter_point(scatter, scatter->subject->rows), CHOSEN);
    if (is_numbered(front)) draw_numbers(scatter, &callouts);
    return ok;
}

void pp_scatter_explain(const pp_subject *subject, pp_legend *legend) {
    const pp_front *front = &subject->solution->front;
    pp_legend_add(legend, point_style(1),
                  !is_numbered(front)    ? "strategy"
                  : shows_weights(front) ? "strategy, with its number and weights"
                                         : "strategy, with its number");
    pp_legend_add(legend, CHOSEN, pp_chosen_label(subject).text);
    if (front->robot_count == 2) pp_legend_add(legend, DOMINATED, "dominated");
    pp_legend_add(legend, UNHINDERED, pp_unhindered_name(subject));
}
