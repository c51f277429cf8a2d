/* Follows two timelines together and measures how close the robots come. It minimises distances, where the
 * conflict tables test swept volumes, so for primitives and polygons the two share little but the distance
 * between shapes at rest. For arms and meshes they also share the swept bounds, and for points the
 * lane test. Both find pairs and listed zones through the box index. */
#pragma once

#include "collision/body.h"
#include "roadmap/timeline.h"

typedef struct {
    double gap, time;       /* the least gap so far, and when */
    int link[2];            /* between which links; PP_NO_LINK for a rigid robot */
    bool too_close;         /* it breaks the clearance */
    const pp_zone *entered; /* a listed conflict that the robots enter, or NULL */
    bool broke_rule;        /* that zone is a sequence rule's */
    bool met;               /* robots that meet on lanes come to the same point */
    double entered_at;      /* for either */
} pp_encounter;

/* Lowers `encounter` by what robots a < b do. Motions that cannot beat its gap are skipped. */
bool pp_measure_encounter(const pp_scene *scene, const pp_world *world, int a, const pp_timeline *a_timeline,
                          int b, const pp_timeline *b_timeline, pp_encounter *encounter, pp_fault *fault);
