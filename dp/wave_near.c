#include "dp/wave.h"

#include <string.h>

typedef struct {
    const pp_graph *first, *second;
    const pp_table *table;
    pp_nearness *near;
    int32_t *seen; /* by the second's position: 1 + the last place of the first that met it */
    uint64_t *row;
} survey;

/* Sets the bits of the place and of all that it leads to. */
static void mark_successors(const pp_graph *graph, int32_t place, uint64_t *row) {
    row[place / 64] |= 1ULL << place % 64;
    for (int32_t k = graph->first_arc[place]; k < graph->first_arc[place + 1]; k++)
        row[graph->arcs[k].to / 64] |= 1ULL << graph->arcs[k].to % 64;
}

static void add_row(const survey *job, int32_t place) {
    uint64_t *to = job->near->bits + (size_t)place * job->near->row_words;
    for (size_t w = 0; w < job->near->row_words; w++) to[w] |= job->row[w];
}

static void survey_place(const survey *job, int32_t place) {
    const pp_graph *first = job->first, *second = job->second;
    const int32_t *moves = first->track->first_move + first->position_of[place];
    const pp_run *run = pp_table_row(job->table, moves[0]), *end = pp_table_row(job->table, moves[1]);
    if (run == end) return;
    memset(job->row, 0, job->near->row_words * sizeof *job->row);
    for (; run < end; run++)
        for (int32_t p = second->track->moves[run->begin].from; p <= second->track->moves[run->end - 1].from;
             p++) {
            if (job->seen[p] != place + 1 && second->place_of[p] >= 0)
                mark_successors(second, second->place_of[p], job->row);
            job->seen[p] = place + 1;
        }
    add_row(job, place);
    for (int32_t k = first->first_arc[place]; k < first->first_arc[place + 1]; k++)
        add_row(job, first->arcs[k].to);
}

bool pp_wave_find_nearness(pp_wave *wave, pp_arena *arena, pp_fault *fault) {
    if (!PP_NEW(arena, wave->near, wave->members * (wave->members - 1) / 2, fault)) return false;
    for (int a = 0; a < wave->members; a++)
        for (int b = a + 1; b < wave->members; b++) {
            if (!wave->tables[a][b]) continue;
            survey job = {&wave->graphs[a],
                          &wave->graphs[b],
                          wave->tables[a][b],
                          &wave->near[wave->near_count++],
                          NULL,
                          NULL};
            *job.near =
                (pp_nearness){.member = {a, b}, .row_words = ((size_t)job.second->place_count + 63) / 64};
            if (!PP_NEW(arena, job.near->bits, job.near->row_words * (size_t)job.first->place_count, fault) ||
                !PP_NEW(arena, job.seen, job.second->track->position_count, fault) ||
                !PP_NEW(arena, job.row, job.near->row_words, fault))
                return false;
            for (int32_t place = 0; place < job.first->place_count; place++) survey_place(&job, place);
        }
    return true;
}
