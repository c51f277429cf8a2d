#include "collision/cells.h"

#include "collision/neighbours.h"
#include "collision/row_scan.h"
#include "core/integers.h"

typedef struct {
    int robot[2];
    pp_cells cells;
} pair_cells;

typedef struct {
    pp_world world;
    pp_mover *movers; /* parked at the start, each advance, parked at the goal */
    pp_link_tree *links;
    PP_LIST(pair_cells) pairs;
    pp_control *control;
    pp_arena *arena;
    atomic_size_t charged;
} survey;

static bool list_steps(const pp_track *track, const pp_body *body, pp_arena *arena, pp_mover *mover,
                       pp_link_tree *links, pp_fault *fault) {
    pp_move *moves;
    int32_t count = track->goal + 2;
    if (!PP_NEW(arena, moves, count, fault)) return false;
    for (int32_t k = 0; k < count; k++)
        moves[k] = track->moves[k == 0 ? 0 : PP_MIN(2 * k - 1, track->move_count - 1)];
    return pp_mover_init(mover, body, track, moves, count, links, arena, fault);
}

static void set_times(const pp_mover *mover, pp_run steps, int side, pp_zone *zone) {
    zone->from[side] = steps.begin == 0 ? -INFINITY : mover->moves[steps.begin].motion.from;
    zone->to[side] = steps.end == mover->count ? INFINITY : mover->moves[steps.end - 1].motion.to;
}

/* Strips of one pair, row by row. */
typedef struct {
    pp_run_list runs;
    PP_LIST(int32_t) rows;
    PP_LIST(int) parent;
} strip_list;

static bool scan_strips(pp_row_scanner *scanner, strip_list *strips, const pp_task *task) {
    for (int32_t row = 0, above = 0; row < scanner->movers[0]->count; row++) {
        int first = (int)strips->runs.count;
        if (!pp_scan_row(scanner, row, &strips->runs, task) ||
            (row % 16 == 15 && !pp_task_may_continue(task)))
            return false;
        for (int k = first; (size_t)k < strips->runs.count; k++) {
            if (!PP_PUSH(strips->rows, row, task->fault) || !PP_PUSH(strips->parent, k, task->fault))
                return false;
            for (int other = above; other < first; other++)
                if (strips->runs.items[other].begin < strips->runs.items[k].end &&
                    strips->runs.items[k].begin < strips->runs.items[other].end)
                    pp_unite(strips->parent.items, other, k);
        }
        above = first;
    }
    return true;
}

/* A look for one pair of links in one region. */
typedef struct {
    strip_list *strips;
    int root;
    bool met;
} inquiry;

static bool note_block(void *user, pp_block block) {
    inquiry *asked = user;
    const strip_list *strips = asked->strips;
    size_t low = 0;
    for (size_t high = strips->rows.count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (strips->rows.items[middle] < block.moves[0].begin)
            low = middle + 1;
        else
            high = middle;
    }
    /* A block is connected, so its first row tells its region. */
    for (; low < strips->rows.count && strips->rows.items[low] == block.moves[0].begin; low++)
        asked->met |= strips->runs.items[low].begin < block.moves[1].end &&
                      block.moves[1].begin < strips->runs.items[low].end &&
                      pp_find_root(strips->parent.items, (int)low) == asked->root;
    return !asked->met;
}

static bool name_links(const pp_row_scanner *scanner, strip_list *strips, int root, pp_cells *cells,
                       const pp_task *task) {
    const pp_assembly *a = &scanner->movers[0]->body->assembly, *b = &scanner->movers[1]->body->assembly;
    if (a->count == 0 || (!a->robot->arm && !b->robot->arm)) return true;
    inquiry asked = {strips, root, false};
    pp_link_scan scan = {.world = scanner->world,
                         .timing = PP_ANY_TIMING,
                         .trees = {scanner->movers[0]->links, scanner->movers[1]->links},
                         .window = {{{strips->rows.items[root], 0}, strips->runs.items[root]}},
                         .found = note_block,
                         .user = &asked};
    pp_run *window = scan.window.moves;
    for (int k = root; (size_t)k < strips->runs.count; k++) {
        if (pp_find_root(strips->parent.items, k) != root) continue;
        window[0].end = strips->rows.items[k] + 1;
        window[1] = (pp_run){PP_MIN(window[1].begin, strips->runs.items[k].begin),
                             PP_MAX(window[1].end, strips->runs.items[k].end)};
    }
    for (int i = 0; i < a->count; i++)
        for (int j = 0; j < b->count; j++) {
            const pp_meeting meeting = {cells->region_ends.count, {a->members[i].link, b->members[j].link}};
            scan.members[0] = (pp_run){i, i + 1};
            scan.members[1] = (pp_run){j, j + 1};
            asked.met = false;
            if (!pp_scan_links(&scan, task) &&
                (!asked.met || !PP_PUSH(cells->meetings, meeting, task->fault)))
                return false;
        }
    return true;
}

/* Each is held twice: by its pair, and then in the list of all. */
static bool charge_strips(survey *job, size_t count, const pp_task *task) {
    if (!pp_control_charge(task->control, 2 * count * sizeof(pp_zone), task->fault)) return false;
    job->charged += 2 * count * sizeof(pp_zone);
    return true;
}

