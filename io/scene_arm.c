/* A robot that is an arm: where it stands, and which of its joints its path drives. */
#include "io/joint_rows.h"

static bool check_keys(pp_scene_reader *in, const pp_node *node, const pp_robot *robot) {
    static const char *const rigid_keys[] = {"shape", "roadmap", "duration", "heading", "start", "goal"};
    for (size_t k = 0; k < PP_COUNT_OF(rigid_keys); k++)
        if (pp_node_get(node, rigid_keys[k]))
            return pp_fail_at(
                in->fault, pp_node_get(node, rigid_keys[k])->place,
                "robot '%s' has both a urdf and '%s'; an arm takes its shapes from the URDF and "
                "moves by a path or trajectory of joint values, so remove one",
                robot->name, rigid_keys[k]);
    if (in->scene->dimensions == 2)
        return pp_fail_at(in->fault, pp_node_get(node, "urdf")->place,
                          "robot '%s' is an arm, which needs a 3-D scene; remove 'dimensions: 2'",
                          robot->name);
    bool has_path = pp_node_get(node, "path"), has_trajectory = pp_node_get(node, "trajectory");
    return has_path != has_trajectory ||
           pp_fail_at(in->fault, node->place, "robot '%s' has %s; give it one", robot->name,
                      has_path ? "both a path and a trajectory" : "neither a path nor a trajectory");
}

static bool read_base(pp_scene_reader *in, const pp_node *base, pp_frame *frame) {
    static const char *const keys[] = {"xyz", "rpy", NULL};
    const pp_node *xyz = pp_node_get(base, "xyz"), *rpy = pp_node_get(base, "rpy");
    double at[3] = {0}, angles[3] = {0};
    if (!pp_node_is_map_of(base, "the base", keys, in->fault) ||
        (xyz && !pp_node_numbers(xyz, "the base's xyz", "[x, y, z]", 3, PP_ANY_SIGN, at, in->fault)) ||
        (rpy &&
         !pp_node_numbers(rpy, "the base's rpy", "[roll, pitch, yaw]", 3, PP_ANY_SIGN, angles, in->fault)))
        return false;
    *frame = pp_frame_of_angles((pp_vec3){at[0], at[1], at[2]}, (pp_vec3){angles[0], angles[1], angles[2]});
    return pp_most(fabs(angles[0]), pp_most(fabs(angles[1]), fabs(angles[2]))) <= 4 * PP_PI ||
           pp_node_reject(rpy, "the base's rpy", "radians, whatever 'angles' says; these look like degrees",
                          in->fault);
}

static bool drive(pp_scene_reader *in, pp_arm *arm, int link, pp_place place) {
    if (arm->coordinate_count == PP_MAX_COORDINATES)
        return pp_fail_at(in->fault, place,
                          "the arm has more moving joints than the limit of %d; choose some with 'joints:'",
                          PP_MAX_COORDINATES);
    arm->driven[arm->coordinate_count++] = link;
    return true;
}

static bool reject_unknown_joint(pp_scene_reader *in, const pp_node *name, const pp_urdf *urdf) {
    const char *nearest = NULL;
    for (int k = 0; k < urdf->arm->link_count; k++) {
        const pp_joint *joint = &urdf->arm->links[k].joint;
        if (pp_joint_is_free(joint) &&
            (!nearest || pp_edit_distance(name->text, joint->name) < pp_edit_distance(name->text, nearest)))
            nearest = joint->name;
    }
    if (!nearest)
        return pp_fail_at(in->fault, name->place, "%s has no joint '%s', nor any other that moves; remove it",
                          urdf->file, name->text);
    return pp_fail_at(in->fault, name->place, "%s has no joint '%s'; did you mean '%s'?", urdf->file,
                      name->text, nearest);
}

