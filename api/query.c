#include "api/result.h"

static bool read_set(const pp_result *result, int group, const int32_t *state, pp_arena *arena,
                     pp_field_set *set, pp_fault *fault) {
    const pp_factor *factor = &result->solution.front.factors[group];
    int32_t own[PP_MAX_AXES];
    for (int m = 0; m < PP_MIN(factor->robot_count, PP_MAX_AXES); m++) own[m] = state[factor->robots[m]];
    if (result->store)
        return result->hdf5->read_set(result->store, group, factor->robot_count, own, arena, set, fault);
    if (!result->solution.fields)
        return pp_fail(fault, PP_FAULT_INPUT,
                       "the result holds no field; sweep with PP_KEEP_FIELD, and not for a sum");
    return pp_field_read(&result->solution.fields[group], own, arena, set, fault);
}

static bool query_group(const pp_result *result, int group, const int32_t *state, pp_front *front,
                        pp_fault *fault) {
    const pp_factor *whole = &result->solution.front.factors[group];
    pp_factor *factor = &front->factors[group];
    pp_field_set set;
    if (!read_set(result, group, state, &front->arena, &set, fault)) return false;
    size_t members = (size_t)whole->robot_count, cells = set.count * members;
    *factor = (pp_factor){.robot_count = whole->robot_count, .size = (int)set.count};
    if (!PP_COPY(&front->arena, factor->robots, whole->robots, members, fault) ||
        !PP_NEW(&front->arena, factor->losses, cells, fault) ||
        !PP_NEW(&front->arena, factor->next_positions, cells, fault))
        return false;
    for (size_t k = 0; k < cells; k++) {
        int robot = factor->robots[k % members];
        const pp_track *track = &result->model.tracks[robot];
        factor->next_positions[k] = pp_track_successor(track, state[robot], (uint32_t)set.move[k]);
        int64_t cost;
        if (track->unhindered[state[robot]] == PP_UNREACHABLE)
            return pp_fail(fault, PP_FAULT_INPUT, "the stored field is damaged; solve the scene again");
        if (!pp_track_cost(track, state[robot], (int64_t)set.excess[k], &cost, fault)) return false;
        factor->losses[k] = pp_loss_of_cost(cost, result->model.dt);
    }
    return true;
}

static bool query(const pp_result *result, const int32_t *state, int robot_count, pp_front *front,
                  pp_fault *fault) {
    const pp_scene *scene = result->scene;
    if (pp_is_free(&result->solution))
        return pp_fail(fault, PP_FAULT_INPUT,
                       "the states of --method free-space are real numbers; use pp_steer");
    if (robot_count != scene->robot_count)
        return pp_fail(fault, PP_FAULT_INPUT,
                       "the state has %d positions, but the scene has %d robots; give one for each",
                       robot_count, scene->robot_count);
    for (int i = 0; i < robot_count; i++)
        if (state[i] < 0 || state[i] >= result->model.tracks[i].position_count)
            return pp_fail(fault, PP_FAULT_INPUT, "robot '%s' has no position %d; its positions are 0 to %d",
                           scene->robots[i].name, state[i], result->model.tracks[i].position_count - 1);
    front->robot_count = robot_count;
    front->factor_count = result->solution.front.factor_count;
    if (!PP_NEW(&front->arena, front->factors, front->factor_count, fault)) return false;
    for (int g = 0; g < front->factor_count; g++)
        if (!query_group(result, g, state, front, fault)) return false;
    return pp_front_index(front, fault);
}

pp_code pp_query(const pp_result *result, const int32_t *state, int robot_count, pp_front **front,
                 pp_error *error) {
    pp_fault fault;
    pp_front *made = NULL;
    bool ok = pp_accept_result(result, &fault) && PP_GIVEN(state, &fault) && PP_GIVEN(front, &fault) &&
              PP_ALLOC(made, 1, &fault) && query(result, state, robot_count, made, &fault);
    if (!ok) pp_front_free(made);
    if (front) *front = ok ? made : NULL;
    return pp_conclude(ok, &fault, error);
}
