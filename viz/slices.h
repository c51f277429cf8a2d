/* What the slices of both kinds of field share: small workspaces, in each of which one robot varies. */
#pragma once

#include "viz/workspace.h"

enum { PP_SLICED_MOMENTS = 3 };

/* The start, and if robots move, moments at which they are close. Returns how many. */
int pp_choose_sliced_moments(const pp_model *model, const pp_timeline *timelines,
                             double moments[PP_SLICED_MOMENTS]);

/* Workspaces in rows, with shared axes. */
typedef struct {
    pp_canvas *canvas;
    const pp_model *model;
    const pp_extent *extent;
    pp_grid grid;
    int count;
    double scale;
} pp_gallery;

/* Takes room at the bottom of the page, with `aside` page units free to the right of each. */
pp_gallery pp_gallery_place(pp_canvas *canvas, const pp_model *model, const pp_extent *extent, int count,
                            int columns, double aside);
bool pp_gallery_open(const pp_gallery *gallery, int index, pp_workspace *space);

/* The robot that varies is a ring, which hides little of its field. The others have their shapes. */
void pp_draw_sliced_robot(pp_workspace *space, int robot, pp_pose pose, bool varies);
void pp_explain_sliced_robots(pp_legend *legend, bool has_others);

/* `time` is NAN for a state that is not the plan's. */
void pp_caption_slice(const pp_workspace *space, const pp_subject *subject, int robot, double time);
