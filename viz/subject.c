#include "viz/subject.h"

#include "core/format.h"

#include <string.h>

enum { MOST_DIGITS = 15 };

pp_label pp_robot_label(pp_canvas *canvas, const pp_subject *subject, int robot) {
    const char *name = subject->model->scene->robots[robot].name;
    return pp_text_is_legible(canvas, name) ? pp_label_of("%s", name) : pp_label_of("robot %d", robot);
}

pp_axis pp_robot_axis(int robot, const pp_label *name, pp_range range, const char *quantity,
                      const char *unit) {
    return (pp_axis){.range = range,
                     .quantity = quantity,
                     .unit = unit,
                     .owner = name->text,
                     .colour = pp_robot_colour(robot)};
}

static bool loses_plain_time(const pp_robot *robot) {
    const pp_roadmap *map = robot->roadmap;
    for (int e = 0; map && !map->grid.cells && e < map->edge_count; e++)
        if (map->edges[e].cost != PP_RATE_SCALE) return false;
    return robot->moving_rate == PP_RATE_SCALE && robot->waiting_rate == PP_RATE_SCALE;
}

const char *pp_loss_unit(const pp_subject *subject, int robot) {
    const pp_scene *scene = subject->model->scene;
    if (pp_front_is_timed(&subject->solution->front)) return "s";
    for (int i = 0; i < scene->robot_count; i++)
        if ((robot == i || robot == PP_ALL_ROBOTS) && !loses_plain_time(&scene->robots[i]))
            return "weighted s";
    return "s";
}

double pp_unhindered_loss(const pp_subject *subject, int robot) {
    const pp_track *track = &subject->model->tracks[robot];
    const pp_front *front = &subject->solution->front;
    const pp_robot *own = &subject->model->scene->robots[robot];
    if (pp_is_free(subject->solution))
        return pp_most(pp_norm2(pp_sub2(own->goal_point, own->start_point)) - own->goal_radius, 0) /
               own->speed;
    if (pp_front_is_timed(front))
        return (front->scales ? front->scales[robot] : 1) * pp_curve_duration(track->curves);
    return pp_loss_of_cost(track->unhindered[track->start], subject->model->dt);
}

const char *pp_unhindered_name(const pp_subject *subject) {
    return pp_is_free(subject->solution) ? "time in a straight line" : "unhindered loss";
}

pp_label pp_weights_label(const pp_subject *subject, int row) {
    const int robots = subject->solution->front.robot_count;
    const double *weights = subject->solution->laws.weights + (size_t)row * robots;
    pp_label label = {""};
    for (int i = 0; i < robots; i++)
        pp_append(label.text, sizeof label.text, "%s%.4g", i > 0 ? ", " : "", weights[i]);
    return label;
}

const char *pp_advice_without_plan(const pp_subject *subject) {
    return pp_is_free(subject->solution) ? "The scene view shows the workspace, the starts and the goals."
                                         : "The scene and diagram views show where the robots meet.";
}

pp_label pp_counted(double count, const char *one, const char *many) {
    return pp_label_of("%.0f %s", count, count == 1 ? one : many);
}

/* A whole number of any length, rounded to three digits if it is long. */
static pp_label abridged(const char *digits) {
    size_t length = strlen(digits);
    double leading;
    if (length <= MOST_DIGITS ||
        !pp_parse_number(pp_label_of("%c.%.6s", digits[0], digits + 1).text, &leading))
        return pp_label_of("%s", digits);
    return pp_label_of("about %.3g × 10%s", leading, pp_superscript((int)length - 1).text);
}

bool pp_is_whole_front(const pp_solution *solution) {
    return solution->status == PP_STATUS_OPTIMAL && solution->aim.kind == PP_AIM_PARETO;
}

pp_label pp_chosen_label(const pp_subject *subject) {
    if (pp_is_scheduled(subject->solution)) return pp_label_of("the schedule");
    if (pp_is_boxed(subject->solution)) return pp_label_of("the plan");
    return strlen(subject->strategy) <= MOST_DIGITS ? pp_label_of("strategy %s", subject->strategy)
                                                    : pp_label_of("the chosen strategy");
}

