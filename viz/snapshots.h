/* A strip of small workspaces that show a strategy at a few moments. */
#pragma once

#include "viz/stage.h"

/* Both draw nothing if no robot moves. */
bool pp_draw_snapshots(pp_canvas *canvas, const pp_model *model, const pp_timeline *timelines,
                       const pp_extent *extent);
bool pp_draw_staged_snapshots(pp_canvas *canvas, const pp_stage *stage, const pp_timeline *timelines);
