#include "dp/lattice.h"

#include "dp/lattice_order.h"

bool pp_lay_grid(const pp_walls *walls, double spacing, int directions, pp_joint_grid *grid) {
    const pp_scene *scene = walls->scene;
    *grid = (pp_joint_grid){scene->robot_count, directions, spacing, INFINITY, {{0, 0}}, {0}};
    for (int i = 0; i < scene->robot_count; i++) {
        const pp_vec2 goal = scene->robots[i].goal_point;
        pp_vec2 low, high;
        pp_walls_range(walls, i, &low, &high);
        double slack = walls->world.rounding / 2;
        const pp_vec2 first = {ceil((low.x - slack - goal.x) / spacing),
                               ceil((low.y - slack - goal.y) / spacing)};
        const double sides[] = {floor((high.x + slack - goal.x) / spacing) - first.x + 1,
                                floor((high.y + slack - goal.y) / spacing) - first.y + 1};
        if (!(pp_most(sides[0], 1) * pp_most(sides[1], 1) < INT32_MAX / 2)) return false;
        grid->origins[i] = pp_add2(goal, pp_scale2(first, spacing));
        for (int axis = 0; axis < 2; axis++) grid->sides[2 * i + axis] = (int32_t)pp_most(sides[axis], 1);
        grid->step = pp_least(grid->step, spacing / scene->robots[i].speed);
    }
    return true;
}

static pp_vec2 neighbour_shift(const pp_joint_grid *grid, int k) {
    const int x = k / 3 - 1, y = k % 3 - 1;
    return pp_scale2((pp_vec2){x, y}, grid->spacing);
}

typedef struct {
    const pp_walls *walls;
    pp_lattices *all;
    int robot, other;
} builder;

/* Only the moves to later nodes; the others mirror those. */
static bool link_column(void *data, const pp_task *task) {
    const builder *job = data;
    const pp_joint_grid *grid = &job->all->grid;
    const pp_lattice *lattice = &job->all->whole[job->robot];
    int32_t x = (int32_t)task->index;
    for (int32_t y = 0; y < lattice->sides[1]; y++) {
        const pp_vec2 at = pp_grid_point(grid, job->robot, x, y);
        uint16_t *links = &lattice->links[(size_t)x * lattice->sides[1] + y];
        for (int k = PP_SELF; k < PP_NEIGHBOURS && (k == PP_SELF || *links); k++) {
            int32_t to_x = x + k / 3 - 1, to_y = y + k % 3 - 1;
            if (to_x < lattice->sides[0] && to_y >= 0 && to_y < lattice->sides[1] &&
                pp_wall_in_way(job->walls, job->robot, at, pp_grid_point(grid, job->robot, to_x, to_y)) ==
                    PP_NO_WALL)
                *links |= 1 << k;
        }
    }
    return true;
}

static void mirror_links(const pp_lattice *lattice) {
    for (int32_t node = 0; node < lattice->count; node++)
        for (int k = PP_SELF + 1; k < PP_NEIGHBOURS; k++) {
            if (!(lattice->links[node] >> k & 1)) continue;
            uint16_t *theirs = &lattice->links[node + pp_neighbour_offset(lattice, k)];
            if (*theirs >> PP_SELF & 1)
                *theirs |= 1 << (PP_NEIGHBOURS - 1 - k);
            else
                lattice->links[node] &= ~(1 << k);
        }
}

static bool allocate(pp_lattice *lattice, pp_arena *arena, pp_fault *fault) {
    lattice->count = lattice->sides[0] * lattice->sides[1];
    if (!PP_NEW(arena, lattice->links, lattice->count, fault) ||
        !PP_NEW(arena, lattice->parked, lattice->count, fault))
        return false;
    memset(lattice->parked, -1, (size_t)lattice->count * sizeof *lattice->parked);
    return true;
}

static bool is_goal_node(const builder *job, int32_t node) {
    const pp_lattice *whole = &job->all->whole[job->robot];
    return whole->links[node] && pp_is_in_goal(job->walls, job->robot,
                                               pp_grid_point(&job->all->grid, job->robot,
                                                             node / whole->sides[1], node % whole->sides[1]));
}

static bool cut_out_goal(const builder *job, pp_arena *arena, pp_fault *fault) {
    pp_lattice *whole = &job->all->whole[job->robot], *goal = &job->all->goal[job->robot];
    int32_t low[] = {whole->sides[0] - 1, whole->sides[1] - 1}, high[] = {0, 0};
    for (int32_t node = 0; node < whole->count; node++)
        for (int axis = 0; axis < 2 && is_goal_node(job, node); axis++) {
            int32_t at = axis ? node % whole->sides[1] : node / whole->sides[1];
            low[axis] = PP_MIN(low[axis], at), high[axis] = PP_MAX(high[axis], at);
        }
    *goal = (pp_lattice){.first = {low[0], low[1]},
                         .sides = {PP_MAX(high[0] - low[0], 0) + 1, PP_MAX(high[1] - low[1], 0) + 1}};
    if (!allocate(goal, arena, fault)) return false;
    for (int32_t own = 0; own < goal->count; own++) {
        int32_t node = (low[0] + own / goal->sides[1]) * whole->sides[1] + low[1] + own % goal->sides[1];
        if (!is_goal_node(job, node)) continue;
        whole->parked[node] = goal->parked[own] = own;
        for (int k = 0; k < PP_NEIGHBOURS; k++)
            if (whole->links[node] >> k & 1 && is_goal_node(job, node + pp_neighbour_offset(whole, k)))
                goal->links[own] |= 1 << k;
    }
    return true;
}

