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
    int range, width;
    stencil_cell cells[WAYS][(2 * WIDEST + 1) * (2 * WIDEST + 1)];
    int counts[WAYS];
    int32_t *node_at; /* by cell of the map with a margin of `range`: 1 + its node, or 0 */
    uint8_t *ways_of; /* by node: those that lead to a free cell */
} stencil;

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

static bool map_nodes(const pp_roadmap *map, stencil *shape, pp_fault *fault) {
    if (!PP_ALLOC(shape->node_at, (size_t)shape->width * (map->grid.rows + 2 * shape->range), fault) ||
        !PP_ALLOC(shape->ways_of, map->node_count, fault))
        return false;
    for (int32_t node = 0; node < map->node_count; node++)
        shape->node_at[cell_of(shape, &map->poses[node])] = node + 1;
    for (int32_t node = 0; node < map->node_count; node++) {
        const int32_t *here = shape->node_at + cell_of(shape, &map->poses[node]);
        for (int way = 0; way < WAYS; way++)
            shape->ways_of[node] |= (here[(int)ways[way].y * shape->width + (int)ways[way].x] > 0) << way;
    }
    return true;
}

/* Returns how many runs the row has, and writes them unless `runs` is NULL. */
static int64_t stamp_row(const stencil *shape, const int32_t *first_move, const int32_t *here, int own,
                         pp_run *runs) {
    int64_t count = 0;
    int32_t end = -1;
    for (const stencil_cell *cell = shape->cells[own]; cell < shape->cells[own] + shape->counts[own];
         cell++) {
        int32_t node = here[cell->offset] - 1;
        if (node < 0) continue;
        int32_t move = first_move[node];
        for (unsigned left = shape->ways_of[node]; left & cell->ways; left &= left - 1, move++) {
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
static void stamp_rows(const stencil *shape, const pp_roadmap *map, const int32_t *first_move,
                       pp_table *table) {
    for (int32_t node = 0, row = 0; node < map->node_count; node++) {
        const int32_t *here = shape->node_at + cell_of(shape, &map->poses[node]);
        for (unsigned left = shape->ways_of[node]; left; left &= left - 1, row++)
            table->first_run[row + 1] =
                table->first_run[row] + stamp_row(shape, first_move, here, __builtin_ctz(left),
                                                  table->runs ? table->runs + table->first_run[row] : NULL);
    }
}

bool pp_stencil_table(const pp_scene *scene, const pp_world *world, const pp_track *tracks,
                      const int robots[2], pp_control *control, pp_arena *arena, pp_table *table,
                      pp_fault *fault) {
    const pp_roadmap *map = scene->robots[robots[0]].roadmap;
    const int32_t *first_move = tracks[robots[1]].first_move;
    stencil shape = {.range = (int)range_of(scene, robots[0], robots[1])};
    shape.width = map->grid.columns + 2 * shape.range;
    table->is_symmetric = tracks[robots[0]].twin == tracks[robots[1]].twin;
    cut_stencil(world, robots, table->is_symmetric, &shape);
    bool ok =
        map_nodes(map, &shape, fault) && PP_NEW(arena, table->first_run, (size_t)table->rows + 1, fault);
    if (ok) stamp_rows(&shape, map, first_move, table);
    size_t runs = ok ? (size_t)table->first_run[table->rows] : 0;
    ok = ok && (runs == 0 || (pp_control_charge(control, runs * sizeof(pp_run), fault) &&
                              PP_NEW(arena, table->runs, runs, fault)));
    if (ok && runs > 0) stamp_rows(&shape, map, first_move, table);
    free(shape.node_at);
    free(shape.ways_of);
    return ok;
}
