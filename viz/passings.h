/* The zones that robots on fixed paths share, and when a strategy takes each robot through them. */
#pragma once

#include "viz/subject.h"

enum { PP_NO_PLACE = -1, PP_MOST_PASSED_ZONES = 100000 };

/* One robot's time in a zone, or in all the zones of a place. */
typedef struct {
    int robot;
    pp_range time;       /* infinite at an end if the robot parks in the zone */
    int place;           /* counted from 0: zones that are all one spot, such as a machine; or PP_NO_PLACE */
    int other;           /* outside a place: the robot that shares the zone */
    bool leads;          /* likewise: this robot goes first */
    const pp_zone *zone; /* likewise */
} pp_stay;

/* Two stays of different robots, one after the other. */
typedef struct {
    int first, second;
    double slack; /* seconds between them; negative if the second robot trails the first through the zone */
} pp_passing;

typedef struct {
    pp_stay *stays;
    pp_passing *passings; /* by slack */
    int stay_count, passing_count, place_count;
    bool too_many; /* there are more than PP_MOST_PASSED_ZONES, so none is given */
} pp_passings;

bool pp_find_passings(pp_canvas *canvas, const pp_subject *subject, const pp_timeline *timelines,
                      pp_passings *found);
