#include "search/attempt.h"

/* Amounts of work. */
enum { FIRST_STINT = 20000, JOINT_HEAD_START = 8000 };

/* So many are worth as much work together as apart. */
enum { FEW_ROBOTS = 4 };

bool pp_attempt_init(pp_attempt *attempt, const pp_team *team, pp_fault *fault) {
    size_t members = (size_t)team->members;
    pp_arena *arena = &attempt->arena;
    pp_ledger *ledger = &attempt->ledger;
    *attempt = (pp_attempt){.ledger.team = team, .clashes.ledger = ledger, .trail.ledger = ledger};
    return PP_NEW(arena, ledger->routes, members, fault) && PP_NEW(arena, ledger->bans, members, fault) &&
           PP_NEW(arena, attempt->clashes.rivalries, members * members, fault) &&
           PP_NEW(arena, attempt->clashes.is_settled, members, fault) &&
           PP_NEW(arena, attempt->cluster, members, fault);
}

void pp_attempt_free(pp_attempt *attempt, pp_control *control) {
    pp_ledger *ledger = &attempt->ledger;
    if (!ledger->team) return;
    pp_free_routes(ledger->routes, ledger->team->members);
    for (int m = 0; ledger->bans && m < ledger->team->members; m++) free(ledger->bans[m].items);
    free(ledger->runs.items);
    pp_blame_free(&ledger->blame);
    pp_claim_trail_free(&attempt->trail);
    pp_router_free(&attempt->router);
    pp_joint_search_free(&attempt->joint);
    pp_control_refund(control, ledger->charged);
    pp_arena_free(&attempt->arena);
}

static bool reroute(pp_attempt *attempt, int member, int32_t most_clashes, bool *found) {
    if (!pp_route_member(&attempt->router, &attempt->ledger, member, most_clashes, found)) return false;
    if (*found) pp_clashes_update(&attempt->clashes, member);
    attempt->clashes.is_settled[member] = true;
    return true;
}

/* Gives new routes to the robots that break a ban. After a failure some still do, until those bans go. */
static bool obey_bans(pp_attempt *attempt, bool *holds) {
    pp_ledger *ledger = &attempt->ledger;
    for (int k = 0; *holds && k < ledger->count; k++) {
        int member = ledger->present[k];
        const pp_bans *bans = &ledger->bans[member];
        bool breaks = false;
        for (size_t b = bans->count; !breaks && b-- > 0 && (size_t)bans->items[b].cause >= attempt->obeyed;)
            breaks = pp_route_breaks(ledger, member, &bans->items[b]);
        if (breaks && !reroute(attempt, member, INT32_MAX, holds)) return false;
    }
    if (*holds) attempt->obeyed = attempt->trail.assigned.count;
    return true;
}

/* Works out what follows from the trail, and learns from each failure, until the routes keep every ban or the
 * budgets are refuted. `holds` comes in false after a failure. */
static bool settle(pp_attempt *attempt, bool *holds) {
    pp_claim_trail *trail = &attempt->trail;
    for (bool is_refuted = false; !is_refuted;) {
        if (*holds && (!pp_trail_propagate(trail, holds) || !obey_bans(attempt, holds))) return false;
        if (*holds) break;
        if (!pp_trail_learn(trail, &is_refuted)) return false;
        *holds = !is_refuted;
        if (*holds) attempt->obeyed = PP_MIN(attempt->obeyed, trail->assigned.count - 1);
    }
    return true;
}

