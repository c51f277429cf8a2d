/* Collisions that a caller's own test finds, beside the scene's. */
#pragma once

#include "collision/model.h"
#include "core/front.h"

/* Asks about every two robots' moves, and adds the answers to the model's tables. */
bool pp_add_asked_conflicts(pp_model *model, pp_control *control, pp_fault *fault);

/* Asks about each step of a front's plans, which must have been replayed without fault. The first collision
 * is described in `problem`, which is otherwise left alone. */
bool pp_ask_about_plans(const pp_model *model, const pp_move_test *test, const pp_front *front,
                        pp_control *control, char *problem, size_t size, pp_fault *fault);
