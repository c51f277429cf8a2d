/* A strip of small workspaces that show a strategy at a few moments. */
#pragma once

#include "viz/stage.h"

/* Two or more moments, closest in time where robots are closest in space, and rounded so that their captions
 * are short and exact. False if no robot moves. */
bool pp_choose_moments(const pp_model *model, const pp_timeline *timelines, double *moments, int count);

/* Both draw nothing if no robot moves. */
bool pp_draw_snapshots(pp_canvas *canvas, const pp_model *model, const pp_timeline *timelines,
                       const pp_extent *extent);
bool pp_draw_staged_snapshots(pp_canvas *canvas, const pp_stage *stage, const pp_timeline *timelines);
