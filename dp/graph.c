#include "dp/graph.h"

#include "core/integers.h"

static void look_at_goal(pp_graph *graph) {
    const pp_track *track = graph->track;
    const pp_move *wait = pp_track_wait(track, track->goal), *end = pp_track_wait(track, track->goal + 1);
    for (const pp_move *move = wait + 1; move < end && pp_move_cost(track, wait) > 0; move++) {
        if (track->unhindered[move->to] == PP_UNREACHABLE) continue;
        graph->parks = true;
        graph->leaves_for_free |= move->cost + track->unhindered[move->to] == 0;
    }
}

static bool rank_places(pp_graph *graph, pp_arena *arena, pp_fault *fault) {
    const pp_track *track = graph->track;
    int32_t positions = track->position_count, *first;
    if (!PP_NEW(arena, graph->place_of, positions, fault) ||
        !PP_NEW(arena, graph->position_of, positions + 1, fault) || !PP_ALLOC(first, positions + 2, fault))
        return false;
    for (int32_t p = 0; p < positions; p++)
        first[track->moves_left[p] + 2] += track->unhindered[p] != PP_UNREACHABLE;
    pp_counts_to_offsets(first, positions);
    graph->place_count = first[positions + 1] + graph->parks;
    graph->position_of[0] = track->goal;
    for (int32_t p = 0; p < positions; p++) {
        graph->place_of[p] =
            track->unhindered[p] == PP_UNREACHABLE ? -1 : graph->parks + first[track->moves_left[p] + 1]++;
        if (graph->place_of[p] >= 0) graph->position_of[graph->place_of[p]] = p;
    }
    free(first);
    return true;
}

static bool comes_before(const pp_arc *a, const pp_arc *b) {
    if (pp_arc_is_tight(a) != pp_arc_is_tight(b)) return pp_arc_is_tight(a);
    if (a->excess != b->excess) return a->excess < b->excess;
    return a->motion != b->motion ? a->motion < b->motion : a->to < b->to;
}

static void insert_arc(pp_graph *graph, pp_arc arc) {
    int32_t at = graph->arc_count++;
    for (; at > graph->first_arc[arc.from] && comes_before(&arc, &graph->arcs[at - 1]); at--)
        graph->arcs[at] = graph->arcs[at - 1];
    graph->arcs[at] = arc;
}

static void add_arcs(pp_graph *graph, int32_t place) {
    const pp_track *track = graph->track;
    int32_t from = graph->position_of[place];
    for (int32_t m = track->first_move[from]; m < track->first_move[from + 1]; m++) {
        const pp_move *move = &track->moves[m];
        bool waits = m == track->first_move[from], rests = waits && move->to == track->goal;
        if (rests) insert_arc(graph, (pp_arc){.from = place, .to = 0, .move = m});
        if (graph->parks && place == 0) return;
        if (graph->place_of[move->to] < 0 || (rests && !graph->parks)) continue;
        int64_t excess = move->cost + track->unhindered[move->to] - track->unhindered[from];
        insert_arc(graph, (pp_arc){place, graph->place_of[move->to], m,
                                   !waits + track->moves_left[move->to] - track->moves_left[from],
                                   excess > 0 ? excess / track->excess_unit : 0});
    }
}

bool pp_graph_build(const pp_track *track, pp_arena *arena, pp_graph *graph, pp_fault *fault) {
    *graph = (pp_graph){.track = track};
    look_at_goal(graph);
    if (!rank_places(graph, arena, fault) ||
        !PP_NEW(arena, graph->first_arc, graph->place_count + 1, fault) ||
        !PP_NEW(arena, graph->arcs, (size_t)track->move_count + graph->place_count, fault))
        return false;
    for (int32_t place = 0; place < graph->place_count; graph->first_arc[++place] = graph->arc_count)
        add_arcs(graph, place);
    return true;
}
