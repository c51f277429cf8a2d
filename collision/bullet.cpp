#include "collision/bullet.h"

#include <BulletCollision/CollisionShapes/btBoxShape.h>
#include <BulletCollision/CollisionShapes/btCylinderShape.h>
#include <BulletCollision/CollisionShapes/btSphereShape.h>
#include <BulletCollision/NarrowPhaseCollision/btGjkEpa2.h>
#include <BulletCollision/NarrowPhaseCollision/btGjkEpaPenetrationDepthSolver.h>
#include <BulletCollision/NarrowPhaseCollision/btGjkPairDetector.h>
#include <BulletCollision/NarrowPhaseCollision/btPointCollector.h>
#include <BulletCollision/NarrowPhaseCollision/btVoronoiSimplexSolver.h>

static_assert(sizeof(btScalar) == sizeof(double), "link Bullet's double-precision build");

namespace {

btVector3 to_bullet(pp_vec3 v) { return {v.x, v.y, v.z}; }
pp_vec3 from_bullet(const btVector3 &v) { return {v.x(), v.y(), v.z()}; }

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
    *direction = from_bullet(found);
    return gap / scale;
}

// GJK on Bullet's simplex solver. Its own detectors can neither start from a guess nor stop at a threshold.
pp_bracket bracket(const pp_convex_set *set, pp_bracket_goal goal, pp_vec3 *direction) {
    const int most_rounds = 128;
    const double scale = 1e6 / set->size; // far from the solver's absolute thresholds
    const btVector3 zero(0, 0, 0);
    btVoronoiSimplexSolver simplex;
    simplex.reset();
    pp_bracket gap = {-INFINITY, INFINITY};
    btVector3 nearest = to_bullet(*direction);
    if (!(nearest.length2() > 0)) nearest = {1, 0, 0};
    for (int round = 0, stalls = 0; round < most_rounds && stalls < 2; round++) {
        const pp_vec3 way = from_bullet(nearest.normalized()),
                      point = set->support(set->set, pp_scale3(way, -1));
        if (pp_dot3(way, point) > gap.lower) gap.lower = pp_dot3(way, point), *direction = way;
        if (gap.lower >= goal.far || gap.upper - gap.lower <= goal.precision) break;
        const btVector3 added = to_bullet(point) * scale;
        btVector3 next;
        simplex.addVertex(added, added, zero);
        const double length = simplex.closest(next) ? next.length() / scale : INFINITY;
        if (length < gap.upper && length >= gap.lower * (1 - 1e-9)) {
            nearest = next, gap.upper = length, stalls = 0;
            if (length < goal.near || length <= 1e-14 * set->size) break;
        } else { // the simplex has gone flat: go on from its best point alone
            stalls++;
            simplex.reset();
            simplex.addVertex(nearest, nearest, zero);
        }
    }
    return gap;
}

class SetShape : public btConvexInternalShape {
  public:
    explicit SetShape(const pp_convex_set *set) : source(set) {
        m_shapeType = CUSTOM_CONVEX_SHAPE_TYPE;
        m_collisionMargin = 0;
    }

    btVector3 localGetSupportingVertexWithoutMargin(const btVector3 &direction) const override {
        return to_bullet(source->support(source->set, from_bullet(direction))) * (1000 / source->size);
    }

    void batchedUnitVectorGetSupportingVertexWithoutMargin(const btVector3 *directions, btVector3 *points,
                                                           int count) const override {
        for (int k = 0; k < count; k++) points[k] = localGetSupportingVertexWithoutMargin(directions[k]);
    }

    void calculateLocalInertia(btScalar, btVector3 &inertia) const override { inertia.setZero(); }
    const char *getName() const override { return "set"; }

  private:
    const pp_convex_set *source;
};

pp_vec3 way_out(const pp_convex_set *set) {
    const SetShape shape(set);
    const btSphereShape origin(0);
    const btTransform &same = btTransform::getIdentity();
    btGjkEpaSolver2::sResults found;
    const bool ok =
        btGjkEpaSolver2::Penetration(&shape, same, &origin, same, btVector3(1, 0, 0), found, false);
    return ok && found.normal.length2() > 0 ? from_bullet(found.normal.normalized()) : pp_vec3{1, 0, 0};
}

} // namespace

extern "C" __attribute__((visibility("default")))
const pp_bullet_functions pp_bullet_module = {distance, bracket, way_out};
