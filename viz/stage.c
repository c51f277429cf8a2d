#include "viz/stage.h"

enum { PATH_SAMPLES = 200, EDGE_SAMPLES = 8, MOST_SQUARES = 14 };
static const double ELEVATION = 30 * PP_PI / 180, AZIMUTH = -65 * PP_PI / 180;

bool pp_needs_stage(const pp_scene *scene) {
    for (int i = 0; i < scene->robot_count; i++)
        if (scene->robots[i].arm || scene->robots[i].shape.kind == PP_SHAPE_MESH) return true;
    return false;
}

static pp_frame eye_at(double azimuth, pp_vec3 at) {
    pp_vec3 right = {-sin(azimuth), cos(azimuth), 0},
            back = {cos(azimuth) * cos(ELEVATION), sin(azimuth) * cos(ELEVATION), sin(ELEVATION)};
    return (pp_frame){right, pp_cross3(back, right), back, at};
}

/* x runs across the page, unless the robots would stand behind each other; then y does. */
static bool choose_eye(pp_stage *stage) {
    const pp_model *model = stage->model;
    pp_frame eyes[2] = {eye_at(AZIMUTH, (pp_vec3){0}), eye_at(AZIMUTH + PP_PI / 2, (pp_vec3){0})};
    pp_range spreads[2] = {PP_EMPTY_RANGE, PP_EMPTY_RANGE};
    for (int i = 0; i < model->scene->robot_count; i++) {
        const pp_robot *robot = &model->scene->robots[i];
        if (!pp_robot_has_poses(robot)) continue;
        pp_vec3 at =
            robot->arm ? robot->path.poses->at : pp_track_pose(&model->tracks[i], model->tracks[i].start).at;
        for (int k = 0; k < 2; k++) {
            pp_range_include(&spreads[k], pp_dot3(eyes[k].x, at));
            eyes[k].at = at; /* heights near 0 keep their precision in a relief */
        }
    }
    bool is_turned = pp_range_size(spreads[1]) > 1.5 * pp_range_size(spreads[0]);
    stage->eye = eyes[is_turned];
    return is_turned;
}

static void show_point(pp_stage *stage, pp_vec3 at) {
    pp_vec3 seen = pp_eye_point(&stage->eye, at);
    pp_range_include(&stage->across, seen.x);
    pp_range_include(&stage->up, seen.y);
}

static void hold_point(pp_stage *stage, pp_vec3 at) {
    pp_extent_include(&stage->room, at);
    show_point(stage, at);
}

static void hold_figure(pp_stage *stage, const pp_figure *figure, const pp_curve *curve, double time) {
    pp_frame frames[PP_MAX_LINKS];
    pp_figure_frames(figure, &(pp_motion){curve, time, time}, frames);
    for (int k = 0; k < figure->link_count; k++) {
        const pp_extent *box = &figure->boxes[k];
        hold_point(stage, frames[k].at);
        for (int c = 0; box->x.low <= box->x.high && c < 8; c++) {
            pp_vec3 corner = {c & 1 ? box->x.high : box->x.low, c & 2 ? box->y.high : box->y.low,
                              c & 4 ? box->z.high : box->z.low};
            hold_point(stage, pp_frame_point(&frames[k], corner));
        }
    }
}

static void hold_robot(pp_stage *stage, const pp_figure *figure, const pp_track *track) {
    const pp_roadmap *map = figure->robot->roadmap;
    int samples = map ? EDGE_SAMPLES : PATH_SAMPLES;
    for (const pp_curve *curve = track->curves; curve < track->curves + track->curve_count; curve++) {
        for (int k = 0; k < curve->count; k++) hold_figure(stage, figure, curve, curve->knots[k].time);
        for (int s = 1; s < samples; s++)
            hold_figure(stage, figure, curve, pp_curve_duration(curve) * s / samples);
    }
    if (!map || !map->grid.cells) return;
    hold_point(stage, (pp_vec3){-0.5, -0.5, 0});
    hold_point(stage, (pp_vec3){map->grid.columns - 0.5, map->grid.rows - 0.5, 0});
}

/* The floor is at z = 0, unless the robots go well below that or stay far above it. */
static void lay_floor(pp_stage *stage) {
    pp_extent *room = &stage->room;
    double longest = pp_most(pp_range_size(room->x), pp_most(pp_range_size(room->y), pp_range_size(room->z)));
    if (longest <= 1e-12 * pp_norm3(stage->eye.at) + 1e-30) longest = 1;
    room->x = pp_range_resized(room->x, pp_most(pp_range_size(room->x) + longest / 20, longest / 4));
    room->y = pp_range_resized(room->y, pp_most(pp_range_size(room->y) + longest / 20, longest / 4));
    stage->square = pp_round_step(longest / MOST_SQUARES);
    bool is_grounded = room->z.low > -longest / 5 && room->z.low < 2 * longest;
    room->z.low = is_grounded ? 0 : floor(room->z.low / stage->square) * stage->square;
    room->z.high = pp_most(room->z.high, room->z.low + stage->square);
}

pp_vec3 pp_stage_corner(const pp_stage *stage) {
    const pp_extent *room = &stage->room;
    return (pp_vec3){room->x.high, stage->eye.z.y > 0 ? room->y.high : room->y.low, room->z.low};
}

bool pp_stage_init(pp_stage *stage, pp_canvas *canvas, const pp_model *model) {
    *stage =
        (pp_stage){.model = model, .room = PP_EMPTY_EXTENT, .across = PP_EMPTY_RANGE, .up = PP_EMPTY_RANGE};
    if (!PP_NEW(&canvas->arena, stage->figures, model->scene->robot_count, canvas->fault)) return false;
    bool is_turned = choose_eye(stage);
    for (int i = 0; i < model->scene->robot_count; i++) {
        if (!pp_robot_has_poses(&model->scene->robots[i])) continue;
        if (!pp_figure_of(canvas, &model->scene->robots[i], &stage->figures[i])) return false;
        hold_robot(stage, &stage->figures[i], &model->tracks[i]);
    }
    lay_floor(stage);

    pp_vec3 along_x = {-pp_range_size(stage->room.x), 0, 0},
            along_y = {0, (is_turned ? -1 : 1) * pp_range_size(stage->room.y), 0},
            corner = pp_stage_corner(stage);
    stage->left_edge = is_turned ? along_y : along_x;
    stage->right_edge = is_turned ? along_x : along_y;
    pp_vec3 left = pp_add3(corner, stage->left_edge);
    show_point(stage, corner);
    show_point(stage, pp_add3(corner, stage->right_edge));
    show_point(stage, pp_add3(left, stage->right_edge));
    show_point(stage, left);
    show_point(stage, (pp_vec3){left.x, left.y, stage->room.z.high}); /* the top of the z axis */
    return true;
}

double pp_stage_scale(const pp_stage *stage, pp_vec2 most) {
    return pp_least(most.x / pp_range_size(stage->across), most.y / pp_range_size(stage->up));
}

bool pp_stage_workspace(const pp_stage *stage, pp_canvas *canvas, pp_box box, double scale,
                        pp_workspace *space) {
    pp_vec2 at = {box.left + (box.width - scale * (stage->across.low + stage->across.high)) / 2,
                  box.top + (box.height + scale * (stage->up.low + stage->up.high)) / 2};
    *space = (pp_workspace){.panel = {.canvas = canvas, .box = box},
                            .model = stage->model,
                            .is_staged = true,
                            .scale = scale,
                            .camera = {stage->eye, scale, at}};
    return pp_callouts_init(&space->callouts, canvas, box);
}
