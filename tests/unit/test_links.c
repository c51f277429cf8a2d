/* Arms and meshes: distances against FCL, and the bounds, tables and zones against dense sampling. */
#include "collision/cells.h"
#include "collision/link_contact.h"
#include "collision/link_gap.h"
#include "io/mesh.h"
#include "roadmap/kinematics.h"
#include "tests/peers/peers.h"
#include "tests/unit/support.h"

#include <string.h>

static pp_vec3 random_vector(double size) {
    return (pp_vec3){random_real(-size, size), random_real(-size, size), random_real(-size, size)};
}

static pp_frame random_frame(double distance) {
    return pp_frame_of_pose(&(pp_pose){.at = random_vector(distance), .rotation = random_rotation()});
}

/* A dented globe, and perhaps another beside it. */
static const pp_mesh *random_mesh(pp_arena *arena) {
    enum { RINGS = 5, AROUND = 7, VERTICES = RINGS * AROUND };
    char text[16384] = "";
    for (int part = 0, parts = random_int(1, 2); part < parts; part++) {
        for (int ring = 0; ring < RINGS; ring++)
            for (int k = 0; k < AROUND; k++) {
                double up = PP_PI * ring / (RINGS - 1), turn = 2 * PP_PI * k / AROUND;
                bool is_pole = ring % (RINGS - 1) == 0;
                double radius = is_pole ? 0.2 : random_real(0.1, 0.2),
                       across = is_pole ? 0 : radius * sin(up);
                pp_append(text, sizeof text, "v %.6f %.6f %.6f\n", 0.45 * part + across * cos(turn),
                          across * sin(turn), radius * cos(up));
            }
        for (int k = 0; k < VERTICES - AROUND; k++) {
            int own = part * VERTICES + k + 1, next = own - k % AROUND + (k + 1) % AROUND;
            pp_append(text, sizeof text, "f %d %d %d\nf %d %d %d\n", own, own + AROUND, next + AROUND, own,
                      next + AROUND, next);
        }
    }
    const pp_mesh *mesh = pp_mesh_read(&(pp_source){.name = "globe.obj", .text = text, .size = strlen(text)},
                                       (pp_vec3){1, random_real(0.3, 1), random_real(0.5, 2)}, arena, &fault);
    MUST(mesh);
    return mesh;
}

static pp_shape random_shape(bool only_meshes, pp_arena *arena) {
    double radius = random_real(0.02, 0.15), half = random_real(0.05, 0.3);
    switch (only_meshes ? 4 : random_int(0, 5)) {
    case 0: return (pp_shape){.kind = PP_SHAPE_BALL, .radius = radius};
    case 1: return (pp_shape){.kind = PP_SHAPE_CUBOID, .half = {radius, random_real(0.002, 0.1), half}};
    case 2: return (pp_shape){.kind = PP_SHAPE_CYLINDER, .radius = radius, .half.z = half};
    case 3: return (pp_shape){.kind = PP_SHAPE_CAPSULE, .radius = radius, .half.z = half};
    default: return (pp_shape){.kind = PP_SHAPE_MESH, .mesh = random_mesh(arena)};
    }
}

enum { LINKS = 4, COORDINATES = 2, WAYPOINTS = 4 };

/* Its last joint mimics one of the others. */
static const pp_arm *random_arm(bool only_meshes, pp_arena *arena) {
    pp_arm *arm;
    MUST(PP_NEW(arena, arm, 1, &fault) && PP_NEW(arena, arm->links, LINKS, &fault));
    arm->link_count = LINKS, arm->coordinate_count = COORDINATES;
    for (int k = 0; k < LINKS; k++) {
        pp_link *link = &arm->links[k];
        pp_solid *solids;
        bool slides = random_int(0, 3) == 0;
        *link = (pp_link){.parent = k - 1, .solid_count = k == 0 ? 0 : random_int(1, 2)};
        link->joint = (pp_joint){.kind = k == 0   ? PP_JOINT_FIXED
                                         : slides ? PP_JOINT_PRISMATIC
                                                  : PP_JOINT_REVOLUTE,
                                 .origin = random_frame(k == 0 ? 0.6 : 0.35),
                                 .axis = random_frame(0).z,
                                 .coordinate = (k + 1) % COORDINATES,
                                 .multiplier = slides   ? 0.3
                                               : k == 3 ? -0.7
                                                        : 1};
        MUST(PP_NEW(arena, solids, link->solid_count, &fault));
        for (int s = 0; s < link->solid_count; s++)
            solids[s] = (pp_solid){random_shape(only_meshes, arena), random_frame(0.2)};
        link->solids = solids;
    }
    return arm;
}

