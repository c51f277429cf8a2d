#include "viz/sketch.h"

#include "roadmap/network.h"
#include "viz/layout.h"
#include "viz/ticks.h"

enum { BOW_POINTS = 15 };

static pp_pose pose_at(pp_vec2 at) { return (pp_pose){.at = {at.x, at.y, 0}, .rotation = PP_NO_ROTATION}; }

/* The nth edge between two nodes bows out, to alternate sides. From a node to itself it is a ring. */
static bool bow(pp_canvas *canvas, const pp_roadmap *map, pp_edge *edge, int nth) {
    if (!PP_NEW(&canvas->arena, edge->via, edge->via_count = BOW_POINTS, canvas->fault)) return false;
    pp_vec2 from = pp_flat(map->poses[edge->from].at),
            along = pp_sub2(pp_flat(map->poses[edge->to].at), from);
    double bulge = 0.2 * ceil(nth / 2.0) * ((nth % 2 == 1) == (edge->from < edge->to) ? 1 : -1);
    for (int k = 0; k < BOW_POINTS; k++) {
        double share = (k + 1.0) / (BOW_POINTS + 1), angle = 2 * PP_PI * share;
        pp_vec2 offset = edge->from == edge->to
                             ? pp_scale2((pp_vec2){sin(angle), 1 - cos(angle)}, 0.12 * (nth + 1))
                             : pp_rotate2(along, (pp_vec2){share, bulge * sin(angle / 2)});
        edge->via[k] = pose_at(pp_add2(from, offset));
    }
    return true;
}

/* Straight lines would hide loops, and all but one of the lanes between two nodes. */
static bool part_lanes(pp_canvas *canvas, pp_roadmap *map, const pp_curve *curves) {
    int *latest, *earlier, *nth; /* lanes, plus 1, chained by their lower node */
    if (!PP_NEW(&canvas->arena, latest, map->node_count, canvas->fault) ||
        !PP_NEW(&canvas->arena, earlier, map->edge_count, canvas->fault) ||
        !PP_NEW(&canvas->arena, nth, map->edge_count, canvas->fault))
        return false;
    for (int e = 0; e < map->edge_count; e++) {
        pp_edge *edge = &map->edges[e];
        if (curves[e].lane == e) {
            int *head = &latest[PP_MIN(edge->from, edge->to)];
            for (int k = earlier[e] = *head; k > 0; k = earlier[k - 1])
                nth[e] += map->edges[k - 1].from + map->edges[k - 1].to == edge->from + edge->to;
            *head = e + 1;
        }
        int rank = nth[curves[e].lane];
        if ((rank > 0 || edge->from == edge->to) && !bow(canvas, map, edge, rank)) return false;
    }
    return true;
}

/* Lays the roadmap out below `floor`, and lowers that for the next. */
static bool place_roadmap(pp_canvas *canvas, pp_roadmap *map, const pp_curve *curves, double *floor) {
    const pp_edge *edges = map->edges;
    pp_vec2 *places;
    if (!PP_NEW(&canvas->arena, places, map->node_count, canvas->fault) ||
        !PP_NEW(&canvas->arena, map->poses, map->node_count, canvas->fault) ||
        !PP_COPY(&canvas->arena, map->edges, edges, map->edge_count, canvas->fault) ||
        !pp_lay_out(map, places, canvas->fault))
        return false;
    pp_range heights = PP_EMPTY_RANGE;
    for (int n = 0; n < map->node_count; n++) pp_range_include(&heights, places[n].y);
    for (int n = 0; n < map->node_count; n++)
        map->poses[n] = pose_at((pp_vec2){places[n].x, places[n].y - heights.high + *floor});
    *floor -= pp_range_size(heights) + 1;
    return part_lanes(canvas, map, curves);
}

/* Edges without coordinates all state their lengths, so new poses change no timing. */
static bool redraw_track(pp_canvas *canvas, pp_model *sketch, int robot) {
    pp_track *track = &sketch->tracks[robot], drawn = sketch->tracks[track->twin];
    if (track->twin == robot &&
        !pp_network_build(&sketch->scene->robots[robot], sketch->dt, &canvas->arena, &drawn, canvas->fault))
        return false;
    track->curves = drawn.curves;
    track->moves = drawn.moves;
    return true;
}

const pp_model *pp_sketch_model(pp_canvas *canvas, const pp_model *model) {
    const pp_scene *real = model->scene;
    pp_arena *arena = &canvas->arena;
    pp_model *sketch;
    pp_scene *scene;
    if (!PP_COPY(arena, sketch, model, 1, canvas->fault) || !PP_COPY(arena, scene, real, 1, canvas->fault) ||
        !PP_COPY(arena, sketch->tracks, model->tracks, real->robot_count, canvas->fault) ||
        !PP_COPY(arena, scene->robots, real->robots, real->robot_count, canvas->fault) ||
        !PP_COPY(arena, scene->roadmaps, real->roadmaps, real->roadmap_count, canvas->fault))
        return NULL;
    sketch->scene = scene;
    scene->dimensions = 2;
    for (int m = 0; m < scene->roadmap_count; m++) scene->roadmaps[m].poses = NULL;
    double floor = 0;
    for (int i = 0; i < scene->robot_count; i++) {
        pp_robot *robot = &scene->robots[i];
        robot->path.count = 0;
        if (!robot->roadmap) continue;
        pp_roadmap *map = &scene->roadmaps[robot->roadmap - real->roadmaps];
        robot->roadmap = map;
        if (!pp_robot_needs_sketch(&real->robots[i])) continue;
        if ((!map->poses && !place_roadmap(canvas, map, model->tracks[i].curves, &floor)) ||
            !redraw_track(canvas, sketch, i))
            return NULL;
    }
    return sketch;
}
