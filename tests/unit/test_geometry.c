/* Polygons and distances against slow methods that share nothing with the product's. */
#include "collision/solid.h"
#include "core/module.h"
#include "tests/unit/support.h"

static double area(const pp_polygon *polygon) {
    double twice = 0;
    for (int k = 0; k < polygon->count; k++)
        twice += pp_cross2(polygon->corners[k], polygon->corners[(k + 1) % polygon->count]);
    return twice / 2;
}

static bool contains(const pp_polygon *polygon, pp_vec2 point) {
    bool inside = false;
    for (int k = 0; k < polygon->count; k++) {
        pp_vec2 a = polygon->corners[k], b = polygon->corners[(k + 1) % polygon->count];
        inside ^=
            (a.y > point.y) != (b.y > point.y) && point.x < a.x + (b.x - a.x) * (point.y - a.y) / (b.y - a.y);
    }
    return inside;
}

static void check_split(const pp_polygon *polygon) {
    pp_arena arena = {0};
    pp_polygon *parts;
    int count;
    MUST(pp_polygon_split(polygon, &arena, &parts, &count, &fault));
    double total = 0;
    for (const pp_polygon *part = parts; part < parts + count; part++) {
        total += area(part);
        for (int k = 0; k < part->count; k++) {
            pp_vec2 a = part->corners[k], b = part->corners[(k + 1) % part->count],
                    c = part->corners[(k + 2) % part->count];
            assert_true(pp_cross2(pp_sub2(b, a), pp_sub2(c, b)) > 0);
        }
    }
    REQUIRE(fabs(total - area(polygon)) < 1e-9, "the parts cover %g of %g", total, area(polygon));
    for (int k = 0; k < 30; k++) {
        pp_vec2 point = {random_real(0, 5), random_real(0, 5)};
        int holders = 0;
        for (int p = 0; p < count; p++) holders += contains(&parts[p], point);
        assert_int_equal(holders, contains(polygon, point));
    }
    pp_arena_free(&arena);
}

/* Corners on a coarse grid line up in every awkward way; tenths add rounding to that. */
TEST(convex_parts_cover_a_polygon_exactly) {
    seed_random(1);
    int simple = 0;
    for (int round = 0; round < 400000; round++) {
        pp_vec2 corners[12], where;
        pp_polygon polygon = {corners, random_int(3, 11)};
        double unit = round % 2 ? 1 : 0.7;
        for (int k = 0; k < polygon.count; k++)
            corners[k] = (pp_vec2){unit * random_int(0, 5), unit * random_int(0, 5)};
        pp_polygon_tidy(&polygon);
        if (polygon.count < 3 || pp_polygon_crosses_itself(&polygon, &where) ||
            (polygon.count < 6 && round % 16 > 1))
            continue;
        check_split(&polygon);
        simple++;
    }
    assert_true(simple > 5000);
}

static pp_vec3 project(const pp_core *core, const pp_pose *pose, pp_vec3 point) {
    pp_vec3 local = pp_rotate3(pp_quat_inverse(pose->rotation), pp_sub3(point, pose->at));
    double shrink = core->kind == PP_CORE_CYLINDER ? pp_least(1, core->half.x / hypot(local.x, local.y)) : 1;
    local = (pp_vec3){pp_clamp(local.x * shrink, -core->half.x, core->half.x),
                      pp_clamp(local.y * shrink, -core->half.y, core->half.y),
                      pp_clamp(local.z, -core->half.z, core->half.z)};
    return pp_add3(pose->at, pp_rotate3(pose->rotation, local));
}

/* Projecting back and forth approaches the distance from above. Momentum carries it along near-parallel
 * sides. */
static double distance_by_projection(const pp_core *a, const pp_pose *a_pose, const pp_core *b,
                                     const pp_pose *b_pose, double enough) {
    pp_vec3 on_a = a_pose->at, ahead = on_a;
    double distance = INFINITY;
    for (int round = 0; round < 2000000 && distance > enough; round++) {
        pp_vec3 on_b = project(b, b_pose, ahead), next = project(a, a_pose, on_b);
        ahead = pp_add3(next, pp_scale3(pp_sub3(next, on_a), round / (round + 3.0)));
        on_a = next;
        distance = pp_least(distance, pp_norm3(pp_sub3(on_a, on_b)));
    }
    return distance;
}

static pp_core random_core(double scale) {
    pp_core core = {
        (pp_core_kind)random_int(0, 2),
        {scale * random_real(0.05, 1), scale * random_real(0.05, 1), scale * random_real(0.05, 1)}};
    if (core.kind == PP_CORE_CYLINDER) core.half.y = core.half.x;
    if (core.kind == PP_CORE_SEGMENT) core.half.x = core.half.y = 0;
    return core;
}

TEST(solid_gaps_are_sound_and_tight_at_any_scale) {
    const pp_bullet_functions *bullet = pp_module_load("bullet", &fault);
    MUST(bullet);
    seed_random(2);
    int apart = 0;
    for (int round = 0; round < 20000; round++) {
        double scale = pow(10, random_int(-3, 2)), slack = 2e-5 * scale;
        pp_core a = random_core(scale), b = random_core(scale);
        pp_pose poses[2];
        for (int k = 0; k < 2; k++)
            poses[k] = (pp_pose){.at = {scale * random_real(-1, 1), scale * random_real(-1, 1),
                                        round % 5 ? scale * random_real(-1, 1) : 0},
                                 .rotation = round % 3 ? random_rotation() : PP_NO_ROTATION};
        pp_gap gap = pp_solid_gap(bullet, &a, &poses[0], &b, &poses[1]);
        if (gap.distance > 0 && round % 2) { /* bring them within a hair */
            poses[1].at = pp_sub3(poses[1].at, pp_scale3(gap.direction, gap.distance - scale * 1e-4));
            gap = pp_solid_gap(bullet, &a, &poses[0], &b, &poses[1]);
        }
        double found = pp_most(gap.distance, 0),
               above = distance_by_projection(&a, &poses[0], &b, &poses[1], found + slack);
        REQUIRE(found <= above + 1e-12 * scale && above <= found + slack,
                "round %d: a gap of %.9g, but the distance is %.9g", round, gap.distance, above);
        apart += found > 0;
    }
    assert_true(apart > 10000);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(convex_parts_cover_a_polygon_exactly),
                                       cmocka_unit_test(solid_gaps_are_sound_and_tight_at_any_scale)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
