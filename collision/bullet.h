/* A C face for the one Bullet query that we need. Bullet has no C API of its own in Debian, so bullet.cpp is
 * the project's only C++ file. It keeps no state, and any number of threads may call it. */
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

typedef struct {
    /* Returns the distance, negative for an overlap and NAN on failure. `direction` points from a to b. */
    double (*distance)(pp_bullet_algorithm algorithm, const pp_core *a, const pp_pose *a_pose,
                       const pp_core *b, const pp_pose *b_pose, pp_vec3 *direction);
} pp_bullet_functions;

#ifdef __cplusplus
}
#endif
