#include "io/scene_parts.h"

bool pp_read_mesh(pp_scene_reader *in, const pp_source *owner, const char *name, pp_vec3 scale,
                  pp_place place, const pp_mesh **mesh) {
    (void)owner, (void)scale, (void)mesh;
    return pp_fail_at(in->fault, place, "cannot read the mesh '%s'", name);
}
