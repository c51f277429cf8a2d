#include "collision/link_gap.h"

#include "collision/link_contact.h"

/* Two members over some seconds. */
typedef struct {
    pp_stretch stretches[2];
    double begin, end;
} interval;

static void note(const pp_world *world, const interval *span, double gap, double time,
                 pp_encounter *encounter) {
    if (gap < world->clearance && gap >= world->clearance - 2 * world->rounding) gap = world->clearance;
    if (gap >= encounter->gap) return;
    encounter->gap = gap;
    encounter->time = time;
    encounter->too_close = gap < world->clearance;
    for (int side = 0; side < 2; side++) encounter->link[side] = span->stretches[side].member->link;
}

static void sample(const pp_world *world, const pp_convex *const convex[2], const interval *span, int end,
                   pp_vec3 direction, pp_encounter *encounter) {
    const pp_swept resting = pp_at_rest(convex, span->stretches[0].ends[end], span->stretches[1].ends[end]);
    const pp_bracket gap = pp_swept_gap(
        world, &resting, (pp_bracket_goal){encounter->gap, -INFINITY, world->rounding}, &direction);
    if (gap.lower >= encounter->gap) return;
    bool cores_meet = gap.upper + convex[0]->radius + convex[1]->radius <= world->rounding;
    note(world, span, cores_meet ? pp_most(gap.lower, pp_swept_overlap(world, &resting)) : gap.upper,
         end ? span->end : span->begin, encounter);
}

static double distance_between(const pp_convex *const convex[2], const interval *span) {
    return pp_norm3(pp_sub3(pp_frame_point(span->stretches[1].ends[0], convex[1]->centre),
                            pp_frame_point(span->stretches[0].ends[0], convex[0]->centre)));
}

static void minimise(const pp_world *world, const pp_convex *const convex[2], const interval *span,
                     pp_vec3 direction, pp_encounter *encounter);

/* The nearer child goes first, so that its gap can rule out the other. */
static void minimise_children(const pp_world *world, const pp_convex *const convex[2], int side,
                              const interval *span, pp_vec3 direction, pp_encounter *encounter) {
    int count = convex[side]->child_count;
    const pp_convex *opened[2][2] = {{convex[0], convex[1]}, {convex[0], convex[1]}};
    opened[0][side] = convex[side]->children;
    opened[1][side] = convex[side]->children + count - 1;
    int nearer = distance_between(opened[1], span) < distance_between(opened[0], span);
    for (int k = 0; k < count; k++) minimise(world, opened[k ^ nearer], span, direction, encounter);
}

static void minimise(const pp_world *world, const pp_convex *const convex[2], const interval *span,
                     pp_vec3 direction, pp_encounter *encounter) {
    if (encounter->gap < 0) return;
    const pp_stretch *a = &span->stretches[0], *b = &span->stretches[1];
    const pp_swept swept = {
        {convex[0], convex[1]}, {{a->ends[0], a->ends[1]}, {b->ends[0], b->ends[1]}}, PP_IN_STEP, 0};
    /* A collision is looked for much more closely than the least gap. */
    double fine = pp_link_limits_of(world).slack / 16, sought = encounter->gap - 25 * fine;
    if (!encounter->too_close) sought = pp_most(sought, world->clearance - fine);
    if (isfinite(sought) && pp_swept_clears(world, &swept, sought + a->sag + b->sag, fine / 4, &direction))
        return;

    double travel = pp_stretch_travel(a) + pp_stretch_travel(b), middle = (span->begin + span->end) / 2;
    bool is_instant = travel < fine || middle <= span->begin || middle >= span->end;
    int side = pp_side_to_open(convex);
    if (side >= 0 && (is_instant || travel < 4 * convex[side]->outer)) {
        minimise_children(world, convex, side, span, direction, encounter);
        return;
    }
    for (int end = 0; side < 0 && end < 2 - is_instant; end++)
        sample(world, convex, span, end, direction, encounter);
    if (is_instant) return;
    pp_frame middles[2];
    pp_stretch halves[2][2];
    for (int k = 0; k < 2; k++) pp_stretch_halve(&span->stretches[k], &middles[k], halves[k]);
    const interval early = {{halves[0][0], halves[1][0]}, span->begin, middle},
                   late = {{halves[0][1], halves[1][1]}, middle, span->end};
    /* The half in which the gap is closing goes first. */
    const pp_swept at_middle = pp_at_rest(convex, halves[0][0].ends[1], halves[1][0].ends[1]),
                   first = pp_at_rest(convex, a->ends[0], b->ends[0]),
                   last = pp_at_rest(convex, a->ends[1], b->ends[1]);
    const pp_bracket_goal rough = {INFINITY, -INFINITY, travel / 64};
    pp_swept_gap(world, &at_middle, rough, &direction);
    const pp_bracket_goal glance = {-INFINITY, -INFINITY, 0};
    bool closing = pp_swept_gap(world, &last, glance, &direction).lower <
                   pp_swept_gap(world, &first, glance, &direction).lower;
    minimise(world, convex, closing ? &late : &early, direction, encounter);
    minimise(world, convex, closing ? &early : &late, direction, encounter);
}

/* What gets inside a shell later has to cross its surface. */
static void check_shells(const pp_world *world, const interval *span, int side, pp_encounter *encounter) {
    const pp_stretch *outer = &span->stretches[side], *inner = &span->stretches[1 - side];
    for (int s = 0; s < outer->member->shell_count; s++)
        for (int k = 0; k < inner->member->anchor_count; k++) {
            const pp_convex *const pair[] = {&outer->member->shells[s], &inner->member->anchors[k]};
            const pp_swept resting = pp_at_rest(pair, outer->ends[0], inner->ends[0]);
            if (pp_shell_holds(pair[0], outer->ends[0], pair[1], inner->ends[0]))
                note(world, span, pp_swept_overlap(world, &resting), span->begin, encounter);
        }
}

static void place(const pp_assembly *assembly, int member, const pp_motion *motion, pp_frame ends[2],
                  pp_stretch *stretch) {
    const pp_member *own = &assembly->members[member];
    ends[0] = pp_member_frame(assembly, own, motion->curve, motion->from);
    ends[1] = pp_member_frame(assembly, own, motion->curve, motion->to);
    *stretch = (pp_stretch){assembly,
                            own,
                            *motion,
                            {ends, ends + (motion->from != motion->to)},
                            pp_member_sag(assembly, own, motion)};
}

void pp_measure_links(const pp_world *world, int a, int b, const pp_motion motions[2], double begin,
                      double end, pp_encounter *encounter) {
    const pp_assembly *first = &world->bodies[a].assembly, *second = &world->bodies[b].assembly;
    interval span = {.begin = begin, .end = end};
    pp_frame ends[2][2];
    for (int i = first->count; i-- > 0;) {
        place(first, i, &motions[0], ends[0], &span.stretches[0]);
        for (int j = second->count; j-- > 0;) {
            place(second, j, &motions[1], ends[1], &span.stretches[1]);
            const pp_convex *const roots[] = {&first->members[i].root, &second->members[j].root};
            for (int side = 0; side < 2; side++) check_shells(world, &span, side, encounter);
            minimise(world, roots, &span, pp_sub3(ends[1]->at, ends[0]->at), encounter);
        }
    }
}
