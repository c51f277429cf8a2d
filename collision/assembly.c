#include "collision/assembly.h"

#include "roadmap/kinematics.h"

static bool add_triangles(const pp_surface *surface, const pp_frame *origin, pp_arena *arena, pp_convex *hull,
                          pp_fault *fault) {
    size_t count = (size_t)surface->triangle_count;
    pp_vec3 *corners;
    pp_convex *triangles, *root;
    if (!PP_NEW(arena, corners, 3 * count, fault) || !PP_NEW(arena, triangles, count, fault) ||
        !PP_NEW(arena, root, 1, fault))
        return false;
    for (size_t k = 0; k < 3 * count; k++)
        corners[k] = pp_frame_point(origin, surface->vertices[surface->triangles[k / 3][k % 3]]);
    for (size_t t = 0; t < count; t++) triangles[t] = pp_convex_of_points(corners + 3 * t, 3);
    if (!pp_convex_tree(triangles, count, arena, root, fault)) return false;
    /* The hull is a tighter bound than the topmost box. */
    hull->children = root->child_count > 0 ? root->children : root;
    hull->child_count = PP_MAX(root->child_count, 1);
    return true;
}

static void grow(pp_convex *convex, double by) {
    convex->radius += by;
    convex->outer += by;
    for (int k = 0; convex->children && k < convex->child_count; k++)
        grow((pp_convex *)&convex->children[k], by);
}

static int count_parts(const pp_solid *solid) {
    return solid->shape.kind == PP_SHAPE_MESH ? solid->shape.mesh->part_count : 1;
}

static bool build_part(const pp_solid *solid, int index, bool is_exact, pp_arena *arena, pp_convex *part,
                       pp_fault *fault) {
    if (solid->shape.kind != PP_SHAPE_MESH) {
        *part = pp_convex_of_primitive(&solid->shape, &solid->origin);
        return true;
    }
    const pp_mesh_part *drawn = &solid->shape.mesh->parts[index];
    return pp_convex_of_hull(&drawn->hull, &solid->origin, arena, part, fault) &&
           (!is_exact || add_triangles(&drawn->surface, &solid->origin, arena, part, fault));
}

static bool build_member(const pp_robot *robot, const pp_link *link, pp_arena *arena, pp_member *member,
                         pp_fault *fault) {
    const pp_solid *solids = link->solids;
    int solid_count = link->solid_count;
    size_t count = 0;
    pp_convex *parts, *shells;
    for (int s = 0; s < solid_count; s++) count += (size_t)count_parts(&solids[s]);
    if (!PP_NEW(arena, parts, count, fault) || !PP_NEW(arena, shells, count, fault) ||
        !PP_NEW(arena, member->anchors, count, fault))
        return false;
    member->shells = shells;
    member->reach = pp_link_reach(link);
    for (const pp_solid *solid = solids; solid < solids + solid_count; solid++) {
        for (int p = 0; p < count_parts(solid); p++) {
            pp_convex *part = &parts[member->anchor_count];
            if (!build_part(solid, p, robot->shape.is_exact, arena, part, fault)) return false;
            if (part->children && solid->shape.mesh->parts[p].is_closed)
                shells[member->shell_count++] = *part;
            member->anchors[member->anchor_count++] =
                pp_convex_of_points(part->kind == PP_CONVEX_POINTS ? part->points : &solid->origin.at, 1);
            grow(part, robot->stray);
        }
    }
    member->box = pp_convex_around(parts, count);
    return pp_convex_tree(parts, count, arena, &member->root, fault);
}

bool pp_assembly_build(const pp_robot *robot, pp_arena *arena, pp_assembly *assembly, pp_fault *fault) {
    const pp_arm *arm = robot->arm;
    *assembly = (pp_assembly){.robot = robot};
    if (!PP_NEW(arena, assembly->members, arm ? arm->link_count : 1, fault)) return false;
    if (!arm) {
        const pp_solid *whole, own = {robot->shape, PP_SAME_FRAME};
        assembly->members[assembly->count++].link = PP_NO_LINK;
        return PP_COPY(arena, whole, &own, 1, fault) &&
               build_member(robot, &(pp_link){.solids = whole, .solid_count = 1}, arena, assembly->members,
                            fault);
    }
    if (!PP_NEW(arena, assembly->link_lengths, arm->link_count, fault)) return false;
    for (int k = 0; k < arm->link_count; k++) {
        const pp_link *link = &arm->links[k];
        assembly->link_lengths[k] = pp_link_length(robot, k);
        if (link->solid_count == 0) continue;
        pp_member *member = &assembly->members[assembly->count++];
        member->link = k;
        if (!build_member(robot, link, arena, member, fault)) return false;
    }
    return true;
}
