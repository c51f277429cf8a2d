#include "io/joint_rows.h"

#include "core/format.h"
#include "io/output.h"

#include <string.h>

void pp_append_joint_names(const pp_arm *arm, char *text, size_t size) {
    const int most_shown = 16;
    for (int c = 0; c < PP_MIN(arm->coordinate_count, most_shown); c++)
        pp_append(text, size, "%s%s", c > 0 ? ", " : "", pp_arm_joint(arm, c)->name);
    if (arm->coordinate_count > most_shown) pp_append(text, size, ", ...");
}

bool pp_reject_joint_count(pp_scene_reader *in, const pp_joint_rows *found, pp_place place, const char *what,
                           int count) {
    int wanted = found->urdf->arm->coordinate_count;
    char joints[640] = "";
    pp_append_joint_names(found->urdf->arm, joints, sizeof joints);
    return pp_fail_at(
        in->fault, place,
        "%s has %d value%s, but '%s' needs %s%d joint value%s [%s]; give those, or name the joints "
        "that you give with 'joints:'",
        what, count, count == 1 ? "" : "s", found->robot->name, found->timed ? "a time and " : "", wanted,
        wanted == 1 ? "" : "s", joints);
}

bool pp_keep_named_joints(pp_scene_reader *in, const pp_joint_rows *found, const bool *is_named,
                          pp_place place) {
    pp_arm *arm = found->urdf->arm;
    char left_out[512] = "";
    int kept = 0;
    for (int c = 0; c < arm->coordinate_count; c++) {
        const char *name = pp_arm_joint(arm, c)->name;
        if (is_named[c])
            arm->driven[kept++] = arm->driven[c];
        else if (found->are_listed || !found->urdf->roles[arm->driven[c]].is_finger)
            return pp_fail_at(
                in->fault, place, "the file has no values for joint '%s' of '%s'; add them, or %s", name,
                found->robot->name,
                found->are_listed ? "take it out of 'joints:'" : "list the joints that move with 'joints:'");
        else
            pp_append(left_out, sizeof left_out, "%s'%s'", *left_out ? ", " : "", name);
    }
    arm->coordinate_count = kept;
    return !*left_out ||
           pp_add_note(
               in, "%s has no values for the gripper's %s; such joints stay as near 0 as their limits allow",
               place.file, left_out);
}

static bool read_inline_row(pp_scene_reader *in, const pp_node *node, pp_joint_rows *found) {
    pp_row row = {.count = node->count, .place = node->place};
    if (node->kind != PP_NODE_LIST)
        return pp_node_reject(node, "a point", found->timed ? "[time, joint values...]" : "[joint values...]",
                              in->fault);
    if (row.count != found->timed + found->urdf->arm->coordinate_count)
        return pp_reject_joint_count(in, found, node->place, "this point", row.count);
    return pp_read_point_values(in, node, &row.values) && PP_PUSH(found->rows, row, in->fault);
}

static bool read_list(pp_scene_reader *in, const pp_node *list, pp_joint_rows *found) {
    for (int k = 0; k < list->count; k++)
        if (!read_inline_row(in, list->items[k], found)) return false;
    return true;
}

/* What `rostopic echo` prints is saved under all sorts of names, so the text counts too. */
static bool is_yaml(const pp_source *file) {
    return pp_has_ending(file->name, ".yaml") || pp_has_ending(file->name, ".yml") ||
           pp_has_ending(file->name, ".json") ||
           (strstr(file->text, "joint_names") && strstr(file->text, "points") &&
            strstr(file->text, "positions"));
}

static bool read_file(pp_scene_reader *in, const pp_node *name, pp_joint_rows *found) {
    pp_source file;
    if (!pp_read_named_file(in, name, &file)) return false;
    if (!is_yaml(&file)) return pp_read_joint_table(in, &file, found);
    pp_arena arena = {0};
    const pp_node *root = pp_yaml_parse(&file, &arena, in->fault);
    bool is_rows =
        root && root->kind == PP_NODE_LIST && root->count > 0 && root->items[0]->kind == PP_NODE_LIST;
    bool ok = root && (is_rows ? read_list : pp_read_moveit)(in, root, found);
    pp_arena_free(&arena);
    return ok;
}

bool pp_read_joint_rows(pp_scene_reader *in, const pp_node *node, pp_joint_rows *found) {
    const pp_node *name;
    return pp_read_rows_source(in, node, found->timed, &name) &&
           (name ? read_file(in, name, found) : read_list(in, node, found));
}
