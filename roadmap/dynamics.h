/* The efforts that an arm's motion takes, by the recursive Newton-Euler algorithm. */
#pragma once

#include "core/scene.h"

#define PP_GRAVITY 9.81 /* along the world's -z */

/* Working space for one arm; one thread at a time. */
typedef struct {
    const pp_arm *arm;
    pp_frame *frames;
    struct pp_link_motion *links;
} pp_dynamics;

bool pp_dynamics_init(pp_dynamics *dynamics, const pp_arm *arm, pp_arena *arena, pp_fault *fault);

/* Puts the arm where the following calls of pp_dynamics_efforts find it. */
void pp_dynamics_place(pp_dynamics *dynamics, const double *coordinates);

/* Each coordinate's torque or force. It includes what the joints that mimic it need, by virtual work. NULL
 * stands for zeros. */
void pp_dynamics_efforts(pp_dynamics *dynamics, const double *velocity, const double *acceleration,
                         double gravity, double *efforts);

/* A joint's own velocity limit, or for one that the path drives the robot's rate if that is less. */
static inline double pp_joint_top_rate(const pp_robot *robot, const pp_joint *joint) {
    if (joint->is_mimic) return joint->velocity;
    return pp_least(joint->velocity, joint->kind == PP_JOINT_PRISMATIC ? robot->speed : robot->turn_rate);
}
