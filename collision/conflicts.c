#include "collision/conflicts.h"

#include "collision/lanes.h"
#include "collision/listed_row.h"
#include "collision/neighbours.h"
#include "collision/row_scan.h"
#include "collision/stencil.h"

#include <string.h>

/* Some rows of one pair's table: the unit of parallel work. */
typedef struct {
    int robot[2];
    int32_t first_row, rows;
    pp_listing *listing; /* NULL if the scene lists nothing for them */
    pp_run_list runs;
    uint32_t *row_end; /* NULL if the band is empty */
} band;

typedef struct {
    const pp_model *model;
    pp_control *control;
    pp_world world;
    pp_mover *movers; /* by robot and made on demand, as are the next two */
    pp_link_tree *links;
    pp_lane_index *indexes;
    pp_box *ranges; /* by robot: all that it can come near */
    pp_stencils stencils;
    pp_arena *scratch;
    PP_LIST(pp_pair) pairs;    /* those that may collide */
    PP_LIST(size_t) originals; /* the pairs that get a table built; the others are their twins */
    PP_LIST(band) bands;
} builder;

static size_t band_bytes(const band *own) {
    return own->runs.count * sizeof(pp_run) + (size_t)own->rows * sizeof *own->row_end;
}

static bool fill_rows(const builder *build, band *own, pp_row_scanner *scanner, pp_item_list *near,
                      const pp_task *task) {
    int a = own->robot[0], b = own->robot[1];
    const pp_track *tracks = build->model->tracks;
    uint32_t row_end[PP_BAND_ROWS];
    for (int32_t k = 0; k < own->rows; k++) {
        size_t first = own->runs.count;
        if (pp_meet_on_lanes(build->model->scene, a, b)
                ? !pp_lane_row(&tracks[a].moves[own->first_row + k].motion, &tracks[b], &build->indexes[b],
                               &own->runs, task->fault)
                : !pp_scan_row(scanner, own->first_row + k, &own->runs, task))
            return false;
        if (own->listing) {
            if (!pp_listed_row(own->listing, &tracks[a], &tracks[b], own->first_row + k, near, &own->runs,
                               task->fault))
                return false;
            pp_runs_join(&own->runs, first);
        }
        row_end[k] = (uint32_t)own->runs.count;
        if (k % 16 == 15 && own->runs.count > first && !pp_task_may_continue(task)) return false;
    }
    if (own->runs.count == 0) return true;
    if (!pp_control_charge(task->control, band_bytes(own), task->fault) ||
        !PP_ALLOC(own->row_end, own->rows, task->fault))
        return false;
    memcpy(own->row_end, row_end, (size_t)own->rows * sizeof *row_end);
    return true;
}

static bool fill_band(void *job, const pp_task *task) {
    const builder *build = job;
    band *own = &build->bands.items[task->index];
    pp_row_scanner scanner = {.world = &build->world,
                              .timing = PP_IN_STEP,
                              .movers = {&build->movers[own->robot[0]], &build->movers[own->robot[1]]}};
    pp_item_list near = {0};
    bool ok = fill_rows(build, own, &scanner, &near, task);
    free(near.items);
    free(scanner.blocks.items);
    return ok;
}

/* Twins share one. */
static bool make_mover(builder *build, int robot, pp_fault *fault) {
    const pp_track *track = &build->model->tracks[robot];
    pp_mover *first = &build->movers[track->twin];
    if (!first->body && !pp_mover_init(first, &build->world.bodies[track->twin], track, track->moves,
                                       track->move_count, &build->links[track->twin], build->scratch, fault))
        return false;
    build->movers[robot] = *first;
    return true;
}

/* An earlier pair with the same table, or NULL. */
static const pp_pair *find_original(const builder *build, const pp_pair *pair) {
    const pp_track *tracks = build->model->tracks;
    int a = tracks[pair->robot[0]].twin, b = tracks[pair->robot[1]].twin;
    if (a == pair->robot[0] && b == pair->robot[1]) return NULL;
    for (size_t k = 0; k < build->originals.count; k++) {
        const pp_pair *known = &build->pairs.items[build->originals.items[k]];
        if (known < pair && tracks[known->robot[0]].twin == a && tracks[known->robot[1]].twin == b)
            return known;
    }
    return NULL;
}

