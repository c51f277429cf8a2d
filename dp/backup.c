#include "dp/backup.h"

#include "dp/vectors.h"

#define EACH_LANE _Pragma("omp simd") for (int lane = 0; lane < PP_STRIP; lane++)

enum { MOST_OUTER = PP_NEIGHBOURS * PP_NEIGHBOURS };

typedef float row[PP_STRIP];

typedef struct {
    _Alignas(64) row own, best;
    row around[MOST_OUTER * PP_NEIGHBOURS];
    int32_t links[PP_STRIP];
    /* By robot and its move: a bit for each of the last robot's moves that collides with it. */
    int32_t blocked[PP_MAX_FREE_ROBOTS - 1][PP_NEIGHBOURS][PP_STRIP];
    const uint16_t *between; /* the same for the first two of three */
    const pp_layer *layer;
    const pp_strip *strip;
    int last, outer, likely[PP_MAX_FREE_ROBOTS - 1];
    float *values; /* of the strip */
} bench;

static inline float lesser(float a, float b) { return a < b ? a : b; }

static void locate(const pp_lattice *lattice, int32_t node, int32_t at[2]) {
    at[0] = lattice->first[0] + node / lattice->sides[1];
    at[1] = lattice->first[1] + node % lattice->sides[1];
}

/* Also takes the links from states in which robots overlap. */
static void find_contacts(bench *work) {
    const pp_layer *layer = work->layer;
    const pp_lattice *lattice = layer->lattices[work->last];
    int32_t at[PP_MAX_FREE_ROBOTS][2] = {{0}};
    for (int i = 0; i <= work->last; i++) locate(layer->lattices[i], work->strip->nodes[i], at[i]);
    work->between = work->last == 2 ? pp_contacts_at(&layer->all->contacts[0][1], at[1][0] - at[0][0],
                                                     at[1][1] - at[0][1])
                                    : NULL;
    memset(work->blocked, 0, (size_t)work->last * sizeof *work->blocked);
    memset(work->links, 0, sizeof work->links);
    if (work->between && work->between[PP_SELF] >> PP_SELF & 1) return;
    int32_t *own = at[work->last];
    for (int lane = 0; lane < work->strip->count; lane++) {
        work->links[lane] = lattice->links[work->strip->nodes[work->last] + lane];
        for (int i = 0; i < work->last; i++) {
            const uint16_t *blocked =
                pp_contacts_at(&layer->all->contacts[i][work->last], own[0] - at[i][0], own[1] - at[i][1]);
            for (int k = 0; blocked && k < PP_NEIGHBOURS; k++) work->blocked[i][k][lane] = blocked[k];
            if (blocked && blocked[PP_SELF] >> PP_SELF & 1) work->links[lane] = 0;
        }
        if (++own[1] == lattice->first[1] + lattice->sides[1]) own[0]++, own[1] = lattice->first[1];
    }
}

/* The last robot's neighbours, once the others have made one joint move. Infinite where that is
 * not allowed. */
static void gather(bench *work, int joint) {
    const pp_layer *layer = work->layer;
    const float *from = work->values;
    int32_t blocked[PP_STRIP] = {0};
    int moves[PP_MAX_FREE_ROBOTS - 1] = {0};
    for (int i = work->last, rest = joint; i-- > 0; rest /= PP_NEIGHBOURS) {
        int k = rest % PP_NEIGHBOURS;
        moves[i] = k = layer->lattices[i]->links[work->strip->nodes[i]] >> k & 1 ? k : PP_SELF;
        from += pp_neighbour_offset(layer->lattices[i], k) * (ptrdiff_t)layer->spans[i];
        EACH_LANE blocked[lane] |= work->blocked[i][k][lane];
    }
    int32_t all = work->between && work->between[moves[0]] >> moves[1] & 1 ? -1 : 0;
    _Alignas(64) row stays;
    EACH_LANE {
        float value = from[lane];
        stays[lane] = ((blocked[lane] | all | ~work->links[lane]) & 1 << PP_SELF) ? INFINITY : value;
    }
    for (int k = 0; k < PP_NEIGHBOURS; k++) {
        const float *source = from + pp_neighbour_offset(layer->lattices[work->last], k);
        float *target = work->around[joint * PP_NEIGHBOURS + k];
        EACH_LANE {
            float value = source[lane], staying = stays[lane];
            value = ((blocked[lane] | all) & 1 << k) ? INFINITY : value;
            target[lane] = (work->links[lane] & 1 << k) ? value : staying;
        }
    }
}

