#include "io/urdf_parts.h"

#include <string.h>

static bool read_size(pp_urdf_reader *in, const pp_element *element, const char *key, double *size) {
    return pp_urdf_text(in, element, key) && pp_urdf_numbers(in, element, key, 1, PP_NOT_NEGATIVE, size);
}

static bool read_inertia(pp_urdf_reader *in, const pp_element *inertia, const pp_frame *axes, pp_link *link) {
    static const char *const keys[3][3] = {
        {"ixx", "ixy", "ixz"}, {"ixy", "iyy", "iyz"}, {"ixz", "iyz", "izz"}};
    double given[3][3] = {{0}};
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            if (!pp_urdf_numbers(in, inertia, keys[i][j], 1, i == j ? PP_NOT_NEGATIVE : PP_ANY_SIGN,
                                 &given[i][j]))
                return false;
    const pp_frame tensor = {.x = {given[0][0], given[0][1], given[0][2]},
                             .y = {given[1][0], given[1][1], given[1][2]},
                             .z = {given[2][0], given[2][1], given[2][2]}};
    /* Each of the link's axes is taken into the inertial's frame, through the tensor, and back. */
    const pp_vec3 units[] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    for (int i = 0; i < 3; i++)
        link->inertia[i] = pp_frame_vector(axes, pp_frame_vector(&tensor, pp_frame_local(axes, units[i])));
    return true;
}

static bool read_inertial(pp_urdf_reader *in, const pp_element *inertial, pp_link *link) {
    const pp_element *mass = pp_urdf_child(in, inertial, "mass");
    pp_frame axes;
    if (!mass || !read_size(in, mass, "value", &link->mass) || !pp_urdf_origin(in, inertial, &axes))
        return false;
    link->centre = axes.at;
    return read_inertia(in, pp_xml_child(inertial, "inertia"), &axes, link);
}

static bool read_mesh(pp_urdf_reader *in, const pp_element *mesh, pp_shape *shape) {
    const pp_node *file = pp_urdf_text(in, mesh, "filename");
    pp_vec3 scale = {1, 1, 1};
    if (!file || !pp_urdf_vector(in, mesh, "scale", PP_ANY_SIGN, &scale)) return false;
    shape->kind = PP_SHAPE_MESH;
    return pp_read_mesh(in->scene, &in->owner, file->text, scale, mesh->place, &shape->mesh);
}

static bool read_shape(pp_urdf_reader *in, const pp_element *geometry, pp_shape *shape) {
    const pp_element *form = geometry->first_child;
    if (!form || form->next_sibling)
        return pp_fail_at(in->fault, geometry->place, "<geometry> has %s; give each <collision> exactly one",
                          form ? "several shapes" : "no shape");
    if (strcmp(form->name, "mesh") == 0) return read_mesh(in, form, shape);
    *shape = (pp_shape){.kind = strcmp(form->name, "box") == 0        ? PP_SHAPE_CUBOID
                                : strcmp(form->name, "sphere") == 0   ? PP_SHAPE_BALL
                                : strcmp(form->name, "cylinder") == 0 ? PP_SHAPE_CYLINDER
                                : strcmp(form->name, "capsule") == 0  ? PP_SHAPE_CAPSULE
                                                                      : PP_SHAPE_NONE};
    if (shape->kind == PP_SHAPE_NONE)
        return pp_fail_at(
            in->fault, form->place,
            "<%.100s> is no shape that can collide; use a box, cylinder, sphere, capsule or mesh",
            form->name);
    pp_vec3 sides = {0};
    bool ok =
        shape->kind == PP_SHAPE_CUBOID
            ? pp_urdf_text(in, form, "size") && pp_urdf_vector(in, form, "size", PP_NOT_NEGATIVE, &sides)
            : read_size(in, form, "radius", &shape->radius) &&
                  (shape->kind == PP_SHAPE_BALL || read_size(in, form, "length", &sides.z));
    shape->half = pp_scale3(sides, 0.5);
    return ok;
}

static bool read_solids(pp_urdf_reader *in, const pp_element *first, pp_link *link) {
    size_t count = 0;
    pp_solid *solids;
    for (const pp_element *collision = first; collision; collision = pp_xml_next(collision)) count++;
    if (!PP_NEW(&in->scene->scene->arena, solids, count, in->fault)) return false;
    link->solids = solids;
    for (const pp_element *collision = first; collision; collision = pp_xml_next(collision)) {
        const pp_element *geometry = pp_urdf_child(in, collision, "geometry");
        pp_solid solid = {0};
        if (!geometry || !pp_urdf_origin(in, collision, &solid.origin) ||
            !read_shape(in, geometry, &solid.shape))
            return false;
        /* Links that are only frames often hold a shape of no size, to please some simulator. */
        if (pp_shape_reach(&solid.shape) > 0) solids[link->solid_count++] = solid;
    }
    return true;
}

bool pp_urdf_read_link(pp_urdf_reader *in, const pp_element *element, pp_link *link) {
    const pp_element *inertial = pp_xml_child(element, "inertial");
    return (!inertial || read_inertial(in, inertial, link)) &&
           read_solids(in, pp_xml_child(element, "collision"), link);
}
