/* The robots of one group as the search on roadmaps sees them, and their routes. */
#pragma once

#include "collision/model.h"

/* As a budget, no limit; as a bound, more than any route costs. */
#define PP_ENDLESS INT64_MAX

/* A route's cost stops growing here, so that a dear detour is an error only if a plan takes it. */
#define PP_TOO_DEAR (PP_ENDLESS / 4)

typedef struct {
    int members;
    const pp_track **tracks;
    const pp_table **tables; /* [a][b], with a row for each move of a; NULL if they never collide */
    int64_t *cheapest_step;  /* by member: no step before the last arrival costs less */
    int64_t *dearest_step;
    size_t charged; /* for the tables that had to be transposed */
} pp_team;

/* Refund what it was charged even if this fails. */
bool pp_team_build(const pp_model *model, const pp_group *group, pp_control *control, pp_arena *arena,
                   pp_team *team, pp_fault *fault);

static inline const pp_table *pp_team_table(const pp_team *team, int a, int b) {
    return team->tables[(size_t)a * team->members + b];
}

static inline int32_t pp_parked_move(const pp_track *track) { return track->first_move[track->goal]; }

static inline int64_t pp_cost_alone(const pp_track *track) { return track->unhindered[track->start]; }

/* One robot's moves, step by step, up to its last arrival. It is parked from then on. */
typedef struct {
    PP_LIST(int32_t) moves;
    int64_t cost;
    bool exists;
} pp_route;

static inline int32_t pp_route_move(const pp_route *route, const pp_track *track, int32_t step) {
    return (size_t)step < route->moves.count ? route->moves.items[step] : pp_parked_move(track);
}

bool pp_copy_routes(pp_route *to, const pp_route *from, int count, pp_fault *fault);
void pp_free_routes(pp_route *routes, int count);

/* Some of one robot's moves. */
typedef struct {
    int32_t low, high; /* they lie from the first up to the second */
    const pp_run *runs, *end;
} pp_move_set;

static inline pp_move_set pp_move_set_of(const pp_run *runs, const pp_run *end) {
    return runs == end ? (pp_move_set){0} : (pp_move_set){runs->begin, end[-1].end, runs, end};
}

/* Those that collide with a move of the table's first robot. */
static inline pp_move_set pp_moves_against(const pp_table *table, int32_t move) {
    return pp_move_set_of(pp_table_row(table, move), pp_table_row(table, move + 1));
}

static inline bool pp_move_set_has(const pp_move_set *set, int32_t move) {
    if (move < set->low || move >= set->high) return false;
    const pp_run *run = set->runs;
    while (run->end <= move) run++;
    return run->begin <= move;
}

enum { PP_NO_CLASH = -1 };

/* The first step in which two members' routes collide. */
int32_t pp_first_clash(const pp_team *team, const pp_route *routes, int a, int b);
