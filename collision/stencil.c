#include "collision/stencil.h"

#include "collision/contact.h"

/* A cell's moves, in the order that a track lists them. */
enum { WAYS = 5, WIDEST = 8 };
static const pp_vec3 ways[WAYS] = {{0, 0, 0}, {0, -1, 0}, {-1, 0, 0}, {1, 0, 0}, {0, 1, 0}};

/* Cells further apart than this along an axis hold no moves that collide. */
static double range_of(const pp_scene *scene, int a, int b) {
    return 2 + floor(pp_shape_reach(&scene->robots[a].shape) + pp_shape_reach(&scene->robots[b].shape) +
                     scene->clearance + scene->tolerance);
}

/* A robot so fast that an edge takes no time has had its nodes merged. */
static bool hops_cell_to_cell(const pp_robot *robot, const pp_track *track) {
    const pp_roadmap *map = robot->roadmap;
    return robot->shape.kind != PP_SHAPE_NONE && track->position_count == map->node_count &&
           track->move_count == map->node_count + 2 * map->edge_count;
}

bool pp_fits_stencil(const pp_scene *scene, const pp_track *tracks, int a, int b) {
    const pp_roadmap *map = scene->robots[a].roadmap;
    return map && map == scene->robots[b].roadmap && map->grid.cells && scene->dimensions == 2 &&
           hops_cell_to_cell(&scene->robots[a], &tracks[a]) &&
           hops_cell_to_cell(&scene->robots[b], &tracks[b]) && range_of(scene, a, b) <= WIDEST;
}

/* The moves of one nearby cell that collide with a move. */
typedef struct {
    int offset;    /* in the padded map */
    unsigned ways; /* a bit for each */
} stencil_cell;

typedef struct {
    const pp_roadmap *map;
    int range, width;
    stencil_cell cells[WAYS][(2 * WIDEST + 1) * (2 * WIDEST + 1)];
    int counts[WAYS];
} stencil;

typedef struct {
    int32_t *node_at; /* by cell of the map with a margin of `range`: 1 + its node, or 0 */
    uint8_t *ways_of; /* by node: those that lead to a free cell */
} floor_plan;

static pp_knot knot_at(double time, pp_vec3 at) {
    return (pp_knot){.time = time, .pose = {.at = at, .rotation = PP_NO_ROTATION}};
}

static bool ways_collide(const pp_world *world, const int robots[2], int first, pp_vec3 offset, int second) {
    pp_knot knots[2][2] = {{knot_at(0, ways[0]), knot_at(1, ways[first])},
                           {knot_at(0, offset), knot_at(1, pp_add3(offset, ways[second]))}};
    const pp_curve curves[] = {{.knots = knots[0], .count = 2}, {.knots = knots[1], .count = 2}};
    return pp_motions_collide(world, &world->bodies[robots[0]], &(pp_motion){&curves[0], 0, 1},
                              &world->bodies[robots[1]], &(pp_motion){&curves[1], 0, 1});
}

/* Twins are tested both ways round, so that rounding cannot make their table lopsided. */
static void cut_stencil(const pp_world *world, const int robots[2], bool are_twins, stencil *shape) {
    for (int own = 0; own < WAYS; own++)
        for (int y = -shape->range; y <= shape->range; y++)
            for (int x = -shape->range; x <= shape->range; x++) {
                stencil_cell cell = {y * shape->width + x, 0};
                for (int way = 0; way < WAYS; way++)
                    if (ways_collide(world, robots, own, (pp_vec3){x, y, 0}, way) ||
                        (are_twins && ways_collide(world, robots, way, (pp_vec3){-x, -y, 0}, own)))
                        cell.ways |= 1U << way;
                if (cell.ways) shape->cells[own][shape->counts[own]++] = cell;
            }
}

static size_t cell_of(const stencil *shape, const pp_pose *pose) {
    return ((size_t)pose->at.y + shape->range) * shape->width + (size_t)pose->at.x + shape->range;
}

static bool map_nodes(const stencil *shape, floor_plan *plan, pp_fault *fault) {
    const pp_roadmap *map = shape->map;
    if (!PP_ALLOC(plan->node_at, (size_t)shape->width * (map->grid.rows + 2 * shape->range), fault) ||
        !PP_ALLOC(plan->ways_of, map->node_count, fault))
        return false;
    for (int32_t node = 0; node < map->node_count; node++)
        plan->node_at[cell_of(shape, &map->poses[node])] = node + 1;
    for (int32_t node = 0; node < map->node_count; node++) {
        const int32_t *here = plan->node_at + cell_of(shape, &map->poses[node]);
        for (int way = 0; way < WAYS; way++)
            plan->ways_of[node] |= (here[(int)ways[way].y * shape->width + (int)ways[way].x] > 0) << way;
    }
    return true;
}

