/* Times the conflict tables of a scene of arms with equally many steps, against FCL and Bullet at the
 * positions alone, and checks that all agree. Prints JSON. */
#include "bench/race.h"
#include "collision/model.h"
#include "io/scene_reader.h"
#include "roadmap/kinematics.h"
#include "tests/peers/peers.h"

#include <string.h>

enum { BULLET_STRIDE = 50 };

/* The median. Leaves the tables in the model. */
static double time_ours(const pp_scene *scene, int threads, pp_model *model) {
    double seconds[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
        pp_control control;
        pp_control_init(&control, threads, 0, 0);
        pp_model_free(model);
        double began = pp_clock();
        must(pp_model_init(model, scene, scene->dt, NULL, &fault) &&
             pp_model_find_conflicts(model, &control, &fault));
        seconds[round] = pp_clock() - began;
    }
    return median(seconds);
}

static peer_robot describe(const pp_robot *robot, const pp_track *track, pp_arena *arena) {
    pp_frame *frames;
    double coordinates[PP_MAX_COORDINATES];
    size_t links = (size_t)robot->arm->link_count;
    must(PP_NEW(arena, frames, links * track->position_count, &fault));
    for (int32_t p = 0; p < track->position_count; p++) {
        pp_arm_coordinates(robot, pp_track_wait(track, p)->motion.from, coordinates);
        pp_arm_frames(robot->arm, coordinates, frames + links * p);
    }
    return (peer_robot){robot->arm->links, (int)links, robot->shape.is_exact, frames, track->position_count};
}

static peer_robot at_position(peer_robot robot, int position) {
    robot.frames += (size_t)position * robot.link_count;
    robot.positions = 1;
    return robot;
}

/* Prints how many positions collide. Where a peer's answer differs from ours, FCL's distance must side with
 * us. */
static void compare(const pp_model *model, const peer_robot *robots, const bool *collides, int stride) {
    int count = model->scene->robot_count, positions = robots->positions, colliding = 0;
    for (int a = 0; a < count; a++)
        for (int b = a + 1; b < count; b++) {
            const pp_table *table = pp_model_table(model, a, b);
            for (int k = 0; k < positions * positions; k += stride) {
                bool ours = table && pp_table_has(table, 2 * (k / positions), 2 * (k % positions));
                colliding += ours;
                if (ours == collides[(size_t)(a * count + b) * positions * positions + k]) continue;
                const peer_robot first = at_position(robots[a], k / positions),
                                 second = at_position(robots[b], k % positions);
                double gap = fcl_distance(&first, &second);
                must((ours ? gap < model->scene->tolerance : gap > 0) ||
                     pp_fail(&fault, PP_FAULT_SYSTEM,
                             "robots %d and %d at %d and %d are %g apart, and our table says %d", a, b,
                             k / positions, k % positions, gap, ours));
            }
        }
    printf("\"colliding\": %d", colliding);
}

int main(int count, char **words) {
    must(count == 2 || pp_fail(&fault, PP_FAULT_INPUT, "usage: arm_tables SCENE"));
    pp_scene *scene = pp_read_scene_file(words[1], NULL, &fault);
    must(scene);
    pp_model model = {0};
    pp_arena arena = {0};
    double one = time_ours(scene, 1, &model), two = time_ours(scene, 2, &model);
    printf("{\"one_thread\": %g, \"two_threads\": %g, \"pairs\": %d, \"fcl\": [", one, two, model.pair_count);

    peer_robot *robots;
    bool *collides;
    size_t side = (size_t)scene->robot_count * model.tracks->position_count;
    must(PP_NEW(&arena, robots, scene->robot_count, &fault) && PP_NEW(&arena, collides, side * side, &fault));
    for (int i = 0; i < scene->robot_count; i++)
        robots[i] = describe(&scene->robots[i], &model.tracks[i], &arena);
    for (int variant = 0; variant < 4; variant++) {
        double began = pp_clock();
        fcl_tables(robots, scene->robot_count, (fcl_strategy)(variant / 2), variant % 2, collides);
        printf("%s{\"seconds\": %g, ", variant > 0 ? ", " : "", pp_clock() - began);
        compare(&model, robots, collides, 1);
        printf("}");
        memset(collides, 0, side * side);
    }
    double began = pp_clock();
    bullet_tables(robots, scene->robot_count, BULLET_STRIDE, collides);
    printf("], \"bullet\": {\"seconds\": %g, \"stride\": %d, ", pp_clock() - began, BULLET_STRIDE);
    compare(&model, robots, collides, BULLET_STRIDE);
    printf("}}\n");
    pp_arena_free(&arena);
    pp_model_free(&model);
    pp_scene_release(scene);
    return 0;
}
