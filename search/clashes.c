#include "search/clashes.h"

void pp_clashes_begin(pp_clashes *clashes) {
    pp_ledger *ledger = clashes->ledger;
    for (const int *a = ledger->present; a < ledger->present + ledger->count; a++) {
        clashes->is_settled[*a] = false;
        for (const int *b = ledger->present; b < a; b++) {
            bool exist = ledger->routes[*a].exists && ledger->routes[*b].exists;
            *pp_rivalry_of(clashes, *a, *b) = (pp_rivalry){
                .clash = exist ? pp_first_clash(ledger->team, ledger->routes, *a, *b) : PP_NO_CLASH};
        }
        ledger->work += a - ledger->present;
    }
}

void pp_clashes_update(pp_clashes *clashes, int member) {
    pp_ledger *ledger = clashes->ledger;
    for (const int *other = ledger->present; other < ledger->present + ledger->count; other++) {
        if (*other == member || !ledger->routes[*other].exists) continue;
        pp_rivalry *rivalry = pp_rivalry_of(clashes, member, *other);
        int32_t clash = pp_first_clash(ledger->team, ledger->routes, member, *other);
        if (clash != PP_NO_CLASH && clash != rivalry->clash) clashes->is_settled[*other] = false;
        rivalry->clash = clash;
    }
    ledger->work += ledger->count * (1 + (int64_t)ledger->routes[member].moves.count / 16);
}

int32_t pp_clashes_count(const pp_clashes *clashes, int member) {
    const pp_ledger *ledger = clashes->ledger;
    int32_t count = 0;
    for (const int *other = ledger->present; other < ledger->present + ledger->count; other++)
        count += *other != member && pp_rivalry_of(clashes, member, *other)->clash != PP_NO_CLASH;
    return count;
}

/* In steps, roughly. */
static double slack_of(const pp_ledger *ledger, int member) {
    const double plenty = 100;
    int64_t spare = ledger->budgets[member] - pp_cost_alone(ledger->team->tracks[member]);
    return pp_least((double)spare / (double)PP_MAX(ledger->team->dearest_step[member], 1), plenty);
}

bool pp_clashes_choose(const pp_clashes *clashes, pp_clash *chosen) {
    const pp_ledger *ledger = clashes->ledger;
    double best = -INFINITY;
    for (const int *a = ledger->present; a < ledger->present + ledger->count; a++)
        for (const int *b = a + 1; b < ledger->present + ledger->count; b++) {
            const pp_rivalry *rivalry = pp_rivalry_of(clashes, *a, *b);
            if (rivalry->clash == PP_NO_CLASH) continue;
            const bool parked[] = {(size_t)rivalry->clash >= ledger->routes[*a].moves.count,
                                   (size_t)rivalry->clash >= ledger->routes[*b].moves.count};
            const double slack[] = {slack_of(ledger, *a), slack_of(ledger, *b)};
            double urgency =
                (1.0 + rivalry->splits) * (parked[0] || parked[1] ? 4 : 1) / (1 + slack[0] + slack[1]) -
                1e-9 * rivalry->clash;
            if (urgency <= best) continue;
            bool swap = parked[0] != parked[1] ? parked[1] : slack[1] < slack[0];
            *chosen = (pp_clash){swap ? *b : *a, swap ? *a : *b, rivalry->clash};
            best = urgency;
        }
    return best > -INFINITY;
}

int pp_clashes_hottest(const pp_clashes *clashes, const int *cluster, int count) {
    const pp_ledger *ledger = clashes->ledger;
    const int *among = count > 0 ? cluster : ledger->present;
    int hottest = 0;
    int64_t most = -1;
    for (const int *member = ledger->present; member < ledger->present + ledger->count; member++) {
        int64_t heat = 0;
        bool is_outside = true;
        for (int k = 0; k < (count > 0 ? count : ledger->count); k++) {
            is_outside &= count == 0 || among[k] != *member;
            heat += among[k] == *member ? 0 : pp_rivalry_of(clashes, *member, among[k])->splits;
        }
        if (is_outside && heat > most) hottest = *member, most = heat;
    }
    return hottest;
}
