#include "api/result.h"

#include "core/module.h"
#include "io/output.h"
#include "io/scene_reader.h"

#include <string.h>

pp_code pp_deliver(bool ok, pp_result *made, pp_result **result, const pp_fault *fault, pp_error *error) {
    if (ok) {
        const pp_solution *solution = &made->solution;
        made->summary =
            (pp_summary){.status = (pp_status)solution->status,
                         .stopped = solution->stopped,
                         .reason = solution->reason,
                         .method = solution->method,
                         .objective = pp_aim_names[solution->aim.kind],
                         .minimal = solution->status == PP_STATUS_OPTIMAL && !solution->effort.gave_up_ties &&
                                    !pp_is_scheduled(solution),
                         .solver = solution->solver,
                         .model = solution->model,
                         .start_times = solution->front.starts,
                         .scales = solution->front.scales,
                         .bound = solution->bound,
                         .gap = pp_solution_gap(solution),
                         .zone_count = solution->zones.count,
                         .value = solution->value,
                         .epsilon = solution->epsilon,
                         .regions = solution->effort.regions,
                         .colliding_moves = solution->effort.colliding_moves,
                         .corners = solution->effort.corners,
                         .events = solution->effort.events,
                         .nodes = solution->effort.nodes,
                         .most_coupled = solution->effort.most_coupled,
                         .proved_cores = solution->effort.cores,
                         .grid = solution->laws.grid.spacing,
                         .directions = solution->laws.grid.directions,
                         .updates = solution->laws.updates,
                         .weights = solution->laws.weights,
                         .estimates = solution->laws.estimates,
                         .on = (pp_ways)made->scene->ways,
                         .has_field = solution->fields || solution->laws.costs || solution->has_stored_field,
                         .used_callback = solution->used_callback,
                         .program_version = solution->program_version,
                         .resumed_states = solution->effort.resumed_states,
                         .border_bytes = solution->effort.face_bytes,
                         .dt = made->model.dt,
                         .seconds = solution->seconds,
                         .states = solution->states};
    } else {
        pp_result_free(made);
    }
    if (result) *result = ok ? made : NULL;
    return pp_conclude(ok, fault, error);
}

bool pp_accept_result(const pp_result *result, pp_fault *fault) {
    return PP_GIVEN(result, fault) && (result->model.tracks->position_count > 0 ||
                                       pp_fail(fault, PP_FAULT_STOPPED,
                                               "the run was stopped while its paths were cut into steps, so "
                                               "its result holds only the summary"));
}

void pp_result_free(pp_result *result) {
    if (!result) return;
    if (result->store) result->hdf5->close(result->store);
    pp_solution_free(&result->solution);
    pp_model_free(&result->model);
    pp_scene_release(result->scene);
    free(result);
}

const pp_summary *pp_result_summary(const pp_result *result) { return &result->summary; }
const pp_scene *pp_result_scene(const pp_result *result) { return result->scene; }
const pp_front *pp_result_front(const pp_result *result) { return &result->solution.front; }

bool pp_result_zone(const pp_result *result, int zone, int robots[2], double times[2][2]) {
    if (zone < 0 || zone >= result->solution.zones.count) return false;
    const pp_zone *own = &result->solution.zones.items[zone];
    for (int side = 0; side < 2; side++)
        robots[side] = own->robot[side], times[side][0] = own->from[side], times[side][1] = own->to[side];
    return true;
}

bool pp_result_zone_links(const pp_result *result, int zone, int index, const char *links[2]) {
    const pp_zones *zones = &result->solution.zones;
    if (zone < 0 || zone >= zones->count || index < 0 || index >= zones->items[zone].link_count) return false;
    for (int side = 0; side < 2; side++) {
        const pp_arm *arm = result->scene->robots[zones->items[zone].robot[side]].arm;
        links[side] = arm ? arm->links[zones->items[zone].links[index][side]].name : NULL;
    }
    return true;
}

int pp_result_position_count(const pp_result *result, int robot) {
    return robot >= 0 && robot < result->scene->robot_count ? result->model.tracks[robot].position_count : 0;
}

static bool spares_sources(const char *path, const pp_scene *scene, pp_fault *fault) {
    for (int k = 0; scene && k < scene->source_count; k++)
        if (pp_is_same_file(path, scene->sources[k].path))
            return pp_fail(fault, PP_FAULT_INPUT, "writing %s would overwrite the input; choose another name",
                           path);
    return true;
}

pp_code pp_check_output(const char *path, const pp_scene *scene, pp_error *error) {
    pp_fault fault;
    return pp_conclude(PP_GIVEN(path, &fault) && spares_sources(path, scene, &fault) &&
                           pp_output_check(path, &fault),
                       &fault, error);
}

static bool save(const pp_result *result, const char *path, pp_fault *fault) {
    const pp_hdf5_functions *hdf5 = pp_module_load("hdf5", fault);
    pp_output output;
    if (!hdf5 || !pp_output_open(&output, path, fault)) return false;
    bool ok = result->store ? hdf5->copy(result->store, output.stream, fault)
                            : hdf5->save(&result->model, &result->solution, &output, fault);
    return pp_output_close(&output, ok, fault);
}

pp_code pp_result_save(const pp_result *result, const char *path, pp_error *error) {
    pp_fault fault;
    return pp_conclude(pp_accept_result(result, &fault) && PP_GIVEN(path, &fault) &&
                           save(result, path, &fault),
                       &fault, error);
}

static bool load(const char *path, pp_result *result, pp_fault *fault) {
    pp_stored_scene stored;
    if (!(result->hdf5 = pp_module_load("hdf5", fault)) ||
        !(result->store = result->hdf5->open(path, &stored, fault)))
        return false;
    pp_fault cause;
    pp_scene *written = pp_read_scene_sources(stored.sources, stored.source_count, &cause);
    if (written) result->scene = result->hdf5->read_ways(result->store, written, fault);
    pp_scene_release(written);
    if (written && !result->scene) return false;
    pp_control control;
    pp_control_init(&control, 1, 0, 0);
    if (!written || !pp_model_init(&result->model, result->scene, stored.dt, &control, &cause))
        return pp_fail(fault, cause.kind == PP_FAULT_STOPPED ? PP_FAULT_TOO_LARGE : cause.kind,
                       "%s: in its stored scene, %s", path, cause.message);
    return result->hdf5->load(result->store, &result->model, &result->solution, fault);
}

pp_code pp_result_load(const char *path, pp_result **result, pp_error *error) {
    pp_fault fault;
    pp_result *made = NULL;
    bool ok = PP_GIVEN(path, &fault) && PP_GIVEN(result, &fault) && PP_ALLOC(made, 1, &fault) &&
              load(path, made, &fault);
    return pp_deliver(ok, made, result, &fault, error);
}

int *pp_find_strategy(const pp_result *result, const char *strategy, pp_arena *arena, pp_fault *fault) {
    const pp_front *front = &result->solution.front;
    int *rows;
    return PP_NEW(arena, rows, front->factor_count, fault) && pp_front_find(front, strategy, rows, fault)
               ? rows
               : NULL;
}
