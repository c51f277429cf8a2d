/* What all views say and look up about the result that they show. */
#pragma once

#include "roadmap/timeline.h"
#include "viz/panel.h"

/* The robot's name, or "robot 3" if the font cannot show it. */
pp_label pp_robot_label(pp_canvas *canvas, const pp_subject *subject, int robot);

/* An axis in the robot's name and colour. `name` is the caller's, and must outlast the axis. */
pp_axis pp_robot_axis(int robot, const pp_label *name, pp_range range, const char *quantity,
                      const char *unit);

enum { PP_ALL_ROBOTS = -1 };

/* "s" if the loss of the robot, or of PP_ALL_ROBOTS, is plain time; else "weighted s". */
const char *pp_loss_unit(const pp_subject *subject, int robot);

/* The robot's loss with nobody in its way. In a schedule a loss is an arrival time, at the robot's scale.
 * In free space nobody has planned for that, so it is the time in a straight line through any obstacle. */
double pp_unhindered_loss(const pp_subject *subject, int robot);
const char *pp_unhindered_name(const pp_subject *subject);

/* "9, 1": those that led to a row of a free-space result. */
pp_label pp_weights_label(const pp_subject *subject, int row);

/* A sentence on the views that still show something. */
const char *pp_advice_without_plan(const pp_subject *subject);

/* "1 robot", "2 robots" */
pp_label pp_counted(double count, const char *one, const char *many);

/* Are the strategies proved to be all the minimal ones? */
bool pp_is_whole_front(const pp_solution *solution);

/* "strategy 3", "the schedule" or "the plan", for a legend. */
pp_label pp_chosen_label(const pp_subject *subject);

/* The title, then a line that says which strategy is shown or why there is none, then the view's note. */
void pp_draw_heading(pp_canvas *canvas, const pp_subject *subject, const char *title, const char *note);

/* Every robot's timeline in the chosen strategy; NULL, which is no failure, if the result has no
 * such plan. */
bool pp_chosen_timelines(pp_canvas *canvas, const pp_subject *subject, const pp_timeline **timelines);

/* Does the robot stand still in this span, with its task unfinished? */
static inline bool pp_span_waits(const pp_span *span) {
    return span->motion.from == span->motion.to && isfinite(span->end);
}

/* On a path; a roadmap's edges are taken either way. */
static inline bool pp_span_backs_up(const pp_span *span) { return span->motion.to < span->motion.from; }
