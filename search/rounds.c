#include "search/rounds.h"

#include <math.h>
#include <string.h>

static size_t bytes_of(const pp_branch *branch) {
    return 64 + sizeof *branch + branch->length * sizeof(int32_t);
}

/* Its decisions are for the caller to fill. */
static pp_branch *add_branch(pp_branches *branches, size_t length, double share, pp_fault *fault) {
    pp_branch *branch = PP_RESERVE(*branches, 1, fault)
                            ? pp_alloc(1, sizeof *branch + length * sizeof(int32_t), fault)
                            : NULL;
    if (!branch) return NULL;
    *branch = (pp_branch){share, length};
    return branches->items[branches->count++] = branch;
}

bool pp_hand_back(const pp_branch *branch, const void *forks, size_t count, size_t fork_size,
                  pp_branches *left, const pp_task *task) {
    const char *bytes = forks;
    size_t held = 0; /* it is charged once the round is over */
    for (size_t depth = 0; depth <= count; depth++) {
        if (depth < count && !((const pp_decision *)(bytes + depth * fork_size))->has_sibling) continue;
        size_t added = PP_MIN(depth + 1, count), length = branch->length + added;
        pp_branch *rest = add_branch(left, length, ldexp(branch->share, -(int)added), task->fault);
        if (!rest || !pp_control_has_room(task->control, held += bytes_of(rest), task->fault)) return false;
        memcpy(rest->decisions, branch->decisions, branch->length * sizeof *rest->decisions);
        for (size_t k = 0; k < added; k++)
            rest->decisions[branch->length + k] =
                ((const pp_decision *)(bytes + k * fork_size))->taken ^ (k == depth);
    }
    return true;
}

/* Takes over the branches, and empties the list. */
static bool enqueue(pp_rounds *rounds, pp_branches *branches, pp_control *control, pp_fault *fault) {
    bool ok = PP_RESERVE(rounds->waiting, branches->count, fault);
    for (size_t k = 0; k < branches->count; k++) {
        pp_branch *branch = branches->items[k];
        size_t index =
            rounds->vacant.count > 0 ? rounds->vacant.items[rounds->vacant.count - 1] : rounds->waiting.count;
        ok = ok && (!control || pp_control_charge(control, bytes_of(branch), fault)) &&
             pp_heap_push(&rounds->queue, (pp_heap_entry){-(int64_t)branch->length, index}, fault);
        if (!ok) {
            free(branch);
            continue;
        }
        rounds->vacant.count -= index < rounds->waiting.count;
        rounds->waiting.count += index == rounds->waiting.count;
        rounds->waiting.items[index] = branch;
        rounds->open_share += branch->share;
    }
    free(branches->items);
    return ok;
}

void pp_rounds_free(pp_rounds *rounds) {
    for (size_t k = 0; k < rounds->waiting.count; k++) {
        pp_branch *branch = rounds->waiting.items[k];
        if (branch && branch->length > 0) pp_control_refund(rounds->charged_to, bytes_of(branch));
        free(branch);
    }
    free(rounds->waiting.items);
    free(rounds->vacant.items);
    free(rounds->queue.items);
    *rounds = (pp_rounds){.explore = rounds->explore, .merge = rounds->merge, .solver = rounds->solver};
}

bool pp_rounds_begin(pp_rounds *rounds, pp_fault *fault) {
    pp_branches root = {0};
    pp_rounds_free(rounds);
    bool made = add_branch(&root, 0, 1, fault);
    return enqueue(rounds, &root, NULL, fault) && made;
}

typedef struct {
    const pp_rounds *rounds;
    size_t nodes;
    pp_branch *taken[PP_MOST_SLOTS];
    pp_branches left[PP_MOST_SLOTS];
} round_in_play;

static bool explore_slot(void *data, const pp_task *task) {
    round_in_play *play = data;
    return play->rounds->explore(play->rounds->solver, play->taken[task->index], play->nodes,
                                 &play->left[task->index], task);
}

/* Early findings prune the most, so the first rounds are small. Later ones grow to keep many threads busy. */
size_t pp_rounds_slots(const pp_rounds *rounds) {
    return PP_MIN(PP_MIN(4 + rounds->round / 2 * 2, PP_MOST_SLOTS), rounds->queue.count);
}

bool pp_rounds_play(pp_rounds *rounds, pp_control *control, pp_fault *fault) {
    size_t slots = pp_rounds_slots(rounds), count = 0;
    round_in_play play = {.rounds = rounds, .nodes = PP_MIN(100 + 4 * rounds->round, 2000)};
    rounds->round++;
    rounds->charged_to = control;
    if (!PP_RESERVE(rounds->vacant, slots, fault)) return false;
    for (; count < slots; count++) {
        size_t index = rounds->vacant.items[rounds->vacant.count++] = pp_heap_pop(&rounds->queue).item;
        play.taken[count] = rounds->waiting.items[index];
        rounds->waiting.items[index] = NULL;
    }
    control->known_fraction = PP_MAX(1 - rounds->open_share, 1e-9);
    bool ok = pp_parallel_for(control, "searching", count, explore_slot, &play, fault);
    control->known_fraction = 0;
    for (size_t slot = 0; slot < count; slot++) {
        pp_fault later;
        ok &= rounds->merge(rounds->solver, slot, control, ok ? fault : &later);
        ok &= enqueue(rounds, &play.left[slot], control, ok ? fault : &later);
        rounds->open_share -= play.taken[slot]->share;
        if (play.taken[slot]->length > 0) pp_control_refund(control, bytes_of(play.taken[slot]));
        free(play.taken[slot]);
    }
    return ok;
}
