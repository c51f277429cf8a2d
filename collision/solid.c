#include "collision/solid.h"

/* How far a core reaches from its centre along a unit direction. */
static double extent_along(const pp_core *core, pp_quat rotation, pp_vec3 direction) {
    pp_vec3 local = pp_rotate3(pp_quat_inverse(rotation), direction);
    double across = core->kind == PP_CORE_CYLINDER
                        ? core->half.x * pp_norm2(pp_flat(local))
                        : core->half.x * fabs(local.x) + core->half.y * fabs(local.y);
    return across + core->half.z * fabs(local.z);
}

static void try_direction(const pp_core *a, const pp_pose *a_pose, const pp_core *b, const pp_pose *b_pose,
                          pp_vec3 direction, pp_gap *best) {
    double length = pp_norm3(direction);
    if (!(length > 0)) return;
    direction = pp_scale3(direction, 1 / length);
    double distance = pp_dot3(direction, pp_sub3(b_pose->at, a_pose->at)) -
                      extent_along(a, a_pose->rotation, direction) -
                      extent_along(b, b_pose->rotation, direction);
    if (distance > best->distance) *best = (pp_gap){distance, direction};
}

pp_gap pp_solid_gap(const pp_bullet_functions *bullet, const pp_core *a, const pp_pose *a_pose,
                    const pp_core *b, const pp_pose *b_pose) {
    const double agreement = 1e-7 * (pp_norm3(a->half) + pp_norm3(b->half));
    pp_gap best = {.distance = -INFINITY};
    for (int algorithm = 0; algorithm < PP_BULLET_ALGORITHMS; algorithm++) {
        pp_vec3 direction;
        double claimed = bullet->distance((pp_bullet_algorithm)algorithm, a, a_pose, b, b_pose, &direction);
        if (isnan(claimed)) continue;
        try_direction(a, a_pose, b, b_pose, direction, &best);
        if (claimed > 0 && best.distance >= claimed - agreement) return best;
    }
    /* Both algorithms lose the direction when faces touch. */
    static const pp_vec3 axes[] = {{1, 0, 0}, {-1, 0, 0}, {0, 1, 0}, {0, -1, 0}, {0, 0, 1}, {0, 0, -1}};
    for (size_t k = 0; k < PP_COUNT_OF(axes); k++) {
        try_direction(a, a_pose, b, b_pose, pp_rotate3(a_pose->rotation, axes[k]), &best);
        try_direction(a, a_pose, b, b_pose, pp_rotate3(b_pose->rotation, axes[k]), &best);
    }
    return best;
}
