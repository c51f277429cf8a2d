/* Finds the plan behind each row of a swept front, without the field. */
#pragma once

#include "core/findings.h"
#include "dp/sweep.h"

/* Fills one list of keyframes for each row. */
bool pp_replay_plans(const pp_convoy *convoy, const pp_wait_front *front, pp_control *control,
                     pp_keyframes *rows, pp_fault *fault);
