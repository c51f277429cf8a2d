#include "core/frame.h"

static pp_frame frame_of(pp_quat rotation, pp_vec3 at) {
    return (pp_frame){pp_rotate3(rotation, (pp_vec3){1, 0, 0}), pp_rotate3(rotation, (pp_vec3){0, 1, 0}),
                      pp_rotate3(rotation, (pp_vec3){0, 0, 1}), at};
}

pp_frame pp_frame_of_pose(const pp_pose *pose) { return frame_of(pose->rotation, pose->at); }

pp_pose pp_pose_of_frame(const pp_frame *frame) {
    const pp_vec3 x = frame->x, y = frame->y, z = frame->z;
    /* Each is a multiple of the quaternion; the longest has lost the fewest digits. */
    const pp_quat multiples[] = {{y.z - z.y, z.x - x.z, x.y - y.x, 1 + x.x + y.y + z.z},
                                 {1 + x.x - y.y - z.z, x.y + y.x, z.x + x.z, y.z - z.y},
                                 {x.y + y.x, 1 - x.x + y.y - z.z, y.z + z.y, z.x - x.z},
                                 {z.x + x.z, y.z + z.y, 1 - x.x - y.y + z.z, x.y - y.x}};
    pp_quat best = multiples[0];
    double longest = 0;
    for (const pp_quat *q = multiples; q < multiples + 4; q++) {
        double length = sqrt(q->x * q->x + q->y * q->y + q->z * q->z + q->w * q->w);
        if (length > longest) best = *q, longest = length;
    }
    double unit = (best.w < 0 ? -1 : 1) / longest;
    return (pp_pose){.at = frame->at,
                     .rotation = {best.x * unit, best.y * unit, best.z * unit, best.w * unit}};
}

pp_frame pp_frame_turned(pp_vec3 axis, double angle) {
    axis = pp_scale3(axis, sin(angle / 2));
    return frame_of((pp_quat){axis.x, axis.y, axis.z, cos(angle / 2)}, (pp_vec3){0, 0, 0});
}

pp_frame pp_frame_of_angles(pp_vec3 at, pp_vec3 roll_pitch_yaw) {
    const pp_frame roll = pp_frame_turned((pp_vec3){1, 0, 0}, roll_pitch_yaw.x),
                   pitch = pp_frame_turned((pp_vec3){0, 1, 0}, roll_pitch_yaw.y),
                   yaw = pp_frame_turned((pp_vec3){0, 0, 1}, roll_pitch_yaw.z),
                   tilt = pp_frame_compose(&pitch, &roll);
    pp_frame frame = pp_frame_compose(&yaw, &tilt);
    frame.at = at;
    return frame;
}