/* The least cost if a robot that is in its goal stays there for good. */
static float cost_of_parking(const pp_layer *layer, const int32_t *nodes) {
    float least = INFINITY;
    for (int i = 0, robots = layer->all->grid.robots; i < robots; i++) {
        const pp_layer *after = layer->after[i];
        int32_t parked = layer->lattices[i]->parked[nodes[i]];
        if (!after || parked < 0) continue;
        size_t state = 0;
        for (int k = 0; k < robots; k++) state += (size_t)(k == i ? parked : nodes[k]) * after->spans[k];
        least = lesser(least, after->costs.values[state]);
    }
    return least;
}

static void find_ceilings(const bench *work, row ceilings) {
    const pp_layer *layer = work->layer;
    pp_strip at = *work->strip;
    bool any = false;
    for (int i = 0; i < work->last; i++) any |= layer->lattices[i]->parked[at.nodes[i]] >= 0;
    EACH_LANE ceilings[lane] = layer->step_cost > 0 || !work->links[lane] ? INFINITY : 0;
    for (int lane = 0; layer->step_cost > 0 && lane < at.count; lane++, at.nodes[work->last]++)
        if (work->links[lane] && (any || layer->lattices[work->last]->parked[at.nodes[work->last]] >= 0))
            ceilings[lane] = cost_of_parking(layer, at.nodes);
}

/* Guesses at states that are reached for the first time, and turns the neighbours' values into differences. A
 * guess is on the high side, since values fall much faster than they rise. */
static bool take_differences(bench *work, const row ceilings) {
    const int count = work->outer * PP_NEIGHBOURS;
    int guesses = 0, reached = 0;
    EACH_LANE {
        float value = work->values[lane];
        work->own[lane] = work->links[lane] ? value : INFINITY;
    }
    for (int lane = 0; lane < PP_STRIP; lane++) guesses |= work->links[lane] && work->own[lane] == INFINITY;
    if (guesses) {
        _Alignas(64) row least;
        EACH_LANE least[lane] = INFINITY;
        for (int k = 0; k < count; k++) EACH_LANE least[lane] = lesser(least[lane], work->around[k][lane]);
        EACH_LANE {
            float guess = lesser(ceilings[lane], least[lane] + work->layer->cell_cost);
            work->own[lane] = work->own[lane] == INFINITY ? guess : work->own[lane];
        }
    }
    for (int lane = 0; lane < PP_STRIP; lane++) reached |= work->own[lane] < INFINITY;
    for (int k = 0; reached && k < count; k++) EACH_LANE {
            float difference = work->around[k][lane] - work->own[lane];
            work->around[k][lane] = difference < INFINITY ? difference : 0;
        }
    return reached;
}

static inline float share_of_staying(const pp_stride *stride) { return (1 - stride->x) * (1 - stride->y); }

/* A step's share of its own node would only feed the value back, so it is divided out. */
static void choose_last(bench *work, row *around, float staying) {
    const pp_stride *strides = work->layer->all->strides[work->last];
    const int directions = work->layer->all->grid.directions;
    _Alignas(64) row best, base;
    EACH_LANE base[lane] = work->layer->step_cost + around[PP_SELF][lane];
    EACH_LANE best[lane] = work->best[lane];
    if (staying < 1) EACH_LANE best[lane] = lesser(best[lane], base[lane] * (1 / (1 - staying)));
    for (const pp_stride *stride = strides; stride < strides + directions;) {
        const int across = stride->across, along = stride->along;
        _Alignas(64) row by_x, by_y, twist;
        EACH_LANE {
            by_x[lane] = around[PP_SELF + across][lane] - around[PP_SELF][lane];
            by_y[lane] = around[PP_SELF + along][lane] - around[PP_SELF][lane];
            twist[lane] =
                around[PP_SELF + across + along][lane] - around[PP_SELF + across][lane] - by_y[lane];
        }
        for (; stride < strides + directions && stride->across == across && stride->along == along;
             stride++) {
            const float x = stride->x, y = stride->y, scale = 1 / (1 - staying * share_of_staying(stride));
            EACH_LANE best[lane] = lesser(
                best[lane], (base[lane] + x * by_x[lane] + y * (by_y[lane] + x * twist[lane])) * scale);
        }
    }
    EACH_LANE work->best[lane] = best[lane];
}

/* Takes one robot's step out of a table that has `size` rows for each of its neighbours. */
static inline void blend(row *around, ptrdiff_t size, const pp_stride *stride, row *blended) {
    const float x = stride->x, y = stride->y;
    const float shares[] = {(1 - x) * (1 - y), x * (1 - y), (1 - x) * y, x * y};
    row *own = around + PP_SELF * size, *across = own + stride->across * size,
        *along = own + stride->along * size, *both = across + stride->along * size;
    for (int k = 0; k < size; k++)
        EACH_LANE blended[k][lane] = shares[0] * own[k][lane] + shares[1] * across[k][lane] +
                                     shares[2] * along[k][lane] + shares[3] * both[k][lane];
}

