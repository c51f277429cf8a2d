/* In most states every robot can keep to a best way. Tight arcs never lead to a higher place, so one pass in
 * index order finds all those states, a byte each, and labels are needed only for the rest. */
#include "dp/wave.h"

#include <sched.h>
#include <string.h>

typedef struct {
    pp_wave *wave;
    int32_t *best_next; /* by the last member's place */
    atomic_bool *done;  /* by the first member's place */
    atomic_size_t open_states;
} classifier;

static int32_t wait_move(const pp_graph *graph, int32_t place) {
    return graph->track->first_move[graph->position_of[place]];
}

/* Is there a tight joint move, free of collisions, to another unhindered state? */
static bool has_tight_move(const pp_wave *wave, const int32_t *places, int member, size_t state, size_t next,
                           int32_t *moves) {
    const pp_graph *graph = &wave->graphs[member];
    const pp_arc *end = pp_best_arc(graph, places[member] + 1);
    for (const pp_arc *arc = pp_best_arc(graph, places[member]); arc < end && pp_arc_is_tight(arc); arc++) {
        size_t reached = next + wave->stride[member] * (size_t)arc->to;
        moves[member] = arc->move;
        if (member + 1 < wave->members ? has_tight_move(wave, places, member + 1, state, reached, moves)
                                       : reached != state && wave->kind[reached] == PP_STATE_UNHINDERED &&
                                             !pp_wave_collides(wave, moves, wave->members))
            return true;
    }
    return false;
}

/* Marks the places from which the last member's best move, or else its wait, collides with a move. */
static void mark_conflicts(const pp_graph *graph, const pp_table *table, int32_t move, pp_state_kind kind,
                           uint8_t *row) {
    for (const pp_run *run = pp_table_row(table, move); run < pp_table_row(table, move + 1); run++)
        for (int32_t other = run->begin; other < run->end; other++) {
            int32_t position = graph->track->moves[other].from, place = graph->place_of[position];
            if (place < 0 || other != (kind == PP_STATE_OVERLAP ? graph->track->first_move[position]
                                                                : pp_best_arc(graph, place)->move))
                continue;
            row[place] = (uint8_t)kind;
            if (position == graph->track->goal) row[0] = (uint8_t)kind;
        }
}

/* Tries "every robot makes its best move" for the whole row at once, and the other tight moves where it
 * fails. */
static size_t classify_row(const classifier *job, int32_t *places, size_t first) {
    const pp_wave *wave = job->wave;
    int last = wave->members - 1;
    const pp_graph *graph = &wave->graphs[last];
    size_t length = (size_t)graph->place_count, next = 0, open = 0;
    uint8_t *row = wave->kind + first;
    int32_t waits[PP_MAX_AXES], moves[PP_MAX_AXES];
    for (int m = 0; m < last; m++) {
        waits[m] = wait_move(&wave->graphs[m], places[m]);
        moves[m] = pp_best_arc(&wave->graphs[m], places[m])->move;
        next += wave->stride[m] * (size_t)pp_best_arc(&wave->graphs[m], places[m])->to;
    }
    if (pp_wave_collides(wave, waits, last)) {
        memset(row, PP_STATE_OVERLAP, length);
        return 0;
    }
    if (next != first && !pp_wave_collides(wave, moves, last)) {
        const uint8_t *restrict later = wave->kind + next;
        const int32_t *restrict best_next = job->best_next;
        for (size_t q = 0; q < length; q++) row[q] = later[best_next[q]] & PP_STATE_UNHINDERED;
    }
    if (first == 0) row[0] = PP_STATE_UNHINDERED;
    for (int m = 0; m < last; m++)
        if (wave->tables[m][last]) mark_conflicts(graph, wave->tables[m][last], moves[m], PP_STATE_OPEN, row);
    for (int m = 0; m < last; m++)
        if (wave->tables[m][last])
            mark_conflicts(graph, wave->tables[m][last], waits[m], PP_STATE_OVERLAP, row);

    for (size_t q = 0; q < length; q++) {
        if (row[q] != PP_STATE_OPEN) {
            const uint8_t *found = memchr(row + q, PP_STATE_OPEN, length - q);
            if (!found) break;
            q = (size_t)(found - row);
        }
        places[last] = (int32_t)q;
        row[q] = has_tight_move(wave, places, 0, first + q, 0, moves) ? PP_STATE_UNHINDERED : PP_STATE_OPEN;
        if (row[q] == PP_STATE_OPEN) wave->ids[first + q] = PP_SET_EMPTY;
        open += row[q] == PP_STATE_OPEN;
    }
    return open;
}

static bool classify_slab(void *data, const pp_task *task) {
    classifier *job = data;
    const pp_wave *wave = job->wave;
    const pp_graph *graph = wave->graphs;
    int32_t slab = (int32_t)task->index, places[PP_MAX_AXES];
    for (const pp_arc *arc = pp_best_arc(graph, slab);
         arc < pp_best_arc(graph, slab + 1) && pp_arc_is_tight(arc); arc++)
        for (int tries = 1; arc->to != slab && !atomic_load(&job->done[arc->to]); tries++) {
            if (tries % 1024) continue;
            if (!pp_task_may_continue(task)) return false;
            sched_yield();
        }
    size_t length = (size_t)wave->graphs[wave->members - 1].place_count,
           size = PP_MAX(wave->stride[0], length), open = 0;
    for (size_t first = task->index * size, rows = 1; first < (task->index + 1) * size;
         first += length, rows++) {
        pp_wave_places(wave, first, places);
        open += classify_row(job, places, first);
        if (rows % 1024 == 0 && !pp_task_may_continue(task)) return false;
    }
    atomic_fetch_add(&job->open_states, open);
    atomic_store(&job->done[slab], true);
    return true;
}

bool pp_wave_classify(pp_wave *wave, pp_control *control, pp_fault *fault) {
    const pp_graph *last = &wave->graphs[wave->members - 1];
    size_t slabs = wave->members > 1 ? (size_t)wave->graphs->place_count : 1;
    classifier job = {.wave = wave};
    bool ok = PP_ALLOC(job.best_next, last->place_count, fault) && PP_ALLOC(job.done, slabs, fault);
    for (int32_t place = 0; ok && place < last->place_count; place++)
        job.best_next[place] = pp_best_arc(last, place)->to;
    ok = ok && pp_parallel_for(control, "sweeping", slabs, classify_slab, &job, fault);
    wave->open_states = job.open_states;
    free(job.best_next);
    free(job.done);
    return ok;
}
