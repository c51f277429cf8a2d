#include "viz/itinerary.h"

#include <string.h>

static bool begin(const pp_track *track, size_t most, pp_arena *arena, pp_itinerary *way, pp_fault *fault) {
    *way = (pp_itinerary){.track = track};
    if (!PP_NEW(arena, way->moves, 2 * most + 1, fault) || !PP_NEW(arena, way->times, most + 1, fault))
        return false;
    way->moves[0] = track->first_move[track->start];
    return true;
}

static void advance(pp_itinerary *way, const pp_move *move) {
    size_t k = (size_t)way->advances++;
    way->moves[2 * k + 1] = (int32_t)(move - way->track->moves);
    way->moves[2 * k + 2] = way->track->first_move[move->to];
    way->times[k + 1] = way->times[k] + fabs(move->motion.to - move->motion.from);
}

static bool is_wait(const pp_keyframe *key) { return key->position == key[-1].position && key->choice == 0; }

bool pp_itinerary_of_plan(const pp_track *track, const pp_keyframe *keys, size_t count, pp_arena *arena,
                          pp_itinerary *way, pp_fault *fault) {
    size_t advances = 0;
    for (const pp_keyframe *key = keys + 1; key < keys + count; key++)
        if (!is_wait(key)) advances += (size_t)(key->step - key[-1].step);
    if (!begin(track, advances, arena, way, fault)) return false;
    for (const pp_keyframe *key = keys + 1; key < keys + count; key++) {
        if (is_wait(key)) continue;
        int32_t steps = key->step - key[-1].step, stride = (key->position - key[-1].position) / steps;
        for (int32_t at = key[-1].position; steps > 0; steps--, at += stride) {
            const pp_move *move = pp_track_wait(track, at);
            while (move->to != at + stride || pp_move_choice(track, move) != key->choice) move++;
            advance(way, move);
        }
    }
    return true;
}

static bool is_cheapest(const pp_track *track, const pp_move *move) {
    return track->unhindered[move->to] != PP_UNREACHABLE &&
           track->unhindered[move->to] + move->cost == track->unhindered[move->from] &&
           track->moves_left[move->to] + 1 == track->moves_left[move->from];
}

bool pp_unhindered_itinerary(const pp_track *track, pp_arena *arena, pp_itinerary *way, pp_fault *fault) {
    *way = (pp_itinerary){.track = track};
    if (track->unhindered[track->start] == PP_UNREACHABLE) return true;
    if (!begin(track, (size_t)track->moves_left[track->start], arena, way, fault)) return false;
    for (int32_t at = track->start; at != track->goal;) {
        const pp_move *move = pp_track_wait(track, at) + 1;
        while (!is_cheapest(track, move)) move++;
        advance(way, move);
        at = move->to;
    }
    return true;
}

bool pp_itineraries_equal(const pp_itinerary *a, const pp_itinerary *b) {
    return a->advances == b->advances &&
           memcmp(a->moves, b->moves, (size_t)pp_slot_count(a) * sizeof *a->moves) == 0;
}

void pp_draw_waypoints(const pp_panel *panel, const pp_roadmap *map, const pp_itinerary *way, bool upright) {
    pp_canvas *canvas = panel->canvas;
    const pp_font font = {.size = 7.5, .colour = PP_SOFT_INK, .turned = upright};
    const pp_box *box = &panel->box;
    const pp_vec2 origin = upright ? (pp_vec2){box->left + box->width, box->top + box->height}
                                   : (pp_vec2){box->left, box->top},
                  along = {!upright, -upright}, outward = {upright, -!upright};
    double length = upright ? box->height : box->width, free_from = -INFINITY;
    if (!map || !map->node_names) return;
    /* The goal's name comes last, and must find room. */
    double goal_width = pp_least(pp_text_width(canvas, font, map->node_names[way->track->goal]), length / 2),
           free_until = length - pp_most(goal_width, goal_width / 2 + 11) - 2;
    for (int32_t k = 0; k <= way->advances; k++) {
        int32_t node = way->track->moves[way->moves[2 * (size_t)k]].from;
        if (node >= map->node_count || !map->node_names[node][0] ||
            !pp_text_is_legible(canvas, map->node_names[node]))
            continue;
        pp_label name = pp_text_fit(canvas, font, map->node_names[node], length / 2);
        double half = pp_text_width(canvas, font, name.text) / 2,
               at = pp_dot2(pp_sub2(pp_panel_point(panel, way->times[k], way->times[k]), origin), along),
               middle = pp_clamp(at, half - 4, length - half + 4);
        if (middle - half < free_from || (k < way->advances && middle + half > free_until)) continue;
        free_from = middle + half + 6;
        pp_vec2 foot = pp_add2(origin, pp_scale2(along, at));
        pp_draw_line(canvas, foot, pp_add2(foot, pp_scale2(outward, 2.5)),
                     (pp_style){.line = PP_SOFT_INK, .width = 0.6});
        pp_draw_text(canvas, pp_add2(origin, pp_add2(pp_scale2(along, middle), pp_scale2(outward, 8))),
                     PP_ALIGN_MIDDLE, font, name.text);
    }
}
