/* What the parts of the scene reader share. */
#pragma once

#include "io/names.h"
#include "io/node.h"

typedef struct {
    pp_scene *scene;
    PP_LIST(pp_source) sources;
    const pp_source *stored; /* if not NULL, the only files there are */
    int stored_count;
    pp_names roadmap_names, *node_names; /* the nodes' by roadmap */
    pp_arena scratch;                    /* ends with the reading */
    pp_fault *fault;
} pp_scene_reader;

/* Loads the file that a scalar names, and keeps it with the scene. `source` is named for use in messages. */
bool pp_read_named_file(pp_scene_reader *in, const pp_node *name, pp_source *source);

bool pp_read_shape(pp_scene_reader *in, const pp_node *node, pp_shape *shape);

/* A `path`, or with `timed` a `trajectory`: inline rows, or {file: name}. */
bool pp_read_waypoints(pp_scene_reader *in, const pp_node *node, bool timed, pp_waypoints *waypoints);

/* One point of a path, as [x, y] or the like. */
bool pp_read_pose(pp_scene_reader *in, const pp_node *node, pp_pose *pose);

bool pp_read_roadmaps(pp_scene_reader *in, const pp_node *map);

/* A robot's `roadmap`, `start` and `goal`. Needs the roadmaps and the robot's shape. */
bool pp_read_journey(pp_scene_reader *in, const pp_node *node, pp_robot *robot);

bool pp_read_robots(pp_scene_reader *in, const pp_node *list);

/* The index of the robot that a scalar names. */
bool pp_read_robot_name(pp_scene_reader *in, const pp_node *name, int *robot);

/* Repeats the robot's path or duration. */
bool pp_read_cycles(pp_scene_reader *in, const pp_node *node, pp_robot *robot);

/* These need the robots. */
bool pp_read_sequence(pp_scene_reader *in, const pp_node *list);
bool pp_read_conflicts(pp_scene_reader *in, const pp_node *list);
