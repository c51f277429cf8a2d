/* ROS's JointTrajectory message as YAML, on its own or anywhere inside a larger message. */
#include "io/joint_rows.h"

#include "core/format.h"

#include <string.h>

static bool find_trajectory(pp_scene_reader *in, const pp_node *node, int depth, const pp_node **found) {
    const pp_node *points = pp_node_get(node, "points");
    if (points && pp_node_get(node, "joint_names")) {
        if (points->kind == PP_NODE_LIST && points->count == 0) return true;
        if (*found)
            return pp_fail_at(in->fault, node->place,
                              "a second trajectory begins here, after the one on line %d; keep one to a file",
                              (*found)->place.line);
        *found = node;
        return true;
    }
    for (int k = 0; k < node->count && depth < PP_MAX_NESTING; k++) {
        /* That one has the same keys, but holds poses. */
        if (node->kind == PP_NODE_MAP && strcmp(node->keys[k]->text, "multi_dof_joint_trajectory") == 0)
            continue;
        if (!find_trajectory(in, node->items[k], depth + 1, found)) return false;
    }
    return true;
}

/* `order` gets, by coordinate, the joint's place among a point's positions. */
static bool match_names(pp_scene_reader *in, const pp_node *names, const pp_joint_rows *found, int *order) {
    const pp_arm *arm = found->urdf->arm;
    pp_names distinct;
    if (names->kind != PP_NODE_LIST)
        return pp_node_reject(names, "joint_names", "a list of names", in->fault);
    if (!pp_names_build(names->items, names->count, "joint", &in->scratch, &distinct, in->fault))
        return false;
    bool is_named[PP_MAX_COORDINATES] = {0};
    int count = 0;
    for (int c = 0; c < arm->coordinate_count; c++)
        for (int k = 0; k < names->count && !is_named[c]; k++)
            if ((is_named[c] = strcmp(names->items[k]->text, pp_arm_joint(arm, c)->name) == 0))
                order[count++] = k;
    for (int k = 0; count < arm->coordinate_count && k < names->count; k++) {
        if (pp_urdf_find_joint(found->urdf, names->items[k]->text) >= 0) continue;
        char joints[640] = "";
        pp_append_joint_names(arm, joints, sizeof joints);
        return pp_fail_at(
            in->fault, names->items[k]->place,
            "'%s' has no joint '%.100s'; use the names in its URDF [%s], or choose among them with "
            "'joints:'",
            found->robot->name, names->items[k]->text, joints);
    }
    return pp_keep_named_joints(in, found, is_named, names->place);
}

static bool read_time(pp_scene_reader *in, const pp_node *point, double *time) {
    static const char *const keys[] = {"secs", "nsecs", "sec", "nanosec", NULL};
    const pp_node *node = pp_node_get(point, "time_from_start");
    if (!node)
        return pp_fail_at(in->fault, point->place,
                          "this point has no time_from_start; add it, or read the file as a 'path'");
    if (node->kind != PP_NODE_MAP)
        return pp_node_number(node, "time_from_start", PP_ANY_SIGN, time, in->fault);
    if (!pp_node_is_map_of(node, "time_from_start", keys, in->fault)) return false;
    for (int k = 0; keys[k]; k++) {
        double part = 0;
        if (!pp_node_number(pp_node_get(node, keys[k]), keys[k], PP_ANY_SIGN, &part, in->fault)) return false;
        *time += k % 2 ? part / 1e9 : part;
    }
    return true;
}

static bool read_point(pp_scene_reader *in, const pp_node *point, const pp_node *names, const int *order,
                       pp_joint_rows *found) {
    if (strcmp(point->text, "...") == 0)
        return pp_fail_at(
            in->fault, point->place,
            "the points were cut short at '...'; save them with 'ros2 topic echo --full-length'");
    if (point->kind != PP_NODE_MAP)
        return pp_node_reject(point, "a point", "a map with positions", in->fault);
    const pp_node *positions = pp_node_need(point, "positions", "this point", in->fault);
    if (!positions) return false;
    if (positions->kind != PP_NODE_LIST)
        return pp_node_reject(positions, "positions", "a list of numbers", in->fault);
    if (positions->count != names->count)
        return pp_fail_at(in->fault, positions->place,
                          "this point has %d position%s, but joint_names has %d; give one for each joint",
                          positions->count, positions->count == 1 ? "" : "s", names->count);
    int joints = found->urdf->arm->coordinate_count;
    pp_row row = {.count = found->timed + joints, .place = positions->place};
    if (!PP_NEW(&in->scratch, row.values, row.count, in->fault) ||
        (found->timed && !read_time(in, point, row.values)))
        return false;
    for (int c = 0; c < joints; c++)
        if (!pp_node_number(positions->items[order[c]], "a position", PP_ANY_SIGN,
                            &row.values[found->timed + c], in->fault))
            return false;
    return PP_PUSH(found->rows, row, in->fault);
}

bool pp_read_moveit(pp_scene_reader *in, const pp_node *root, pp_joint_rows *found) {
    const pp_node *trajectory = NULL;
    const pp_place place = root->place;
    if (!find_trajectory(in, root, 0, &trajectory)) return false;
    if (!trajectory)
        return pp_fail_at(
            in->fault, place,
            "the file holds no trajectory; expected 'joint_names' beside one or more 'points', as in "
            "a JointTrajectory message");
    const pp_node *names = pp_node_get(trajectory, "joint_names"),
                  *points = pp_node_get(trajectory, "points");
    int order[PP_MAX_COORDINATES] = {0};
    if (points->kind != PP_NODE_LIST) return pp_node_reject(points, "points", "a list of points", in->fault);
    if (!match_names(in, names, found, order)) return false;
    for (int k = 0; k < points->count; k++)
        if (!read_point(in, points->items[k], names, order, found)) return false;
    return true;
}
