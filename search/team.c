#include "search/team.h"

typedef struct {
    const pp_table *forward, *backward;
} both_ways;

typedef struct {
    pp_team *team;
    pp_arena *arena;
    pp_task task;
    PP_LIST(both_ways) known;
} builder;

static bool transpose(builder *build, const pp_table *table, pp_table *backward) {
    pp_fault *fault = build->task.fault;
    if (!pp_task_may_continue(&build->task) || !pp_table_transpose(table, build->arena, backward, fault))
        return false;
    size_t bytes = table->is_symmetric ? 0 : pp_table_bytes(backward);
    if (!pp_control_charge(build->task.control, bytes, fault)) return false;
    build->team->charged += bytes;
    return true;
}

/* Pairs on roadmaps may share their storage, and then they share one transposed table too. */
static bool link_members(builder *build, const pp_table *table, bool may_be_known, both_ways *found) {
    for (size_t k = 0; may_be_known && k < build->known.count; k++) {
        *found = build->known.items[k];
        if (found->forward->runs == table->runs) return true;
    }
    pp_table *backward;
    if (!PP_NEW(build->arena, backward, 1, build->task.fault) || !transpose(build, table, backward))
        return false;
    *found = (both_ways){table, backward};
    return PP_PUSH(build->known, *found, build->task.fault);
}

static void price_steps(pp_team *team, size_t member) {
    const pp_track *track = team->tracks[member];
    int64_t *cheapest = &team->cheapest_step[member], *dearest = &team->dearest_step[member];
    if (member > 0 && track->moves == team->tracks[member - 1]->moves) {
        *cheapest = cheapest[-1], *dearest = dearest[-1];
        return;
    }
    *cheapest = track->goal_wait_free ? 0 : track->moves->cost;
    for (int32_t m = 0; m < track->move_count; m++)
        *cheapest = PP_MIN(*cheapest, track->moves[m].cost),
        *dearest = PP_MAX(*dearest, track->moves[m].cost);
    *dearest = PP_MIN(*dearest, (int64_t)1 << 40); /* it only steers, and must not overflow */
}

bool pp_team_build(const pp_model *model, const pp_group *group, pp_control *control, pp_arena *arena,
                   pp_team *team, pp_fault *fault) {
    size_t members = (size_t)(team->members = group->count);
    const int *robots = group->robots;
    team->tracks = pp_arena_alloc(arena, members, sizeof(pp_track *), fault);
    team->tables = pp_arena_alloc(arena, members * members, sizeof(pp_table *), fault);
    builder build = {team, arena, {.fault = fault, .control = control, .stage = "searching"}, {0}};
    bool ok = team->tracks && team->tables && PP_NEW(arena, team->cheapest_step, members, fault) &&
              PP_NEW(arena, team->dearest_step, members, fault);
    for (size_t a = 0; ok && a < members; a++) {
        const pp_track *track = team->tracks[a] = &model->tracks[robots[a]];
        price_steps(team, a);
        for (size_t b = a + 1; ok && b < members; b++) {
            const pp_table *table = pp_model_table(model, robots[a], robots[b]);
            both_ways found = {0};
            ok = !table ||
                 link_members(&build, table, !track->is_path || !model->tracks[robots[b]].is_path, &found);
            team->tables[a * members + b] = found.forward;
            team->tables[b * members + a] = found.backward;
        }
    }
    free(build.known.items);
    return ok;
}

bool pp_copy_routes(pp_route *to, const pp_route *from, int count, pp_fault *fault) {
    for (int m = 0; m < count; m++) {
        to[m].moves.count = 0;
        if (!PP_APPEND(to[m].moves, from[m].moves.items, from[m].moves.count, fault)) return false;
        to[m].cost = from[m].cost;
        to[m].exists = from[m].exists;
    }
    return true;
}

void pp_free_routes(pp_route *routes, int count) {
    for (int m = 0; routes && m < count; m++) free(routes[m].moves.items);
}

int32_t pp_first_clash(const pp_team *team, const pp_route *routes, int a, int b) {
    const pp_table *table = pp_team_table(team, a, b);
    int32_t last = (int32_t)PP_MAX(routes[a].moves.count, routes[b].moves.count);
    for (int32_t step = 0; table && step <= last; step++) {
        const pp_move_set against = pp_moves_against(table, pp_route_move(&routes[a], team->tracks[a], step));
        if (pp_move_set_has(&against, pp_route_move(&routes[b], team->tracks[b], step))) return step;
    }
    return PP_NO_CLASH;
}
