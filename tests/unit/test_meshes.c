/* Hulls and faces, against the definitions. */
#include "io/mesh.h"
#include "tests/unit/support.h"

#include <string.h>

static char text[1 << 16];

static void add_vertex(pp_vec3 p) { pp_append(text, sizeof text, "v %.17g %.17g %.17g\n", p.x, p.y, p.z); }

static const pp_mesh_part *read_part(pp_vec3 scale, pp_arena *arena) {
    const pp_mesh *mesh =
        pp_mesh_read(&(pp_source){.name = "a.obj", .text = text, .size = strlen(text)}, scale, arena, &fault);
    MUST(mesh);
    assert_int_equal(mesh->part_count, 1);
    text[0] = '\0';
    return mesh->parts;
}

/* Twice its area, along its normal. */
static pp_vec3 area_of(const pp_surface *surface, int triangle) {
    const int32_t *corners = surface->triangles[triangle];
    pp_vec3 a = surface->vertices[corners[0]];
    return pp_cross3(pp_sub3(surface->vertices[corners[1]], a), pp_sub3(surface->vertices[corners[2]], a));
}

static double height_of(const pp_surface *surface, pp_vec3 direction) {
    double height = -INFINITY;
    for (int k = 0; k < surface->vertex_count; k++)
        height = pp_most(height, pp_dot3(surface->vertices[k], direction));
    return height;
}

static int count_edge(const pp_surface *hull, int32_t from, int32_t to) {
    int count = 0;
    for (int k = 0; k < 3 * hull->triangle_count; k++)
        count += hull->triangles[k / 3][k % 3] == from && hull->triangles[k / 3][(k + 1) % 3] == to;
    return count;
}

static void check_hull(const pp_mesh_part *part) {
    const pp_surface *hull = &part->hull;
    assert_true(hull->triangle_count == 0 || hull->triangle_count == 2 * hull->vertex_count - 4);
    for (int t = 0; t < hull->triangle_count; t++) {
        const int32_t *corners = hull->triangles[t];
        pp_vec3 normal = area_of(hull, t);
        assert_true(height_of(&part->surface, normal) - pp_dot3(hull->vertices[corners[0]], normal) < 1e-12);
        for (int k = 0; k < 3; k++) assert_int_equal(count_edge(hull, corners[(k + 1) % 3], corners[k]), 1);
    }
    for (int k = 0; k < 100; k++) {
        pp_vec3 direction = pp_rotate3(random_rotation(), (pp_vec3){1, 0, 0});
        assert_true(height_of(&part->surface, direction) - height_of(hull, direction) < 5e-12);
    }
}

static const pp_mesh_part *read_points(int count, pp_arena *arena) {
    for (int k = 2; k < count; k++) pp_append(text, sizeof text, "f 1 %d %d\n", k, k + 1);
    return read_part((pp_vec3){1, 1, 1}, arena);
}

TEST(hulls_hold_their_parts_however_thin) {
    seed_random(1);
    for (int round = 0; round < 200; round++) {
        pp_arena arena = {0};
        pp_quat turn = random_rotation();
        double width = round % 5 ? 1 : pow(10, -random_int(0, 16)), depth = pow(10, -random_int(0, 16));
        int count = random_int(3, 60);
        for (int k = 0; k < count; k++) {
            double angle = 2 * PP_PI * random_int(0, 11) / 12, z = random_int(0, 4) / 4.0;
            pp_vec3 on_cone = {z * cos(angle), width * z * sin(angle), depth * z};
            add_vertex(k == 0 ? (pp_vec3){0.1, 0, 0} : pp_rotate3(turn, on_cone));
        }
        check_hull(read_points(count, &arena));
        pp_arena_free(&arena);
    }
}

TEST(the_hull_of_a_lattice_has_only_its_corners) {
    seed_random(2);
    for (int round = 0; round < 60; round++) {
        pp_arena arena = {0};
        pp_quat turn = random_rotation();
        int dimensions = 1 + round % 3, count = 1 << 2 * dimensions;
        for (int k = 0; k < count; k++)
            add_vertex(pp_rotate3(turn, (pp_vec3){10 + (k & 3) / 3.0, (k >> 2 & 3) / 7.0, (k >> 4) / 5.0}));
        const pp_mesh_part *part = read_points(count, &arena);
        check_hull(part);
        assert_int_equal(part->hull.vertex_count, 1 << dimensions);
        assert_int_equal(part->hull.triangle_count, dimensions == 3 ? 12 : 0);
        pp_arena_free(&arena);
    }
}

/* Triangles that all face one way and add up to the face's area cover it exactly. */
TEST(concave_faces_are_covered_exactly_and_keep_their_outside_when_mirrored) {
    seed_random(3);
    for (int round = 0; round < 200; round++) {
        pp_arena arena = {0};
        int count = random_int(4, 40);
        double first = random_real(0.1, 1), radius = first, step = 2 * PP_PI / count, expected = 0;
        for (int k = 0; k < count; k++) {
            add_vertex((pp_vec3){radius * cos(k * step), radius * sin(k * step), 0});
            double next = k + 1 < count ? random_real(0.1, 1) : first;
            expected += radius * next * sin(step);
            radius = next;
        }
        for (int k = 0; k < count; k++) pp_append(text, sizeof text, "%s %d", k ? "" : "f", k + 1);
        const pp_surface *surface = &read_part((pp_vec3){round % 2 ? -1 : 1, 1, 1}, &arena)->surface;
        assert_int_equal(surface->triangle_count, count - 2);
        for (int k = 0; k < surface->triangle_count; k++) {
            assert_true(area_of(surface, k).z > 0);
            expected -= area_of(surface, k).z;
        }
        assert_true(fabs(expected) < 1e-12);
        pp_arena_free(&arena);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(hulls_hold_their_parts_however_thin),
        cmocka_unit_test(the_hull_of_a_lattice_has_only_its_corners),
        cmocka_unit_test(concave_faces_are_covered_exactly_and_keep_their_outside_when_mirrored),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