static bool plan_pair(builder *build, int a, int b, pp_fault *fault) {
    const pp_scene *scene = build->model->scene;
    const pp_track *tracks = build->model->tracks;
    int32_t rows = tracks[a].move_count;
    bool on_lanes = pp_meet_on_lanes(scene, a, b), by_stencil = pp_fits_stencil(scene, tracks, a, b);
    if (!on_lanes && !by_stencil) {
        if (!make_mover(build, a, fault) || !make_mover(build, b, fault)) return false;
        if (!pp_scene_lists_pair(scene, a, b) &&
            !pp_movers_may_meet(&build->world, &build->movers[a], &build->movers[b]))
            return true;
    }
    if (!PP_PUSH(build->pairs, ((pp_pair){{a, b}, {.rows = rows, .columns = tracks[b].move_count}}), fault))
        return false;
    pp_pair *pair = &build->pairs.items[build->pairs.count - 1];
    if (find_original(build, pair)) return true;
    if (!PP_PUSH(build->originals, build->pairs.count - 1, fault)) return false;
    if (by_stencil) return pp_stencil_table(&build->stencils, pair, fault);
    pp_listing *listing = NULL;
    if (pp_scene_lists_pair(scene, a, b) && (!PP_NEW(build->scratch, listing, 1, fault) ||
                                             !pp_listing_build(scene, a, b, build->scratch, listing, fault)))
        return false;
    for (int32_t row = 0; row < rows; row += PP_BAND_ROWS) {
        band next = {
            .robot = {a, b}, .listing = listing, .first_row = row, .rows = PP_MIN(PP_BAND_ROWS, rows - row)};
        if (!PP_PUSH(build->bands, next, fault)) return false;
    }
    return on_lanes ? build->indexes[b].first ||
                          pp_lane_index_build(&tracks[b], build->scratch, &build->indexes[b], fault)
                    : pp_movers_prepare(&build->movers[a], &build->movers[b], build->scratch, fault);
}

static bool share_one_roadmap(const pp_scene *scene) {
    bool all = scene->robots->roadmap != NULL;
    for (int i = 1; i < scene->robot_count; i++) all &= scene->robots[i].roadmap == scene->robots->roadmap;
    return all;
}

/* Robots on one roadmap all meet, and may need no movers for that. */
static bool find_ranges(builder *build, pp_fault *fault) {
    const pp_scene *scene = build->model->scene;
    const bool all_meet = scene->robot_count == 1 || share_one_roadmap(scene);
    for (int i = 0; i < scene->robot_count; i++) {
        build->ranges[i] = PP_ALL_SPACE;
        if (all_meet || pp_is_lane_point(&scene->robots[i])) continue;
        if (!make_mover(build, i, fault)) return false;
        build->ranges[i] = pp_mover_range(&build->world, &build->movers[i]);
    }
    return true;
}

static size_t listed_bytes(const builder *build) {
    return build->pairs.count * sizeof(pp_pair) + build->originals.count * sizeof(size_t) +
           build->bands.count * sizeof(band);
}

static bool plan_pairs(void *job, int robot, const pp_item_list *later, pp_fault *fault) {
    builder *build = job;
    for (size_t k = 0; k < later->count; k++)
        if (!plan_pair(build, robot, later->items[k], fault)) return false;
    return pp_control_allows(build->control, "finding conflicts", listed_bytes(build), fault);
}

static bool plan_bands(builder *build, pp_fault *fault) {
    const int robots = build->model->scene->robot_count;
    return PP_NEW(build->scratch, build->movers, robots, fault) &&
           PP_NEW(build->scratch, build->indexes, robots, fault) &&
           PP_NEW(build->scratch, build->links, robots, fault) &&
           PP_NEW(build->scratch, build->ranges, robots, fault) && find_ranges(build, fault) &&
           pp_visit_neighbours(build->model->scene, build->ranges, plan_pairs, build, fault);
}

/* Appends a row's runs. With `spread`, appends the moves that meet its colliding positions instead: those of
 * the same row if 0, and those of the row before or after if -1 or 1. */
