/* A Pareto front, factored by group. Its strategies are all choices of one row from each factor, in
 * lexicographic order of the loss vectors that they make. */
#pragma once

#include "core/geometry.h"
#include "core/memory.h"

#include <stdint.h>

/* Between two keyframes a robot waits, or its position changes by the same amount in each step. */
typedef struct {
    int32_t step, position;
    int32_t choice; /* where several moves join two positions: which of them the steps up to here take */
} pp_keyframe;

/* Where a robot on a path is at some time. Between two it waits, or moves forwards or backwards at its own
 * pace. */
typedef struct {
    double time, own;
} pp_milestone;

typedef PP_LIST(pp_milestone) pp_milestones;

/* Where a free robot is at some time. Between two it moves straight and evenly. */
typedef struct {
    double time;
    pp_vec2 at;
} pp_footstep;

typedef struct {
    int *robots; /* ascending; a robot's index in this list is its member number */
    int robot_count;
    int size;       /* rows; 0 if the group has no plan */
    double *losses; /* [row][member], rows in lexicographic order */

    /* The plans, or NULL. That of a row and member is the keyframes from first_key[row * robot_count +
     * member] up to the next such offset. */
    int64_t *first_key;
    pp_keyframe *keys;

    int32_t *next_positions; /* [row][member] after the first move; only in the answer to a query */
} pp_factor;

typedef struct pp_front {
    pp_factor *factors;
    int factor_count;
    int robot_count;

    /* By robot, for the one strategy of a scheduling method: its plan in place of keyframes.
     * Otherwise NULL. */
    double *starts, *scales;

    /* Likewise for the bounding-box method: a robot's milestones, from first_milestone[robot] up to
     * the next. */
    pp_milestone *milestones;
    int64_t *first_milestone;

    /* For the free-space method, whose robots make one factor: the plans' footsteps, as first_key
     * and keys. */
    pp_footstep *footsteps;
    int64_t *first_footstep;

    /* Set by pp_front_index. */
    int *factor_of, *member_of; /* by robot */
    const char *size_text;      /* decimal */
    double size;                /* exact up to 2^53 */

    pp_arena arena;
} pp_front;

/* Are its plans in real time, and not in steps? */
static inline bool pp_front_is_timed(const pp_front *front) {
    return front->starts || front->milestones || front->footsteps;
}

/* Call once the factors are filled. Fails unless they hold each robot exactly once. */
bool pp_front_index(pp_front *front, pp_fault *fault);

/* A strategy is given as `rows`: one row for each factor. All zeros is the first. */

/* Steps to the following strategy; false after the last. */
bool pp_front_next(const pp_front *front, int *rows);

/* Finds the strategy with a decimal index. NULL or "" picks the first of least sum. */
bool pp_front_find(const pp_front *front, const char *index, int *rows, pp_fault *fault);

/* The decimal index of a strategy, to be freed. */
char *pp_front_rank(const pp_front *front, const int *rows, pp_fault *fault);

/* Where a robot's value is in its factor's [row][member] arrays. */
static inline size_t pp_front_cell(const pp_front *front, const int *rows, int robot) {
    int group = front->factor_of[robot];
    return (size_t)rows[group] * front->factors[group].robot_count + front->member_of[robot];
}

static inline double pp_front_loss(const pp_front *front, const int *rows, int robot) {
    return front->factors[front->factor_of[robot]].losses[pp_front_cell(front, rows, robot)];
}

/* One member's plan in one row. */
static inline const pp_keyframe *pp_factor_plan(const pp_factor *factor, int row, int member, size_t *count) {
    const int64_t *first = factor->first_key + (size_t)row * factor->robot_count + member;
    *count = (size_t)(first[1] - first[0]);
    return factor->keys + first[0];
}
