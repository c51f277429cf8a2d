/* A scene cut into steps: all that a solver sees. */
#pragma once

#include "collision/table.h"
#include "core/control.h"
#include "roadmap/track.h"

typedef struct {
    int robot[2];   /* ascending */
    pp_table table; /* pairs of twins share its storage */
} pp_pair;

/* Robots that hinder each other, directly or through others. */
typedef struct {
    int *robots; /* ascending */
    int count;
} pp_group;

/* A caller's own test of two simultaneous moves: above 0 if they collide, and below to stop. */
typedef struct {
    int (*ask)(void *user, const int robots[2], const pp_move *a, const pp_move *b);
    void *user;
} pp_move_test;

typedef struct {
    const pp_scene *scene;
    pp_move_test test; /* if set, it adds to the tables */
    double dt;
    pp_track *tracks; /* by robot */
    pp_pair *pairs;   /* those that can collide, in ascending order */
    int pair_count;
    pp_group *groups; /* in the order of their first robots */
    int group_count;
    pp_arena arena;
} pp_model;

/* Builds the tracks only. Free the model even if this fails. `control` may be NULL; if it stops this, the
 * tracks are left without positions. */
bool pp_model_init(pp_model *model, const pp_scene *scene, double dt, pp_control *control, pp_fault *fault);

/* Adds the conflict tables and the groups. */
bool pp_model_find_conflicts(pp_model *model, pp_control *control, pp_fault *fault);

/* Sets the groups from a union-find forest over the robots. */
bool pp_model_group(pp_model *model, int *parent, pp_fault *fault);

void pp_model_free(pp_model *model);

/* The table of robots a < b; NULL if they never collide. */
const pp_table *pp_model_table(const pp_model *model, int a, int b);
