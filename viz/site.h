/* A scene's `workspace`: its bounds and obstacles, and the goal regions of its free robots. */
#pragma once

#include "viz/workspace.h"

#define PP_OBSTACLE_STYLE ((pp_style){.fill = PP_GREY(0.66)})

/* These do nothing for a scene without one. `weight` thins the lines, for a small panel. */
void pp_draw_site(pp_workspace *space, double weight);
void pp_draw_goal_region(pp_workspace *space, int robot, pp_colour colour, double weight);

void pp_explain_site(const pp_scene *scene, pp_legend *legend);