/* Claims that keep turning up in failures come before any clash, and are decided as the routes have them. */
static bool decide(pp_attempt *attempt, const pp_clash *clash, bool *holds) {
    pp_ledger *ledger = &attempt->ledger;
    pp_claim_trail *trail = &attempt->trail;
    pp_lessons *lessons = trail->lessons;
    int32_t lively = pp_trail_liveliest(trail);
    pp_claim claim = {.pivot = clash->pivot, .step = clash->step};
    pp_literal literal;
    attempt->nodes++;
    if (lively != PP_NONE) {
        literal =
            2 * lively + !pp_claim_is_kept(ledger, &lessons->claims.items[lively].claim, &lessons->runs);
    } else {
        pp_rivalry_of(&attempt->clashes, clash->pivot, clash->other)->splits++;
        if (!pp_claim_from_clash(ledger, clash->other, &lessons->runs, &claim) ||
            !pp_lessons_claim(lessons, claim, &literal, ledger->task->fault))
            return false;
    }
    return pp_trail_decide(trail, literal) && settle(attempt, holds);
}

/* A robot that can get round a clash within its budget needs no split. Leaves the clash to split, if any. */
static bool bypass(pp_attempt *attempt, pp_clash *clash, bool *is_left) {
    const pp_clashes *clashes = &attempt->clashes;
    for (int tries = 0; (*is_left = pp_clashes_choose(clashes, clash)) && tries < 4 * attempt->ledger.count;
         tries++) {
        int member = clashes->is_settled[clash->other] ? clash->pivot : clash->other;
        bool found;
        if (clashes->is_settled[member]) break;
        if (!reroute(attempt, member, pp_clashes_count(clashes, member) - 1, &found)) return false;
    }
    return true;
}

static bool route_cluster(pp_attempt *attempt, int count, int64_t work, pp_outcome *outcome) {
    if (!pp_route_jointly(&attempt->joint, &attempt->ledger, attempt->cluster, count, work, outcome))
        return false;
    for (int k = 0; *outcome == PP_ROUTED && k < count; k++)
        pp_clashes_update(&attempt->clashes, attempt->cluster[k]);
    return true;
}

/* Two robots that keep clashing are routed together, for as long as that costs no more than all else. */
static bool try_pair(pp_attempt *attempt, const pp_clash *clash, pp_outcome *outcome) {
    const int least_splits = 3;
    pp_rivalry *rivalry = pp_rivalry_of(&attempt->clashes, clash->pivot, clash->other);
    int64_t began = attempt->ledger.work, allowed = PP_MIN(began + attempt->joint_credit, INT32_MAX);
    if (rivalry->splits < least_splits || allowed < 2 * (int64_t)rivalry->joint_cost + 100) return true;
    attempt->cluster[0] = clash->pivot, attempt->cluster[1] = clash->other;
    if (!route_cluster(attempt, 2, allowed, outcome)) return false;
    attempt->joint_credit -= 2 * (attempt->ledger.work - began);
    if (*outcome == PP_UNDECIDED) rivalry->joint_cost = (int32_t)allowed;
    return true;
}

static bool explore(pp_attempt *attempt, int64_t work_limit, pp_outcome *outcome) {
    bool holds, clashes = true;
    attempt->obeyed = 0;
    if (!pp_trail_begin(&attempt->trail, &holds) || !settle(attempt, &holds)) return false;
    while (holds && clashes && attempt->ledger.work < work_limit) {
        pp_clash clash;
        pp_outcome together = PP_UNDECIDED;
        if (!pp_task_may_continue(attempt->ledger.task) || !bypass(attempt, &clash, &clashes) ||
            (clashes && !try_pair(attempt, &clash, &together)))
            return false;
        if (together == PP_ROUTED) clashes = pp_clashes_choose(&attempt->clashes, &clash);
        holds = together != PP_REFUTED;
        if (clashes && !(holds ? decide(attempt, &clash, &holds) : settle(attempt, &holds))) return false;
    }
    *outcome = !holds ? PP_REFUTED : clashes ? PP_UNDECIDED : PP_ROUTED;
    return true;
}

