#include "collision/contact.h"

#include "collision/planar.h"

double pp_piece_approach(const pp_piece *piece) {
    pp_vec3 offset = pp_sub3(piece->from[1].at, piece->from[0].at), shift = pp_piece_shift(piece);
    double squared = pp_dot3(shift, shift);
    if (squared > 0)
        offset = pp_add3(offset, pp_scale3(shift, pp_clamp(-pp_dot3(offset, shift) / squared, 0, 1)));
    return pp_norm3(offset);
}

double pp_piece_swing(const pp_piece *piece, const pp_part *a, const pp_part *b) {
    return a->swing * pp_pose_turn(&piece->from[0], &piece->to[0]) +
           b->swing * pp_pose_turn(&piece->from[1], &piece->to[1]);
}

pp_gap pp_piece_gap(const pp_world *world, const pp_piece *piece, const pp_part *a, const pp_part *b,
                    double fraction) {
    pp_pose a_pose = pp_pose_between(&piece->from[0], &piece->to[0], fraction);
    pp_pose b_pose = pp_pose_between(&piece->from[1], &piece->to[1], fraction);
    return pp_part_gap(world, a, &a_pose, b, &b_pose);
}

/* Conservative advancement: skip ahead by as long as the parts need, at most, to close their gap. */
static bool advance_hits(const pp_world *world, const pp_piece *piece, const pp_part *a, const pp_part *b,
                         double swing) {
    const int most_rounds = 1000000; /* only a tolerance near zero gets there */
    pp_vec3 shift = pp_piece_shift(piece);
    double fraction = 0;
    for (int round = 0; round < most_rounds; round++) {
        pp_gap gap = pp_piece_gap(world, piece, a, b, fraction);
        double room = gap.distance - world->clearance, closing = swing - pp_dot3(gap.direction, shift);
        if (room - pp_most(closing, 0) * (1 - fraction) >= -world->rounding) return false;
        if (room < world->tolerance / 4) return true;
        fraction += room / closing;
    }
    return true;
}

static bool parts_hit(const pp_world *world, const pp_piece *piece, double approach, const pp_part *a,
                      const pp_part *b) {
    double core_gap = world->clearance + a->radius + b->radius - world->rounding;
    if (approach - a->swing - b->swing >= core_gap) return false;
    if (a->swing == 0 && b->swing == 0) return true;
    double swing = pp_piece_swing(piece, a, b);
    if (world->dimensions == 3 || swing > 0) return advance_hits(world, piece, a, b, swing);
    return pp_planar_slide_hits(a, &piece->from[0], b, &piece->from[1], pp_flat(pp_piece_shift(piece)),
                                core_gap);
}

bool pp_motions_collide(const pp_world *world, const pp_body *a, const pp_motion *a_motion, const pp_body *b,
                        const pp_motion *b_motion) {
    for (pp_piece piece = {0}; pp_next_piece(a_motion, b_motion, &piece);) {
        double approach = pp_piece_approach(&piece);
        for (int i = 0; i < a->part_count; i++)
            for (int j = 0; j < b->part_count; j++)
                if (parts_hit(world, &piece, approach, &a->parts[i], &b->parts[j])) return true;
    }
    return false;
}
