/* A scene as its author described it, checked but not yet cut into steps. */
#pragma once

#include "core/arm.h"
#include "core/limits.h"

#include <stdatomic.h>
#include <stdint.h>

/* Loss rates are whole multiples of one part in this. */
enum { PP_RATE_SCALE = 1000 };

/* Poses to pass through. Headings are as written, not yet unwound. */
typedef struct {
    pp_pose *poses;
    double *times; /* NULL: as fast as speed and turn rate allow */
    int count;

    /* An arm's coordinates, as [waypoint][coordinate]. Its times are always set, and rise strictly from 0;
     * its poses are all the base's. */
    double *joints;
    /* If not NULL, motion between waypoints is the cubic with these velocities at its ends: those of an arm's
     * coordinates, or of a rigid robot's x, y and z. */
    double *rates;

    /* If not NULL: by how much the way to each waypoint turns, as a circular arc; 0 for a straight one. It is
     * cut into chords that stay within `sag` of it. */
    double *bends, sag;
} pp_waypoints;

typedef struct {
    int from, to; /* nodes */
    pp_pose *via;
    int via_count;
    int line; /* of the scene file; 0 if it does not list the edge */
    bool one_way;
    int64_t cost;  /* times PP_RATE_SCALE */
    double length; /* for robots without a shape; negative to use the distance between the poses */
} pp_edge;

typedef struct {
    int columns, rows;
    char *cells; /* row by row; '.' is free, and '@' is a wall */
} pp_grid_map;

typedef struct {
    const char *name;
    int node_count, edge_count;
    const char **node_names; /* NULL on a grid */
    pp_pose *poses;          /* NULL if the nodes are only names */
    pp_edge *edges;
    pp_grid_map grid;      /* all zero unless it is one */
    pp_place length_place; /* of some edge that states its length; line 0 if none does */
} pp_roadmap;

typedef struct {
    const char *name;
    pp_place place;
    pp_shape shape;
    const pp_arm *arm; /* NULL for a rigid robot */
    double speed, turn_rate;
    double acceleration; /* of a rigid robot; INFINITY if it has no limit */
    bool keeps_limits;   /* it is timed by its dynamics, so a schedule must respect its limits */
    double stray; /* a rigid robot is never further from where linear motion between knots would put it */
    bool faces_tangent;
    pp_waypoints path; /* empty for a robot that has a roadmap, or only a duration */
    double duration;
    const pp_roadmap *roadmap;
    int start, goal; /* its nodes */
    pp_place goal_place;
    bool is_free; /* it may go anywhere in the workspace. Until it is given a way, its path is its start */
    pp_vec2 start_point, goal_point;
    double goal_radius;

    int cycles;    /* the path and the duration hold them all */
    double period; /* from the beginning of one cycle to that of the next */
    int priority;
    double time_scale[2];              /* the least and the greatest factor on its duration */
    int64_t moving_rate, waiting_rate; /* times PP_RATE_SCALE */
} pp_robot;

/* A listed conflict: a rectangle in two robots' own times. An open end is infinite. */
typedef struct {
    int robot[2]; /* ascending */
    double from[2], to[2];
    pp_place place;
    int32_t (*links)[2]; /* of a zone that was found between shapes: the pairs of links that meet in it */
    int link_count;
} pp_zone;

typedef struct {
    pp_zone *items; /* a scene has them sorted by pair of robots */
    int count;
} pp_zones;

/* The workspace: a rectangle, and the obstacles in it. */
typedef struct {
    pp_vec2 low, high;
    pp_polygon *obstacles; /* anticlockwise */
    pp_place *places;      /* by obstacle */
    int obstacle_count;
} pp_site;

/* A file that the scene was read from, as UTF-8 text unless it is a mesh. */
typedef struct {
    const char *name; /* as the scene wrote it */
    const char *text; /* with a zero byte after it */
    size_t size;
    bool is_binary;
    const char *path; /* where it was found */
} pp_source;

typedef enum { PP_NO_WAYS, PP_WAYS_PATHS, PP_WAYS_ROADMAP } pp_ways_kind;

typedef struct pp_scene {
    int dimensions;
    double dt; /* 0: left to the library */
    double clearance, tolerance;
    bool goal_wait_free;
    pp_robot *robots;
    int robot_count;
    pp_roadmap *roadmaps;
    int roadmap_count;
    pp_zones conflicts; /* once for each two cycles; what is forbidden is the interior of a pair's union */
    pp_zones
        rules; /* the states that each sequence rule forbids: the interior of one zone with two open ends */
    const pp_site *site; /* NULL without a workspace */
    pp_source *sources;  /* the scene file first */
    int source_count;
    const char **notes; /* what its author should know about how it was read */
    int note_count;

    /* Of a scene whose free robots were given ways: the one that was read, whose data it shares. */
    struct pp_scene *original;
    pp_ways_kind ways;

    atomic_int owners;
    pp_arena arena;
} pp_scene;

/* Results share their scene; the last release frees it. */
pp_scene *pp_scene_share(const pp_scene *scene);
void pp_scene_release(pp_scene *scene);

/* Where a file that the scene names is looked for. */
void pp_scene_path(const char *scene_name, const char *name, char *path, size_t size);

/* Those of robots a < b. */
pp_zones pp_zones_between(const pp_zones *zones, int a, int b);

/* Those between a robot and all later ones. */
pp_zones pp_zones_with_later(const pp_zones *zones, int robot);

static inline bool pp_scene_lists_pair(const pp_scene *scene, int a, int b) {
    return pp_zones_between(&scene->conflicts, a, b).count > 0 ||
           pp_zones_between(&scene->rules, a, b).count > 0;
}

/* False for a robot that exists only in time, with no place in the workspace. */
static inline bool pp_robot_has_poses(const pp_robot *robot) {
    return robot->path.count > 0 || (robot->roadmap && robot->roadmap->poses);
}

/* The least reach of any shape of a robot or a link; INFINITY if there is none. */
double pp_scene_smallest_reach(const pp_scene *scene);

/* Appends "a, b and c" to `text`, abridged if there are many. */
void pp_scene_append_names(const pp_scene *scene, const int *robots, int count, char *text, size_t size);

/* Carries a CRC-32 on over the scene's files, without their names. */
uint32_t pp_scene_checksum(const pp_scene *scene, uint32_t sum);
