/* A depth-first search from the start, within the waits that the row allows. It keeps to schedules in which
 * every robot moves as early as its passing orders let it: a robot waits only while it is held, and leaves
 * only when some hold of its has just ended. That leaves about one branch for each choice of orders. */
#include "dp/replay.h"

#include "dp/deadlines.h"

/* One step of the plan being tried. */
typedef struct {
    size_t first_move, next_move; /* in the search's list of moves; the one being tried is before next_move */
    uint64_t state;
} frame;

/* A state, reached with some robots waiting, that has failed at a step and so fails at any later one. */
typedef struct {
    uint64_t state;
    uint32_t waiting, step; /* step 0 marks a free slot */
} dead_end;

typedef struct {
    const pp_convoy *convoy;
    const uint32_t *allowed;
    int32_t at[PP_MAX_AXES];
    uint32_t waited[PP_MAX_AXES];
    PP_LIST(frame) frames;
    PP_LIST(uint32_t) moves; /* each has a bit for every member that waits short of its goal */
    dead_end *dead_ends;
    size_t dead_end_count, dead_end_slots;
    int32_t **deadlines; /* by link; NULL until the search has run long enough to be worth them */
    size_t charged;      /* for those */
    pp_fault *fault;
} search;

enum { CELLS_A_ROUND = 64, DEADLINE_BYTES_A_ROUND = CELLS_A_ROUND * sizeof(int32_t) };

static dead_end *find_dead_end(const search *walk, uint64_t state, uint32_t waiting) {
    size_t slot = (state * 0x9E3779B97F4A7C15ULL + waiting * 0xC2B2AE3D27D4EB4FULL) >> 24;
    for (;; slot++) {
        dead_end *entry = &walk->dead_ends[slot & (walk->dead_end_slots - 1)];
        if (entry->step == 0 || (entry->state == state && entry->waiting == waiting)) return entry;
    }
}

static bool grow_dead_ends(search *walk) {
    dead_end *old = walk->dead_ends;
    size_t old_slots = walk->dead_end_slots;
    walk->dead_end_slots = PP_MAX(2 * old_slots, 64);
    bool ok = PP_ALLOC(walk->dead_ends, walk->dead_end_slots, walk->fault);
    for (size_t k = 0; ok && k < old_slots; k++)
        if (old[k].step > 0) *find_dead_end(walk, old[k].state, old[k].waiting) = old[k];
    free(old);
    return ok;
}

static bool add_dead_end(search *walk, dead_end failed) {
    if (2 * ++walk->dead_end_count > walk->dead_end_slots && !grow_dead_ends(walk)) return false;
    *find_dead_end(walk, failed.state, failed.waiting) = failed;
    return true;
}

static int32_t move_of(const search *walk, int member, uint32_t waiting) {
    bool goes = !(waiting >> member & 1) && walk->at[member] < walk->convoy->tracks[member]->goal;
    return 2 * walk->at[member] + goes;
}

/* What a joint move runs into. */
typedef struct {
    bool collides;
    uint32_t held, released; /* members */
} outlook;

static outlook look_at(const search *walk, uint32_t waiting, uint32_t waited_before) {
    outlook seen = {0};
    for (const pp_coupling *link = walk->convoy->links; link < walk->convoy->links + walk->convoy->link_count;
         link++) {
        int32_t move[2] = {move_of(walk, link->member[0], waiting), move_of(walk, link->member[1], waiting)};
        seen.collides |= pp_table_has(link->conflicts, move[0], move[1]);
        for (int side = 0; side < 2; side++) {
            const pp_table *holds = &link->holds[side];
            int own = link->member[side], other = link->member[1 - side];
            seen.held |= (uint32_t)pp_table_has(holds, walk->at[own], move[1 - side]) << own;
            if (!(waited_before >> own & 1)) continue;
            int32_t before = 2 * walk->at[other] - !(waited_before >> other & 1);
            const pp_run *hold = pp_table_seek(holds, walk->at[own], before);
            seen.released |=
                (uint32_t)(hold < pp_table_row(holds, walk->at[own] + 1) && hold->end <= move[1 - side])
                << own;
        }
    }
    return seen;
}

/* Appends the joint moves worth trying, those with the fewest robots waiting first. */
static bool list_moves(search *walk, uint32_t waited_before) {
    uint32_t travelling = 0, may_wait = 0;
    for (int m = 0; m < walk->convoy->count; m++) {
        const pp_track *track = walk->convoy->tracks[m];
        travelling |= (uint32_t)(walk->at[m] < track->goal) << m;
        may_wait |= (uint32_t)(track->excess_unit == 0 || walk->waited[m] < walk->allowed[m]) << m;
    }
    size_t first = walk->moves.count, kept = first;
    if (!PP_PUSH(walk->moves, 0, walk->fault)) return false;
    for (size_t k = first; k < walk->moves.count; k++) {
        uint32_t waiting = walk->moves.items[k];
        outlook seen = look_at(walk, waiting, waited_before);
        for (uint32_t held = seen.held & may_wait & ~waiting; held; held &= held - 1) {
            uint32_t more = waiting | (held & -held);
            size_t known = k + 1;
            while (known < walk->moves.count && walk->moves.items[known] != more) known++;
            if (known == walk->moves.count && !PP_PUSH(walk->moves, more, walk->fault)) return false;
        }
        if (!seen.collides && waiting != travelling && !(waited_before & ~waiting & ~seen.released))
            walk->moves.items[kept++] = waiting;
    }
    walk->moves.count = kept;
    return true;
}

