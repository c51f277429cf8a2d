#include "collision/overlap.h"

/* A part that moves and turns evenly from one pose to another. */
typedef struct {
    const pp_part *part;
    pp_pose from, to;
} glide;

static double swing_of(const glide *own) { return own->part->swing * pp_pose_turn(&own->from, &own->to); }

/* The room between the parts at one point of each glide, and how much the rest of the glides could take from
 * it. */
typedef struct {
    double room, closing;
    double nearer[2]; /* the end of each glide that lies towards the other part */
} reading;

static reading read_gap(const pp_world *world, glide *const both[2], const double at[2]) {
    pp_pose poses[2] = {pp_pose_between(&both[0]->from, &both[0]->to, at[0]),
                        pp_pose_between(&both[1]->from, &both[1]->to, at[1])};
    pp_gap gap = pp_part_gap(world, both[0]->part, &poses[0], both[1]->part, &poses[1]);
    reading seen = {.room = gap.distance - world->clearance + world->rounding};
    for (int k = 0; k < 2; k++) {
        double towards = pp_dot3(pp_sub3(both[k]->to.at, both[k]->from.at), gap.direction) * (k ? -1 : 1);
        seen.nearer[k] = towards > 0;
        seen.closing += towards * (seen.nearer[k] - at[k]) + swing_of(both[k]) * pp_most(at[k], 1 - at[k]);
    }
    return seen;
}

/* Reads the gap midway and at the nearest ends, and halves the longer glide until that settles it. */
static bool glides_overlap(const pp_world *world, glide a, glide b) {
    glide *const both[2] = {&a, &b};
    reading middle = read_gap(world, both, (double[]){0.5, 0.5});
    if (middle.room >= middle.closing) return false;
    reading ends = read_gap(world, both, middle.nearer);
    if (ends.room >= ends.closing) return false;
    if (middle.room < 0 || ends.room < 0 || middle.closing < world->tolerance / 2) return true;
    int longer = pp_norm3(pp_sub3(b.to.at, b.from.at)) + swing_of(&b) >
                 pp_norm3(pp_sub3(a.to.at, a.from.at)) + swing_of(&a);
    glide second = *both[longer];
    both[longer]->to = second.from = pp_pose_between(&second.from, &second.to, 0.5);
    return glides_overlap(world, a, b) || glides_overlap(world, longer ? a : second, longer ? second : b);
}

bool pp_sweeps_overlap(const pp_world *world, const pp_body *a, const pp_motion *a_motion, const pp_body *b,
                       const pp_motion *b_motion) {
    for (pp_piece first = {0}; pp_next_piece(a_motion, a_motion, &first);)
        for (pp_piece second = {0}; pp_next_piece(b_motion, b_motion, &second);)
            for (int i = 0; i < a->part_count; i++)
                for (int j = 0; j < b->part_count; j++)
                    if (glides_overlap(world, (glide){&a->parts[i], first.from[0], first.to[0]},
                                       (glide){&b->parts[j], second.from[0], second.to[0]}))
                        return true;
    return false;
}
