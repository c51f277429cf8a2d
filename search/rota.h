/* From plans of one robot at a time to one in which all move at once, and wait only for a box that another is
 * in. */
#pragma once

#include "search/weave.h"

/* A robot enters a cell. It crosses it at full speed and waits at the far edge, or waits where it came in and
 * backs out. */
typedef struct {
    int32_t cell;
    double time;
} pp_visit;

typedef PP_LIST(pp_visit) pp_visits;

typedef struct {
    const pp_fleet *fleet;
    pp_cells_of_robot *cells; /* by robot, as are the next */
    pp_visits *visits;        /* empty until the robot has been placed */
    int64_t *first_box;       /* by diagram, into the next */
    double (*left)[2];        /* by box and side: when that robot was last seen to leave it */
    pp_arena arena;
} pp_rota;

/* It holds until a diagram changes. Free it even if this fails. */
bool pp_rota_init(pp_rota *rota, const pp_fleet *fleet, pp_fault *fault);
void pp_rota_free(pp_rota *rota);

/* Places a tangle's robots: each does what the plan has it do as early as the plan's own order allows, and
 * after all that were placed before. */
bool pp_rota_place(pp_rota *rota, const pp_strand *tangle, pp_fault *fault);

/* Call when a robot's visits are final for now. */
void pp_rota_note_leaving(pp_rota *rota, int robot);

/* What crossing the cell of a visit takes, if that of the next is `next`. */
double pp_rota_crossing(const pp_cells_of_robot *cells, int32_t before, int32_t cell, int32_t next);

static inline double pp_rota_arrival(const pp_rota *rota, int robot) {
    return rota->visits[robot].items[rota->visits[robot].count - 1].time;
}

/* Marks the boxes that robots wait for, if they are above a share of those robots' size. Says if there are
 * any. */
bool pp_rota_doubt_waits(const pp_rota *rota, double least_share);

/* Appends the robot's plan. */
bool pp_rota_milestones(const pp_rota *rota, int robot, pp_milestones *milestones, pp_fault *fault);