/* By the robot's neighbour: the least that the later robots could make of it. */
static inline void find_bounds(row *around, ptrdiff_t size, row *bounds) {
    for (int k = 0; k < PP_NEIGHBOURS; k++, around += size) {
        _Alignas(64) row least;
        EACH_LANE least[lane] = around[0][lane];
        for (int rest = 1; rest < size; rest++)
            EACH_LANE least[lane] = lesser(least[lane], around[rest][lane]);
        EACH_LANE bounds[k][lane] = least[lane];
    }
}

static inline bool may_be_best(const bench *work, row *bounds, const pp_stride *stride) {
    _Alignas(64) row least;
    blend(bounds, 1, stride, &least);
    int may_win = 0;
#pragma omp simd reduction(| : may_win)
    for (int lane = 0; lane < PP_STRIP; lane++) {
        float bound = work->layer->step_cost + least[lane];
        may_win |= (bound < work->best[lane]) | (bound < 0);
    }
    return may_win;
}

/* The direction in which the robot would go alone. Trying it first rules most others out. */
static int likely_direction(const bench *work, int robot) {
    static const int eighths[PP_NEIGHBOURS] = {5, 4, 3, 6, 0, 2, 7, 0, 1};
    const pp_lattice *lattice = work->layer->lattices[robot];
    int32_t node = work->strip->nodes[robot];
    int best = PP_SELF;
    float steepest = 0;
    for (int k = 0; k < PP_NEIGHBOURS; k++) {
        if (!(lattice->links[node] >> k & 1)) continue;
        float fall = (lattice->distance[node] - lattice->distance[node + pp_neighbour_offset(lattice, k)]) *
                     (k % 2 ? 1 : 0.7F);
        if (fall > steepest) steepest = fall, best = k;
    }
    return eighths[best] * work->layer->all->grid.directions / 8;
}

static const pp_stride *nth_stride(const bench *work, int robot, int nth) {
    int likely = work->likely[robot];
    return &work->layer->all->strides[robot][nth == 0 ? likely : nth - (nth <= likely)];
}

static void choose_last_two(bench *work, row *around, float staying) {
    const int robot = work->last - 1;
    _Alignas(64) row bounds[PP_NEIGHBOURS], blended[PP_NEIGHBOURS];
    find_bounds(around, PP_NEIGHBOURS, bounds);
    for (int nth = 0; nth <= work->layer->all->grid.directions; nth++) {
        const pp_stride *stride = nth_stride(work, robot, nth);
        if (!may_be_best(work, bounds, stride)) continue;
        blend(around, PP_NEIGHBOURS, stride, blended);
        choose_last(work, blended, staying * share_of_staying(stride));
    }
}

static void choose_all_three(bench *work) {
    _Alignas(64) row bounds[PP_NEIGHBOURS], blended[MOST_OUTER];
    find_bounds(work->around, MOST_OUTER, bounds);
    for (int nth = 0; nth <= work->layer->all->grid.directions; nth++) {
        const pp_stride *stride = nth_stride(work, 0, nth);
        if (!may_be_best(work, bounds, stride)) continue;
        blend(work->around, MOST_OUTER, stride, blended);
        choose_last_two(work, blended, share_of_staying(stride));
    }
}

static void choose(bench *work) {
    for (int i = 0; i < work->last; i++) work->likely[i] = likely_direction(work, i);
    if (work->last == 2)
        choose_all_three(work);
    else
        (work->last == 1 ? choose_last_two : choose_last)(work, work->around, 1);
}

uint32_t PP_VARIANT(pp_backup)(const pp_layer *layer, const pp_strip *strip) {
    bench work;
    work.layer = layer, work.strip = strip, work.values = layer->costs.values;
    work.last = layer->all->grid.robots - 1, work.outer = pp_outer_moves(layer);
    for (int i = 0; i <= work.last; i++) work.values += (size_t)strip->nodes[i] * layer->spans[i];

    _Alignas(64) row ceilings;
    find_contacts(&work);
    find_ceilings(&work, ceilings);
    for (int joint = 0; joint < work.outer; joint++) gather(&work, joint);
    if (!take_differences(&work, ceilings)) return 0;
    EACH_LANE work.best[lane] = layer->step_cost;
    if (layer->step_cost > 0) choose(&work);
    uint32_t changed = 0;
    for (int lane = 0; lane < strip->count; lane++) {
        float before = work.values[lane], value = lesser(work.own[lane] + work.best[lane], ceilings[lane]);
        if (!(fabsf(value - before) > layer->tolerance + 2.5e-7F * value)) continue;
        work.values[lane] = value;
        changed |= 1U << lane;
    }
    return changed;
}
