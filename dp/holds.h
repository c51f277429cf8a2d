/* Where waiting can pay on fixed paths.
 *
 * Plans that pass every conflict on the same side have a best member, in which each robot moves as early as
 * it can. In that plan a robot waits at a position only while its advance is barred further up the other
 * robot's path, and it can stay there until the other has got past. Such a place is a hold. Holds lie on
 * curves in a pair's diagram, so in most states nobody is held and the only move worth trying is "all go". */
#pragma once

#include "collision/model.h"
#include "core/limits.h"

/* Two members of a group that can collide. */
typedef struct {
    int member[2]; /* ascending */
    const pp_table *conflicts;
    /* holds[k] has a row for each position of member k: the other's moves during which k may have to wait
     * there. k is released when the other reaches the end of such a run; runs may touch. */
    pp_table holds[2];
} pp_coupling;

/* A group of robots on fixed paths. */
typedef struct {
    int count;
    const pp_track *tracks[PP_MAX_AXES];
    const uint64_t *weights; /* by member, on its waits, to keep one label a state; NULL for minimal sets */
    pp_coupling *links;
    int link_count;
} pp_convoy;

/* `group` may be any ascending list of at most PP_MAX_AXES robots. */
bool pp_convoy_build(const pp_model *model, const pp_group *group, pp_arena *arena, pp_convoy *convoy,
                     pp_fault *fault);
