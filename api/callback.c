#include "api/callback.h"

#include "roadmap/course.h"

typedef struct {
    pp_step known; /* first, so that a pointer to it is one to this */
    const pp_scene *scene;
    const pp_motion *motion;
} whole_step;

static whole_step describe(const pp_scene *scene, int robot, const pp_move *move) {
    return (whole_step){
        {robot, {move->from, move->to}, {move->motion.from, move->motion.to}}, scene, &move->motion};
}

static int ask(void *user, const int robots[2], const pp_move *a, const pp_move *b) {
    const pp_callback *callback = user;
    const whole_step steps[] = {describe(callback->model->scene, robots[0], a),
                                describe(callback->model->scene, robots[1], b)};
    return callback->options->collide(callback->options->user, &steps[0].known, &steps[1].known);
}

pp_move_test pp_callback_test(pp_callback *callback) {
    return (pp_move_test){callback->options->collide ? ask : NULL, callback};
}

void pp_step_pose(const pp_step *step, double fraction, double pose[7]) {
    const whole_step *whole = (const whole_step *)step;
    double time = pp_motion_time(whole->motion, pp_clamp(fraction, 0, 1));
    const pp_pose at =
        pp_robot_pose(&whole->scene->robots[step->robot], &(pp_motion){whole->motion->curve, time, time});
    const double planar[7] = {at.at.x, at.at.y, at.heading},
                 solid[7] = {at.at.x,       at.at.y,       at.at.z,      at.rotation.x,
                             at.rotation.y, at.rotation.z, at.rotation.w};
    memcpy(pose, whole->scene->dimensions == 2 ? planar : solid, sizeof solid);
}
