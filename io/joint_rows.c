#include "io/joint_rows.h"

#include "core/format.h"

static void list_joints(const pp_arm *arm, char *text, size_t size) {
    const int most_shown = 16;
    for (int c = 0; c < PP_MIN(arm->coordinate_count, most_shown); c++)
        pp_append(text, size, "%s%s", c > 0 ? ", " : "", pp_arm_joint(arm, c)->name);
    if (arm->coordinate_count > most_shown) pp_append(text, size, ", ...");
}

bool pp_reject_joint_count(pp_scene_reader *in, const pp_joint_rows *found, pp_place place, const char *what,
                           int count) {
    int wanted = found->urdf->arm->coordinate_count;
    char joints[640] = "";
    list_joints(found->urdf->arm, joints, sizeof joints);
    return pp_fail_at(
        in->fault, place,
        "%s has %d value%s, but '%s' needs %s%d joint value%s [%s]; give those, or name the joints "
        "that you give with 'joints:'",
        what, count, count == 1 ? "" : "s", found->robot->name, found->timed ? "a time and " : "", wanted,
        wanted == 1 ? "" : "s", joints);
}

static bool read_inline_row(pp_scene_reader *in, const pp_node *node, pp_joint_rows *found) {
    pp_row row = {.count = node->count, .place = node->place};
    if (node->kind != PP_NODE_LIST)
        return pp_node_reject(node, "a point", found->timed ? "[time, joint values...]" : "[joint values...]",
                              in->fault);
    if (row.count != found->timed + found->urdf->arm->coordinate_count)
        return pp_reject_joint_count(in, found, node->place, "this point", row.count);
    if (!PP_NEW(&in->scratch, row.values, row.count, in->fault)) return false;
    for (int k = 0; k < row.count; k++)
        if (!pp_parse_number(node->items[k]->text, &row.values[k]))
            return pp_node_reject(node->items[k], "a value of a point", "a finite number", in->fault);
    return PP_PUSH(found->rows, row, in->fault);
}

bool pp_read_joint_rows(pp_scene_reader *in, const pp_node *node, pp_joint_rows *found) {
    const char *what = found->timed ? "the trajectory" : "the path";
    if (node->kind != PP_NODE_LIST || node->count == 0)
        return pp_node_reject(node, what, "a list of one or more points, or {file: NAME}", in->fault);
    for (int k = 0; k < node->count; k++)
        if (!read_inline_row(in, node->items[k], found)) return false;
    return true;
}
