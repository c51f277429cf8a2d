/* A parallel projection of the workspace onto the page. */
#pragma once

#include "core/frame.h"

typedef struct {
    pp_frame eye; /* x runs to the right of the page, y up it, and z towards the reader */
    double scale; /* page units a metre */
    pp_vec2 at;   /* where the eye's origin is on the page */
} pp_camera;

/* In metres along the eye's axes. */
static inline pp_vec3 pp_eye_point(const pp_frame *eye, pp_vec3 point) {
    return pp_frame_local(eye, pp_sub3(point, eye->at));
}

/* A place on the page. Its z is the height above the page, in the same units. */
static inline pp_vec3 pp_camera_point(const pp_camera *camera, pp_vec3 point) {
    pp_vec3 seen = pp_scale3(pp_eye_point(&camera->eye, point), camera->scale);
    return (pp_vec3){camera->at.x + seen.x, camera->at.y - seen.y, seen.z};
}