static bool append_row(const band *bands, int32_t row, const int *spread, int32_t columns, pp_run_list *runs,
                       pp_fault *fault) {
    const band *own = &bands[row / PP_BAND_ROWS];
    int32_t k = row % PP_BAND_ROWS;
    if (!own->row_end) return true;
    for (uint32_t r = k > 0 ? own->row_end[k - 1] : 0; r < own->row_end[k]; r++) {
        pp_run run = own->runs.items[r];
        if (spread) {
            int32_t first_wait = (run.begin + 1) & ~1, last_wait = (run.end - 1) & ~1;
            if (first_wait > last_wait) continue;
            run = (pp_run){PP_MAX(first_wait - (*spread >= 0), 0),
                           PP_MIN(last_wait + 1 + (*spread <= 0), columns)};
        }
        if (!PP_PUSH(*runs, run, fault)) return false;
    }
    return true;
}

/* Joins a pair's bands into a table. Geometry closes it already, but for rounding at a touch. */
static bool assemble(const band *bands, bool close, pp_table *table, pp_run_list *runs, pp_arena *arena,
                     pp_fault *fault) {
    if (!PP_NEW(arena, table->first_run, (size_t)table->rows + 1, fault)) return false;
    runs->count = 0;
    for (int32_t row = 0; row < table->rows; row++) {
        if (!append_row(bands, row, NULL, table->columns, runs, fault)) return false;
        for (int spread = -(row % 2); close && spread <= row % 2; spread += 2)
            if (!append_row(bands, row + spread, &spread, table->columns, runs, fault)) return false;
        if (close) pp_runs_join(runs, (size_t)table->first_run[row]);
        table->first_run[row + 1] = (int64_t)runs->count;
    }
    return PP_COPY(arena, table->runs, runs->items, runs->count, fault);
}

static bool collect_pairs(const builder *build, pp_model *model, pp_fault *fault) {
    const band *bands = build->bands.items;
    pp_run_list runs = {0};
    bool ok = PP_NEW(&model->arena, model->pairs, build->pairs.count, fault);
    for (size_t k = 0; ok && k < build->pairs.count; k++) {
        pp_pair *pair = &build->pairs.items[k];
        const pp_pair *original = find_original(build, pair);
        if (original) {
            pair->table = original->table;
        } else if (!pair->table.first_run) {
            const band *first = bands;
            bool collides = false,
                 on_paths = model->tracks[pair->robot[0]].is_path && model->tracks[pair->robot[1]].is_path;
            for (int32_t row = 0; row < pair->table.rows; row += PP_BAND_ROWS)
                collides |= bands++->row_end != NULL;
            ok = !collides || assemble(first, on_paths, &pair->table, &runs, &model->arena, fault);
        }
        if (ok && pair->table.runs) model->pairs[model->pair_count++] = *pair;
    }
    free(runs.items);
    return ok;
}

bool pp_build_tables(pp_model *model, pp_control *control, pp_fault *fault) {
    pp_arena scratch = {0};
    builder build = {.model = model, .control = control, .scratch = &scratch};
    build.stencils = (pp_stencils){model, &build.world, control, &model->arena, {0}};
    pp_control_govern(control, &scratch);
    pp_control_govern(control, &model->arena);
    bool ok = pp_world_build(model->scene, &scratch, &build.world, fault) && plan_bands(&build, fault) &&
              pp_link_trees_fill(build.links, model->scene->robot_count, control, fault) &&
              pp_parallel_for(control, "finding conflicts", build.bands.count, fill_band, &build, fault) &&
              collect_pairs(&build, model, fault);
    pp_control_govern(NULL, &model->arena);
    pp_control_refund(control, scratch.admitted);
    free(build.stencils.stamped.items);
    free(build.pairs.items);
    free(build.originals.items);
    for (size_t k = 0; k < build.bands.count; k++) {
        if (build.bands.items[k].row_end) pp_control_refund(control, band_bytes(&build.bands.items[k]));
        free(build.bands.items[k].runs.items);
        free(build.bands.items[k].row_end);
    }
    free(build.bands.items);
    pp_arena_free(&scratch);
    return ok;
}