/* Returns how many runs the row has, and writes them unless `runs` is NULL. */
static int64_t stamp_row(const stencil *shape, const floor_plan *plan, const int32_t *first_move,
                         const int32_t *here, int own, pp_run *runs) {
    int64_t count = 0;
    int32_t end = -1;
    for (const stencil_cell *cell = shape->cells[own]; cell < shape->cells[own] + shape->counts[own];
         cell++) {
        int32_t node = here[cell->offset] - 1;
        if (node < 0) continue;
        int32_t move = first_move[node];
        for (unsigned left = plan->ways_of[node]; left & cell->ways; left &= left - 1, move++) {
            if (!(left & -left & cell->ways)) continue;
            if (move != end && runs) runs[count].begin = move;
            count += move != end;
            end = move + 1;
            if (runs) runs[count - 1].end = end;
        }
    }
    return count;
}

/* Without runs it only sets where each row's begin. */
static void stamp_rows(const stencil *shape, const floor_plan *plan, const int32_t *first_move,
                       pp_table *table) {
    const pp_roadmap *map = shape->map;
    for (int32_t node = 0, row = 0; node < map->node_count; node++) {
        const int32_t *here = plan->node_at + cell_of(shape, &map->poses[node]);
        for (unsigned left = plan->ways_of[node]; left; left &= left - 1, row++)
            table->first_run[row + 1] =
                table->first_run[row] + stamp_row(shape, plan, first_move, here, __builtin_ctz(left),
                                                  table->runs ? table->runs + table->first_run[row] : NULL);
    }
}

static bool stamp_table(const pp_stencils *stencils, const int32_t *first_move, const stencil *shape,
                        pp_table *table, pp_fault *fault) {
    floor_plan plan = {0};
    bool ok = map_nodes(shape, &plan, fault) &&
              PP_NEW(stencils->arena, table->first_run, (size_t)table->rows + 1, fault);
    if (ok) stamp_rows(shape, &plan, first_move, table);
    size_t runs = ok ? (size_t)table->first_run[table->rows] : 0;
    ok = ok && (runs == 0 || PP_NEW(stencils->arena, table->runs, runs, fault));
    if (ok && runs > 0) stamp_rows(shape, &plan, first_move, table);
    free(plan.node_at);
    free(plan.ways_of);
    return ok;
}

typedef struct pp_stamped_table {
    stencil shape;
    pp_table table;
} stamped_table;

static bool are_equal(const stencil *a, const stencil *b) {
    bool equal = a->map == b->map && a->range == b->range;
    for (int way = 0; equal && way < WAYS; way++)
        equal = a->counts[way] == b->counts[way] &&
                memcmp(a->cells[way], b->cells[way], (size_t)a->counts[way] * sizeof(stencil_cell)) == 0;
    return equal;
}

bool pp_stencil_table(pp_stencils *stencils, pp_pair *pair, pp_fault *fault) {
    const pp_scene *scene = stencils->model->scene;
    const pp_track *tracks = stencils->model->tracks;
    const pp_task task = {.fault = fault, .control = stencils->control, .stage = "finding conflicts"};
    int a = pair->robot[0], b = pair->robot[1];
    bool are_twins = tracks[a].twin == tracks[b].twin;
    if (!pp_task_may_continue(&task) || !PP_RESERVE(stencils->stamped, 1, fault)) return false;
    stamped_table *added = stencils->stamped.items + stencils->stamped.count, *same = stencils->stamped.items;
    *added =
        (stamped_table){{.map = scene->robots[a].roadmap, .range = (int)range_of(scene, a, b)}, pair->table};
    added->shape.width = added->shape.map->grid.columns + 2 * added->shape.range;
    cut_stencil(stencils->world, pair->robot, are_twins, &added->shape);
    while (!are_equal(&same->shape, &added->shape)) same++;
    if (same == added && !stamp_table(stencils, tracks[b].first_move, &added->shape, &added->table, fault))
        return false;
    stencils->stamped.count += same == added;
    same->table.is_symmetric |= are_twins;
    pair->table = same->table;
    return true;
}
