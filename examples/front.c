/* Prints the front of a scene, and stores the result. Usage: front SCENE RUN.h5 */
#include <paretoplan.h>

#include <stdio.h>

static void print_group(const pp_scene *scene, const pp_front *front, int group) {
    int members;
    size_t rows;
    const int *robots = pp_front_group_robots(front, group, &members);
    const double *losses = pp_front_group_losses(front, group, &rows);
    for (size_t row = 0; row < rows; row++)
        for (int m = 0; m < members; m++)
            printf("%s %g%s", pp_scene_robot_name(scene, robots[m]), *losses++,
                   m + 1 < members ? ", " : "\n");
}

int main(int argc, char **argv) {
    if (argc != 3) return 2;
    pp_options options = PP_OPTIONS_INIT;
    options.time_limit = 60;

    pp_error error;
    pp_scene *scene = NULL;
    pp_result *result = NULL;
    if (pp_scene_load(argv[1], &scene, &error) == PP_OK &&
        pp_solve(scene, &options, &result, &error) == PP_OK &&
        pp_result_save(result, argv[2], &error) == PP_OK) {
        const pp_summary *summary = pp_result_summary(result);
        const pp_front *front = pp_result_front(result);
        printf("%s %s\n", pp_status_name(summary->status), summary->reason);
        for (int group = 0; group < pp_front_group_count(front); group++) print_group(scene, front, group);
    } else {
        fprintf(stderr, "%s\n", error.message);
    }
    pp_result_free(result);
    pp_scene_free(scene);
    return error.code != PP_OK;
}
