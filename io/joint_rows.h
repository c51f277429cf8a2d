/* An arm's path or trajectory, between the text that gives it and the robot's waypoints. */
#pragma once

#include "io/sheet.h"
#include "io/urdf.h"

typedef struct {
    /* What is wanted: the joints that the arm's `driven` lists. */
    const pp_robot *robot;
    const pp_urdf *urdf;
    bool timed;
    bool are_listed; /* by the key `joints` */

    /* What was found: one or more rows, each of the time, if `timed`, and the joints that are not absent. */
    pp_rows rows;
    bool has_unit[PP_MAX_COORDINATES]; /* the file states it, and the values are converted */
} pp_joint_rows;

/* Reads a `path` or a `trajectory`. A gripper's joints that a file leaves out are taken off the
 * arm's list. */
bool pp_read_joint_rows(pp_scene_reader *in, const pp_node *node, pp_joint_rows *found);

/* The two kinds of file. */
bool pp_read_joint_table(pp_scene_reader *in, const pp_source *file, pp_joint_rows *found);
bool pp_read_moveit(pp_scene_reader *in, const pp_node *root, pp_joint_rows *found);

/* `is_named` says, by coordinate, which joints a file names. Takes the others off the arm's list if they are
 * a gripper's, and else fails. */
bool pp_keep_named_joints(pp_scene_reader *in, const pp_joint_rows *found, const bool *is_named,
                          pp_place place);

/* Appends the joints' names, abridged if there are many. */
void pp_append_joint_names(const pp_arm *arm, char *text, size_t size);

/* Fails because `what`, such as "this row", has `count` values. */
bool pp_reject_joint_count(pp_scene_reader *in, const pp_joint_rows *found, pp_place place, const char *what,
                           int count);

/* Checks the rows against the limits and makes them the robot's path. `node` is the robot's, and its arm has
 * its coordinates. */
bool pp_make_joint_path(pp_scene_reader *in, const pp_node *node, pp_joint_rows *found, pp_robot *robot);
