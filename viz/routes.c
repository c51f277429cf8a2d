#include "viz/routes.h"

bool pp_pair_all(pp_canvas *canvas, pp_model *model) {
    int robots = model->scene->robot_count;
    if (!PP_NEW(&canvas->arena, model->pairs, robots * robots / 2, canvas->fault)) return false;
    model->pair_count = 0;
    for (int b = 1; b < robots; b++)
        for (int a = 0; a < b; a++) model->pairs[model->pair_count++] = (pp_pair){.robot = {a, b}};
    return true;
}

/* A track of one step. */
typedef struct {
    pp_curve route, goal;
    pp_knot goal_knot;
    pp_move moves[3];
    int32_t first_move[3];
} stand_in;

static pp_track track_along(const pp_curve *route, pp_vec2 goal, stand_in *own) {
    *own = (stand_in){.route = *route,
                      .goal = {.knots = &own->goal_knot, .count = 1, .lane = PP_NO_LANE},
                      .goal_knot = {.pose = {{goal.x, goal.y, 0}, 0, PP_NO_ROTATION}},
                      .moves = {{.motion = {&own->route, 0, 0}},
                                {.to = 1, .motion = {&own->route, 0, pp_curve_duration(route)}},
                                {.from = 1, .to = 1, .motion = {&own->goal, 0, 0}}},
                      .first_move = {0, 2, 3}};
    return (pp_track){.position_count = 2,
                      .move_count = 3,
                      .goal = 1,
                      .is_path = true,
                      .first_move = own->first_move,
                      .moves = own->moves,
                      .curves = &own->route,
                      .curve_count = 1};
}

const pp_model *pp_route_model(pp_canvas *canvas, const pp_subject *subject) {
    const pp_scene *scene = subject->model->scene;
    const pp_timeline *timelines;
    pp_model *model;
    stand_in *stand_ins;
    if (!pp_chosen_timelines(canvas, subject, &timelines) ||
        !PP_COPY(&canvas->arena, model, subject->model, 1, canvas->fault) ||
        !PP_NEW(&canvas->arena, model->tracks, scene->robot_count, canvas->fault) ||
        !PP_NEW(&canvas->arena, stand_ins, scene->robot_count, canvas->fault))
        return NULL;
    for (int i = 0; i < scene->robot_count; i++) {
        const pp_curve *route =
            timelines ? timelines[i].spans->motion.curve : subject->model->tracks[i].curves;
        pp_vec2 goal =
            timelines ? pp_flat(route->knots[route->count - 1].pose.at) : scene->robots[i].goal_point;
        model->tracks[i] = track_along(route, goal, &stand_ins[i]);
    }
    return pp_pair_all(canvas, model) ? model : NULL;
}
