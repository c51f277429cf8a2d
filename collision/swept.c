#include "collision/swept.h"

static pp_vec3 placed_support(const pp_swept *swept, int side, int end, pp_vec3 direction) {
    const pp_convex *convex = swept->convex[side];
    const pp_frame *frame = swept->ends[side][end];
    pp_vec3 point = pp_convex_support(convex, pp_frame_local(frame, direction));
    if (swept->shrink > 0) point = pp_add3(point, pp_scale3(pp_sub3(convex->centre, point), swept->shrink));
    return pp_frame_point(frame, point);
}

static pp_vec3 further(pp_vec3 a, pp_vec3 b, pp_vec3 direction) {
    return pp_dot3(pp_sub3(b, a), direction) > 0 ? b : a;
}

/* Of the hull of all offsets from a point of the first piece to a point of the second. */
static pp_vec3 offset_support(const void *set, pp_vec3 direction) {
    const pp_swept *swept = set;
    const pp_vec3 ways[] = {pp_scale3(direction, -1), direction};
    pp_vec3 points[2][2];
    for (int side = 0; side < 2; side++) {
        points[side][0] = points[side][1] = placed_support(swept, side, 0, ways[side]);
        if (swept->ends[side][0] != swept->ends[side][1])
            points[side][1] = placed_support(swept, side, 1, ways[side]);
    }
    if (swept->timing == PP_IN_STEP)
        return further(pp_sub3(points[1][0], points[0][0]), pp_sub3(points[1][1], points[0][1]), direction);
    return pp_sub3(further(points[1][0], points[1][1], ways[1]),
                   further(points[0][0], points[0][1], ways[0]));
}

static pp_convex_set offsets_of(const pp_swept *swept) {
    return (pp_convex_set){offset_support, swept,
                           pp_most(swept->convex[0]->outer + swept->convex[1]->outer, 1e-9)};
}

pp_bracket pp_swept_gap(const pp_world *world, const pp_swept *swept, pp_bracket_goal goal,
                        pp_vec3 *direction) {
    const pp_convex_set offsets = offsets_of(swept);
    double radii = swept->convex[0]->radius + swept->convex[1]->radius;
    /* Rounding must not turn a goal that was met into one that was missed. */
    goal.far += radii + world->rounding / 2;
    goal.near += radii - world->rounding / 2;
    pp_bracket cores = world->bullet->bracket(&offsets, goal, direction);
    return (pp_bracket){cores.lower - radii, cores.upper - radii};
}

double pp_swept_overlap(const pp_world *world, const pp_swept *swept) {
    const pp_convex_set offsets = offsets_of(swept);
    pp_vec3 way = world->bullet->way_out(&offsets);
    return pp_dot3(way, offset_support(swept, pp_scale3(way, -1))) - swept->convex[0]->radius -
           swept->convex[1]->radius;
}

bool pp_shell_holds(const pp_convex *shell, const pp_frame *shell_frame, const pp_convex *anchor,
                    const pp_frame *anchor_frame) {
    pp_vec3 offset = pp_sub3(pp_frame_point(anchor_frame, anchor->centre), shell_frame->at);
    return pp_convex_tree_encloses(shell, pp_frame_local(shell_frame, offset));
}
