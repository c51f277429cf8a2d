#include "collision/zones.h"

#include "collision/cells.h"

typedef struct {
    pp_timing_problem *problem;
    PP_LIST(pp_disjunction) disjunctions;
    PP_LIST(pp_handover) corners; /* scratch */
    pp_arena *arena;
    pp_fault *fault;
} builder;

static int by_cleared(const void *a, const void *b) {
    const pp_handover *x = a, *y = b;
    return x->cleared != y->cleared ? (x->cleared > y->cleared) - (x->cleared < y->cleared)
                                    : (x->entered < y->entered) - (x->entered > y->entered);
}

static size_t tightest(const pp_handover *corners, size_t count, double ratio) {
    size_t best = 0;
    for (size_t k = 1; k < count; k++)
        if (ratio * corners[k].cleared - corners[k].entered >
            ratio * corners[best].cleared - corners[best].entered)
            best = k;
    return best;
}

/* The condition is linear in the corners, so only their hull matters, and of that only the part between the
 * corners that bind at the least and the greatest ratio of the two scales. */
static bool keep_binding(builder *build, int leader, int follower, pp_lead *lead) {
    const pp_timing_problem *problem = build->problem;
    pp_handover *corners = build->corners.items;
    size_t kept = 0;
    lead->count = 0;
    if (lead->barred || !corners) return true;
    qsort(corners, build->corners.count, sizeof *corners, by_cleared);
    for (size_t k = 0; k < build->corners.count; k++) {
        for (; kept >= 2; kept--) {
            pp_handover a = corners[kept - 2], b = corners[kept - 1], c = corners[k];
            if ((b.cleared - a.cleared) * (c.entered - b.entered) -
                    (b.entered - a.entered) * (c.cleared - b.cleared) >
                1e-12 * (c.cleared - a.cleared) * (c.cleared - a.cleared))
                break;
        }
        corners[kept++] = corners[k];
    }
    size_t first = tightest(corners, kept, problem->least_scale[leader] / problem->most_scale[follower]);
    size_t last = tightest(corners, kept, problem->most_scale[leader] / problem->least_scale[follower]);
    lead->count = (int)(PP_MAX(first, last) - first + 1);
    return PP_COPY(build->arena, lead->handovers, corners + first, lead->count, build->fault);
}

/* Rectangles that are passed on one side together. */
static bool add_region(builder *build, const pp_zone *zones, size_t count) {
    const double *duration = build->problem->duration;
    pp_disjunction choice = {.robot = {zones->robot[0], zones->robot[1]}};
    for (int k = 0; k < 2; k++) {
        build->corners.count = 0;
        for (const pp_zone *zone = zones; zone < zones + count; zone++) {
            choice.leads[k].barred |=
                zone->to[k] > duration[choice.robot[k]] * (1 + 1e-9) || zone->from[1 - k] < 0;
            if (!PP_PUSH(build->corners, ((pp_handover){zone->to[k], zone->from[1 - k]}), build->fault))
                return false;
        }
        if (!keep_binding(build, choice.robot[k], choice.robot[1 - k], &choice.leads[k])) return false;
    }
    return PP_PUSH(build->disjunctions, choice, build->fault);
}

/* Wholly before a start or after a goal, with a bound of 0 or the duration: it holds no state by itself. */
static bool lies_outside(const builder *build, const pp_zone *zone, int side) {
    return zone->to[side] <= 0 ||
           zone->from[side] >= build->problem->duration[zone->robot[side]] * (1 - 1e-12);
}

static bool add_zone(builder *build, const pp_zone *zone, pp_zone_list *shown) {
    return lies_outside(build, zone, 0) || lies_outside(build, zone, 1) ||
           (add_region(build, zone, 1) && (!shown || PP_PUSH(*shown, *zone, build->fault)));
}

/* Where such a zone meets one from within the task, the parked robot is inside their union. */
static bool add_seams(builder *build, const pp_zones *conflicts, const pp_zone *outer, int side,
                      pp_zone_list *shown) {
    const pp_zones pair = pp_zones_between(conflicts, outer->robot[0], outer->robot[1]);
    double slack = 1e-12 * build->problem->duration[outer->robot[side]];
    for (const pp_zone *inner = pair.items; inner < pair.items + pair.count; inner++) {
        if (inner->from[side] > outer->to[side] + slack || outer->from[side] > inner->to[side] + slack)
            continue;
        pp_zone seam = *inner;
        seam.from[side] = pp_least(inner->from[side], outer->from[side]);
        seam.to[side] = pp_most(inner->to[side], outer->to[side]);
        seam.from[1 - side] = pp_most(inner->from[1 - side], outer->from[1 - side]);
        seam.to[1 - side] = pp_least(inner->to[1 - side], outer->to[1 - side]);
        if (seam.from[1 - side] < seam.to[1 - side] && !add_zone(build, &seam, shown)) return false;
    }
    return true;
}

static bool add_listed(builder *build, const pp_scene *scene, pp_zone_list *shown) {
    bool ok = true;
    for (int k = 0; ok && k < scene->conflicts.count; k++) {
        const pp_zone *zone = &scene->conflicts.items[k];
        ok = add_zone(build, zone, shown);
        for (int side = 0; ok && side < 2; side++)
            ok = !lies_outside(build, zone, side) || add_seams(build, &scene->conflicts, zone, side, shown);
    }
    for (int k = 0; ok && k < scene->rules.count; k++) ok = add_zone(build, &scene->rules.items[k], NULL);
    return ok;
}

