#include "tests/peers/peers.h"

#include <BulletCollision/NarrowPhaseCollision/btGjkEpaPenetrationDepthSolver.h>
#include <BulletCollision/NarrowPhaseCollision/btGjkPairDetector.h>
#include <BulletCollision/NarrowPhaseCollision/btPointCollector.h>
#include <btBulletCollisionCommon.h>
#include <memory>
#include <stdexcept>
#include <vector>

namespace {

struct Solid {
    std::shared_ptr<btConvexShape> shape;
    int link;
    pp_frame origin;
};

std::vector<Solid> solids_of(const peer_robot &robot) {
    std::vector<Solid> all;
    for (int k = 0; k < robot.link_count; k++)
        for (int s = 0; s < robot.links[k].solid_count; s++) {
            const pp_solid &solid = robot.links[k].solids[s];
            const pp_vec3 half = solid.shape.half;
            if (solid.shape.kind == PP_SHAPE_CUBOID)
                all.push_back({std::shared_ptr<btConvexShape>(new btBoxShape({half.x, half.y, half.z})), k,
                               solid.origin});
            else if (solid.shape.kind != PP_SHAPE_MESH)
                throw std::invalid_argument("this peer takes boxes and meshes");
            for (int p = 0; solid.shape.mesh && p < solid.shape.mesh->part_count; p++) {
                const pp_surface &hull = solid.shape.mesh->parts[p].hull;
                all.push_back({std::shared_ptr<btConvexShape>(new btConvexHullShape(
                                   &hull.vertices->x, hull.vertex_count, sizeof(pp_vec3))),
                               k, solid.origin});
            }
        }
    for (const Solid &solid : all) solid.shape->setMargin(0);
    return all;
}

btTransform place(const peer_robot &robot, int position, const Solid &solid) {
    const pp_frame f =
        pp_frame_compose(&robot.frames[position * robot.link_count + solid.link], &solid.origin);
    return btTransform({f.x.x, f.y.x, f.z.x, f.x.y, f.y.y, f.z.y, f.x.z, f.y.z, f.z.z},
                       {f.at.x, f.at.y, f.at.z});
}

bool overlap(const Solid &a, const btTransform &a_place, const Solid &b, const btTransform &b_place) {
    btVoronoiSimplexSolver simplex;
    btGjkEpaPenetrationDepthSolver penetration;
    btGjkPairDetector::ClosestPointInput input;
    input.m_transformA = a_place;
    input.m_transformB = b_place;
    btPointCollector found;
    btGjkPairDetector(a.shape.get(), b.shape.get(), &simplex, &penetration)
        .getClosestPoints(input, found, nullptr);
    return !found.m_hasResult || found.m_distance < 0;
}

} // namespace

void bullet_tables(const peer_robot *robots, int count, int stride, bool *collides) {
    const int positions = robots->positions;
    for (int a = 0; a < count; a++)
        for (int b = a + 1; b < count; b++) {
            const std::vector<Solid> first = solids_of(robots[a]), second = solids_of(robots[b]);
            bool *table = collides + size_t(a * count + b) * positions * positions;
            for (int k = 0; k < positions * positions; k += stride)
                for (const Solid &one : first)
                    for (const Solid &other : second)
                        table[k] |= overlap(one, place(robots[a], k / positions, one), other,
                                            place(robots[b], k % positions, other));
        }
}
