/* Mesh files: STL, OBJ and COLLADA. */
#pragma once

#include "core/scene.h"

/* Reads a file's bytes, in the format that the ending of its name gives. Scales it along each axis, divides
 * it into parts and finds their hulls. */
const pp_mesh *pp_mesh_read(const pp_source *file, pp_vec3 scale, pp_arena *arena, pp_fault *fault);
