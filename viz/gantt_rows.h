/* Where things go down a Gantt chart: a bar for each robot, and under it lanes for its stays in zones. */
#pragma once

#include "viz/passings.h"

enum { PP_MOST_GANTT_ROWS = 200, PP_HIDDEN_STAY = -1 };

typedef struct {
    bool is_shown;
    double top; /* of its bar, in page units from the top of the chart */
    int lanes;
} pp_gantt_row;

typedef struct {
    pp_gantt_row *rows; /* by robot */
    int *lane_of;       /* by stay; PP_HIDDEN_STAY if it is not shown */
    int crowded_out;    /* stays of shown robots that found no lane */
    double bar, lane, gap, height;
} pp_gantt_layout;

/* Of more than PP_MOST_GANTT_ROWS robots, those that arrive last are shown. */
bool pp_lay_out_gantt(pp_canvas *canvas, const pp_timeline *timelines, int robots,
                      const pp_passings *passings, pp_gantt_layout *layout);