static bool add_geometry(builder *build, const pp_cells *cells, bool follow, pp_zone_list *shown) {
    int32_t(*links)[2];
    size_t named = 0;
    if (!PP_NEW(build->arena, links, cells->meetings.count, build->fault)) return false;
    for (size_t r = 0, first = 0; r < cells->region_ends.count; first = cells->region_ends.items[r++]) {
        const pp_zone *strips = cells->strips.items + first;
        size_t count = cells->region_ends.items[r] - first;
        pp_zone box = *strips;
        for (size_t k = 0; k < 2 * count; k++) {
            box.from[k % 2] = pp_least(box.from[k % 2], strips[k / 2].from[k % 2]);
            box.to[k % 2] = pp_most(box.to[k % 2], strips[k / 2].to[k % 2]);
        }
        box.links = links + named;
        for (; named < cells->meetings.count && cells->meetings.items[named].region == r;
             named++, box.link_count++)
            for (int side = 0; side < 2; side++)
                links[named][side] = cells->meetings.items[named].links[side];
        if (!add_region(build, follow ? strips : &box, follow ? count : 1) ||
            !PP_PUSH(*shown, box, build->fault))
            return false;
    }
    return true;
}

static int by_pair_then_offset(const void *a, const void *b, void *scales) {
    const pp_disjunction *x = a, *y = b;
    if (!pp_same_pair(x, y))
        return x->robot[0] != y->robot[0] ? x->robot[0] - y->robot[0] : x->robot[1] - y->robot[1];
    double lags[2][2] = {{pp_lead_lag(x, 1, scales), pp_lead_lag(y, 1, scales)},
                         {pp_lead_lag(x, 0, scales), pp_lead_lag(y, 0, scales)}};
    const double *differing = lags[lags[0][0] == lags[0][1]];
    return (differing[0] < differing[1]) - (differing[0] > differing[1]);
}

/* Could the first robot lead in one and the second in the other? False only if that is sure at all scales. */
static bool may_pass_between(const pp_timing_problem *problem, const pp_disjunction *one,
                             const pp_disjunction *other) {
    const pp_lead *first = &one->leads[0], *second = &other->leads[1];
    for (int i = 0; i < first->count; i++)
        for (int j = 0; j < second->count; j++) {
            const double spans[2] = {first->handovers[i].cleared - second->handovers[j].entered,
                                     second->handovers[j].cleared - first->handovers[i].entered};
            double overlap = 0;
            for (int k = 0; k < 2; k++)
                overlap +=
                    spans[k] * (spans[k] > 0 ? problem->least_scale : problem->most_scale)[one->robot[k]];
            if (overlap > pp_timing_slack(problem)) return false;
        }
    return !first->barred && !second->barred;
}

static bool absorb(builder *build, pp_disjunction *kept, const pp_disjunction *other) {
    for (int k = 0; k < 2; k++) {
        pp_lead *lead = &kept->leads[k];
        build->corners.count = 0;
        lead->barred |= other->leads[k].barred;
        for (int h = 0; h < lead->count + other->leads[k].count; h++)
            if (!PP_PUSH(build->corners,
                         h < lead->count ? lead->handovers[h] : other->leads[k].handovers[h - lead->count],
                         build->fault))
                return false;
        if (!keep_binding(build, kept->robot[k], kept->robot[1 - k], lead)) return false;
    }
    return true;
}

static bool merge_disjunctions(builder *build) {
    pp_timing_problem *problem = build->problem;
    pp_disjunction *all = build->disjunctions.items;
    if (all) qsort_r(all, build->disjunctions.count, sizeof *all, by_pair_then_offset, problem->least_scale);
    for (size_t k = 0; all && k < build->disjunctions.count; k++) {
        pp_disjunction *last = problem->count > 0 ? &all[problem->count - 1] : NULL;
        if (!last || !pp_same_pair(last, &all[k]) || may_pass_between(problem, last, &all[k]) ||
            may_pass_between(problem, &all[k], last))
            all[problem->count++] = all[k];
        else if (!absorb(build, last, &all[k]))
            return false;
    }
    return PP_COPY(build->arena, problem->disjunctions, all, problem->count, build->fault);
}

bool pp_timing_problem_build(const pp_model *model, bool follow, bool scaling, pp_control *control,
                             pp_arena *arena, pp_timing_problem *problem, pp_fault *fault) {
    const pp_scene *scene = model->scene;
    int robots = scene->robot_count;
    *problem = (pp_timing_problem){.robots = robots, .control = control};
    if (!PP_NEW(arena, problem->duration, robots, fault) ||
        !PP_NEW(arena, problem->least_scale, robots, fault) ||
        !PP_NEW(arena, problem->most_scale, robots, fault))
        return false;
    for (int i = 0; i < robots; i++) {
        problem->duration[i] = pp_curve_duration(model->tracks[i].curves);
        problem->least_scale[i] = scaling ? scene->robots[i].time_scale[0] : 1;
        problem->most_scale[i] = scaling ? scene->robots[i].time_scale[1] : 1;
        problem->horizon += problem->duration[i] * problem->most_scale[i];
    }
    builder build = {.problem = problem, .arena = arena, .fault = fault};
    pp_cells cells;
    pp_zone_list shown = {0};
    bool ok = pp_find_cells(model, control, &cells, fault) && add_geometry(&build, &cells, follow, &shown) &&
              add_listed(&build, scene, &shown) && merge_disjunctions(&build) &&
              PP_COPY(arena, problem->zones.items, shown.items, shown.count, fault);
    problem->zones.count = ok ? (int)shown.count : 0;
    pp_cells_free(&cells);
    free(shown.items);
    free(build.disjunctions.items);
    free(build.corners.items);
    return ok;
}
