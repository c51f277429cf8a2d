/* Parallel branch and bound whose result does not depend on timing, or on the number of threads.
 *
 * The tree's unexplored branches wait in a queue. A round takes some of them, and each is explored for a
 * fixed number of nodes against what was known when the round began. Then their findings are merged in order,
 * and what is left of them goes back. How many a round takes depends only on how many rounds there
 * have been. */
#pragma once

#include "core/control.h"
#include "core/heap.h"

/* A way from the root, as a list of the solver's own decisions. */
typedef struct {
    double share; /* of the whole tree, if every fork halved it */
    size_t length;
    int32_t decisions[];
} pp_branch;

typedef PP_LIST(void *) pp_branches; /* each a pp_branch */

/* A fork of a depth-first search. The sibling of a decision differs from it in the lowest bit. */
typedef struct {
    int32_t taken;
    bool has_sibling; /* that has not been tried */
} pp_decision;

/* Appends the node that a search of the branch has come to, and every sibling on the way that it has not
 * tried. The deepest go first, which keeps the queue short. Each of the forks begins with its pp_decision. */
bool pp_hand_back(const pp_branch *branch, const void *forks, size_t count, size_t fork_size,
                  pp_branches *left, const pp_task *task);

enum { PP_MOST_SLOTS = 256 };

/* Start it zeroed but for the first three. */
typedef struct {
    /* Explores a branch for up to `nodes` nodes, into slot task->index, and appends what is left of it. */
    bool (*explore)(void *solver, const pp_branch *branch, size_t nodes, pp_branches *left,
                    const pp_task *task);
    /* Takes in a slot's findings, and empties it. Slots are merged in order, also when a limit stops
     * a round. */
    bool (*merge)(void *solver, size_t slot, pp_control *control, pp_fault *fault);
    void *solver;

    size_t round;
    pp_heap queue; /* of indices into `waiting` */
    pp_branches waiting;
    PP_LIST(size_t) vacant;
    double open_share;
    pp_control *charged_to; /* for the waiting branches */
} pp_rounds;

/* Forgets any earlier tree. */
bool pp_rounds_begin(pp_rounds *rounds, pp_fault *fault);

static inline bool pp_rounds_are_over(const pp_rounds *rounds) { return rounds->queue.count == 0; }

/* The most branches that the next round takes. */
size_t pp_rounds_slots(const pp_rounds *rounds);

/* After a failure the tree is incomplete, and only the findings are of use. */
bool pp_rounds_play(pp_rounds *rounds, pp_control *control, pp_fault *fault);

void pp_rounds_free(pp_rounds *rounds);
