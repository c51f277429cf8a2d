/* The views. Each draws a whole page; a new one needs a file, a line here and a row in module.c. */
#pragma once

#include "viz/subject.h"

bool pp_draw_front(pp_canvas *canvas, const pp_subject *subject);
bool pp_draw_scene(pp_canvas *canvas, const pp_subject *subject);
bool pp_draw_diagram(pp_canvas *canvas, const pp_subject *subject);
bool pp_draw_gantt(pp_canvas *canvas, const pp_subject *subject);
bool pp_draw_compare(pp_canvas *canvas, const pp_subject *subject);
bool pp_draw_field(pp_canvas *canvas, const pp_subject *subject);

/* The scene and the diagram of a bounding-box result. */
bool pp_draw_fleet(pp_canvas *canvas, const pp_subject *subject);
bool pp_draw_boxes(pp_canvas *canvas, const pp_subject *subject);

/* The field of a free-space result that has a plan. */
bool pp_draw_costs(pp_canvas *canvas, const pp_subject *subject);
