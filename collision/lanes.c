#include "collision/lanes.h"

#include "core/integers.h"

#define SAME_POINT 1e-10 /* of an edge's length */

/* How far along its lane a time is, from the lower node. */
static double share_of_lane(const pp_curve *curve, double time) {
    double share = curve->count > 1 ? time / pp_curve_duration(curve) : 0;
    return curve->ends[0] > curve->ends[1] ? 1 - share : share;
}

/* The node that a time is at, or -1. */
static int32_t node_at(const pp_curve *curve, double time) {
    double duration = pp_curve_duration(curve);
    return time <= SAME_POINT * duration         ? curve->ends[0]
           : time >= (1 - SAME_POINT) * duration ? curve->ends[1]
                                                 : -1;
}

bool pp_lane_motions_meet(const pp_motion *a, const pp_motion *b) {
    int32_t from = node_at(a->curve, a->from), to = node_at(a->curve, a->to);
    if ((from >= 0 && from == node_at(b->curve, b->from)) || (to >= 0 && to == node_at(b->curve, b->to)))
        return true;
    if (a->curve->lane == PP_NO_LANE || a->curve->lane != b->curve->lane) return false;
    double before = share_of_lane(a->curve, a->from) - share_of_lane(b->curve, b->from);
    double after = share_of_lane(a->curve, a->to) - share_of_lane(b->curve, b->to);
    return pp_least(before, after) <= SAME_POINT && pp_most(before, after) >= -SAME_POINT;
}

bool pp_lane_motions_overlap(const pp_motion *a, const pp_motion *b) {
    const pp_motion backwards = {b->curve, b->to, b->from};
    return pp_lane_motions_meet(a, b) || pp_lane_motions_meet(a, &backwards);
}

/* Even keys are nodes and odd keys lanes. Returns how many the motion touches. */
static int keys_of(const pp_motion *motion, int32_t keys[3]) {
    int32_t from = node_at(motion->curve, motion->from), to = node_at(motion->curve, motion->to);
    int count = 0;
    if (from >= 0) keys[count++] = 2 * from;
    if (to >= 0 && to != from) keys[count++] = 2 * to;
    if (motion->curve->lane != PP_NO_LANE) keys[count++] = 2 * motion->curve->lane + 1;
    return count;
}

bool pp_lane_index_build(const pp_track *track, pp_arena *arena, pp_lane_index *index, pp_fault *fault) {
    int32_t key_count = 2 * track->curve_count, keys[3];
    if (!PP_NEW(arena, index->first, key_count + 2, fault) ||
        !PP_NEW(arena, index->moves, 3 * (size_t)track->move_count, fault))
        return false;
    for (int32_t m = 0; m < track->move_count; m++)
        for (int k = keys_of(&track->moves[m].motion, keys); k-- > 0;) index->first[keys[k] + 2]++;
    pp_counts_to_offsets(index->first, key_count);
    for (int32_t m = 0; m < track->move_count; m++)
        for (int k = keys_of(&track->moves[m].motion, keys); k-- > 0;)
            index->moves[index->first[keys[k] + 1]++] = m;
    return true;
}

bool pp_lane_row(const pp_motion *motion, const pp_track *other, const pp_lane_index *index,
                 pp_run_list *runs, pp_fault *fault) {
    size_t first = runs->count;
    int32_t keys[3];
    for (int k = keys_of(motion, keys); k-- > 0;)
        for (int32_t at = index->first[keys[k]]; at < index->first[keys[k] + 1]; at++) {
            int32_t m = index->moves[at];
            if (pp_lane_motions_meet(motion, &other->moves[m].motion) &&
                !PP_PUSH(*runs, ((pp_run){m, m + 1}), fault))
                return false;
        }
    pp_runs_join(runs, first);
    return true;
}
