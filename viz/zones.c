#include "viz/zones.h"

#include "collision/regions.h"

typedef PP_LIST(pp_zone) zone_list;

/* A region that touches a start or a goal has corners on one side only. A free position beyond each end of
 * both paths gives it corners on both. */
static bool pad_table(const pp_table *table, pp_arena *arena, pp_table *padded, pp_fault *fault) {
    int64_t runs = table->first_run[table->rows];
    *padded = (pp_table){.rows = table->rows + 4, .columns = table->columns + 4};
    if (!PP_NEW(arena, padded->first_run, padded->rows + 1, fault) ||
        !PP_NEW(arena, padded->runs, runs, fault))
        return false;
    for (int32_t row = 2; row <= padded->rows; row++)
        padded->first_run[row] = table->first_run[PP_MIN(row - 2, table->rows)];
    for (int64_t k = 0; k < runs; k++)
        padded->runs[k] = (pp_run){table->runs[k].begin + 2, table->runs[k].end + 2};
    return true;
}

static double own_time(const pp_track *track, int32_t padded_position) {
    int32_t position = padded_position - 1;
    if (position < 0) return -INFINITY;
    return position > track->goal ? INFINITY : pp_track_wait(track, position)->motion.from;
}

static bool add_boxes(const pp_model *model, const pp_pair *pair, zone_list *zones, pp_fault *fault) {
    pp_arena arena = {0};
    pp_table padded;
    pp_region *regions;
    int count;
    bool ok = pad_table(&pair->table, &arena, &padded, fault) &&
              pp_find_regions(&padded, &arena, &regions, &count, fault);
    for (int r = 0; ok && r < count; r++) {
        pp_zone box = {.robot = {pair->robot[0], pair->robot[1]}};
        for (int k = 0; k < 2; k++) {
            const pp_track *track = &model->tracks[pair->robot[k]];
            const pp_side *second = &regions[r].sides[k], *first = &regions[r].sides[1 - k];
            box.from[k] = own_time(track, second->corners[0].step);
            box.to[k] = own_time(track, first->corners[first->count - 1].other_step + 1);
        }
        ok = PP_PUSH(*zones, box, fault);
    }
    pp_arena_free(&arena);
    return ok;
}

static bool add_pair(const pp_model *model, const pp_pair *pair, zone_list *zones, pp_fault *fault) {
    const pp_robot *a = &model->scene->robots[pair->robot[0]], *b = &model->scene->robots[pair->robot[1]];
    if (a->roadmap || b->roadmap) return true;
    if (a->shape.kind != PP_SHAPE_NONE && b->shape.kind != PP_SHAPE_NONE)
        return add_boxes(model, pair, zones, fault);
    pp_zones listed = pp_zones_between(&model->scene->conflicts, pair->robot[0], pair->robot[1]);
    for (int k = 0; k < listed.count; k++)
        if (!PP_PUSH(*zones, listed.items[k], fault)) return false;
    return true;
}

bool pp_subject_zones(pp_canvas *canvas, const pp_subject *subject, pp_zones *zones) {
    const pp_model *model = subject->model;
    *zones = subject->solution->zones;
    if (pp_is_scheduled(subject->solution)) return true;
    zone_list found = {0};
    bool ok = true;
    for (int k = 0; ok && k < model->pair_count; k++)
        ok = add_pair(model, &model->pairs[k], &found, canvas->fault);
    ok = ok && PP_COPY(&canvas->arena, zones->items, found.items, found.count, canvas->fault);
    zones->count = (int)found.count;
    free(found.items);
    return ok;
}

/* A schedule's zones are not sorted by pair, so pp_zones_between will not do. */
void pp_draw_zones(const pp_panel *panel, const pp_zones *zones, const int robots[2], pp_style style) {
    for (int k = 0; k < zones->count; k++) {
        const pp_zone *zone = &zones->items[k];
        if (zone->robot[0] != robots[0] || zone->robot[1] != robots[1]) continue;
        pp_vec2 low = pp_panel_point(panel, pp_most(zone->from[0], panel->x.range.low),
                                     pp_most(zone->from[1], panel->y.range.low)),
                high = pp_panel_point(panel, pp_least(zone->to[0], panel->x.range.high),
                                      pp_least(zone->to[1], panel->y.range.high));
        pp_draw_box(panel->canvas, (pp_box){low.x, high.y, high.x - low.x, low.y - high.y}, style);
    }
}
