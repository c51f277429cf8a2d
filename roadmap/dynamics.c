#include "roadmap/dynamics.h"

#include "roadmap/kinematics.h"

#include <string.h>

/* All along the world's axes. */
typedef struct pp_link_motion {
    pp_vec3 spin, spin_rate, acceleration; /* the last is that of the link's origin */
    pp_vec3 force, moment;                 /* that its parent exerts, about that origin */
} link_motion;

bool pp_dynamics_init(pp_dynamics *dynamics, const pp_arm *arm, pp_arena *arena, pp_fault *fault) {
    dynamics->arm = arm;
    return PP_NEW(arena, dynamics->frames, arm->link_count, fault) &&
           PP_NEW(arena, dynamics->links, arm->link_count, fault);
}

void pp_dynamics_place(pp_dynamics *dynamics, const double *coordinates) {
    pp_arm_frames(dynamics->arm, coordinates, dynamics->frames);
}

/* Of a point that is fixed in the link. */
static pp_vec3 acceleration_at(const link_motion *link, pp_vec3 offset) {
    return pp_add3(link->acceleration, pp_add3(pp_cross3(link->spin_rate, offset),
                                               pp_cross3(link->spin, pp_cross3(link->spin, offset))));
}

static void add_joint_motion(link_motion *link, pp_joint_kind kind, pp_vec3 axis, double velocity,
                             double acceleration) {
    pp_vec3 rate = pp_scale3(axis, velocity), swept = pp_cross3(link->spin, rate);
    pp_vec3 change = pp_add3(pp_scale3(axis, acceleration), swept);
    if (kind == PP_JOINT_PRISMATIC) {
        link->acceleration = pp_add3(link->acceleration, pp_add3(change, swept));
    } else {
        link->spin = pp_add3(link->spin, rate);
        link->spin_rate = pp_add3(link->spin_rate, change);
    }
}

static pp_vec3 times_inertia(const pp_link *link, const pp_frame *frame, pp_vec3 v) {
    const pp_vec3 local = pp_frame_local(frame, v), *rows = link->inertia;
    return pp_frame_vector(
        frame, (pp_vec3){pp_dot3(rows[0], local), pp_dot3(rows[1], local), pp_dot3(rows[2], local)});
}

static void set_own_wrench(link_motion *motion, const pp_link *link, const pp_frame *frame) {
    pp_vec3 centre = pp_frame_vector(frame, link->centre);
    pp_vec3 turning = pp_add3(times_inertia(link, frame, motion->spin_rate),
                              pp_cross3(motion->spin, times_inertia(link, frame, motion->spin)));
    motion->force = pp_scale3(acceleration_at(motion, centre), link->mass);
    motion->moment = pp_add3(turning, pp_cross3(centre, motion->force));
}

static pp_vec3 from_parent(const pp_dynamics *dynamics, int link) {
    return pp_sub3(dynamics->frames[link].at, dynamics->frames[dynamics->arm->links[link].parent].at);
}

static void pass_outwards(pp_dynamics *dynamics, const double *velocity, const double *acceleration) {
    for (int k = 1; k < dynamics->arm->link_count; k++) {
        const pp_link *link = &dynamics->arm->links[k];
        const pp_joint *joint = &link->joint;
        link_motion *motion = &dynamics->links[k];
        *motion = dynamics->links[link->parent];
        motion->acceleration = acceleration_at(motion, from_parent(dynamics, k));
        if (joint->coordinate != PP_NO_COORDINATE)
            add_joint_motion(motion, joint->kind, pp_frame_vector(&dynamics->frames[k], joint->axis),
                             velocity ? joint->multiplier * velocity[joint->coordinate] : 0,
                             acceleration ? joint->multiplier * acceleration[joint->coordinate] : 0);
        set_own_wrench(motion, link, &dynamics->frames[k]);
    }
}

static void pass_inwards(pp_dynamics *dynamics, double *efforts) {
    for (int k = dynamics->arm->link_count - 1; k > 0; k--) {
        const pp_link *link = &dynamics->arm->links[k];
        const pp_joint *joint = &link->joint;
        link_motion *motion = &dynamics->links[k], *parent = &dynamics->links[link->parent];
        if (joint->coordinate != PP_NO_COORDINATE)
            efforts[joint->coordinate] +=
                joint->multiplier *
                pp_dot3(pp_frame_vector(&dynamics->frames[k], joint->axis),
                        joint->kind == PP_JOINT_PRISMATIC ? motion->force : motion->moment);
        parent->force = pp_add3(parent->force, motion->force);
        parent->moment = pp_add3(parent->moment,
                                 pp_add3(motion->moment, pp_cross3(from_parent(dynamics, k), motion->force)));
    }
}

void pp_dynamics_efforts(pp_dynamics *dynamics, const double *velocity, const double *acceleration,
                         double gravity, double *efforts) {
    /* Gravity feels the same as a base that accelerates upwards. */
    dynamics->links[0] = (link_motion){.acceleration = {0, 0, gravity}};
    memset(efforts, 0, dynamics->arm->coordinate_count * sizeof *efforts);
    pass_outwards(dynamics, velocity, acceleration);
    pass_inwards(dynamics, efforts);
}