static void describe_schedule(const pp_solution *solution, char *text, size_t size) {
    pp_format(text, size, "%s; the schedule has a makespan of %.7g s, ",
              pp_counted(solution->front.robot_count, "robot", "robots").text, solution->value);
    if (solution->status == PP_STATUS_OPTIMAL)
        pp_append(text, size, "which is optimal.");
    else
        pp_append(text, size, "not proved optimal: the bound is %.7g s.", solution->bound);
}

static void describe_fleet_plan(const pp_solution *solution, char *text, size_t size) {
    pp_format(text, size,
              "%s; the plan has a makespan of %.5g s, against a bound of %.5g s, the longest path's time.",
              pp_counted(solution->front.robot_count, "robot", "robots").text, solution->value,
              solution->bound);
}

static void describe_result(const pp_subject *subject, char *text, size_t size) {
    const pp_solution *solution = subject->solution;
    if (!subject->rows) {
        pp_format(text, size, "%s%s%s.",
                  solution->status == PP_STATUS_INFEASIBLE ? "No strategy exists" : "No strategy was found",
                  solution->reason[0] ? ": " : "", solution->reason);
        return;
    }
    if (pp_is_scheduled(solution) || pp_is_boxed(solution)) {
        (pp_is_boxed(solution) ? describe_fleet_plan : describe_schedule)(solution, text, size);
        return;
    }
    static const char *const ways[] = {[PP_NO_WAYS] = "",
                                       [PP_WAYS_PATHS] = " on shortest paths",
                                       [PP_WAYS_ROADMAP] = " on derived roadmaps"};
    pp_format(text, size, "%s%s, %s %s%s", pp_counted(solution->front.robot_count, "robot", "robots").text,
              ways[subject->model->scene->ways], abridged(solution->front.size_text).text,
              pp_is_whole_front(solution) ? "minimal " : "",
              solution->front.size == 1 ? "strategy" : "strategies");
    if (solution->status != PP_STATUS_OPTIMAL)
        pp_append(text, size, " found, not proved minimal");
    else if (!pp_is_whole_front(solution))
        pp_append(text, size, ", best by objective '%s'", pp_aim_names[solution->aim.kind]);
    double total = 0;
    for (int i = 0; i < solution->front.robot_count; i++)
        total += pp_front_loss(&solution->front, subject->rows, i);
    pp_append(text, size, "; %s", pp_chosen_label(subject).text);
    if (pp_is_free(solution) && solution->front.robot_count > 1)
        pp_append(text, size, ", for the weights %s,", pp_weights_label(subject, subject->rows[0]).text);
    pp_append(text, size, " has a total loss of %.*g %s.", pp_is_free(solution) ? 5 : 7, total,
              pp_loss_unit(subject, PP_ALL_ROBOTS));
}

void pp_draw_heading(pp_canvas *canvas, const pp_subject *subject, const char *title, const char *note) {
    char text[sizeof subject->solution->reason + sizeof(pp_label)];
    describe_result(subject, text, sizeof text);

    pp_draw_paragraph(canvas, PP_TITLE_FONT, title);
    pp_draw_paragraph(canvas, PP_NOTE_FONT, text);
    pp_draw_paragraph(canvas, PP_NOTE_FONT, note);
    canvas->bottom += 2;
}

bool pp_chosen_timelines(pp_canvas *canvas, const pp_subject *subject, const pp_timeline **timelines) {
    const pp_front *front = &subject->solution->front;
    *timelines = NULL;
    if (!subject->rows) return true;
    for (int g = 0; !pp_front_is_timed(front) && g < front->factor_count; g++)
        if (!front->factors[g].first_key) return true;
    *timelines = pp_strategy_timelines(front, subject->rows, subject->model->tracks, subject->model->dt,
                                       &canvas->arena, canvas->fault);
    return *timelines != NULL;
}
