/* The components of a fleet's interaction graph, which are the groups of a bounding-box result. */
#pragma once

#include "viz/subject.h"

#define PP_LONE_COLOUR PP_GREY(0.62)

typedef struct {
    int shared, lone; /* components of several robots, and of one */
    int largest;      /* its robots */
} pp_census;

pp_census pp_count_components(const pp_front *front);

/* With one small component, it is the robots that need telling apart. */
static inline bool pp_colours_components(pp_census census) {
    return census.shared > 1 || census.largest > PP_PALETTE_SIZE;
}

/* By robot: its own colour, or in a bounding-box result that of its component where that says more. */
const pp_colour *pp_subject_colours(pp_canvas *canvas, const pp_subject *subject);
