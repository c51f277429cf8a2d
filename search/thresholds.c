#include "search/thresholds.h"

#include <string.h>

static double term_value(const pp_threshold *aim, int member, int64_t cost) {
    return aim->slope[member] * (double)(cost - aim->origin[member]);
}

static double value_of(const pp_threshold *aim, const int64_t *costs, int members) {
    double value = 0;
    for (int m = 0; m < members; m++) value = pp_most(value, term_value(aim, m, costs[m]));
    return value;
}

/* The value that a plan must reach to meet every core. */
static double least_value(const pp_council *council, const pp_threshold *aim) {
    double value = 0;
    for (int m = 0; m < council->team.members; m++)
        value = pp_most(value, term_value(aim, m, pp_cost_alone(council->team.tracks[m])));
    for (size_t k = 0; k < council->cores.ends.count; k++) {
        const pp_cost_core core = pp_cores_at(&council->cores, k);
        double cheapest = INFINITY;
        for (const pp_term *term = core.terms; term < core.end; term++)
            if (term->least <= aim->cap[term->member])
                cheapest = pp_least(cheapest, term_value(aim, term->member, term->least));
        value = pp_most(value, cheapest);
    }
    return value;
}

/* The greatest cost whose value is at most the given one, in the same arithmetic. */
static int64_t budget_for(const pp_threshold *aim, int member, double value) {
    int64_t low = aim->origin[member], high = PP_ENDLESS / 2;
    if (term_value(aim, member, high) <= value) return aim->cap[member];
    while (high - low > 1) {
        int64_t middle = low + (high - low) / 2;
        *(term_value(aim, member, middle) <= value ? &low : &high) = middle;
    }
    return PP_MIN(low, aim->cap[member]);
}

bool pp_lower_threshold(pp_council *council, const pp_threshold *aim, int64_t *best, bool *is_proved,
                        pp_fault *fault) {
    pp_inquiry *inquiry = council->inquiries;
    int members = council->team.members;
    for (int64_t began = council->work;;) {
        double value = least_value(council, aim) * (1 + aim->epsilon);
        *is_proved = value_of(aim, best, members) <= value;
        inquiry->work = aim->work - (council->work - began);
        if (*is_proved || inquiry->work <= 0) return true;
        for (int m = 0; m < members; m++) inquiry->budgets[m] = budget_for(aim, m, value);
        int64_t row = pp_council_find(council, inquiry->budgets);
        if (row >= 0)
            memcpy(best, pp_council_costs(council, (size_t)row), (size_t)members * sizeof *best);
        else if (!pp_council_sit(council, 1, fault))
            return false;
    }
}
