/* The curves of LIF and VDA 5050. */
#pragma once

#include "io/yaml.h"

/* A map with `x` and `y`. */
bool pp_read_xy(const pp_node *map, pp_vec2 *at, pp_fault *fault);

/* Points along a `trajectory`, its ends among them, whose chords stay within about a millimetre of it. */
bool pp_sample_nurbs(const pp_node *trajectory, pp_arena *arena, pp_vec2 **points, int *count,
                     pp_fault *fault);
