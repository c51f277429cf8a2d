/* How fast a robot runs through its path, and how often. */
#include "io/scene_parts.h"

static bool read_time_scale(pp_scene_reader *in, const pp_node *node, pp_robot *robot) {
    double *range = robot->time_scale;
    return !node || (pp_node_numbers(node, "time_scale", "[least, greatest], such as [0.9, 1.1]", 2,
                                     PP_POSITIVE, range, in->fault) &&
                     ((range[0] <= range[1] && range[0] >= 1e-3 && range[1] <= 1e3) ||
                      pp_node_reject(node, "time_scale", "[least, greatest], both between 0.001 and 1000",
                                     in->fault)));
}

bool pp_read_timing(pp_scene_reader *in, const pp_node *node, pp_robot *robot) {
    const pp_node *cycles = pp_node_get(node, "cycles");
    return read_time_scale(in, pp_node_get(node, "time_scale"), robot) &&
           (!cycles || pp_read_cycles(in, cycles, robot));
}
