/* A workspace made ready for robots that slide through it without turning. Every test is exact, and touching
 * is allowed. The clearance is between robots only. */
#pragma once

#include "collision/body.h"

/* A convex part of an obstacle, in the scene's coordinates. */
typedef struct {
    const pp_part *part;
    pp_vec2 low, high;
    int obstacle;
} pp_wall;

typedef struct {
    const pp_scene *scene;
    pp_world world;
    pp_wall *parts;
    int count;
} pp_walls;

enum { PP_NO_WALL = -1, PP_OUTER_WALL = -2 };

/* The scene must have a workspace. */
bool pp_walls_build(const pp_scene *scene, pp_arena *arena, pp_walls *walls, pp_fault *fault);

/* The box in which a robot's origin must stay for its shape to be inside the bounds. It may be empty. */
void pp_walls_range(const pp_walls *walls, int robot, pp_vec2 *low, pp_vec2 *high);

/* A quick test: true only if no point of the wall is within `reach` of the straight way. */
static inline bool pp_wall_is_far(const pp_wall *wall, pp_vec2 from, pp_vec2 to, double reach) {
    if (pp_most(wall->low.x - pp_most(from.x, to.x), pp_least(from.x, to.x) - wall->high.x) >= reach ||
        pp_most(wall->low.y - pp_most(from.y, to.y), pp_least(from.y, to.y) - wall->high.y) >= reach)
        return true;
    const pp_vec2 way = pp_sub2(to, from), half = pp_scale2(pp_sub2(wall->high, wall->low), 0.5);
    return fabs(pp_cross2(way, pp_add2(pp_sub2(wall->low, from), half))) >
           fabs(way.x) * (half.y + reach) + fabs(way.y) * (half.x + reach);
}

/* An obstacle that the robot meets on a straight way, PP_OUTER_WALL if it leaves the bounds,
 * or PP_NO_WALL. */
int pp_wall_in_way(const pp_walls *walls, int robot, pp_vec2 from, pp_vec2 to);

/* Do two robots come within the clearance while b's offset from a changes evenly? */
bool pp_slides_collide(const pp_world *world, int a, int b, pp_vec2 from, pp_vec2 to);

/* The share of a straight way after which a free robot is in its goal region; above 1 if it never is. */
double pp_goal_entry(const pp_walls *walls, int robot, pp_vec2 from, pp_vec2 to);

static inline bool pp_is_in_goal(const pp_walls *walls, int robot, pp_vec2 at) {
    const pp_robot *own = &walls->scene->robots[robot];
    return pp_norm2(pp_sub2(at, own->goal_point)) <= own->goal_radius + walls->world.rounding;
}