static void random_robot(bool is_arm, bool is_exact, bool only_meshes, pp_arena *arena, pp_robot *robot) {
    *robot = (pp_robot){.speed = 1, .turn_rate = 1, .path.count = WAYPOINTS, .shape.kind = PP_SHAPE_ARM};
    pp_waypoints *path = &robot->path;
    MUST(PP_NEW(arena, path->poses, WAYPOINTS, &fault) && PP_NEW(arena, path->times, WAYPOINTS, &fault));
    if (is_arm) robot->arm = random_arm(only_meshes, arena);
    for (int k = 0; k < WAYPOINTS; k++) {
        path->times[k] = k == 0 ? 0 : path->times[k - 1] + random_real(0.2, 1.5);
        path->poses[k] = is_arm ? pp_pose_of_frame(&robot->arm->links->joint.origin)
                                : (pp_pose){.at = random_vector(0.8), .rotation = random_rotation()};
    }
    if (is_arm) {
        const size_t values = (size_t)WAYPOINTS * COORDINATES;
        MUST(PP_NEW(arena, path->joints, values, &fault) &&
             (random_int(0, 1) || PP_NEW(arena, path->rates, values, &fault)));
        for (size_t k = 0; k < values; k++) {
            path->joints[k] = random_real(-1.5, 1.5);
            if (path->rates) path->rates[k] = random_real(-2, 2);
        }
        robot->shape.radius = pp_arm_reach(robot);
    } else {
        robot->shape = random_shape(only_meshes, arena);
    }
    robot->shape.is_exact = is_exact;
}

typedef struct {
    pp_scene scene;
    pp_robot robots[2];
    pp_model model;
    pp_world world;
    pp_control control;
} trial;

static void begin_trial(int round, bool is_exact, bool only_meshes, trial *own) {
    seed_random((uint64_t)round * 4 + is_exact + 2 * (uint64_t)only_meshes);
    own->scene = (pp_scene){.dimensions = 3,
                            .clearance = round % 2 ? 0.05 : 0,
                            .tolerance = 1e-4,
                            .robots = own->robots,
                            .robot_count = 2};
    random_robot(true, is_exact, only_meshes, &own->scene.arena, &own->robots[round % 5 == 0]);
    random_robot(round % 3 > 0, is_exact, only_meshes, &own->scene.arena, &own->robots[round % 5 != 0]);
    pp_control_init(&own->control, 1, 0, 0);
    MUST(pp_model_init(&own->model, &own->scene, random_real(0.15, 0.6), NULL, &fault) &&
         pp_world_build(&own->scene, &own->scene.arena, &own->world, &fault));
}

static void end_trial(trial *own) {
    pp_model_free(&own->model);
    pp_arena_free(&own->scene.arena);
}

static double least_gap(const trial *own, const pp_motion motions[2], double ceiling) {
    pp_encounter encounter = {.gap = ceiling};
    pp_measure_links(&own->world, 0, 1, motions, 0, 1, &encounter);
    return encounter.gap;
}

static double gap_at(const trial *own, double a, double b, double ceiling) {
    return least_gap(own,
                     (pp_motion[]){{own->model.tracks[0].curves, a, a}, {own->model.tracks[1].curves, b, b}},
                     ceiling);
}

static double duration_of(const trial *own, int robot) {
    return pp_curve_duration(own->model.tracks[robot].curves);
}

static double gap_by_fcl(const trial *own, const double times[2]) {
    pp_frame frames[2][LINKS];
    pp_solid solids[2];
    pp_link wholes[2];
    peer_robot peers[2];
    for (int i = 0; i < 2; i++) {
        const pp_robot *robot = &own->robots[i];
        double coordinates[COORDINATES];
        const pp_pose pose = pp_curve_pose(own->model.tracks[i].curves, times[i]);
        frames[i][0] = pp_frame_of_pose(&pose);
        solids[i] = (pp_solid){robot->shape, PP_SAME_FRAME};
        wholes[i] = (pp_link){.solids = &solids[i], .solid_count = 1};
        peers[i] = (peer_robot){robot->arm ? robot->arm->links : &wholes[i], robot->arm ? LINKS : 1,
                                robot->shape.is_exact, frames[i], 1};
        if (!robot->arm) continue;
        pp_arm_coordinates(robot, times[i], coordinates);
        pp_arm_frames(robot->arm, coordinates, frames[i]);
    }
    return fcl_distance(&peers[0], &peers[1]);
}

