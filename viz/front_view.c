/* The front: which chart suits how many robots. */
#include "viz/views.h"

#include "core/format.h"
#include "viz/columns.h"
#include "viz/scatter.h"

enum { MOST_LISTED = 40 };

static bool draw_scatters(pp_canvas *canvas, const pp_subject *subject) {
    static const int pairs[][2] = {{0, 1}, {0, 2}, {1, 2}};
    int count = subject->solution->front.robot_count == 2 ? 1 : 3;
    double side = pp_grid_cell_width(count, false);
    pp_grid grid =
        pp_grid_place(canvas, count, count, count == 1 ? (pp_vec2){440, 320} : (pp_vec2){side, side}, false);
    for (int k = 0; k < count; k++) {
        pp_scatter scatter;
        pp_scatter_init(&scatter, canvas, subject, pairs[k][0], pairs[k][1], pp_grid_cell(&grid, k));
        pp_panel_begin(&scatter.panel);
        if (!pp_scatter_draw(&scatter)) return false;
        pp_panel_end(&scatter.panel);
    }
    pp_legend legend = {0};
    pp_scatter_explain(subject, &legend);
    pp_legend_draw(canvas, &legend);
    return true;
}

static bool draw_columns(pp_canvas *canvas, const pp_subject *subject, pp_column_panels panels) {
    pp_legend legend = {0};
    if (!pp_draw_columns(canvas, subject, panels, &legend)) return false;
    pp_legend_draw(canvas, &legend);
    return true;
}

/* One schedule has no trade-offs to show, so bars will do while they fit. */
static bool draw_schedule(pp_canvas *canvas, const pp_subject *subject) {
    bool has_bars = subject->solution->front.robot_count <= PP_COLUMNS_PER_ROW;
    const pp_front *front = &subject->solution->front;
    bool is_boxed = pp_is_boxed(subject->solution);
    pp_label note =
        pp_label_of("A robot's loss is its arrival time, and its extra loss is %s.",
                    is_boxed ? "the time that it waits, backs up and makes up the ground" : "its start time");
    if (!is_boxed)
        pp_append(note.text, sizeof note.text, "%s", pp_describe_groups(front).text);
    else if (front->robot_count > PP_MOST_COLUMNS)
        pp_append(note.text, sizeof note.text, " Only %d robots are shown, from the largest components.",
                  PP_MOST_COLUMNS);
    pp_draw_heading(canvas, subject, pp_label_of("Losses of %s", pp_chosen_label(subject).text).text,
                    note.text);
    return draw_columns(canvas, subject, (pp_column_panels){.lines = !has_bars, .bars = has_bars});
}

static void list_weights(pp_canvas *canvas, const pp_subject *subject) {
    const int rows = subject->solution->front.factors->size;
    char text[MOST_LISTED * 48] = "Weights by strategy:";
    for (int row = 0; row < PP_MIN(rows, MOST_LISTED); row++)
        pp_append(text, sizeof text, "%s %d (%s)", row > 0 ? ";" : "", row,
                  pp_weights_label(subject, row).text);
    pp_append(text, sizeof text, rows > MOST_LISTED ? "; and %d more." : ".", rows - MOST_LISTED);
    canvas->bottom += 4;
    pp_draw_paragraph(canvas, PP_NOTE_FONT, text);
}

static bool draw_samples(pp_canvas *canvas, const pp_subject *subject) {
    const pp_front *front = &subject->solution->front;
    if (front->size == 1 || front->robot_count == 1) {
        pp_draw_heading(
            canvas, subject, front->robot_count > 1 ? "Losses of one sample of the front" : "Loss",
            "A robot's loss is the time at which it enters its goal region for good. Its extra loss "
            "is what obstacles, other robots and the grid add to a straight line.");
        return draw_columns(canvas, subject, (pp_column_panels){.bars = true});
    }
    pp_draw_heading(canvas, subject, "Sampled front",
                    "Each point is the plan for one vector of weights, on a grid. Nothing is proved: better "
                    "strategies may exist.");
    if (!draw_scatters(canvas, subject)) return false;
    if (front->size > 2 || front->robot_count > 2) list_weights(canvas, subject);
    return true;
}

bool pp_draw_front(pp_canvas *canvas, const pp_subject *subject) {
    const pp_front *front = &subject->solution->front;
    int robots = front->robot_count;
    if (!subject->rows) {
        pp_draw_heading(canvas, subject,
                        pp_is_free(subject->solution) ? "No plan" : "The Pareto front is empty",
                        pp_advice_without_plan(subject));
        return true;
    }
    if (pp_is_free(subject->solution)) return draw_samples(canvas, subject);
    if (pp_front_is_timed(front)) return draw_schedule(canvas, subject);
    pp_label note = pp_label_of("Extra loss is what the other robots add to a robot's loss.%s",
                                pp_describe_groups(front).text);
    pp_draw_heading(canvas, subject,
                    pp_is_whole_front(subject->solution) ? "Pareto front" : "Strategies found",
                    robots > 2 ? note.text : "");
    if ((robots == 2 || robots == 3) && !draw_scatters(canvas, subject)) return false;
    if (robots == 2) return true;
    if (robots == 3) canvas->bottom += 8;
    pp_column_panels panels = {.lines = robots > 1, .bars = robots != 3 && robots <= PP_COLUMNS_PER_ROW};
    return draw_columns(canvas, subject, panels);
}