static bool drive_named(pp_scene_reader *in, const pp_node *name, const pp_urdf *urdf) {
    pp_arm *arm = urdf->arm;
    if (name->kind != PP_NODE_SCALAR) return pp_node_reject(name, "a joint", "its name", in->fault);
    int link = pp_urdf_find_joint(urdf, name->text);
    if (link < 0) return reject_unknown_joint(in, name, urdf);
    if (arm->links[link].joint.kind == PP_JOINT_FIXED)
        return pp_fail_at(in->fault, name->place, "joint '%s' is fixed; list only joints that move",
                          name->text);
    if (arm->links[link].joint.is_mimic)
        return pp_fail_at(in->fault, name->place, "joint '%s' is a mimic of '%s'; list only that one",
                          name->text, arm->links[urdf->roles[link].leader].joint.name);
    for (int c = 0; c < arm->coordinate_count; c++)
        if (arm->driven[c] == link)
            return pp_fail_at(in->fault, name->place, "joint '%s' is listed twice; remove one", name->text);
    return drive(in, arm, link, name->place);
}

static bool choose_joints(pp_scene_reader *in, const pp_node *node, const pp_urdf *urdf) {
    const pp_node *list = pp_node_get(node, "joints");
    pp_arm *arm = urdf->arm;
    if (!PP_NEW(&in->scene->arena, arm->driven, PP_MAX_COORDINATES, in->fault)) return false;
    if (list && list->kind != PP_NODE_LIST)
        return pp_node_reject(list, "joints", "a list of names", in->fault);
    for (int k = 0; list && k < list->count; k++)
        if (!drive_named(in, list->items[k], urdf)) return false;
    for (int k = 0; !list && k < arm->link_count; k++)
        if (pp_joint_is_free(&arm->links[k].joint) && !drive(in, arm, k, pp_node_get(node, "urdf")->place))
            return false;
    return true;
}

/* A joint that the path does not drive rests as near 0 as its limits allow. */
static void assign_coordinates(const pp_urdf *urdf) {
    pp_arm *arm = urdf->arm;
    for (int c = 0; c < arm->coordinate_count; c++) arm->links[arm->driven[c]].joint.coordinate = c;
    for (int k = 0; k < arm->link_count; k++) {
        pp_joint *joint = &arm->links[k].joint;
        const pp_joint *leader = &arm->links[urdf->roles[k].leader].joint;
        joint->coordinate = leader->coordinate;
        if (joint->coordinate == PP_NO_COORDINATE)
            joint->offset += joint->multiplier * pp_clamp(0, leader->lower, leader->upper);
    }
}

static bool note_if_shapeless(pp_scene_reader *in, const pp_urdf *urdf) {
    for (int k = 0; k < urdf->arm->link_count; k++)
        if (urdf->arm->links[k].solid_count > 0) return true;
    return pp_add_note(in, "%s has no <collision> shapes, so that arm collides with nothing", urdf->file);
}

bool pp_read_arm(pp_scene_reader *in, const pp_node *node, pp_robot *robot) {
    const pp_node *base = pp_node_get(node, "base"), *path = pp_node_get(node, "path");
    pp_urdf urdf = {0};
    if (!check_keys(in, node, robot) || !pp_read_urdf(in, pp_node_get(node, "urdf"), &urdf) ||
        (base && !read_base(in, base, &urdf.arm->links->joint.origin)) || !choose_joints(in, node, &urdf) ||
        !note_if_shapeless(in, &urdf))
        return false;
    robot->arm = urdf.arm;
    robot->shape.kind = PP_SHAPE_ARM;
    pp_joint_rows found = {
        .robot = robot, .urdf = &urdf, .timed = !path, .are_listed = pp_node_get(node, "joints")};
    bool ok = pp_read_joint_rows(in, path ? path : pp_node_get(node, "trajectory"), &found);
    if (ok) assign_coordinates(&urdf);
    ok = ok && pp_make_joint_path(in, node, &found, robot);
    free(found.rows.items);
    return ok;
}
