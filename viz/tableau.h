/* The robots on a stage at one moment: shaded, outlined, and with their shadows on the floor. */
#pragma once

#include "viz/stage.h"

/* Each robot stands at the beginning of its motion. Leaves a relief in the workspace, so that the lines drawn
 * next pass behind the robots; free it with pp_relief_free, even after a failure. */
bool pp_draw_tableau(pp_workspace *space, const pp_stage *stage, const pp_motion *motions, double weight);

/* The robots once more, as outlines among those of the tableau. */
bool pp_draw_ghosts(pp_workspace *space, const pp_stage *stage, const pp_motion *motions, double weight);
