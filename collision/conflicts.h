/* Builds the conflict table of every pair of robots that can collide. */
#pragma once

#include "collision/model.h"

/* Fills model->pairs. On fixed paths the tables are closed: if two positions collide, so does every pair of
 * moves into or out of them. The solvers' proofs rest on that. */
bool pp_build_tables(pp_model *model, pp_control *control, pp_fault *fault);
