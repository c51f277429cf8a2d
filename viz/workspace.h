/* A panel that shows the workspace in metres, at one scale along both axes. */
#pragma once

#include "viz/callouts.h"
#include "viz/silhouette.h"
#include "viz/subject.h"

typedef struct {
    pp_range x, y, z;
    bool is_grid;   /* nothing but grids, so rows run downwards as in a map file */
    bool is_sketch; /* the coordinates are made up, and get no axes */
} pp_extent;

/* Holds every robot that has poses, wherever it is on its path or roadmap. */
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
} pp_workspace;

bool pp_workspace_init(pp_workspace *space, pp_canvas *canvas, const pp_model *model, const pp_extent *extent,
                       pp_plane plane, pp_box box, double scale);

pp_vec2 pp_workspace_point(const pp_workspace *space, pp_vec3 at);

/* Page units from the robot's origin to the furthest that its shape or dot reaches. */
double pp_body_radius(const pp_workspace *space, int robot);

/* A robot without a shape, or with one too small to see, is a dot. An unfilled dot is wider, so that a goal
 * shows around a start. */
void pp_draw_body(pp_workspace *space, int robot, pp_pose pose, pp_style style);
