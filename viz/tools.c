#include "viz/tools.h"

#include "roadmap/kinematics.h"
#include "viz/thinning.h"

enum { FEWEST_SAMPLES = 4096 };
static const double TOLERANCE = 4e-4; /* times the tool's greatest distance from the base */

/* At the same own time, so that a wait is marked where the tool is. */
static double from_chord(const void *points, size_t from, size_t to, size_t point) {
    const pp_knot *knots = points, *a = &knots[from], *b = &knots[to];
    pp_vec3 along =
        pp_scale3(pp_sub3(b->pose.at, a->pose.at), (knots[point].time - a->time) / (b->time - a->time));
    return pp_norm3(pp_sub3(knots[point].pose.at, pp_add3(a->pose.at, along)));
}

static bool trace_tool(pp_canvas *canvas, const pp_robot *robot, pp_curve *curve) {
    const pp_waypoints *path = &robot->path;
    size_t pieces = (size_t)(FEWEST_SAMPLES / path->count) + 1, most = (size_t)(path->count - 1) * pieces + 1,
           count = 0, *next;
    double coordinates[PP_MAX_COORDINATES], reach = 0;
    pp_knot *knots;
    if (!PP_NEW(&canvas->arena, knots, most, canvas->fault) ||
        !PP_NEW(&canvas->arena, next, most, canvas->fault))
        return false;
    for (size_t k = 0; k < most; k++) {
        const double *times = &path->times[k / pieces];
        double time = times[0];
        if (k % pieces > 0) time += (times[1] - times[0]) * (double)(k % pieces) / (double)pieces;
        if (count > 0 && time <= knots[count - 1].time) continue;
        pp_arm_coordinates(robot, time, coordinates);
        pp_vec3 at = pp_link_frame(robot->arm, robot->arm->tip, coordinates).at;
        knots[count++] = (pp_knot){.time = time, .pose = {.at = at, .rotation = PP_NO_ROTATION}};
        reach = pp_most(reach, pp_norm3(pp_sub3(at, path->poses->at)));
    }
    pp_thin(knots, count, from_chord, TOLERANCE * reach, next);
    *curve = (pp_curve){.knots = knots};
    for (size_t k = 0; k < count; k = next[k]) knots[curve->count++] = knots[k];
    return true;
}

const pp_model *pp_tool_model(pp_canvas *canvas, const pp_model *model) {
    const pp_scene *scene = model->scene;
    pp_model *copy;
    if (!PP_COPY(&canvas->arena, copy, model, 1, canvas->fault) ||
        !PP_COPY(&canvas->arena, copy->tracks, model->tracks, scene->robot_count, canvas->fault))
        return NULL;
    for (int i = 0; i < scene->robot_count; i++) {
        if (!scene->robots[i].arm) continue;
        pp_track *track = &copy->tracks[i];
        if (!PP_NEW(&canvas->arena, track->curves, 1, canvas->fault) ||
            !trace_tool(canvas, &scene->robots[i], track->curves) ||
            !PP_COPY(&canvas->arena, track->moves, track->moves, track->move_count, canvas->fault))
            return NULL;
        for (int32_t m = 0; m < track->move_count; m++) track->moves[m].motion.curve = track->curves;
    }
    return copy;
}
