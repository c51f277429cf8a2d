/* Building a factor's plans. */
#pragma once

#include "core/front.h"

/* Collects one plan step by step, keeping only the keyframes. */
typedef PP_LIST(pp_keyframe) pp_keyframes;

/* Records the position at a later step. Step 0 begins another plan in the same list. */
bool pp_keyframes_add(pp_keyframes *keys, int32_t step, int32_t position, pp_fault *fault);

/* Gives a factor its plans. Each row's list holds its members' plans, one after another. */
bool pp_factor_set_plans(pp_factor *factor, const pp_keyframes *rows, pp_arena *arena, pp_fault *fault);
