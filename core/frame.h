/* Rigid placements as matrices, for code that moves many points with each. */
#pragma once

#include "core/geometry.h"

/* Where a body's axes point, and where its origin is. */
typedef struct {
    pp_vec3 x, y, z, at;
} pp_frame;

#define PP_SAME_FRAME ((pp_frame){{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {0, 0, 0}})

/* Out of the frame: a direction, and a point. */
static inline pp_vec3 pp_frame_vector(const pp_frame *frame, pp_vec3 v) {
    return pp_add3(pp_add3(pp_scale3(frame->x, v.x), pp_scale3(frame->y, v.y)), pp_scale3(frame->z, v.z));
}

static inline pp_vec3 pp_frame_point(const pp_frame *frame, pp_vec3 p) {
    return pp_add3(pp_frame_vector(frame, p), frame->at);
}

/* Into the frame: a direction. */
static inline pp_vec3 pp_frame_local(const pp_frame *frame, pp_vec3 v) {
    return (pp_vec3){pp_dot3(frame->x, v), pp_dot3(frame->y, v), pp_dot3(frame->z, v)};
}

/* `inner` is given in `outer`; the result is given in what `outer` is. */
static inline pp_frame pp_frame_compose(const pp_frame *outer, const pp_frame *inner) {
    return (pp_frame){pp_frame_vector(outer, inner->x), pp_frame_vector(outer, inner->y),
                      pp_frame_vector(outer, inner->z), pp_frame_point(outer, inner->at)};
}

/* These two are for 3-D poses. */
pp_frame pp_frame_of_pose(const pp_pose *pose);
pp_pose pp_pose_of_frame(const pp_frame *frame);

/* About a unit axis through the origin. */
pp_frame pp_frame_turned(pp_vec3 axis, double angle);

/* As in URDF: roll about x, then pitch about the fixed y, then yaw about the fixed z. */
pp_frame pp_frame_of_angles(pp_vec3 at, pp_vec3 roll_pitch_yaw);