static bool survey_pair(void *data, const pp_task *task) {
    survey *job = data;
    pair_cells *pair = &job->pairs.items[task->index];
    const pp_mover *a = &job->movers[pair->robot[0]], *b = &job->movers[pair->robot[1]];
    strip_list strips = {0};
    int32_t *first = NULL;
    pp_row_scanner scanner = {.world = &job->world, .timing = PP_ANY_TIMING, .movers = {a, b}};
    bool ok = scan_strips(&scanner, &strips, task) && charge_strips(job, strips.parent.count, task) &&
              PP_ALLOC(first, strips.parent.count + 2, task->fault) &&
              PP_RESERVE(pair->cells.strips, strips.parent.count, task->fault);
    int count = ok ? (int)strips.parent.count : 0;
    for (int k = 0; k < count; k++) first[pp_find_root(strips.parent.items, k) + 2]++;
    pp_counts_to_offsets(first, count);
    for (int k = 0; k < count; k++) {
        pp_zone *zone = &pair->cells.strips.items[first[pp_find_root(strips.parent.items, k) + 1]++];
        *zone = (pp_zone){.robot = {pair->robot[0], pair->robot[1]}};
        set_times(a, (pp_run){strips.rows.items[k], strips.rows.items[k] + 1}, 0, zone);
        set_times(b, strips.runs.items[k], 1, zone);
    }
    pair->cells.strips.count = (size_t)count;
    for (int k = 0; ok && k < count; k++)
        ok = strips.parent.items[k] != k ||
             (name_links(&scanner, &strips, k, &pair->cells, task) &&
              PP_PUSH(pair->cells.region_ends, (size_t)first[k + 1], task->fault));
    void *owned[] = {first, strips.runs.items, strips.rows.items, strips.parent.items, scanner.blocks.items};
    for (size_t k = 0; k < PP_COUNT_OF(owned); k++) free(owned[k]);
    return ok;
}

static bool append_cells(pp_cells *all, const pp_cells *more, pp_fault *fault) {
    for (size_t k = 0; k < more->meetings.count; k++) {
        pp_meeting meeting = more->meetings.items[k];
        meeting.region += all->region_ends.count;
        if (!PP_PUSH(all->meetings, meeting, fault)) return false;
    }
    for (size_t k = 0; k < more->region_ends.count; k++)
        if (!PP_PUSH(all->region_ends, all->strips.count + more->region_ends.items[k], fault)) return false;
    for (size_t k = 0; k < more->strips.count; k++)
        if (!PP_PUSH(all->strips, more->strips.items[k], fault)) return false;
    return true;
}

static bool list_pairs(void *data, int robot, const pp_item_list *later, pp_fault *fault) {
    survey *job = data;
    for (size_t k = 0; k < later->count; k++) {
        const pp_mover *a = &job->movers[robot], *b = &job->movers[later->items[k]];
        if (a->body && b->body && pp_movers_may_meet(&job->world, a, b) &&
            !(PP_PUSH(job->pairs, ((pair_cells){.robot = {robot, later->items[k]}}), fault) &&
              pp_movers_prepare(a, b, job->arena, fault)))
            return false;
    }
    return pp_control_allows(job->control, "finding zones", job->pairs.count * sizeof(pair_cells), fault);
}

bool pp_find_cells(const pp_model *model, pp_control *control, pp_cells *cells, pp_fault *fault) {
    const pp_scene *scene = model->scene;
    pp_arena arena = {0};
    survey job = {.control = control, .arena = &arena};
    pp_box *ranges;
    *cells = (pp_cells){0};
    pp_control_govern(control, &arena);
    bool ok = pp_world_build(scene, &arena, &job.world, fault) &&
              PP_NEW(&arena, job.movers, scene->robot_count, fault) &&
              PP_NEW(&arena, job.links, scene->robot_count, fault) &&
              PP_NEW(&arena, ranges, scene->robot_count, fault);
    for (int i = 0; ok && i < scene->robot_count; i++) {
        ok =
            !pp_body_is_solid(&job.world.bodies[i]) ||
            list_steps(&model->tracks[i], &job.world.bodies[i], &arena, &job.movers[i], &job.links[i], fault);
        if (ok) ranges[i] = pp_mover_range(&job.world, &job.movers[i]);
    }
    ok = ok && pp_visit_neighbours(scene, ranges, list_pairs, &job, fault) &&
         pp_link_trees_fill(job.links, scene->robot_count, control, fault) &&
         pp_parallel_for(control, "finding zones", job.pairs.count, survey_pair, &job, fault);
    for (size_t k = 0; k < job.pairs.count; k++) {
        ok = ok && append_cells(cells, &job.pairs.items[k].cells, fault);
        pp_cells_free(&job.pairs.items[k].cells);
    }
    pp_control_refund(control, arena.admitted + job.charged);
    free(job.pairs.items);
    pp_arena_free(&arena);
    return ok;
}

void pp_cells_free(pp_cells *cells) {
    free(cells->strips.items);
    free(cells->region_ends.items);
    free(cells->meetings.items);
}
