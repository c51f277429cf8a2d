/* A panel that shows the workspace in metres, at one scale along both axes. */
#pragma once

#include "viz/callouts.h"
#include "viz/legend.h"
#include "viz/relief.h"
#include "viz/silhouette.h"
#include "viz/subject.h"

typedef struct {
    pp_range x, y, z;
    bool is_grid;   /* nothing but grids, so rows run downwards as in a map file */
    bool is_sketch; /* the coordinates are made up, and get no axes */
    bool is_framed; /* the workspace's bounds hold everything, and make the frame */
} pp_extent;

#define PP_EMPTY_EXTENT ((pp_extent){.x = PP_EMPTY_RANGE, .y = PP_EMPTY_RANGE, .z = PP_EMPTY_RANGE})

static inline void pp_extent_include(pp_extent *extent, pp_vec3 at) {
    pp_range_include(&extent->x, at.x);
    pp_range_include(&extent->y, at.y);
    pp_range_include(&extent->z, at.z);
}

/* Holds the bounds, and every robot that has poses, wherever it is on its path or roadmap. */
pp_extent pp_workspace_extent(const pp_model *model, bool is_sketch);

/* Page units a metre: the most at which the extent fits a box, in either plane. */
double pp_workspace_scale(const pp_extent *extent, pp_vec2 most);

/* The box that the extent fills at a scale, widened if it would be a sliver. */
pp_vec2 pp_workspace_size(const pp_extent *extent, pp_plane plane, double scale);

typedef struct {
    pp_panel panel;
    const pp_model *model;
    pp_plane plane;
    double scale;
    bool is_sketch;
    pp_callouts callouts; /* knows what has been drawn in the workspace */

    bool is_staged; /* seen through the camera, in place of the plane and the panel's axes */
    pp_camera camera;
    pp_relief relief; /* of the solids that are drawn on the stage; zeroed until then */
} pp_workspace;

bool pp_workspace_init(pp_workspace *space, pp_canvas *canvas, const pp_model *model, const pp_extent *extent,
                       pp_plane plane, pp_box box, double scale);

/* On the page, with its height above it. */
pp_vec3 pp_workspace_place(const pp_workspace *space, pp_vec3 at);

static inline pp_vec2 pp_workspace_point(const pp_workspace *space, pp_vec3 at) {
    return pp_flat(pp_workspace_place(space, at));
}

/* A line that passes behind the solids. */
static inline pp_stroke pp_workspace_stroke(const pp_workspace *space) {
    return (pp_stroke){.canvas = space->panel.canvas, .relief = space->relief.dots ? &space->relief : NULL};
}

static inline pp_style pp_start_style(pp_colour colour) {
    return (pp_style){.line = colour, .fill = pp_faded(colour, 0.55), .width = 0.9};
}
static inline pp_style pp_goal_style(pp_colour colour) { return (pp_style){.line = colour, .width = 0.9}; }

void pp_explain_ends(pp_legend *legend);

/* Page units from the robot's origin to the furthest that its shape or dot reaches. */
double pp_body_radius(const pp_workspace *space, int robot);

/* An unfilled dot is wider, so that a goal shows around a start. */
void pp_draw_dot(pp_workspace *space, int robot, pp_vec2 at, pp_style style);

/* In a plane. A robot without a shape, or with one too small to see, is a dot. */
void pp_draw_body(pp_workspace *space, int robot, pp_pose pose, pp_style style);