/* Merges ever more of the robots that keep clashing. In the end that is all of them, so the attempt ends. */
static bool merge_rivals(pp_attempt *attempt, int64_t work, pp_outcome *outcome) {
    pp_ledger *ledger = &attempt->ledger;
    int64_t began = ledger->work;
    pp_clash clash;
    *outcome = PP_ROUTED;
    attempt->cluster[0] = pp_clashes_hottest(&attempt->clashes, attempt->cluster, 0);
    for (int count = 2;
         *outcome == PP_ROUTED && count <= ledger->count && pp_clashes_choose(&attempt->clashes, &clash);
         count++) {
        attempt->cluster[count - 1] = pp_clashes_hottest(&attempt->clashes, attempt->cluster, count - 1);
        if (!route_cluster(attempt, count, began + work - ledger->work, outcome)) return false;
    }
    attempt->joint_credit -= ledger->work - began;
    return true;
}

/* Keeps the routes that are within their budgets, and finds the others. */
static bool begin(pp_attempt *attempt, bool *holds) {
    pp_ledger *ledger = &attempt->ledger;
    for (const int *member = ledger->present; member < ledger->present + ledger->count; member++)
        ledger->routes[*member].exists &= ledger->routes[*member].cost <= ledger->budgets[*member];
    pp_clashes_begin(&attempt->clashes);
    *holds = true;
    for (int k = 0; *holds && k < ledger->count; k++)
        if (!ledger->routes[ledger->present[k]].exists &&
            !reroute(attempt, ledger->present[k], INT32_MAX, holds))
            return false;
    return true;
}

bool pp_attempt_run(pp_attempt *attempt, pp_question question, const pp_task *task, pp_outcome *outcome) {
    pp_ledger *ledger = &attempt->ledger;
    ledger->present = question.present, ledger->count = question.count;
    ledger->budgets = question.budgets;
    ledger->task = task;
    attempt->nodes++;
    bool holds;
    pp_clash clash;
    if (!begin(attempt, &holds)) return false;
    int64_t limit = ledger->work + PP_MIN(question.work, PP_ENDLESS / 4);
    attempt->joint_credit = JOINT_HEAD_START - ledger->work;
    *outcome = !holds ? PP_REFUTED : pp_clashes_choose(&attempt->clashes, &clash) ? PP_UNDECIDED : PP_ROUTED;
    for (int64_t stint = FIRST_STINT; *outcome == PP_UNDECIDED && ledger->work < limit; stint += stint / 5) {
        bool ok = explore(attempt, PP_MIN(ledger->work + stint, limit), outcome);
        pp_trail_end(&attempt->trail);
        if (!ok || (*outcome == PP_UNDECIDED && ledger->work < limit &&
                    !merge_rivals(attempt, ledger->count <= FEW_ROBOTS ? stint : stint / 8, outcome)))
            return false;
    }
    return true;
}

static int32_t moves_made(const pp_route *route, const pp_track *track) {
    int32_t count = 0;
    for (size_t step = 0; step < route->moves.count; step++)
        count += !pp_move_waits(track, &track->moves[route->moves.items[step]]);
    return count;
}

static int64_t moves_of_all(const pp_ledger *ledger) {
    int64_t count = 0;
    for (const int *member = ledger->present; member < ledger->present + ledger->count; member++)
        count += moves_made(&ledger->routes[*member], ledger->team->tracks[*member]);
    return count;
}

/* The router's guess at the moves left can be too high, so one robot's moves may rise. Their sum
 * must fall. */
bool pp_attempt_polish(pp_attempt *attempt, int64_t *budgets) {
    pp_ledger *ledger = &attempt->ledger;
    bool ok = true;
    ledger->budgets = budgets;
    attempt->router.spares_moves = true;
    for (int64_t before = INT64_MAX, now; ok && (now = moves_of_all(ledger)) < before; before = now)
        for (int k = 0; ok && k < ledger->count; k++) {
            int member = ledger->present[k];
            const pp_track *track = ledger->team->tracks[member];
            bool found;
            budgets[member] = ledger->routes[member].cost;
            ok = moves_made(&ledger->routes[member], track) <= track->moves_left[track->start] ||
                 pp_route_member(&attempt->router, ledger, member, 0, &found);
        }
    attempt->router.spares_moves = false;
    return ok;
}
