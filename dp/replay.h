/* Finds the plan behind each row of a swept front, without the field. */
#pragma once

#include "core/keyframes.h"
#include "dp/sweep.h"

/* Fills one list of keyframes for each row, as pp_factor_set_plans takes them. */
bool pp_replay_plans(const pp_convoy *convoy, const pp_wait_front *front, pp_control *control,
                     pp_keyframes *rows, pp_fault *fault);
