#include "io/scene_parts.h"

bool pp_read_arm(pp_scene_reader *in, const pp_node *node, pp_robot *robot) {
    return pp_fail_at(in->fault, node->place, "cannot read the arm '%s'", robot->name);
}
