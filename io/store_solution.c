#include "io/store_parts.h"

#include <string.h>

static void write_summary(pp_h5 *h5, hid_t file, const pp_model *model, const pp_solution *solution) {
    const pp_scene *scene = model->scene;
    const char **names;
    if (!h5->ok || !(h5->ok = PP_ALLOC(names, scene->robot_count, h5->fault))) return;
    for (int i = 0; i < scene->robot_count; i++) names[i] = scene->robots[i].name;
    pp_h5_put_texts(h5, file, "robots", names, (size_t)scene->robot_count);
    free(names);
    pp_h5_put_text(h5, file, "status", pp_status_names[solution->status]);
    pp_h5_put_text(h5, file, "reason", solution->reason);
    pp_h5_put_integer(h5, file, "stopped", solution->stopped);
    pp_h5_put_text(h5, file, "front_size", solution->front.size_text);
    pp_h5_put_number(h5, file, "seconds", solution->seconds);
    pp_h5_put_number(h5, file, "states", solution->states);
    pp_h5_put_text(h5, file, "method", solution->method);
    pp_h5_put_text(h5, file, "objective", pp_aim_names[solution->aim.kind]);
    pp_h5_put_integer(h5, file, "minimal",
                      solution->status == PP_STATUS_OPTIMAL && !solution->effort.gave_up_ties &&
                          !pp_is_scheduled(solution));
    pp_h5_put_number(h5, file, "epsilon", solution->epsilon);
    pp_h5_put_integer(h5, file, "priorities", solution->priorities);
    if (solution->used_callback) pp_h5_put_integer(h5, file, "callback", 1);
    pp_h5_put_number(h5, file, "value", solution->value);
    if (solution->aim.weights)
        pp_h5_put_numbers(h5, file, "weights", solution->aim.weights, (size_t)scene->robot_count);
    pp_h5_put_integer(h5, file, "threads", solution->threads);
    pp_h5_put_number(h5, file, "time_limit", solution->time_limit);
    pp_h5_put_number(h5, file, "memory_limit", solution->memory_limit);
}

static int read_choice(pp_h5 *h5, hid_t file, const char *name, const char *const *words, int count,
                       pp_arena *arena) {
    const char *word = pp_h5_get_text(h5, file, name, arena);
    int choice = 0;
    while (choice + 1 < count && strcmp(word, words[choice]) != 0) choice++;
    pp_h5_check(h5, strcmp(word, words[choice]) == 0, name);
    return choice;
}

static void read_summary(pp_h5 *h5, hid_t file, pp_solution *solution) {
    pp_arena *arena = &solution->front.arena;
    solution->status = read_choice(h5, file, "status", pp_status_names, PP_STATUS_COUNT, arena);
    solution->aim.kind = read_choice(h5, file, "objective", pp_aim_names, PP_AIM_COUNT, arena);
    solution->effort.gave_up_ties = pp_h5_get_number(h5, file, "minimal") == 0;
    solution->epsilon = pp_h5_get_number(h5, file, "epsilon");
    solution->priorities = pp_h5_get_number(h5, file, "priorities") != 0;
    solution->used_callback = h5->ok && H5Aexists(file, "callback") > 0;
    solution->program_version = pp_h5_get_text(h5, file, "program_version", arena);
    solution->value = pp_h5_get_number(h5, file, "value");
    pp_format(solution->reason, sizeof solution->reason, "%s", pp_h5_get_text(h5, file, "reason", arena));
    solution->stopped = pp_h5_get_number(h5, file, "stopped") != 0;
    solution->seconds = pp_h5_get_number(h5, file, "seconds");
    solution->states = pp_h5_get_number(h5, file, "states");
    pp_format(solution->method, sizeof solution->method, "%s", pp_h5_get_text(h5, file, "method", arena));
}

static void write_plans(pp_h5 *h5, hid_t group, const pp_h5_axis *by_strategy, const pp_factor *factor) {
    size_t plans = (size_t)factor->size * factor->robot_count;
    int32_t *counts;
    if (!h5->ok || !(h5->ok = PP_ALLOC(counts, plans, h5->fault))) return;
    for (size_t k = 0; k < plans; k++) counts[k] = (int32_t)(factor->first_key[k + 1] - factor->first_key[k]);
    const pp_h5_axis by_key[] = {
        pp_h5_create_axis(h5, group, "keyframe", plans > 0 ? (size_t)factor->first_key[plans] : 0),
        pp_h5_create_axis(h5, group, "column", sizeof(pp_keyframe) / sizeof(int32_t))};
    pp_h5_put_array(h5, group, "keyframe_count", H5T_NATIVE_INT32, 2, by_strategy, counts);
    pp_h5_put_array(h5, group, "keyframes", H5T_NATIVE_INT32, 2, by_key, factor->keys);
    free(counts);
}

