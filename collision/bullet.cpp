#include "collision/bullet.h"

#include <BulletCollision/CollisionShapes/btBoxShape.h>
#include <BulletCollision/CollisionShapes/btCylinderShape.h>
#include <BulletCollision/NarrowPhaseCollision/btGjkEpa2.h>
#include <BulletCollision/NarrowPhaseCollision/btGjkEpaPenetrationDepthSolver.h>
#include <BulletCollision/NarrowPhaseCollision/btGjkPairDetector.h>
#include <BulletCollision/NarrowPhaseCollision/btPointCollector.h>
#include <BulletCollision/NarrowPhaseCollision/btVoronoiSimplexSolver.h>

static_assert(sizeof(btScalar) == sizeof(double), "link Bullet's double-precision build");

namespace {

btVector3 to_bullet(pp_vec3 v) { return {v.x, v.y, v.z}; }

// Bullet's default margin of 4 cm would round every edge, so the shapes get none.
class Shape {
  public:
    Shape(const pp_core &core, double scale)
        : box(to_bullet(core.half) * scale), cylinder(to_bullet(core.half) * scale), kind(core.kind) {
        box.setMargin(0);
        cylinder.setMargin(0);
    }

    const btConvexShape *get() const {
        if (kind == PP_CORE_CYLINDER) return &cylinder;
        return &box;
    }

  private:
    btBoxShape box; // a segment is a box with no width
    btCylinderShapeZ cylinder;
    pp_core_kind kind;
};

btTransform place(pp_quat rotation, const btVector3 &at) {
    return btTransform(btQuaternion(rotation.x, rotation.y, rotation.z, rotation.w), at);
}

double by_pair_detector(const Shape &a, const btTransform &a_place, const Shape &b,
                        const btTransform &b_place, btVector3 &direction) {
    btVoronoiSimplexSolver simplex;
    btGjkEpaPenetrationDepthSolver penetration;
    btGjkPairDetector detector(a.get(), b.get(), &simplex, &penetration);
    btGjkPairDetector::ClosestPointInput input;
    input.m_transformA = a_place;
    input.m_transformB = b_place;
    btPointCollector found;
    detector.getClosestPoints(input, found, nullptr);
    if (!found.m_hasResult) return NAN;
    direction = -found.m_normalOnBInWorld;
    return found.m_distance;
}

double by_gjk_epa(const Shape &a, const btTransform &a_place, const Shape &b, const btTransform &b_place,
                  btVector3 &direction) {
    btGjkEpaSolver2::sResults found;
    const btVector3 guess = b_place.getOrigin() + btVector3(1e-3, 0, 0);
    if (!btGjkEpaSolver2::Distance(a.get(), a_place, b.get(), b_place, guess, found) &&
        !btGjkEpaSolver2::Penetration(a.get(), a_place, b.get(), b_place, guess, found, false))
        return NAN;
    direction = -(a_place.getBasis() * found.normal); // this solver answers in a's frame
    return found.distance;
}

double distance(pp_bullet_algorithm algorithm, const pp_core *a, const pp_pose *a_pose, const pp_core *b,
                const pp_pose *b_pose, pp_vec3 *direction) {
    // Bullet's thresholds are absolute, so every pair is moved to the origin and brought to one size.
    const double scale = 10 / (pp_norm3(a->half) + pp_norm3(b->half));
    const btTransform a_place = place(a_pose->rotation, btVector3(0, 0, 0));
    const btTransform b_place = place(b_pose->rotation, to_bullet(pp_sub3(b_pose->at, a_pose->at)) * scale);
    const auto solve = algorithm == PP_BULLET_PAIR_DETECTOR ? by_pair_detector : by_gjk_epa;
    btVector3 found(0, 0, 0);
    const double gap = solve(Shape(*a, scale), a_place, Shape(*b, scale), b_place, found);
    *direction = {found.x(), found.y(), found.z()};
    return gap / scale;
}

} // namespace

extern "C" __attribute__((visibility("default"))) const pp_bullet_functions pp_bullet_module = {distance};
