/* What the parts of the scene reader share. */
#pragma once

#include "io/names.h"
#include "io/node.h"

typedef struct {
    const char *bytes; /* of its source */
    pp_vec3 scale;
    const pp_mesh *mesh;
} pp_known_mesh;

typedef struct {
    pp_scene *scene;
    PP_LIST(pp_source) sources;
    const pp_source *stored; /* if not NULL, the only files there are */
    int stored_count;
    pp_names robot_names, roadmap_names, *node_names; /* the nodes' by roadmap */
    const char *package_path;                         /* folders, with colons between them; may be NULL */
    const pp_node *packages;                          /* the scene's map from packages to folders, or NULL */
    double *durations;                                /* by robot; 0 until a conflict or a rule needs it */
    bool exact_meshes;                                /* the scene's default */
    PP_LIST(pp_known_mesh) meshes;
    PP_LIST(const char *) notes;
    pp_arena scratch; /* ends with the reading */
    pp_fault *fault;
} pp_scene_reader;

/* Tells the scene's author something that is no error. A note that has been made before is dropped. */
bool pp_add_note(pp_scene_reader *in, const char *format, ...) PP_PRINTF(2, 3);

typedef struct {
    const char *name; /* under which a result keeps it; must follow from the texts alone, not from the disk */
    const char *path;
    pp_place place; /* where it was asked for */
    bool is_binary;
} pp_file_request;

/* Loads a file, and keeps it with the scene. `source` is named by its path, for use in messages. */
bool pp_read_file(pp_scene_reader *in, const pp_file_request *wanted, pp_source *source);

/* The same for the text file that a scalar names. */
bool pp_read_named_file(pp_scene_reader *in, const pp_node *name, pp_source *source);

/* Finds and reads the mesh that a file refers to, by a path or a package:// address. `owner` is that file as
 * `in->sources` holds it: the scene itself, or a URDF. */
bool pp_read_mesh(pp_scene_reader *in, const pp_source *owner, const char *name, pp_vec3 scale,
                  pp_place place, const pp_mesh **mesh);

/* A robot's `urdf`, `base`, `joints`, `angles`, and its `path` or `trajectory`. A path gets the times that
 * its joints' rates give. */
bool pp_read_arm(pp_scene_reader *in, const pp_node *node, pp_robot *robot);

/* The key `meshes` of the scene or of a robot; leaves `is_exact` alone without it. */
bool pp_read_mesh_mode(pp_scene_reader *in, const pp_node *owner, bool *is_exact);

bool pp_read_shape(pp_scene_reader *in, const pp_node *node, pp_shape *shape);
bool pp_read_polygon(pp_scene_reader *in, const pp_node *list, pp_polygon *outline);

bool pp_read_workspace(pp_scene_reader *in, const pp_node *map);

/* The `shape`, `start`, `goal` and `goal_radius` of a robot that moves freely. */
bool pp_read_free_robot(pp_scene_reader *in, const pp_node *node, pp_robot *robot);

bool pp_read_point_values(pp_scene_reader *in, const pp_node *list, double **values);

/* A `path`, or with `timed` a `trajectory`: inline rows, or {file: name}. */
bool pp_read_waypoints(pp_scene_reader *in, const pp_node *node, bool timed, pp_waypoints *waypoints);

/* Checks that it is one of those two. `file` gets the name, or NULL for inline rows. */
bool pp_read_rows_source(pp_scene_reader *in, const pp_node *node, bool timed, const pp_node **file);

/* A point of a path, and the angle of the arc that leads to it. */
typedef struct {
    pp_pose pose;
    double bend;
} pp_waypoint;

typedef PP_LIST(pp_waypoint) pp_waypoint_list;

/* Appends the points of an {arc: ...}, which begins at the last one. */
bool pp_read_arc(pp_scene_reader *in, const pp_node *node, bool timed, pp_waypoint_list *points);

/* One point of a path, as [x, y] or the like. */
bool pp_read_pose(pp_scene_reader *in, const pp_node *node, pp_pose *pose);

bool pp_read_roadmaps(pp_scene_reader *in, const pp_node *map);

/* A robot's `roadmap`, `start` and `goal`. Needs the roadmaps and the robot's shape. */
bool pp_read_journey(pp_scene_reader *in, const pp_node *node, pp_robot *robot);

bool pp_read_robots(pp_scene_reader *in, const pp_node *list);

/* The index of the robot that a scalar names. */
bool pp_read_robot_name(pp_scene_reader *in, const pp_node *name, int *robot);

/* A robot's `acceleration`, `timing`, `blend`, `time_scale` and `cycles`. Needs the scene's tolerance. */
bool pp_read_timing(pp_scene_reader *in, const pp_node *node, pp_robot *robot);

/* Repeats the robot's path or duration. */
bool pp_read_cycles(pp_scene_reader *in, const pp_node *node, pp_robot *robot);

/* These need the robots. */
bool pp_read_sequence(pp_scene_reader *in, const pp_node *list);
bool pp_read_conflicts(pp_scene_reader *in, const pp_node *list);
