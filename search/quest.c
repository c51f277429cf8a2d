#include "search/quest.h"

pp_score pp_quest_score(const pp_quest *quest, int members, const int32_t *waits) {
    pp_score score = {quest->kind == PP_QUEST_SUM ? 0 : -INFINITY, 0};
    for (int m = 0; m < members; m++) {
        double term = quest->base[m] + quest->slope[m] * waits[m];
        score.value = quest->kind == PP_QUEST_SUM ? score.value + term : pp_most(score.value, term);
        score.tie_break +=
            quest->kind == PP_QUEST_SUM && (quest->rounds || quest->slope[m] == 0) ? waits[m] : 0;
    }
    return score;
}

/* The most waits for which base + slope * waits stays below the limit, or with `or_at` does not pass it. */
static int32_t most_waits(double base, double slope, double limit, bool or_at) {
    if (slope == 0 || isinf(limit)) return PP_NO_DEADLINE;
    double waits = pp_clamp(floor((limit - base) / slope) + 1, -1, PP_NO_DEADLINE);
    for (int tries = 0;
         tries < 2 && waits >= 0 && (or_at ? base + slope * waits > limit : base + slope * waits >= limit);
         tries++)
        waits--;
    return (int32_t)waits;
}

bool pp_quest_deadlines(const pp_quest *quest, const pp_order_graph *graph, const int32_t *waits,
                        pp_score best, int32_t *deadlines) {
    pp_score bound = pp_quest_score(quest, graph->members, waits);
    best.value /= 1 + quest->epsilon;
    if (!pp_score_beats(bound, best)) return false;
    for (int m = 0; m < graph->members; m++) {
        bool is_sum = quest->kind == PP_QUEST_SUM;
        double base =
            is_sum ? bound.value - quest->slope[m] * waits[m] - (quest->rounds ? 1e-14 * best.value : 0)
                   : quest->base[m];
        deadlines[m] = PP_MIN(quest->cap[m], most_waits(base, quest->slope[m], best.value,
                                                        is_sum && bound.tie_break < best.tie_break));
    }
    return true;
}
