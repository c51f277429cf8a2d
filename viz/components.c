/* There are more components than colours, so each takes the colour that is rarest around it. */
#include "viz/components.h"

#include "viz/workspace.h"

enum { SAMPLES = 12 /* along a path */ };

/* How much of each colour lies in each square of the workspace. A rim of squares stays empty. */
typedef struct {
    const pp_model *model;
    pp_extent extent;
    int side;
    int (*squares)[PP_PALETTE_SIZE];
    int uses[PP_PALETTE_SIZE];
} atlas;

pp_census pp_count_components(const pp_front *front) {
    pp_census census = {0};
    for (const pp_factor *group = front->factors; group < front->factors + front->factor_count; group++) {
        census.shared += group->robot_count > 1;
        census.lone += group->robot_count == 1;
        census.largest = PP_MAX(census.largest, group->robot_count);
    }
    return census;
}

static int band_of(const atlas *map, pp_range range, double value) {
    double share = (value - range.low) / pp_range_size(range);
    return 1 + (share > 0 ? (int)pp_least(share * (map->side - 2), map->side - 3) : 0);
}

static int square_of(const atlas *map, const pp_factor *group, int sample) {
    const pp_curve *curve = map->model->tracks[group->robots[sample / SAMPLES]].curves;
    pp_vec3 at = pp_curve_pose(curve, pp_curve_duration(curve) * (sample % SAMPLES) / (SAMPLES - 1)).at;
    return band_of(map, map->extent.y, at.y) * map->side + band_of(map, map->extent.x, at.x);
}

static int claim_hue(atlas *map, const pp_factor *group) {
    int64_t near[PP_PALETTE_SIZE] = {0};
    for (int s = 0; s < SAMPLES * group->robot_count; s++) {
        int middle = square_of(map, group, s);
        for (int k = 0; k < 9; k++)
            for (int hue = 0; hue < PP_PALETTE_SIZE; hue++)
                near[hue] += map->squares[middle + (k / 3 - 1) * map->side + k % 3 - 1][hue];
    }
    int best = 0;
    for (int hue = 1; hue < PP_PALETTE_SIZE; hue++)
        if (near[hue] != near[best] ? near[hue] < near[best] : map->uses[hue] < map->uses[best]) best = hue;
    for (int s = 0; s < SAMPLES * group->robot_count; s++) map->squares[square_of(map, group, s)][best]++;
    map->uses[best] += group->robot_count;
    return best;
}

static int largest_first(const void *a, const void *b) {
    const pp_factor *x = a, *y = b;
    return x->robot_count != y->robot_count ? y->robot_count - x->robot_count : x->robots[0] - y->robots[0];
}

const pp_colour *pp_subject_colours(pp_canvas *canvas, const pp_subject *subject) {
    const pp_front *front = &subject->solution->front;
    pp_colour *colours;
    if (!PP_NEW(&canvas->arena, colours, front->robot_count, canvas->fault)) return NULL;
    for (int i = 0; i < front->robot_count; i++) colours[i] = pp_robot_colour(i);
    if (!pp_is_boxed(subject->solution)) return colours;

    atlas map = {.model = subject->model,
                 .extent = pp_workspace_extent(subject->model, false),
                 .side = 3 + (int)sqrt(front->robot_count)};
    pp_factor *groups;
    if (!PP_NEW(&canvas->arena, map.squares, (size_t)map.side * map.side, canvas->fault) ||
        !PP_COPY(&canvas->arena, groups, front->factors, front->factor_count, canvas->fault))
        return NULL;
    qsort(groups, (size_t)front->factor_count, sizeof *groups, largest_first);
    bool by_component = pp_colours_components(pp_count_components(front));
    for (const pp_factor *group = groups; group < groups + front->factor_count; group++) {
        int hue = group->robot_count > 1 ? claim_hue(&map, group) : 0;
        for (int m = 0; m < group->robot_count; m++)
            colours[group->robots[m]] =
                group->robot_count == 1 ? PP_LONE_COLOUR : pp_robot_colour(by_component ? hue : m);
    }
    return colours;
}
