/* Other libraries' answers about links: second opinions for the tests, and rivals for the benchmark. */
#pragma once

#include "core/arm.h"

#ifdef __cplusplus
extern "C" {
#endif

/* A robot at some positions. */
typedef struct {
    const pp_link *links;
    int link_count;
    bool is_exact;
    const pp_frame *frames; /* [position][link] */
    int positions;
} peer_robot;

/* At each robot's first position; not above 0 if they overlap. */
double fcl_distance(const peer_robot *a, const peer_robot *b);

/* These fill `collides`, as [a][b][position of a][position of b] for robots a < b with equal positions. */

typedef enum {
    FCL_TREE_A_POSITION, /* a broad phase over each position's links, and a query for each two positions */
    FCL_TREE_A_ROBOT,    /* one over all of a robot's positions, and a query for each two robots */
} fcl_strategy;

void fcl_tables(const peer_robot *robots, int count, fcl_strategy strategy, bool with_libccd, bool *collides);

/* Asks about every two links, at every `stride`th two positions. */
void bullet_tables(const peer_robot *robots, int count, int stride, bool *collides);

#ifdef __cplusplus
}
#endif
