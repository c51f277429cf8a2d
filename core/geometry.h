/* Vectors, rotations and poses. A planar scene lives in z = 0. */
#pragma once

#include <math.h>

#define PP_PI 3.14159265358979323846

typedef struct {
    double x, y;
} pp_vec2;

typedef struct {
    double x, y, z;
} pp_vec3;

typedef struct {
    double x, y, z, w;
} pp_quat;

#define PP_NO_ROTATION ((pp_quat){0, 0, 0, 1})

typedef struct {
    pp_vec3 at;
    double heading;   /* planar scenes */
    pp_quat rotation; /* 3-D scenes */
} pp_pose;

/* Unlike fmin and fmax these compile to one instruction; no NaN reaches them. */
static inline double pp_least(double a, double b) { return a < b ? a : b; }
static inline double pp_most(double a, double b) { return a > b ? a : b; }
static inline double pp_clamp(double value, double low, double high) {
    return pp_least(pp_most(value, low), high);
}

static inline pp_vec2 pp_add2(pp_vec2 a, pp_vec2 b) { return (pp_vec2){a.x + b.x, a.y + b.y}; }
static inline pp_vec2 pp_sub2(pp_vec2 a, pp_vec2 b) { return (pp_vec2){a.x - b.x, a.y - b.y}; }
static inline pp_vec2 pp_scale2(pp_vec2 a, double k) { return (pp_vec2){k * a.x, k * a.y}; }
static inline double pp_dot2(pp_vec2 a, pp_vec2 b) { return a.x * b.x + a.y * b.y; }
static inline double pp_cross2(pp_vec2 a, pp_vec2 b) { return a.x * b.y - a.y * b.x; }
static inline double pp_norm2(pp_vec2 a) { return sqrt(pp_dot2(a, a)); }

/* `turn` is the angle's cosine and sine. */
static inline pp_vec2 pp_rotate2(pp_vec2 turn, pp_vec2 a) {
    return (pp_vec2){turn.x * a.x - turn.y * a.y, turn.y * a.x + turn.x * a.y};
}

static inline pp_vec3 pp_add3(pp_vec3 a, pp_vec3 b) { return (pp_vec3){a.x + b.x, a.y + b.y, a.z + b.z}; }
static inline pp_vec3 pp_sub3(pp_vec3 a, pp_vec3 b) { return (pp_vec3){a.x - b.x, a.y - b.y, a.z - b.z}; }
static inline pp_vec3 pp_scale3(pp_vec3 a, double k) { return (pp_vec3){k * a.x, k * a.y, k * a.z}; }
static inline double pp_dot3(pp_vec3 a, pp_vec3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
static inline double pp_norm3(pp_vec3 a) { return sqrt(pp_dot3(a, a)); }
static inline pp_vec2 pp_flat(pp_vec3 a) { return (pp_vec2){a.x, a.y}; }

static inline pp_vec3 pp_cross3(pp_vec3 a, pp_vec3 b) {
    return (pp_vec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline pp_quat pp_quat_inverse(pp_quat q) { return (pp_quat){-q.x, -q.y, -q.z, q.w}; }

static inline pp_vec3 pp_rotate3(pp_quat q, pp_vec3 a) {
    pp_vec3 axis = {q.x, q.y, q.z}, twice = pp_scale3(pp_cross3(axis, a), 2);
    return pp_add3(pp_add3(a, pp_scale3(twice, q.w)), pp_cross3(axis, twice));
}

/* The point of the segment from a to b that is nearest the origin. */
static inline pp_vec2 pp_nearest_on_segment(pp_vec2 a, pp_vec2 b) {
    pp_vec2 along = pp_sub2(b, a);
    double squared = pp_dot2(along, along);
    return squared > 0 ? pp_add2(a, pp_scale2(along, pp_clamp(-pp_dot2(a, along) / squared, 0, 1))) : a;
}

/* Radians between two poses: headings as they stand, rotations the short way round. */
double pp_pose_turn(const pp_pose *from, const pp_pose *to);

/* The pose a fraction of the way between two, moving and turning at constant rates. */
pp_pose pp_pose_between(const pp_pose *from, const pp_pose *to, double fraction);