static void check_distances(int rounds, bool is_exact) {
    int apart = 0, overlapping = 0;
    for (int round = 0; round < rounds; round++) {
        trial own;
        begin_trial(round, is_exact, is_exact, &own);
        own.world.tolerance = 1e-6;
        for (int k = 0; k < 5; k++) {
            const double times[] = {random_real(0, duration_of(&own, 0)),
                                    random_real(0, duration_of(&own, 1))};
            double ours = gap_at(&own, times[0], times[1], INFINITY), theirs = gap_by_fcl(&own, times);
            REQUIRE(fabs(pp_most(ours, 0) - theirs) < 1e-6, "round %d: we measure %.9g, and FCL %.9g", round,
                    ours, theirs);
            ours > 0 ? apart++ : overlapping++;
        }
        end_trial(&own);
    }
    assert_true(apart > rounds && overlapping > rounds / 4);
}

TEST(distances_agree_with_fcl) { check_distances(150, false); }
TEST(distances_between_triangles_agree_with_fcl) { check_distances(20, true); }

TEST(climbing_a_hull_finds_its_furthest_vertex) {
    pp_arena arena = {0};
    int climbed = 0;
    seed_random(1);
    for (int round = 0; round < 50; round++) {
        pp_convex hull;
        MUST(pp_convex_of_hull(&random_mesh(&arena)->parts->hull, &PP_SAME_FRAME, &arena, &hull, &fault));
        const pp_convex plain = pp_convex_of_points(hull.points, hull.count);
        climbed += hull.graph != NULL;
        for (int k = 0; k < 500; k++) {
            pp_vec3 way = k < 100 ? (pp_vec3){random_int(-1, 1), random_int(-1, 1), random_int(-1, 1)}
                                  : random_vector(1);
            assert_true(pp_dot3(pp_sub3(pp_convex_support(&plain, way), pp_convex_support(&hull, way)), way) <
                        1e-14);
        }
    }
    assert_true(climbed > 5);
    pp_arena_free(&arena);
}

TEST(no_point_sags_beyond_the_bound) {
    double tightest = 0;
    for (int round = 0; round < 300; round++) {
        trial own;
        begin_trial(round, false, false, &own);
        for (int i = 0; i < 2; i++) {
            const pp_assembly *assembly = &own.world.bodies[i].assembly;
            const pp_member *member = &assembly->members[random_int(0, assembly->count - 1)];
            double from = random_real(0, duration_of(&own, i));
            const pp_motion motion = {own.model.tracks[i].curves, from,
                                      from + pow(random_real(0.1, 1), 3) *
                                                 (random_real(0, duration_of(&own, i)) - from)};
            const pp_frame first = pp_member_frame(assembly, member, motion.curve, motion.from),
                           last = pp_member_frame(assembly, member, motion.curve, motion.to);
            double sag = pp_member_sag(assembly, member, &motion);
            const pp_convex *part = &member->root;
            while (part->children) part = part->children;
            for (int k = 1; k < 200; k++) {
                const pp_frame now = pp_member_frame(assembly, member, motion.curve,
                                                     pp_motion_time(&motion, k / 200.0)),
                               even = pp_frame_between(&first, &last, k / 200.0);
                const pp_vec3 point = pp_convex_support(part, random_vector(1));
                double off = pp_norm3(pp_sub3(pp_frame_point(&now, point), pp_frame_point(&even, point)));
                REQUIRE(off <= sag + 1e-12, "round %d: a point sags by %g, and the bound is %g", round, off,
                        sag);
                if (sag > 1e-9) tightest = pp_most(tightest, off / sag);
            }
        }
        end_trial(&own);
    }
    assert_true(tightest > 0.9);
}

