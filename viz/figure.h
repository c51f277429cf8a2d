/* A robot in 3-D as links with skins. A rigid robot is a single link. */
#pragma once

#include "viz/workspace.h"

typedef struct {
    pp_skin skin;
    int link;
    pp_frame origin; /* in the link's frame */
} pp_limb;

typedef struct {
    const pp_robot *robot;
    pp_limb *limbs;
    pp_extent *boxes; /* around each link's limbs, in its frame */
    int limb_count, link_count;
    bool has_hulls; /* that stand for meshes */
} pp_figure;

bool pp_figure_of(pp_canvas *canvas, const pp_robot *robot, pp_figure *figure);

/* Each link's frame in the world, at the beginning of a motion. */
void pp_figure_frames(const pp_figure *figure, const pp_motion *motion, pp_frame frames[PP_MAX_LINKS]);
