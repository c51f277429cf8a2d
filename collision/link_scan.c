#include "collision/link_scan.h"

#include "collision/link_contact.h"
#include "collision/link_tile.h"

/* Two pieces that have not yet been proved clear in the block at hand. */
typedef struct {
    const pp_convex *convex[2];
    int member[2];
    int shell; /* the side whose piece is a shell that may hold the other, an anchor; otherwise -1 */
    pp_vec3 direction;
} suspect;

/* A node of each robot's tree. */
typedef struct {
    size_t node[2];
    pp_block block; /* not cut off at the last move */
} cell;

typedef struct {
    const pp_link_scan *scan;
    const pp_task *task;
    pp_link_limits limits;
    PP_LIST(suspect) suspects; /* a stack, with those of each cell above those of its parent */
    pp_link_tile *tile;        /* NULL while the cells are too large for one */
    unsigned cells;
} scanner;

static int32_t length_of(pp_run run) { return run.end - run.begin; }

static const pp_excursion *excursion_of(const scanner *state, const cell *at, const suspect *pair, int side) {
    return pp_link_tree_node(state->scan->trees[side], at->node[side], pair->member[side]);
}

static const pp_frame *frame_of(const scanner *state, const suspect *pair, int side, int32_t position) {
    return pp_link_tree_frame(state->scan->trees[side], position, pair->member[side]);
}

typedef enum { CLEAR, UNSURE, COLLIDING } verdict;

/* If the cores still meet when drawn in by a share, the pieces overlap by that share of their inner radii. */
static bool overlap_by(const scanner *state, const suspect *pair, pp_swept resting, double depth) {
    double radii = pair->convex[0]->radius + pair->convex[1]->radius,
           inner = pair->convex[0]->inner + pair->convex[1]->inner, close = state->limits.close;
    double by_rounding = pp_least(depth, radii + state->scan->world->clearance);
    if (depth - by_rounding > 0.9 * inner) return false;
    if (depth > by_rounding) resting.shrink = (depth - by_rounding) / inner;
    return pp_pieces_within(state->scan->world, &resting, close - by_rounding, pair->direction);
}

static verdict judge(const scanner *state, const cell *at, suspect *pair) {
    const pp_excursion *a = excursion_of(state, at, pair, 0), *b = excursion_of(state, at, pair, 1);
    const pp_swept resting =
        pp_at_rest(pair->convex, frame_of(state, pair, 0, a->middle), frame_of(state, pair, 1, b->middle));
    const pp_vec3 offset = pp_sub3(pp_frame_point(resting.ends[1][0], pair->convex[1]->centre),
                                   pp_frame_point(resting.ends[0][0], pair->convex[0]->centre));
    double drift = a->drift + b->drift, distance = pp_norm3(offset), sag = a->sag + b->sag;
    if (distance - pair->convex[0]->outer - pair->convex[1]->outer - drift >= state->limits.clear)
        return CLEAR;
    if (pp_dot3(pair->direction, pair->direction) == 0) pair->direction = offset;

    const pp_swept swept = {{pair->convex[0], pair->convex[1]},
                            {{frame_of(state, pair, 0, a->from), frame_of(state, pair, 0, a->to)},
                             {frame_of(state, pair, 1, b->from), frame_of(state, pair, 1, b->to)}},
                            PP_ANY_TIMING,
                            0};
    if (distance - pair->convex[0]->inner - pair->convex[1]->inner > sag &&
        pp_swept_clears(state->scan->world, &swept, state->limits.clear + sag, state->limits.slack,
                        &pair->direction))
        return CLEAR;
    return !state->tile && pp_side_to_open(pair->convex) < 0 && overlap_by(state, pair, resting, drift)
               ? COLLIDING
               : UNSURE;
}

/* Pushes what remains in doubt of a suspect, after opening those of its bounds that are large for
 * the cell. */
static bool examine(scanner *state, const cell *at, suspect pair, bool *collides) {
    verdict found = judge(state, at, &pair);
    *collides = found == COLLIDING;
    if (found != UNSURE) return true;
    int side = pair.shell < 0 ? pp_side_to_open(pair.convex) : -1;
    const pp_convex *bound = side < 0 ? NULL : pair.convex[side];
    double drift = excursion_of(state, at, &pair, 0)->drift + excursion_of(state, at, &pair, 1)->drift;
    /* Triangles are many and have no depth, so they wait for single moves, where one that collides
     * is enough. */
    if (!bound || bound->outer < drift || bound->kind != PP_CONVEX_BOX)
        return PP_PUSH(state->suspects, pair, state->task->fault);
    for (int k = 0; k < bound->child_count && !*collides; k++) {
        pair.convex[side] = &bound->children[k];
        if (!examine(state, at, pair, collides)) return false;
    }
    return true;
}

static bool moves_collide(const scanner *state, const cell *at, size_t first) {
    const pp_link_scan *scan = state->scan;
    const int32_t moves[] = {at->block.moves[0].begin, at->block.moves[1].begin};
    for (size_t k = first; k < state->suspects.count; k++) {
        const suspect *pair = &state->suspects.items[k];
        const pp_stretch both[] = {pp_link_tree_stretch(scan->trees[0], moves[0], pair->member[0]),
                                   pp_link_tree_stretch(scan->trees[1], moves[1], pair->member[1])};
        int shell = pair->shell;
        /* What gets inside a shell later has to cross its surface. */
        if (shell >= 0 && pp_shell_holds(pair->convex[shell], both[shell].ends[0], pair->convex[1 - shell],
                                         both[1 - shell].ends[0]))
            return true;
        if (shell >= 0 ||
            !pp_stretches_collide(scan->world, scan->timing, pair->convex, both, pair->direction))
            continue;
        if (state->tile) pp_link_tile_flood(state->tile, moves, pair->member, pair->convex, pair->direction);
        return true;
    }
    return false;
}