/* Over the diagonal of two motions, or over their whole square. */
static double sampled_gap(const trial *own, const pp_motion motions[2], pp_timing timing, int samples,
                          double ceiling) {
    for (int a = 0; a <= samples; a++)
        for (int b = timing == PP_IN_STEP ? a : 0; b <= (timing == PP_IN_STEP ? a : samples) && ceiling >= 0;
             b++)
            ceiling = gap_at(own, pp_motion_time(&motions[0], (double)a / samples),
                             pp_motion_time(&motions[1], (double)b / samples), ceiling);
    return ceiling;
}

static void check_entry(const trial *own, const pp_motion motions[2], pp_timing timing, bool listed) {
    const int most_samples = timing == PP_IN_STEP ? 10000 : 700;
    double limit = own->world.clearance + (listed ? own->world.tolerance : 0);
    double gap = sampled_gap(own, motions, timing, 1, limit + 0.3);
    if (!listed && gap < limit + 0.3)
        gap = sampled_gap(own, motions, timing, timing == PP_IN_STEP ? 12 : 4, gap);
    for (int samples = 3; listed && gap >= limit && samples < most_samples; samples *= 3)
        gap = sampled_gap(own, motions, timing, samples, gap);
    REQUIRE(listed == (gap < limit), "own times %g to %g and %g to %g come within %g, and are %slisted",
            motions[0].from, motions[0].to, motions[1].from, motions[1].to, gap, listed ? "" : "not ");
    if (timing == PP_IN_STEP && gap >= 0 && gap < limit + 0.3)
        assert_true(least_gap(own, motions, gap + 1) <= gap + own->world.tolerance / 10);
}

static void check_tables(int rounds, bool is_exact) {
    int listed = 0;
    for (int round = 0; round < rounds; round++) {
        trial own;
        begin_trial(round, is_exact, false, &own);
        MUST(pp_model_find_conflicts(&own.model, &own.control, &fault));
        const pp_table *table = pp_model_table(&own.model, 0, 1);
        const pp_track *tracks = own.model.tracks;
        assert_true((!table || pp_table_is_sound(table)));
        for (int32_t a = 0; a < tracks[0].move_count; a++)
            for (int32_t b = 0; b < tracks[1].move_count; b++) {
                bool has = table && pp_table_has(table, a, b);
                check_entry(&own, (pp_motion[]){tracks[0].moves[a].motion, tracks[1].moves[b].motion},
                            PP_IN_STEP, has);
                listed += has;
            }
        end_trial(&own);
    }
    assert_true(listed > 20 * rounds);
}

TEST(tables_are_within_the_tolerance) { check_tables(30, false); }
TEST(tables_of_triangles_are_within_the_tolerance) { check_tables(8, true); }

static bool in_cells(const pp_cells *cells, const pp_motion motions[2]) {
    double a = pp_motion_time(&motions[0], 0.5), b = pp_motion_time(&motions[1], 0.5);
    for (const pp_zone *strip = cells->strips.items;
         strip && strip < cells->strips.items + cells->strips.count; strip++)
        if (strip->from[0] < a && a < strip->to[0] && strip->from[1] < b && b < strip->to[1]) return true;
    return false;
}

TEST(zones_are_within_the_tolerance) {
    size_t meetings = 0;
    for (int round = 100; round < 130; round++) {
        trial own;
        pp_cells cells;
        begin_trial(round, round % 10 == 1, false, &own);
        MUST(pp_find_cells(&own.model, &own.control, &cells, &fault));
        const pp_track *tracks = own.model.tracks;
        for (int32_t a = 1; a < tracks[0].move_count; a += 2)
            for (int32_t b = 1; b < tracks[1].move_count; b += 2) {
                const pp_motion motions[] = {tracks[0].moves[a].motion, tracks[1].moves[b].motion};
                check_entry(&own, motions, PP_ANY_TIMING, in_cells(&cells, motions));
            }
        assert_true(cells.meetings.count >= cells.region_ends.count);
        meetings += cells.meetings.count;
        pp_cells_free(&cells);
        end_trial(&own);
    }
    assert_true(meetings > 30);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(distances_agree_with_fcl),
                                       cmocka_unit_test(distances_between_triangles_agree_with_fcl),
                                       cmocka_unit_test(climbing_a_hull_finds_its_furthest_vertex),
                                       cmocka_unit_test(no_point_sags_beyond_the_bound),
                                       cmocka_unit_test(tables_are_within_the_tolerance),
                                       cmocka_unit_test(tables_of_triangles_are_within_the_tolerance),
                                       cmocka_unit_test(zones_are_within_the_tolerance)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
