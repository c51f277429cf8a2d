#include "core/geometry.h"

#include <stdbool.h>

static bool same_rotation(pp_quat a, pp_quat b) {
    return a.x == b.x && a.y == b.y && a.z == b.z && a.w == b.w;
}

static pp_quat product(pp_quat a, pp_quat b) {
    pp_vec3 u = {a.x, a.y, a.z}, v = {b.x, b.y, b.z};
    pp_vec3 axis = pp_add3(pp_add3(pp_scale3(v, a.w), pp_scale3(u, b.w)), pp_cross3(u, v));
    return (pp_quat){axis.x, axis.y, axis.z, a.w * b.w - pp_dot3(u, v)};
}

/* Returns the angle that takes `from` to `to`, and its unit axis in the body's frame. */
static double rotation_between(pp_quat from, pp_quat to, pp_vec3 *axis) {
    pp_quat change = product(pp_quat_inverse(from), to);
    *axis = (pp_vec3){change.x, change.y, change.z};
    double sine = pp_norm3(*axis);
    if (sine > 0) *axis = pp_scale3(*axis, copysign(1 / sine, change.w));
    return 2 * atan2(sine, fabs(change.w));
}

double pp_pose_turn(const pp_pose *from, const pp_pose *to) {
    pp_vec3 axis;
    if (same_rotation(from->rotation, to->rotation)) return fabs(to->heading - from->heading);
    return rotation_between(from->rotation, to->rotation, &axis);
}

pp_pose pp_pose_between(const pp_pose *from, const pp_pose *to, double fraction) {
    if (fraction >= 1) return *to;
    pp_pose pose = {pp_add3(from->at, pp_scale3(pp_sub3(to->at, from->at), fraction)),
                    from->heading + (to->heading - from->heading) * fraction, from->rotation};
    if (!same_rotation(from->rotation, to->rotation)) {
        pp_vec3 axis;
        double half = rotation_between(from->rotation, to->rotation, &axis) * fraction / 2;
        axis = pp_scale3(axis, sin(half));
        pose.rotation = product(from->rotation, (pp_quat){axis.x, axis.y, axis.z, cos(half)});
    }
    return pose;
}