static void list_strides(const builder *job) {
    const pp_joint_grid *grid = &job->all->grid;
    double length = job->walls->scene->robots[job->robot].speed * grid->step / grid->spacing;
    pp_stride *strides = job->all->strides[job->robot];
    for (int d = 0; d < grid->directions; d++) {
        double angle = 2 * PP_PI * d / grid->directions;
        const pp_vec2 way = {round(cos(angle) * 1e9) / 1e9, round(sin(angle) * 1e9) / 1e9};
        strides[d] = (pp_stride){way.x < 0 ? -3 : 3, way.y < 0 ? -1 : 1, (float)(length * fabs(way.x)),
                                 (float)(length * fabs(way.y))};
    }
    strides[grid->directions] = (pp_stride){3, 1, 0, 0};
}

static bool find_contacts_in_column(void *data, const pp_task *task) {
    const builder *job = data;
    const pp_joint_grid *grid = &job->all->grid;
    const pp_contacts *contacts = &job->all->contacts[job->robot][job->other];
    const pp_world *world = &job->walls->world;
    for (int32_t y = 0; y < contacts->sides[1]; y++) {
        const pp_vec2 offset =
            pp_sub2(pp_grid_point(grid, job->other, contacts->first[0] + (int32_t)task->index,
                                  contacts->first[1] + y),
                    grid->origins[job->robot]);
        bool overlap = pp_slides_collide(world, job->robot, job->other, offset, offset);
        for (int a = 0; a < PP_NEIGHBOURS; a++)
            for (int b = 0; b < PP_NEIGHBOURS; b++)
                if (overlap || pp_slides_collide(world, job->robot, job->other, offset,
                                                 pp_add2(offset, pp_sub2(neighbour_shift(grid, b),
                                                                         neighbour_shift(grid, a)))))
                    contacts->blocked[task->index * contacts->sides[1] + y][a] |= 1 << b;
    }
    return true;
}

static bool find_contacts(builder *job, pp_control *control, pp_arena *arena, pp_fault *fault) {
    const pp_joint_grid *grid = &job->all->grid;
    const pp_world *world = &job->walls->world;
    pp_contacts *contacts = &job->all->contacts[job->robot][job->other];
    const pp_vec2 apart = pp_sub2(grid->origins[job->robot], grid->origins[job->other]);
    double range = (world->bodies[job->robot].reach + world->bodies[job->other].reach + world->clearance) /
                       grid->spacing +
                   2;
    for (int axis = 0; axis < 2; axis++) {
        double middle = (axis ? apart.y : apart.x) / grid->spacing,
               least = 1 - grid->sides[2 * job->robot + axis], most = grid->sides[2 * job->other + axis] - 1;
        contacts->first[axis] = (int32_t)pp_clamp(floor(middle - range), least, most);
        contacts->sides[axis] =
            (int32_t)pp_clamp(ceil(middle + range), least, most) - contacts->first[axis] + 1;
    }
    return PP_NEW(arena, contacts->blocked, (size_t)contacts->sides[0] * contacts->sides[1], fault) &&
           pp_parallel_for(control, "laying the grid", (size_t)contacts->sides[0], find_contacts_in_column,
                           job, fault);
}

bool pp_lattices_build(const pp_walls *walls, const pp_joint_grid *grid, pp_control *control, pp_arena *arena,
                       pp_lattices *lattices, pp_fault *fault) {
    lattices->grid = *grid;
    for (builder job = {walls, lattices, 0, 0}; job.robot < grid->robots; job.robot++) {
        pp_lattice *whole = &lattices->whole[job.robot];
        const int32_t *sides = grid->sides + 2 * (size_t)job.robot;
        *whole = (pp_lattice){.sides = {sides[0], sides[1]}};
        if (!allocate(whole, arena, fault) ||
            !pp_parallel_for(control, "laying the grid", (size_t)sides[0], link_column, &job, fault))
            return false;
        mirror_links(whole);
        list_strides(&job);
        if (!cut_out_goal(&job, arena, fault) || !pp_order_lattice(whole, control, arena, fault) ||
            !pp_order_lattice(&lattices->goal[job.robot], control, arena, fault))
            return false;
        for (job.other = job.robot + 1; job.other < grid->robots; job.other++)
            if (!find_contacts(&job, control, arena, fault)) return false;
    }
    return true;
}