static pp_block clipped(const pp_block *window, pp_block block) {
    for (int side = 0; side < 2; side++)
        block.moves[side] = (pp_run){PP_MAX(block.moves[side].begin, window->moves[side].begin),
                                     PP_MIN(block.moves[side].end, window->moves[side].end)};
    return block;
}

/* The side along which the suspects move most. */
static int side_to_halve(const scanner *state, const cell *at, size_t first) {
    if (length_of(at->block.moves[0]) == 1 || length_of(at->block.moves[1]) == 1)
        return length_of(at->block.moves[0]) == 1;
    double drift[2] = {0};
    for (size_t k = first; k < state->suspects.count; k++)
        for (int side = 0; side < 2; side++)
            drift[side] += excursion_of(state, at, &state->suspects.items[k], side)->drift;
    return drift[1] > drift[0];
}

static cell half_of(cell whole, int side, int half) {
    pp_run *moves = &whole.block.moves[side];
    int32_t middle = moves->begin + length_of(*moves) / 2;
    *moves = half ? (pp_run){middle, moves->end} : (pp_run){moves->begin, middle};
    whole.node[side] = 2 * whole.node[side] + half;
    return whole;
}

static int64_t area_of(pp_block block) {
    return (int64_t)PP_MAX(length_of(block.moves[0]), 0) * PP_MAX(length_of(block.moves[1]), 0);
}

static bool scan_cell(scanner *state, cell at, size_t inherited);

static bool scan_halves(scanner *state, cell at, int side, size_t inherited) {
    return scan_cell(state, half_of(at, side, 0), inherited) &&
           scan_cell(state, half_of(at, side, 1), inherited);
}

/* A side to halve along at once, because one half needs no more work; or -1. */
static int side_half_done(const scanner *state, cell at) {
    for (int side = 0; side < 2; side++)
        for (int half = 0; half < 2 && length_of(at.block.moves[side]) > 1; half++) {
            const pp_block part = clipped(&state->scan->window, half_of(at, side, half).block);
            if (area_of(part) == 0 || (state->tile && pp_link_tile_covers(state->tile, part))) return side;
        }
    return -1;
}

static bool settle_cell(scanner *state, cell at, pp_block wanted, size_t inherited) {
    if (++state->cells % 256 == 0 && !pp_task_may_continue(state->task)) return false;
    size_t first = state->suspects.count;
    bool ok = true, collides = false;
    for (size_t k = inherited; ok && !collides && k < first; k++)
        ok = examine(state, &at, state->suspects.items[k], &collides);
    if (ok && !collides && state->suspects.count > first) {
        pp_link_tile tile, *outer = state->tile;
        if (!outer && pp_link_tile_open(state->scan, wanted, &tile)) state->tile = &tile;
        ok = scan_halves(state, at, side_to_halve(state, &at, first), first);
        state->tile = outer;
    }
    state->suspects.count = first;
    return ok && (!collides || state->scan->found(state->scan->user, wanted));
}

/* The cell inherits the suspects from `inherited` up. */
static bool scan_cell(scanner *state, cell at, size_t inherited) {
    const pp_link_scan *scan = state->scan;
    const pp_block wanted = clipped(&scan->window, at.block);
    if (area_of(wanted) == 0) return true;
    if (state->tile && pp_link_tile_covers(state->tile, wanted)) return scan->found(scan->user, wanted);
    if (area_of(at.block) == 1)
        return !moves_collide(state, &at, inherited) || scan->found(scan->user, wanted);
    int side = side_half_done(state, at);
    return side >= 0 ? scan_halves(state, at, side, inherited) : settle_cell(state, at, wanted, inherited);
}

static bool add_members(scanner *state, int a, int b) {
    const pp_member *both[] = {&state->scan->trees[0]->assembly->members[a],
                               &state->scan->trees[1]->assembly->members[b]};
    suspect pair = {.convex = {&both[0]->root, &both[1]->root}, .member = {a, b}, .shell = -1};
    if (!PP_PUSH(state->suspects, pair, state->task->fault)) return false;
    for (pair.shell = 0; pair.shell < 2; pair.shell++)
        for (int s = 0; s < both[pair.shell]->shell_count; s++)
            for (int k = 0; k < both[1 - pair.shell]->anchor_count; k++) {
                pair.convex[pair.shell] = &both[pair.shell]->shells[s];
                pair.convex[1 - pair.shell] = &both[1 - pair.shell]->anchors[k];
                if (!PP_PUSH(state->suspects, pair, state->task->fault)) return false;
            }
    return true;
}

bool pp_scan_links(const pp_link_scan *scan, const pp_task *task) {
    scanner state = {.scan = scan, .task = task, .limits = pp_link_limits_of(scan->world)};
    bool ok = true;
    /* The links nearest the tools collide most. */
    for (int a = scan->members[0].end; ok && a-- > scan->members[0].begin;)
        for (int b = scan->members[1].end; ok && b-- > scan->members[1].begin;)
            ok = add_members(&state, a, b);
    ok = ok &&
         scan_cell(&state, (cell){{1, 1}, {{{0, scan->trees[0]->leaves}, {0, scan->trees[1]->leaves}}}}, 0);
    free(state.suspects.items);
    return ok;
}
