#include "io/scene_parts.h"

#include "core/limits.h"

#include <string.h>

bool pp_read_polygon(pp_scene_reader *in, const pp_node *list, pp_polygon *outline) {
    if (list->kind != PP_NODE_LIST || list->count < 3)
        return pp_node_reject(list, "the polygon", "a list of three or more [x, y] corners", in->fault);
    if (list->count > PP_MAX_POLYGON_CORNERS)
        return pp_fail_at(in->fault, list->place,
                          "the polygon has %d corners, and the limit is %d; simplify it", list->count,
                          PP_MAX_POLYGON_CORNERS);
    if (!PP_NEW(&in->scene->arena, outline->corners, list->count, in->fault)) return false;
    for (outline->count = 0; outline->count < list->count; outline->count++) {
        double xy[2];
        if (!pp_node_numbers(list->items[outline->count], "a corner", "[x, y]", 2, PP_ANY_SIGN, xy,
                             in->fault))
            return false;
        outline->corners[outline->count] = (pp_vec2){xy[0], xy[1]};
    }
    pp_polygon_tidy(outline);
    if (outline->count < 3)
        return pp_node_reject(list, "the polygon", "corners that enclose an area", in->fault);
    pp_vec2 where;
    return !pp_polygon_crosses_itself(outline, &where) ||
           pp_fail_at(in->fault, list->place,
                      "the polygon crosses itself at the edge that ends in [%g, %g]; list its corners in "
                      "order round the outline",
                      where.x, where.y);
}

static bool read_box(pp_scene_reader *in, const pp_node *node, pp_shape *shape) {
    int dimensions = in->scene->dimensions;
    double sides[3] = {0};
    if (!pp_node_numbers(node, "the box",
                         dimensions == 2 ? "[length, width], or 'dimensions: 3' for a solid"
                                         : "[x, y, z] in a 3-D scene",
                         dimensions, PP_POSITIVE, sides, in->fault))
        return false;
    pp_vec3 half = {sides[0] / 2, sides[1] / 2, sides[2] / 2};
    if (dimensions == 3) {
        *shape = (pp_shape){.kind = PP_SHAPE_CUBOID, .half = half};
        return true;
    }
    const pp_vec2 corners[] = {{half.x, half.y}, {-half.x, half.y}, {-half.x, -half.y}, {half.x, -half.y}};
    *shape = (pp_shape){.kind = PP_SHAPE_POLYGON, .outline.count = 4};
    return PP_COPY(&in->scene->arena, shape->outline.corners, corners, 4, in->fault);
}

static bool read_round_solid(pp_scene_reader *in, const pp_node *node, pp_shape *shape) {
    bool capsule = shape->kind == PP_SHAPE_CAPSULE;
    double sizes[2];
    if (!pp_node_numbers(node, capsule ? "the capsule" : "the cylinder", "[radius, length]", 2,
                         capsule ? PP_NOT_NEGATIVE : PP_POSITIVE, sizes, in->fault))
        return false;
    shape->half.z = sizes[1] / 2;
    return pp_node_number(node->items[0], "the radius", PP_POSITIVE, &shape->radius, in->fault);
}

static bool read_mesh(pp_scene_reader *in, const pp_node *file, const pp_node *scale, pp_shape *shape) {
    double factors[3] = {1, 1, 1};
    if (file->kind != PP_NODE_SCALAR) return pp_node_reject(file, "the mesh", "a file name", in->fault);
    if (scale && scale->kind == PP_NODE_LIST) {
        if (!pp_node_numbers(scale, "the scale", "a number, or [x, y, z]", 3, PP_ANY_SIGN, factors,
                             in->fault))
            return false;
    } else {
        if (!pp_node_number(scale, "the scale", PP_ANY_SIGN, factors, in->fault)) return false;
        factors[1] = factors[2] = factors[0];
    }
    shape->kind = PP_SHAPE_MESH;
    return pp_read_mesh(in, in->sources.items, file->text, (pp_vec3){factors[0], factors[1], factors[2]},
                        file->place, &shape->mesh);
}

bool pp_read_shape(pp_scene_reader *in, const pp_node *node, pp_shape *shape) {
    static const char *const keys[] = {"disc",    "box",  "polygon", "sphere", "cylinder",
                                       "capsule", "mesh", "scale",   NULL};
    if (node->kind == PP_NODE_SCALAR && strcmp(node->text, "none") == 0) return true;
    if (!pp_node_is_map_of(node, "the shape", keys, in->fault)) return false;
    bool has_scale = false;
    for (int k = 0; k < node->count; k++) has_scale |= strcmp(node->keys[k]->text, "scale") == 0;
    if (node->count - has_scale != 1)
        return pp_node_reject(node, "the shape", "exactly one kind, as in {disc: 0.5}", in->fault);
    int at = strcmp(node->keys[0]->text, "scale") == 0;
    const char *kind = node->keys[at]->text;
    const pp_node *value = node->items[at];
    bool mesh = strcmp(kind, "mesh") == 0;
    if (has_scale && !mesh)
        return pp_fail_at(in->fault, node->place, "only a mesh has a 'scale'; give the %s its true size",
                          kind);
    if (strcmp(kind, "box") == 0) return read_box(in, value, shape);

    bool polygon = strcmp(kind, "polygon") == 0, planar = polygon || strcmp(kind, "disc") == 0;
    if (planar != (in->scene->dimensions == 2))
        return pp_fail_at(
            in->fault, node->place, "a %s is %s", kind,
            planar ? "planar, but the scene has 'dimensions: 3'; use a sphere, box, cylinder or capsule"
                   : "a solid; add 'dimensions: 3' to the scene, or use a disc, box or polygon");
    if (mesh) return read_mesh(in, value, pp_node_get(node, "scale"), shape);
    shape->kind = polygon                         ? PP_SHAPE_POLYGON
                  : strcmp(kind, "cylinder") == 0 ? PP_SHAPE_CYLINDER
                  : strcmp(kind, "capsule") == 0  ? PP_SHAPE_CAPSULE
                                                  : PP_SHAPE_BALL;
    if (polygon) return pp_read_polygon(in, value, &shape->outline);
    if (shape->kind != PP_SHAPE_BALL) return read_round_solid(in, value, shape);
    return pp_node_number(value, planar ? "the disc's radius" : "the sphere's radius", PP_POSITIVE,
                          &shape->radius, in->fault);
}

bool pp_read_mesh_mode(pp_scene_reader *in, const pp_node *owner, bool *is_exact) {
    static const char *const modes[] = {"hull", "exact", NULL};
    int mode = *is_exact;
    bool ok = pp_node_choice(pp_node_get(owner, "meshes"), "meshes", modes, &mode, in->fault);
    *is_exact = mode == 1;
    return ok;
}
