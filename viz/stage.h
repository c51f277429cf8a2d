/* The workspace as a room seen from above one corner: what it holds, and the panels that show it. */
#pragma once

#include "viz/figure.h"

typedef struct {
    const pp_model *model; /* from pp_tool_model */
    pp_figure *figures;    /* by robot; without links if it has no poses */
    pp_extent room;        /* holds the robots all the time; its floor is at z.low */
    double square;         /* metres between the floor's lines */
    pp_frame eye;
    pp_vec3 right_edge,
        left_edge;       /* along the floor's two near edges, away from the corner that they share */
    pp_range across, up; /* what a panel must show, in metres along the eye's axes */
} pp_stage;

/* Silhouettes in two planes do for primitives, but not for arms or meshes. */
bool pp_needs_stage(const pp_scene *scene);

bool pp_stage_init(pp_stage *stage, pp_canvas *canvas, const pp_model *model);

/* Page units a metre: the most at which the room fits a box. */
double pp_stage_scale(const pp_stage *stage, pp_vec2 most);

/* Has the room in the middle of the box. */
bool pp_stage_workspace(const pp_stage *stage, pp_canvas *canvas, pp_box box, double scale,
                        pp_workspace *space);

/* The floor's corner that is nearest the reader. */
pp_vec3 pp_stage_corner(const pp_stage *stage);
