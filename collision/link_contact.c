#include "collision/link_contact.h"

pp_link_limits pp_link_limits_of(const pp_world *world) {
    double tolerance = pp_most(world->tolerance, 64 * world->rounding);
    return (pp_link_limits){world->clearance + tolerance / 32, tolerance / 16,
                            world->clearance + tolerance / 4};
}

int pp_side_to_open(const pp_convex *const convex[2]) {
    if (convex[0]->child_count == 0) return convex[1]->child_count == 0 ? -1 : 1;
    return convex[1]->child_count > 0 && convex[1]->outer > convex[0]->outer;
}

bool pp_pieces_within(const pp_world *world, const pp_swept *resting, double gap, pp_vec3 direction) {
    const pp_bracket_goal goal = {gap - pp_link_limits_of(world).slack, gap, 0};
    return pp_swept_gap(world, resting, goal, &direction).upper < gap;
}

typedef struct {
    const pp_world *world;
    pp_link_limits limits;
    pp_timing timing;
} contact;

static bool collide(const contact *test, const pp_convex *const convex[2], const pp_stretch stretches[2],
                    pp_vec3 direction, bool ends_seen);

static bool ends_collide(const contact *test, const pp_convex *const convex[2], const pp_stretch stretches[2],
                         pp_vec3 direction) {
    const bool moves[] = {stretches[0].ends[0] != stretches[0].ends[1],
                          stretches[1].ends[0] != stretches[1].ends[1]};
    for (int a = 0; a <= moves[0]; a++)
        for (int b = 0; b <= moves[1]; b++) {
            if (test->timing == PP_IN_STEP && moves[0] && moves[1] && a != b) continue;
            const pp_swept resting = pp_at_rest(convex, stretches[0].ends[a], stretches[1].ends[b]);
            if (pp_pieces_within(test->world, &resting, test->limits.close, direction)) return true;
        }
    return false;
}

static bool halves_collide(const contact *test, const pp_convex *const convex[2],
                           const pp_stretch stretches[2], int longer, pp_vec3 direction) {
    pp_frame middles[2];
    pp_stretch halves[2][2];
    for (int side = 0; side < 2; side++) {
        halves[side][0] = halves[side][1] = stretches[side];
        if (test->timing == PP_IN_STEP || side == longer)
            pp_stretch_halve(&stretches[side], &middles[side], halves[side]);
    }
    /* Without this look, the first half would be narrowed down to the very instant of contact. */
    const pp_stretch early[] = {halves[0][0], halves[1][0]}, late[] = {halves[0][1], halves[1][1]};
    bool is_solid = pp_side_to_open(convex) < 0;
    return (is_solid && ends_collide(test, convex, early, direction)) ||
           collide(test, convex, early, direction, is_solid) ||
           collide(test, convex, late, direction, is_solid);
}

static bool collide(const contact *test, const pp_convex *const convex[2], const pp_stretch stretches[2],
                    pp_vec3 direction, bool ends_seen) {
    const pp_stretch *a = &stretches[0], *b = &stretches[1];
    const pp_swept swept = {
        {convex[0], convex[1]}, {{a->ends[0], a->ends[1]}, {b->ends[0], b->ends[1]}}, test->timing, 0};
    if (pp_swept_clears(test->world, &swept, test->limits.clear + a->sag + b->sag, test->limits.slack,
                        &direction))
        return false;
    const double travel[] = {pp_stretch_travel(a), pp_stretch_travel(b)};
    bool is_instant = travel[0] + travel[1] < test->limits.slack ||
                      (a->motion.to - a->motion.from) * (a->motion.to - a->motion.from) +
                              (b->motion.to - b->motion.from) * (b->motion.to - b->motion.from) <
                          1e-28 * (a->motion.to * a->motion.to + b->motion.to * b->motion.to);
    int side = pp_side_to_open(convex);
    if (side < 0 && (is_instant || (!ends_seen && ends_collide(test, convex, stretches, direction))))
        return true;
    if (side < 0 || (!is_instant && a->sag + b->sag > convex[side]->outer / 4))
        return halves_collide(test, convex, stretches, travel[1] > travel[0], direction);
    for (int k = 0; k < convex[side]->child_count; k++) {
        const pp_convex *opened[] = {convex[0], convex[1]};
        opened[side] = &convex[side]->children[k];
        if (collide(test, opened, stretches, direction, false)) return true;
    }
    return false;
}

bool pp_stretches_collide(const pp_world *world, pp_timing timing, const pp_convex *const convex[2],
                          const pp_stretch stretches[2], pp_vec3 direction) {
    return collide(&(contact){world, pp_link_limits_of(world), timing}, convex, stretches, direction, false);
}
