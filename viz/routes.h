/* Free robots have no paths in their model. The pictures use one in which the routes taken stand in. */
#pragma once

#include "viz/subject.h"

/* Each robot's path is its route in the chosen strategy. With none, it only has its start and its goal. */
const pp_model *pp_route_model(pp_canvas *canvas, const pp_subject *subject);

/* For a model that lists no pairs, of at most PP_PALETTE_SIZE robots: takes any two to be able to meet. */
bool pp_pair_all(pp_canvas *canvas, pp_model *model);