static void read_plans(pp_h5 *h5, hid_t group, hsize_t *by_strategy, pp_arena *arena, pp_factor *factor) {
    size_t plans = (size_t)factor->size * factor->robot_count;
    hsize_t by_key[] = {PP_H5_ANY_SIZE, sizeof(pp_keyframe) / sizeof(int32_t)};
    const uint32_t *counts =
        pp_h5_get_array(h5, group, "keyframe_count", H5T_NATIVE_UINT32, 2, by_strategy, arena);
    factor->keys = pp_h5_get_array(h5, group, "keyframes", H5T_NATIVE_INT32, 2, by_key, arena);
    if (!h5->ok || !(h5->ok = PP_NEW(arena, factor->first_key, plans + 1, h5->fault))) return;
    for (size_t k = 0; k < plans; k++) factor->first_key[k + 1] = factor->first_key[k] + counts[k];
    pp_h5_check(h5, (hsize_t)factor->first_key[plans] == by_key[0], "keyframe_count");
}

static void write_factor(pp_h5 *h5, hid_t group, const pp_factor *factor) {
    const pp_h5_axis axes[] = {pp_h5_create_axis(h5, group, "strategy", (size_t)factor->size),
                               pp_h5_create_axis(h5, group, "robot", (size_t)factor->robot_count)};
    pp_h5_put_array(h5, group, "robots", H5T_NATIVE_INT, 1, &axes[1], factor->robots);
    pp_h5_put_array(h5, group, "losses", H5T_NATIVE_DOUBLE, 2, axes, factor->losses);
    if (factor->first_key || factor->size == 0) write_plans(h5, group, axes, factor);
}

static void read_factor(pp_h5 *h5, hid_t group, pp_arena *arena, pp_factor *factor) {
    hsize_t sizes[] = {PP_H5_ANY_SIZE, PP_H5_ANY_SIZE};
    factor->losses = pp_h5_get_array(h5, group, "losses", H5T_NATIVE_DOUBLE, 2, sizes, arena);
    factor->robots = pp_h5_get_array(h5, group, "robots", H5T_NATIVE_INT, 1, &sizes[1], arena);
    if (!pp_h5_check(h5, sizes[0] <= INT32_MAX && sizes[1] <= PP_MAX_ROBOTS, "losses")) return;
    factor->size = (int)sizes[0];
    factor->robot_count = (int)sizes[1];
    for (size_t k = 0; h5->ok && k < sizes[0] * sizes[1]; k++)
        pp_h5_check(h5, fabs(factor->losses[k]) < 1e300, "losses");
    if (pp_h5_has(group, "keyframes")) read_plans(h5, group, sizes, arena, factor);
}

void pp_write_solution(pp_h5 *h5, hid_t file, const pp_model *model, const pp_solution *solution) {
    write_summary(h5, file, model, solution);
    hid_t groups = pp_h5_create_group(h5, file, "groups");
    for (int g = 0; h5->ok && g < solution->front.factor_count; g++) {
        size_t mark = h5->handles.count;
        hid_t group = pp_h5_create_group(h5, groups, pp_group_name((size_t)g).text);
        write_factor(h5, group, &solution->front.factors[g]);
        if (solution->fields) pp_write_field(h5, group, &solution->front.factors[g], &solution->fields[g]);
        pp_h5_release(h5, mark);
    }
}

void pp_read_solution(pp_h5 *h5, hid_t file, pp_model *model, pp_solution *solution) {
    pp_front *front = &solution->front;
    read_summary(h5, file, solution);
    hid_t groups = pp_h5_open_group(h5, file, "groups");
    size_t count = pp_h5_child_count(h5, groups);
    front->robot_count = model->scene->robot_count;
    if (!pp_h5_check(h5, count <= (size_t)front->robot_count, "groups") ||
        !(h5->ok = PP_NEW(&front->arena, front->factors, count, h5->fault) &&
                   PP_NEW(&model->arena, model->groups, count, h5->fault)))
        return;
    for (size_t g = 0; h5->ok && g < count; g++) {
        size_t mark = h5->handles.count;
        pp_factor *factor = &front->factors[front->factor_count++];
        hid_t group = pp_h5_open_group(h5, groups, pp_group_name(g).text);
        read_factor(h5, group, &front->arena, factor);
        solution->has_stored_field = h5->ok && pp_h5_has(group, "field");
        model->groups[model->group_count++] = (pp_group){factor->robots, factor->robot_count};
        pp_h5_release(h5, mark);
    }
    if (!h5->ok || pp_front_index(front, h5->fault)) return;
    pp_h5_check(h5, h5->fault->kind != PP_FAULT_INPUT, "groups");
    h5->ok = false;
}
