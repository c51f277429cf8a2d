/* Builds a scene in memory, and adds a rule of its own: two carts must never be more than 6 m apart. */
#include "paretoplan.h"

#include <math.h>
#include <stdio.h>

/* Along straight steps the distance is greatest at an end, so the ends settle it. */
static int too_far_apart(void *user, const pp_step *a, const pp_step *b) {
    for (int end = 0; end < 2; end++) {
        double first[7], second[7];
        pp_step_pose(a, end, first);
        pp_step_pose(b, end, second);
        if (hypot(first[0] - second[0], first[1] - second[1]) > *(const double *)user) return 1;
    }
    return 0;
}

static pp_code build(pp_scene **scene, pp_error *error) {
    static const double lanes[2][4] = {{0, 0, 20, 0}, {0, 2, 20, 2}};
    pp_builder *builder = pp_builder_new(&(pp_scene_spec){.size = sizeof(pp_scene_spec), .dt = 0.25});
    for (int i = 0; i < 2; i++) {
        pp_robot_spec cart = PP_ROBOT_SPEC_INIT;
        cart.radius = 0.5;
        cart.speed = 1 + i;
        cart.points = lanes[i];
        cart.point_count = 2;
        pp_builder_add_robot(builder, &cart);
    }
    pp_code code = pp_builder_build(builder, scene, error);
    pp_builder_free(builder);
    return code;
}

int main(void) {
    double range = 6, losses[2];
    pp_options options = PP_OPTIONS_INIT;
    options.collide = too_far_apart;
    options.user = &range;
    pp_scene *scene = NULL;
    pp_result *result = NULL;
    pp_error error;
    bool ok = build(&scene, &error) == PP_OK && pp_solve(scene, &options, &result, &error) == PP_OK &&
              pp_front_losses(pp_result_front(result), NULL, 1, losses, &error) == PP_OK;
    if (ok)
        printf("the slow cart arrives at %g s, and the fast one at %g s\n", losses[0], losses[1]);
    else
        fprintf(stderr, "%s\n", error.message);
    pp_result_free(result);
    pp_scene_free(scene);
    return !ok;
}
