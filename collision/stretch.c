#include "collision/stretch.h"

#include "roadmap/kinematics.h"

pp_frame pp_member_frame(const pp_assembly *assembly, const pp_member *member, const pp_curve *curve,
                         double time) {
    if (member->link == PP_NO_LINK) {
        const pp_pose pose = pp_curve_pose(curve, time);
        return pp_frame_of_pose(&pose);
    }
    double coordinates[PP_MAX_COORDINATES];
    pp_arm_coordinates(assembly->robot, time, coordinates);
    return pp_link_frame(assembly->robot->arm, member->link, coordinates);
}

double pp_member_shift(const pp_member *member, const pp_frame *from, const pp_frame *to) {
    const pp_convex *box = &member->box;
    const pp_vec3 centre = pp_sub3(pp_frame_point(to, box->centre), pp_frame_point(from, box->centre)),
                  x = pp_scale3(pp_sub3(to->x, from->x), box->half.x),
                  y = pp_scale3(pp_sub3(to->y, from->y), box->half.y),
                  z = pp_scale3(pp_sub3(to->z, from->z), box->half.z);
    /* The shift is convex in the point, so it is greatest at a corner; opposite corners share a diagonal. */
    const pp_vec3 sum = pp_add3(x, y), difference = pp_sub3(x, y);
    const pp_vec3 diagonals[] = {pp_add3(sum, z), pp_sub3(sum, z), pp_add3(difference, z),
                                 pp_sub3(difference, z)};
    double most = 0;
    for (int k = 0; k < 4; k++)
        most = pp_most(most, pp_dot3(diagonals[k], diagonals[k]) + 2 * fabs(pp_dot3(diagonals[k], centre)));
    return sqrt(most + pp_dot3(centre, centre));
}

static pp_vec3 between(pp_vec3 from, pp_vec3 to, double fraction) {
    return pp_add3(from, pp_scale3(pp_sub3(to, from), fraction));
}

pp_frame pp_frame_between(const pp_frame *from, const pp_frame *to, double fraction) {
    return (pp_frame){between(from->x, to->x, fraction), between(from->y, to->y, fraction),
                      between(from->z, to->z, fraction), between(from->at, to->at, fraction)};
}

/* A point whose acceleration is at most a leaves its chord by at most a / 8. */
static double rigid_sag(const pp_member *member, const pp_motion *motion) {
    const pp_pose ends[] = {pp_motion_pose(motion, 0), pp_motion_pose(motion, 1)};
    const pp_frame from = pp_frame_of_pose(&ends[0]), to = pp_frame_of_pose(&ends[1]);
    double sag = 0, before = 0;
    for (pp_piece piece = {0}; pp_next_piece(motion, motion, &piece);) {
        const pp_frame knot = pp_frame_of_pose(piece.to), even = pp_frame_between(&from, &to, piece.end);
        double turn = pp_pose_turn(piece.from, piece.to), after = pp_member_shift(member, &even, &knot);
        sag = pp_most(sag, pp_most(before, after) + turn * turn * member->reach / 8);
        before = after;
    }
    return sag;
}

/* A cubic stays among its Bezier points. This gives the inner two for the part between two fractions. */
static void bezier_points(double from, double from_slope, double to, double to_slope,
                          const double fractions[2], double inner[2]) {
    const double points[] = {from, from + from_slope / 3, to - to_slope / 3, to};
    for (int k = 0; k < 2; k++) {
        double twice = fractions[k], once = fractions[1 - k], level[3];
        for (int i = 0; i < 3; i++) level[i] = points[i] + (points[i + 1] - points[i]) * once;
        inner[k] = (1 - twice) * (1 - twice) * level[0] + 2 * twice * (1 - twice) * level[1] +
                   twice * twice * level[2];
    }
}

/* How each coordinate changes over some time, and the furthest that it strays from changing evenly. */
typedef struct {
    double change[PP_MAX_COORDINATES], stray[PP_MAX_COORDINATES];
} joint_motion;

static void follow_joints(const pp_robot *robot, double begin, double end, joint_motion *joints) {
    const pp_waypoints *path = &robot->path;
    size_t width = (size_t)robot->arm->coordinate_count;
    double start[PP_MAX_COORDINATES], per_second = 1 / (end - begin);
    pp_arm_coordinates(robot, begin, start);
    pp_arm_coordinates(robot, end, joints->change);
    for (size_t c = 0; c < width; c++) joints->change[c] -= start[c], joints->stray[c] = 0;
    for (int k = pp_waypoint_before(path, begin); k + 1 < path->count && path->times[k] < end; k++) {
        const double *from = path->joints + k * width, *to = from + width, *time = path->times + k;
        const double first = pp_most(time[0], begin), last = pp_least(time[1], end), span = time[1] - time[0];
        for (size_t c = 0; time[1] < end && c < width; c++)
            joints->stray[c] =
                pp_most(joints->stray[c],
                        fabs(to[c] - start[c] - joints->change[c] * (time[1] - begin) * per_second));
        for (size_t c = 0; path->rates && c < width; c++) {
            double inner[2];
            bezier_points(from[c], span * path->rates[k * width + c], to[c],
                          span * path->rates[(k + 1) * width + c],
                          (double[]){(first - time[0]) / span, (last - time[0]) / span}, inner);
            for (int i = 0; i < 2; i++) {
                double even = (first - begin + (last - first) * (i + 1) / 3) * per_second;
                joints->stray[c] =
                    pp_most(joints->stray[c], fabs(inner[i] - start[c] - joints->change[c] * even));
            }
        }
    }
}

/* With joints that change evenly, a revolute one turns both the point and the velocity that the joints beyond
 * it give the point. What the joints stray adds to that by their levers. */
static double link_sag(const pp_assembly *assembly, const pp_member *member, const pp_motion *motion) {
    const pp_link *links = assembly->robot->arm->links;
    joint_motion joints;
    follow_joints(assembly->robot, pp_least(motion->from, motion->to), pp_most(motion->from, motion->to),
                  &joints);
    double lever = member->reach, speed = 0, acceleration = 0, stray = 0;
    for (int k = member->link; k > 0; lever += assembly->link_lengths[k], k = links[k].parent) {
        const pp_joint *joint = &links[k].joint;
        if (joint->kind == PP_JOINT_FIXED || joint->coordinate == PP_NO_COORDINATE) continue;
        bool turns = joint->kind == PP_JOINT_REVOLUTE;
        double change = fabs(joint->multiplier * joints.change[joint->coordinate]), gain = turns ? lever : 1;
        if (turns) acceleration += change * (change * lever + 2 * speed);
        speed += change * gain;
        stray += fabs(joint->multiplier) * joints.stray[joint->coordinate] * gain;
    }
    return acceleration / 8 + stray;
}

double pp_member_sag(const pp_assembly *assembly, const pp_member *member, const pp_motion *motion) {
    if (motion->from == motion->to) return 0;
    return member->link == PP_NO_LINK ? rigid_sag(member, motion) : link_sag(assembly, member, motion);
}

void pp_stretch_halve(const pp_stretch *whole, pp_frame *middle, pp_stretch halves[2]) {
    halves[0] = halves[1] = *whole;
    if (whole->motion.from == whole->motion.to) return;
    double time = pp_motion_time(&whole->motion, 0.5);
    *middle = pp_member_frame(whole->assembly, whole->member, whole->motion.curve, time);
    halves[0].motion.to = halves[1].motion.from = time;
    halves[0].ends[1] = halves[1].ends[0] = middle;
    for (int k = 0; k < 2; k++)
        halves[k].sag = pp_member_sag(whole->assembly, whole->member, &halves[k].motion);
}
