/* A C face for the Bullet queries that we need. Bullet has no C API of its own in Debian, so bullet.cpp is
 * the library's only C++ file. It keeps no state, and any number of threads may call it. */
#pragma once

#include "core/geometry.h"

#ifdef __cplusplus
extern "C" {
#endif

/* A segment along z is the core of a capsule and, with no length, of a sphere. */
typedef enum { PP_CORE_SEGMENT, PP_CORE_BOX, PP_CORE_CYLINDER } pp_core_kind;

typedef struct {
    pp_core_kind kind;
    pp_vec3 half; /* half the extent along each axis */
} pp_core;

/* Bullet has two distance algorithms, which fail on different inputs. */
typedef enum { PP_BULLET_PAIR_DETECTOR, PP_BULLET_GJK_EPA, PP_BULLET_ALGORITHMS } pp_bullet_algorithm;

/* A convex set, known by its furthest point along any direction. */
typedef struct {
    pp_vec3 (*support)(const void *set, pp_vec3 direction);
    const void *set;
    double size; /* roughly */
} pp_convex_set;

typedef struct {
    double lower, upper;
} pp_bracket;

/* Any one is enough: a lower bound of `far`, an upper bound below `near`, or bounds within `precision`. */
typedef struct {
    double far, near, precision;
} pp_bracket_goal;

typedef struct {
    /* Returns the distance, negative for an overlap and NAN on failure. `direction` points from a to b. */
    double (*distance)(pp_bullet_algorithm algorithm, const pp_core *a, const pp_pose *a_pose,
                       const pp_core *b, const pp_pose *b_pose, pp_vec3 *direction);

    /* Bounds the distance from the origin to a set. The lower bound is the set's own extent along
     * `direction`, so no fault in Bullet can raise it. `direction` comes in as a guess of any length. */
    pp_bracket (*bracket)(const pp_convex_set *set, pp_bracket_goal goal, pp_vec3 *direction);

    /* For a set that holds the origin: the unit direction in which it has least far to move to leave it. */
    pp_vec3 (*way_out)(const pp_convex_set *set);
} pp_bullet_functions;

#ifdef __cplusplus
}
#endif
