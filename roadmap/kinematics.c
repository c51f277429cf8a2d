#include "roadmap/kinematics.h"

#include <string.h>

static pp_frame in_parent(const pp_joint *joint, const double *coordinates) {
    if (joint->kind == PP_JOINT_FIXED) return joint->origin;
    double value = pp_joint_value(joint, coordinates);
    pp_frame moved = PP_SAME_FRAME;
    if (joint->kind == PP_JOINT_REVOLUTE)
        moved = pp_frame_turned(joint->axis, value);
    else
        moved.at = pp_scale3(joint->axis, value);
    return pp_frame_compose(&joint->origin, &moved);
}

void pp_arm_frames(const pp_arm *arm, const double *coordinates, pp_frame *frames) {
    for (int k = 0; k < arm->link_count; k++) {
        const pp_frame own = in_parent(&arm->links[k].joint, coordinates);
        frames[k] = k == 0 ? own : pp_frame_compose(&frames[arm->links[k].parent], &own);
    }
}

pp_frame pp_link_frame(const pp_arm *arm, int link, const double *coordinates) {
    pp_frame frame = in_parent(&arm->links[link].joint, coordinates);
    while ((link = arm->links[link].parent) >= 0) {
        const pp_frame outer = in_parent(&arm->links[link].joint, coordinates);
        frame = pp_frame_compose(&outer, &frame);
    }
    return frame;
}

int pp_waypoint_before(const pp_waypoints *path, double time) {
    int low = 0, high = path->count - 1;
    while (low < high) {
        int middle = high - (high - low) / 2;
        if (path->times[middle] <= time)
            low = middle;
        else
            high = middle - 1;
    }
    return low;
}

void pp_arm_coordinates(const pp_robot *robot, double time, double *coordinates) {
    const pp_waypoints *path = &robot->path;
    size_t width = (size_t)robot->arm->coordinate_count, k = (size_t)pp_waypoint_before(path, time);
    const double *from = path->joints + k * width, *to = from + width;
    if ((int)k + 1 == path->count || time <= path->times[k]) {
        memcpy(coordinates, from, width * sizeof *from);
        return;
    }
    double span = path->times[k + 1] - path->times[k], fraction = (time - path->times[k]) / span;
    for (size_t c = 0; c < width; c++)
        coordinates[c] = path->rates ? pp_hermite(from[c], span * path->rates[k * width + c], to[c],
                                                  span * path->rates[(k + 1) * width + c], fraction)
                                     : from[c] + (to[c] - from[c]) * fraction;
}

double pp_link_length(const pp_robot *robot, int link) {
    const pp_waypoints *path = &robot->path;
    const pp_joint *joint = &robot->arm->links[link].joint;
    size_t width = (size_t)robot->arm->coordinate_count;
    double slide = 0, overshoot = 0;
    for (int k = 0; joint->kind == PP_JOINT_PRISMATIC && k < path->count; k++) {
        slide = pp_most(slide, fabs(pp_joint_value(joint, path->joints + k * width)));
        if (!path->rates || joint->coordinate == PP_NO_COORDINATE) continue;
        double span = path->times[PP_MIN(k + 1, path->count - 1)] - path->times[PP_MAX(k - 1, 0)];
        overshoot = pp_most(overshoot,
                            span / 3 * fabs(joint->multiplier * path->rates[k * width + joint->coordinate]));
    }
    return pp_norm3(joint->origin.at) + slide + overshoot;
}

double pp_link_reach(const pp_link *link) {
    double reach = 0;
    for (const pp_solid *solid = link->solids; solid < link->solids + link->solid_count; solid++)
        reach = pp_most(reach, pp_norm3(solid->origin.at) + pp_shape_reach(&solid->shape));
    return reach;
}

double pp_arm_reach(const pp_robot *robot) {
    const pp_arm *arm = robot->arm;
    double reach = 0, from_base[PP_MAX_LINKS];
    for (int k = 0; k < arm->link_count; k++) {
        const pp_link *link = &arm->links[k];
        from_base[k] = k == 0 ? 0 : from_base[link->parent] + pp_link_length(robot, k);
        if (link->solid_count > 0) reach = pp_most(reach, from_base[k] + pp_link_reach(link));
    }
    return reach;
}
