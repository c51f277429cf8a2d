#include "core/shape.h"

double pp_shape_reach(const pp_shape *shape) {
    double reach = 0;
    switch (shape->kind) {
    case PP_SHAPE_NONE: break;
    case PP_SHAPE_ARM:
    case PP_SHAPE_BALL: return shape->radius;
    case PP_SHAPE_MESH: return shape->mesh->reach;
    case PP_SHAPE_CUBOID: return pp_norm3(shape->half);
    case PP_SHAPE_CYLINDER: return hypot(shape->radius, shape->half.z);
    case PP_SHAPE_CAPSULE: return shape->radius + shape->half.z;
    case PP_SHAPE_POLYGON:
        for (int k = 0; k < shape->outline.count; k++)
            reach = pp_most(reach, pp_norm2(shape->outline.corners[k]));
    }
    return reach;
}

bool pp_shapes_equal(const pp_shape *a, const pp_shape *b) {
    bool equal = a->kind == b->kind && a->radius == b->radius && a->half.x == b->half.x &&
                 a->half.y == b->half.y && a->half.z == b->half.z && a->outline.count == b->outline.count &&
                 a->mesh == b->mesh && a->is_exact == b->is_exact;
    for (int k = 0; equal && k < a->outline.count; k++)
        equal = a->outline.corners[k].x == b->outline.corners[k].x &&
                a->outline.corners[k].y == b->outline.corners[k].y;
    return equal;
}
