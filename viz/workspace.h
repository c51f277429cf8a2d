/* A panel that shows the workspace in metres, at one scale along both axes. */
#pragma once

#include "viz/callouts.h"
#include "viz/silhouette.h"
#include "viz/subject.h"

typedef struct {
    pp_range x, y, z;
} pp_extent;

/* Holds every robot that has poses, wherever it is on its route. */
pp_extent pp_workspace_extent(const pp_model *model);

/* Page units a metre: the most at which the extent fits a box, in either plane. */
double pp_workspace_scale(const pp_extent *extent, pp_vec2 most);

/* The box that the extent fills at a scale, widened if it would be a sliver. */
pp_vec2 pp_workspace_size(const pp_extent *extent, pp_plane plane, double scale);

typedef struct {
    pp_panel panel;
    const pp_model *model;
    pp_plane plane;
    pp_callouts callouts; /* knows what the functions below have drawn */
} pp_workspace;

bool pp_workspace_init(pp_workspace *space, pp_canvas *canvas, const pp_model *model, const pp_extent *extent,
                       pp_plane plane, pp_box box, double scale);

pp_vec2 pp_workspace_point(const pp_workspace *space, pp_vec3 at);

/* The robot's line. While dashes can tell all robots apart, the palette's second round has them. */
pp_style pp_route_style(const pp_scene *scene, int robot, double width);

/* Draws where a motion leads. If `arrows` has a mark, it is repeated along the way. */
void pp_draw_motion(pp_workspace *space, pp_motion motion, pp_style style, pp_style arrows);

/* All of the robot's curves. */
void pp_draw_route(pp_workspace *space, int robot, pp_style style, pp_style arrows);

/* A shape that is too small to see is drawn as a dot. */
void pp_draw_body(pp_workspace *space, int robot, pp_pose pose, pp_style style);
