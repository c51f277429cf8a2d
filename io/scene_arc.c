#include "io/scene_parts.h"

#define MOST_ANGLE 1e5

static bool check_setting(pp_scene_reader *in, const pp_node *node, bool timed,
                          const pp_waypoint_list *points) {
    if (timed || in->scene->dimensions == 3)
        return pp_fail_at(in->fault, node->place, "an arc cannot be part of %s; give points along it",
                          timed ? "a trajectory" : "a 3-D path");
    return points->count > 0 ||
           pp_fail_at(in->fault, node->place,
                      "the arc has no point before it to start from; begin the path with [x, y]");
}

bool pp_read_arc(pp_scene_reader *in, const pp_node *node, bool timed, pp_waypoint_list *points) {
    static const char *const outer_keys[] = {"arc", NULL}, *const keys[] = {"center", "angle", NULL};
    pp_fault *fault = in->fault;
    const pp_node *arc, *center, *angle;
    double xy[2], total;
    if (!pp_node_is_map_of(node, "a point", outer_keys, fault) ||
        !(arc = pp_node_need(node, "arc", "a point", fault)) || !check_setting(in, node, timed, points) ||
        !pp_node_is_map_of(arc, "the arc", keys, fault) ||
        !(center = pp_node_need(arc, "center", "the arc", fault)) ||
        !(angle = pp_node_need(arc, "angle", "the arc", fault)) ||
        !pp_node_numbers(center, "the center", "[x, y]", 2, PP_ANY_SIGN, xy, fault) ||
        !pp_node_number(angle, "the angle", PP_ANY_SIGN, &total, fault))
        return false;
    const pp_pose start = points->items[points->count - 1].pose;
    const pp_vec2 spoke = pp_sub2(pp_flat(start.at), (pp_vec2){xy[0], xy[1]});
    if (pp_norm2(spoke) <= 1e-12 * pp_norm3(start.at))
        return pp_fail_at(fault, node->place,
                          "the arc has no radius: its center [%g, %g] is the point before it; "
                          "to turn on the spot, repeat that point with another heading",
                          xy[0], xy[1]);
    if (fabs(total) > MOST_ANGLE || points->count > PP_MAX_POSITIONS)
        return pp_fail_at(fault, angle->place,
                          "the arcs turn too far, this one by %g rad; use 'cycles' for laps", total);
    if (fabs(total) > 8 * PP_PI && fmod(total, 15) == 0 &&
        !pp_add_note(in, "the arc on line %d turns by %g rad; if that is in degrees, give %.6g",
                     angle->place.line, total, total * PP_PI / 180))
        return false;
    /* An arc is kept as a chord and an angle, which cannot say a whole circle. */
    int parts = (int)ceil(fabs(total) / (PP_PI / 2) - 1e-9);
    for (int k = 1; k <= parts; k++) {
        pp_waypoint point = {.pose = start, .bend = total / parts};
        double turn = total * k / parts;
        pp_vec2 way = pp_sub2(pp_rotate2((pp_vec2){cos(turn), sin(turn)}, spoke), spoke);
        point.pose.at = pp_add3(start.at, (pp_vec3){way.x, way.y, 0});
        if (!PP_PUSH(*points, point, fault)) return false;
    }
    return true;
}
