/* A shape's outline, seen along one of the workspace's axes. */
#pragma once

#include "core/limits.h"
#include "core/scene.h"

typedef enum { PP_PLANE_XY, PP_PLANE_XZ } pp_plane;

static inline pp_vec2 pp_project(pp_plane plane, pp_vec3 point) {
    return (pp_vec2){point.x, plane == PP_PLANE_XY ? point.y : point.z};
}

typedef struct {
    pp_vec2 corners[PP_MAX_POLYGON_CORNERS]; /* metres */
    int count;
} pp_silhouette;

/* A robot without a shape is one point. */
void pp_silhouette_of(const pp_shape *shape, const pp_pose *pose, pp_plane plane, pp_silhouette *silhouette);
