#include "tests/peers/peers.h"

#include <fcl/broadphase/broadphase_dynamic_AABB_tree.h>
#include <fcl/geometry/bvh/BVH_model.h>
#include <fcl/narrowphase/collision.h>
#include <fcl/narrowphase/distance.h>

namespace {

using Geometry = std::shared_ptr<fcl::CollisionGeometryd>;
using Tree = fcl::DynamicAABBTreeCollisionManagerd;

fcl::Vector3d to_fcl(pp_vec3 v) { return {v.x, v.y, v.z}; }

fcl::Transform3d to_fcl(const pp_frame &frame) {
    fcl::Transform3d placed = fcl::Transform3d::Identity();
    placed.linear() << to_fcl(frame.x), to_fcl(frame.y), to_fcl(frame.z);
    placed.translation() = to_fcl(frame.at);
    return placed;
}

Geometry from_surface(const pp_surface &surface, bool is_convex) {
    auto vertices = std::make_shared<std::vector<fcl::Vector3d>>();
    auto faces = std::make_shared<std::vector<int>>();
    std::vector<fcl::Triangle> triangles;
    for (int k = 0; k < surface.vertex_count; k++) vertices->push_back(to_fcl(surface.vertices[k]));
    for (int t = 0; t < surface.triangle_count; t++) {
        const int32_t *corners = surface.triangles[t];
        faces->insert(faces->end(), {3, corners[0], corners[1], corners[2]});
        triangles.emplace_back(corners[0], corners[1], corners[2]);
    }
    if (is_convex) return std::make_shared<fcl::Convexd>(vertices, surface.triangle_count, faces);
    auto model = std::make_shared<fcl::BVHModel<fcl::OBBRSSd>>();
    model->beginModel();
    model->addSubModel(*vertices, triangles);
    model->endModel();
    return model;
}

std::vector<Geometry> from_shape(const pp_shape &shape, bool is_exact) {
    switch (shape.kind) {
    case PP_SHAPE_BALL: return {std::make_shared<fcl::Sphered>(shape.radius)};
    case PP_SHAPE_CUBOID: return {std::make_shared<fcl::Boxd>(2 * to_fcl(shape.half))};
    case PP_SHAPE_CYLINDER: return {std::make_shared<fcl::Cylinderd>(shape.radius, 2 * shape.half.z)};
    case PP_SHAPE_CAPSULE: return {std::make_shared<fcl::Capsuled>(shape.radius, 2 * shape.half.z)};
    default: break;
    }
    std::vector<Geometry> parts;
    for (const pp_mesh_part *part = shape.mesh->parts; part < shape.mesh->parts + shape.mesh->part_count;
         part++)
        parts.push_back(from_surface(is_exact ? part->surface : part->hull, !is_exact));
    return parts;
}

struct Object : fcl::CollisionObjectd {
    using fcl::CollisionObjectd::CollisionObject;
    int robot = 0, position = 0;
};

// By position. Copies spare FCL from measuring each shape again.
std::vector<std::vector<Object>> place(const peer_robot &robot, int index) {
    std::vector<std::vector<Object>> placed(robot.positions);
    for (int k = 0; k < robot.link_count; k++)
        for (int s = 0; s < robot.links[k].solid_count; s++)
            for (const Geometry &geometry : from_shape(robot.links[k].solids[s].shape, robot.is_exact)) {
                Object object(geometry);
                object.robot = index;
                for (object.position = 0; object.position < robot.positions; object.position++) {
                    object.setTransform(to_fcl(robot.frames[object.position * robot.link_count + k]) *
                                        to_fcl(robot.links[k].solids[s].origin));
                    object.computeAABB();
                    placed[object.position].push_back(object);
                }
            }
    return placed;
}

struct Query {
    fcl::CollisionRequestd request;
    size_t robots, positions;
    bool *collides, ends_at_a_hit;
};

bool test(fcl::CollisionObjectd *first, fcl::CollisionObjectd *second, void *data) {
    const auto *query = static_cast<Query *>(data);
    const auto *a = static_cast<Object *>(first), *b = static_cast<Object *>(second);
    if (a->robot > b->robot) std::swap(a, b);
    bool &known = query->collides[((a->robot * query->robots + b->robot) * query->positions + a->position) *
                                      query->positions +
                                  b->position];
    fcl::CollisionResultd result;
    known = known || fcl::collide(a, b, query->request, result) > 0;
    return known && query->ends_at_a_hit;
}

} // namespace

double fcl_distance(const peer_robot *a, const peer_robot *b) {
    const auto first = place(*a, 0), second = place(*b, 1);
    fcl::DistanceRequestd request;
    request.distance_tolerance = 1e-12;
    double least = INFINITY;
    for (const Object &one : first[0])
        for (const Object &other : second[0]) {
            fcl::DistanceResultd result;
            fcl::CollisionResultd contact;
            bool overlap = fcl::collide(&one, &other, fcl::CollisionRequestd(), contact) > 0;
            least = std::min(least, overlap ? 0 : fcl::distance(&one, &other, request, result));
        }
    return least;
}

void fcl_tables(const peer_robot *robots, int count, fcl_strategy strategy, bool with_libccd,
                bool *collides) {
    Query query = {{}, size_t(count), size_t(robots->positions), collides, strategy == FCL_TREE_A_POSITION};
    query.request.gjk_solver_type = with_libccd ? fcl::GST_LIBCCD : fcl::GST_INDEP;
    std::vector<std::vector<std::vector<Object>>> objects(count);
    std::vector<std::vector<Tree>> trees(count);
    for (int i = 0; i < count; i++) {
        objects[i] = place(robots[i], i);
        std::vector<std::vector<fcl::CollisionObjectd *>> members(query.ends_at_a_hit ? query.positions : 1);
        for (auto &position : objects[i])
            for (Object &object : position)
                members[query.ends_at_a_hit ? object.position : 0].push_back(&object);
        trees[i] = std::vector<Tree>(members.size());
        for (size_t k = 0; k < members.size(); k++) {
            trees[i][k].registerObjects(members[k]);
            trees[i][k].setup();
        }
    }
    for (int a = 0; a < count; a++)
        for (int b = a + 1; b < count; b++)
            for (Tree &one : trees[a])
                for (Tree &other : trees[b]) one.collide(&other, &query, test);
}
