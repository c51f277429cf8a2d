/* A plan as rules that stay safe when robots are late: who waits for whom, and where.
 *
 * The conflict tables will not do for this. They take two moving robots to keep in step, and a late robot
 * does not. So the rules come from the geometry again, with each robot anywhere within its step. */
#pragma once

#include "roadmap/timeline.h"

/* One robot's moves in a plan, without its waits. */
typedef struct {
    pp_move *moves;
    int32_t *times; /* by move: the step of the plan in which it is made */
    int32_t count;
} pp_timed_moves;

typedef struct {
    int robot, other;
    int32_t move, other_move; /* counted along their itineraries */
    /* If false, the robot may begin its move only once the other has ended its own. If true, the two moves
     * are safe only side by side: begun together, and made at the same pace. */
    bool together;
} pp_precedence;

typedef struct {
    pp_timed_moves *itineraries;  /* by robot */
    PP_LIST(pp_precedence) rules; /* by robot, other and move; none that another implies for the same pair */
    pp_arena arena;
} pp_precedences;

/* Free the result even if this fails. */
bool pp_find_precedences(const pp_scene *scene, const pp_track *tracks, const pp_front *front,
                         const int *rows, pp_precedences *found, pp_fault *fault);
void pp_precedences_free(pp_precedences *found);
