#include "collision/model.h"

#include "collision/asked.h"
#include "collision/conflicts.h"
#include "core/integers.h"
#include "core/limits.h"

/* So that paths that cannot fit are not begun. One with too many steps gets its own error later. */
static bool paths_fit(const pp_scene *scene, double dt, pp_control *control, pp_fault *fault) {
    size_t bytes = 0;
    for (const pp_robot *robot = scene->robots; robot < scene->robots + scene->robot_count; robot++) {
        double positions = 0;
        if (!robot->roadmap && !pp_track_measure(robot, dt, &positions, fault)) return false;
        if (positions <= PP_MAX_POSITIONS) bytes += (size_t)positions * PP_PATH_POSITION_BYTES;
    }
    return pp_control_has_room(control, bytes, fault);
}

bool pp_model_init(pp_model *model, const pp_scene *scene, double dt, pp_control *control, pp_fault *fault) {
    *model = (pp_model){.scene = scene, .dt = dt};
    if (!PP_NEW(&model->arena, model->tracks, scene->robot_count, fault)) return false;
    pp_control_govern(control, &model->arena);
    bool ok = (!control || paths_fit(scene, dt, control, fault)) &&
              pp_tracks_build(scene, dt, &model->arena, model->tracks, fault);
    pp_control_govern(NULL, &model->arena);
    if (!ok) memset(model->tracks, 0, (size_t)scene->robot_count * sizeof *model->tracks);
    return ok;
}

static bool leads_to_goal(const pp_track *track, int32_t move) {
    return track->unhindered[track->moves[move].to] != PP_UNREACHABLE;
}

/* A table covers whole roadmaps, and so also the islands from which a robot could not reach its goal. */
static bool can_meet(const pp_model *model, const pp_pair *pair) {
    const pp_track *a = &model->tracks[pair->robot[0]], *b = &model->tracks[pair->robot[1]];
    for (int32_t row = 0; row < pair->table.rows; row++) {
        if (!leads_to_goal(a, row)) continue;
        for (const pp_run *run = pp_table_row(&pair->table, row); run < pp_table_row(&pair->table, row + 1);
             run++)
            for (int32_t move = run->begin; move < run->end; move++)
                if (leads_to_goal(b, move)) return true;
    }
    return false;
}

/* Drops the tables between groups. */
static void unite_robots(pp_model *model, int *parent) {
    for (int i = 0; i < model->scene->robot_count; i++) parent[i] = i;
    const pp_pair *end = model->pairs + model->pair_count;
    for (const pp_pair *pair = model->pairs; pair < end; pair++)
        if (pp_find_root(parent, pair->robot[0]) != pp_find_root(parent, pair->robot[1]) &&
            can_meet(model, pair))
            pp_unite(parent, pair->robot[0], pair->robot[1]);
    model->pair_count = 0;
    for (const pp_pair *pair = model->pairs; pair < end; pair++)
        if (pp_find_root(parent, pair->robot[0]) == pp_find_root(parent, pair->robot[1]))
            model->pairs[model->pair_count++] = *pair;
}

bool pp_model_group(pp_model *model, int *parent, pp_fault *fault) {
    int robots = model->scene->robot_count, *group_of, *members;
    pp_arena *arena = &model->arena;
    if (!PP_NEW(arena, group_of, robots, fault) || !PP_NEW(arena, members, robots, fault) ||
        !PP_NEW(arena, model->groups, robots, fault))
        return false;
    for (int i = 0; i < robots; i++) {
        int root = pp_find_root(parent, i);
        group_of[i] = root == i ? model->group_count++ : group_of[root];
        model->groups[group_of[i]].count++;
    }
    for (pp_group *group = model->groups; group < model->groups + model->group_count; group++) {
        group->robots = members;
        members += group->count;
        group->count = 0;
    }
    for (int i = 0; i < robots; i++) {
        pp_group *group = &model->groups[group_of[i]];
        group->robots[group->count++] = i;
    }
    return true;
}

bool pp_model_find_conflicts(pp_model *model, pp_control *control, pp_fault *fault) {
    int *parent;
    if (!pp_build_tables(model, control, fault) ||
        (model->test.ask && !pp_add_asked_conflicts(model, control, fault)) ||
        !PP_NEW(&model->arena, parent, model->scene->robot_count, fault))
        return false;
    unite_robots(model, parent);
    return pp_model_group(model, parent, fault);
}

void pp_model_free(pp_model *model) { pp_arena_free(&model->arena); }

static int by_robots(const void *key, const void *pair) {
    const int *a = key, *b = ((const pp_pair *)pair)->robot;
    return a[0] != b[0] ? a[0] - b[0] : a[1] - b[1];
}

const pp_table *pp_model_table(const pp_model *model, int a, int b) {
    if (model->pair_count == 0) return NULL;
    const pp_pair *pair =
        bsearch((int[]){a, b}, model->pairs, (size_t)model->pair_count, sizeof *pair, by_robots);
    return pair ? &pair->table : NULL;
}
