/* The obstacles as a free robot's origin sees them. Each convex part of one, grown by a convex part of the
 * robot, is a convex polygon with rounded corners, and a shortest way bends only round those corners. */
#pragma once

#include "collision/walls.h"
#include "core/control.h"

/* A rounded corner. Its radius is 0 unless the robot is a disc. */
typedef struct {
    pp_vec2 centre;
    double radius;
    pp_vec2 facing;      /* the middle one of its outward normals */
    double least_cosine; /* between that and any other */
} pp_pivot;

typedef struct {
    pp_vec2 centre;
    double radius;
} pp_disc;

typedef struct {
    PP_LIST(pp_pivot) pivots;
    PP_LIST(pp_vec2) gates; /* where the goal's rim meets the edge of the room that the robot has */
} pp_landmarks;

/* Starts from zeroed landmarks. Free them even if this fails. */
bool pp_find_landmarks(const pp_walls *walls, int robot, pp_disc goal, const pp_task *task,
                       pp_landmarks *found);
void pp_landmarks_free(pp_landmarks *found);