/* Moves to the state, or back to it, and returns false if it is the goal. */
static bool go_to(search *walk, uint64_t state) {
    bool travelling = false;
    for (int m = walk->convoy->count - 1; m >= 0; m--) {
        const pp_track *track = walk->convoy->tracks[m];
        walk->at[m] = (int32_t)(state % (uint64_t)track->position_count);
        state /= (uint64_t)track->position_count;
        walk->waited[m] = (uint32_t)walk->frames.count - 1 - (uint32_t)walk->at[m];
        travelling |= walk->at[m] < track->goal;
    }
    return travelling;
}

static uint64_t state_after(const search *walk, uint32_t waiting) {
    uint64_t state = 0;
    for (int m = 0; m < walk->convoy->count; m++)
        state = state * (uint64_t)walk->convoy->tracks[m]->position_count +
                (uint64_t)(move_of(walk, m, waiting) + 1) / 2;
    return state;
}

static bool is_late(const search *walk) {
    for (int k = 0; walk->deadlines && k < walk->convoy->link_count; k++) {
        const int *member = walk->convoy->links[k].member;
        size_t cell = (size_t)walk->at[member[0]] * (size_t)walk->convoy->tracks[member[1]]->position_count +
                      (size_t)walk->at[member[1]];
        if ((int64_t)walk->frames.count - 1 > walk->deadlines[k][cell]) return true;
    }
    return false;
}

/* About as many rounds as the deadlines take to compute. */
static size_t rounds_before_deadlines(const pp_convoy *convoy) {
    size_t cells = 0;
    for (const pp_coupling *link = convoy->links; link < convoy->links + convoy->link_count; link++)
        cells += (size_t)link->holds[0].rows * (size_t)link->holds[1].rows;
    return 1 + cells / CELLS_A_ROUND;
}

static bool compute_deadlines(search *walk) {
    const pp_convoy *convoy = walk->convoy;
    if (!PP_ALLOC(walk->deadlines, convoy->link_count, walk->fault)) return false;
    for (int k = 0; k < convoy->link_count; k++)
        if (!(walk->deadlines[k] = pp_pair_deadlines(convoy, &convoy->links[k], walk->allowed, walk->fault)))
            return false;
    return true;
}

static bool enter(search *walk, uint64_t state, uint32_t waiting, bool *arrived) {
    frame next = {walk->moves.count, walk->moves.count, state};
    if (!PP_PUSH(walk->frames, next, walk->fault)) return false;
    *arrived = !go_to(walk, state);
    return *arrived || is_late(walk) || list_moves(walk, waiting);
}

static bool back_up(search *walk) {
    frame failed = walk->frames.items[--walk->frames.count];
    if (walk->frames.count == 0)
        return pp_fail(walk->fault, PP_FAULT_SYSTEM, "internal error: a row of the front has no plan");
    const frame *previous = &walk->frames.items[walk->frames.count - 1];
    bool branched = walk->moves.count - failed.first_move > 1;
    walk->moves.count = failed.first_move;
    go_to(walk, previous->state);
    return !branched ||
           add_dead_end(walk, (dead_end){failed.state, walk->moves.items[previous->next_move - 1],
                                         (uint32_t)walk->frames.count});
}

static bool find_plan(search *walk, const pp_task *task) {
    bool arrived;
    if (!grow_dead_ends(walk) || !enter(walk, 0, 0, &arrived)) return false;
    for (size_t round = 1, patience = rounds_before_deadlines(walk->convoy); !arrived; round++) {
        /* They only save time, so the search does without those that do not fit. */
        if (round == patience &&
            pp_control_charge_up_to(task->control, &walk->charged, DEADLINE_BYTES_A_ROUND * patience,
                                    &(pp_fault){0}) &&
            !compute_deadlines(walk))
            return false;
        if (round % 4096 == 0 && !pp_task_may_continue(task)) return false;
        frame *top = &walk->frames.items[walk->frames.count - 1];
        if (top->next_move == walk->moves.count) {
            if (!back_up(walk)) return false;
            continue;
        }
        uint32_t waiting = walk->moves.items[top->next_move++];
        uint64_t state = state_after(walk, waiting);
        const dead_end *known = find_dead_end(walk, state, waiting);
        if ((known->step == 0 || walk->frames.count < known->step) && !enter(walk, state, waiting, &arrived))
            return false;
    }
    return true;
}

static bool write_keyframes(const search *walk, pp_keyframes *keys) {
    for (int m = 0; m < walk->convoy->count; m++) {
        int32_t position = 0;
        for (int32_t step = 0;; step++) {
            if (!pp_keyframes_add(keys, (pp_keyframe){step, position, 0}, walk->fault)) return false;
            if (position == walk->convoy->tracks[m]->goal) break;
            position += !(walk->moves.items[walk->frames.items[step].next_move - 1] >> m & 1);
        }
    }
    return true;
}

typedef struct {
    const pp_convoy *convoy;
    const pp_wait_front *front;
    pp_keyframes *rows;
} replay;

static bool replay_row(void *job, const pp_task *task) {
    const replay *run = job;
    search walk = {.convoy = run->convoy,
                   .allowed = run->front->waits + task->index * run->convoy->count,
                   .fault = task->fault};
    bool ok = find_plan(&walk, task) && write_keyframes(&walk, &run->rows[task->index]);
    free(walk.frames.items);
    free(walk.moves.items);
    free(walk.dead_ends);
    for (int k = 0; walk.deadlines && k < run->convoy->link_count; k++) free(walk.deadlines[k]);
    free(walk.deadlines);
    pp_control_refund(task->control, walk.charged);
    return ok;
}

bool pp_replay_plans(const pp_convoy *convoy, const pp_wait_front *front, pp_control *control,
                     pp_keyframes *rows, pp_fault *fault) {
    return pp_parallel_for(control, "tracing plans", (size_t)front->size, replay_row,
                           &(replay){convoy, front, rows}, fault);
}
