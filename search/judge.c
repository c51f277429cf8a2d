/* A node's schedule is the earliest that its orders allow, so it bounds every robot's waits from below. If it
 * passes every open region on some side, it is a plan, and the best of its branch for all robots at once.
 * Otherwise the search forks on a region that it runs into. */
#include "search/explorer.h"

#include <string.h>

enum { ORDERS_WERE_FORCED = -3 };

static void read_waits(pp_explorer *explorer) {
    for (int m = 0; m < explorer->graph->members; m++)
        explorer->waits[m] =
            explorer->graph->tracks[m]->excess_unit > 0 ? pp_timetable_waits(&explorer->table, m) : 0;
}

/* Finds how long each robot alone could wait before something found covers the branch. */
static bool meet_front(pp_explorer *explorer) {
    read_waits(explorer);
    for (int m = 0; m < explorer->graph->members; m++) {
        explorer->relaxed[m] =
            pp_quest_relax(explorer->quest, explorer->graph->tracks[m], explorer->waits[m]);
        explorer->limits[m] = PP_NO_DEADLINE;
    }
    return pp_archive_limit(&explorer->found->archive, explorer->relaxed, explorer->limits) &&
           pp_archive_limit(&explorer->known->archive, explorer->relaxed, explorer->limits);
}

static bool meet_deadlines(pp_explorer *explorer) {
    const pp_order_graph *graph = explorer->graph;
    read_waits(explorer);
    if (!pp_quest_deadlines(explorer->quest, graph, explorer->waits, explorer->found->best, explorer->limits))
        return false;
    for (int m = 0; m < graph->members; m++)
        if (graph->tracks[m]->excess_unit > 0 &&
            !pp_timetable_raise(&explorer->table, pp_mirror_chain(graph, m),
                                pp_mirror_event(graph, pp_goal_event(graph, m)), -explorer->limits[m]))
            return false;
    return true;
}

/* Where one order would miss a deadline, the other is forced. */
static bool force_orders(pp_explorer *explorer, bool *changed) {
    const pp_order_graph *graph = explorer->graph;
    pp_timetable *table = &explorer->table;
    for (int order = 0; order < 2 * graph->region_count; order++) {
        if (table->side[order / 2] != PP_NO_SIDE || pp_order_slack(table, &graph->orders[order]) >= 0)
            continue;
        if (!pp_timetable_choose(table, order ^ 1)) return false;
        *changed = true;
    }
    return true;
}

static bool narrow_windows(pp_explorer *explorer) {
    for (bool changed = true; changed;) {
        changed = false;
        if (!meet_deadlines(explorer) || !force_orders(explorer, &changed)) return false;
        /* Priorities are judged on the schedule of the orders alone, so nothing else may delay it. */
        if (!changed && !explorer->quest->priorities &&
            !pp_find_edges(&explorer->table, explorer->windows, &changed))
            return false;
    }
    return true;
}

/* A region that the schedule runs into. The rest is by order. */
typedef struct {
    const pp_order *orders;
    int32_t shortfall[2];
    int32_t added[2]; /* at least, to the waits of the robot that it holds up */
} clash;

static inline bool find_clash(const pp_timetable *table, int region, clash *at) {
    at->orders = &table->graph->orders[2 * region];
    if (table->side[region] != PP_NO_SIDE || (at->shortfall[0] = pp_shortfall(table, at->orders)) <= 0 ||
        (at->shortfall[1] = pp_shortfall(table, at->orders + 1)) <= 0)
        return false;
    for (int k = 0; k < 2; k++)
        at->added[k] = PP_MAX(0, table->value[at->orders[k].forward.hull.to] + at->shortfall[k] -
                                     pp_timetable_waits(table, at->orders[k].waiter));
    return true;
}

/* An order of the clash that leads only to what the front covers already, or -1. */
static int hopeless_side(const pp_explorer *explorer, const clash *at) {
    for (int k = 0; k < 2; k++) {
        int member = at->orders[k].waiter;
        if (pp_quest_relax(explorer->quest, explorer->graph->tracks[member],
                           pp_timetable_waits(&explorer->table, member) + at->added[k]) >
            explorer->limits[member])
            return k;
    }
    return -1;
}

/* How urgent the clash is, and which of its orders looks better. Under deadlines, the tightest is the most
 * urgent. Otherwise the earliest is, among those that cost something either way: later ones may yet
 * go away. */
static double weigh(const pp_explorer *explorer, const clash *at, int *side) {
    const pp_timetable *table = &explorer->table;
    if (explorer->quest->kind == PP_QUEST_GREATEST) {
        double slack[2] = {pp_order_slack(table, at->orders), pp_order_slack(table, at->orders + 1)};
        *side = slack[1] > slack[0];
        if (pp_least(slack[0], slack[1]) < PP_NO_DEADLINE / 2.0)
            return (double)at->shortfall[0] * at->shortfall[1] / ((slack[0] + 1) * (slack[1] + 1));
    }
    double begins = INFINITY;
    for (int k = 0; k < 2; k++)
        begins = pp_least(begins, explorer->graph->step_of[at->orders[k].forward.hull.to] +
                                      table->value[at->orders[k].forward.hull.to]);
    *side = at->added[1] != at->added[0] ? at->added[1] < at->added[0] : at->shortfall[1] < at->shortfall[0];
    return -begins - (PP_MIN(at->added[0], at->added[1]) > 0 ? 0 : PP_NO_DEADLINE);
}

/* Two robots that clash must lose the lesser of their two prices. Over clashes with no robot in common, those
 * add. */
static double price_if_unpaired(const pp_explorer *explorer, const clash *at) {
    bool *is_paired = explorer->is_paired;
    if (is_paired[at->orders->waiter] || is_paired[at->orders->leader]) return 0;
    double price = INFINITY;
    for (int k = 0; k < 2; k++)
        price = pp_least(price, explorer->quest->slope[at->orders[k].waiter] * at->added[k]);
    is_paired[at->orders->waiter] = is_paired[at->orders->leader] = price > 0;
    return price;
}

static int least_priority(const pp_order_graph *graph, const pp_order *order) {
    return PP_MIN(graph->priorities[order->waiter], graph->priorities[order->leader]);
}

/* Among the regions whose robots both have at least this priority. */
static int pick_clash(pp_explorer *explorer, int priority) {
    const pp_order_graph *graph = explorer->graph;
    const pp_quest *quest = explorer->quest;
    int best = PP_NODE_IS_SCHEDULE;
    double most_urgent = -INFINITY, prices = 0;
    bool forced = false;
    if (quest->kind == PP_QUEST_SUM) memset(explorer->is_paired, 0, (size_t)graph->members);
    for (int r = 0, side; r < graph->region_count; r++) {
        clash at;
        if (!find_clash(&explorer->table, r, &at)) continue;
        if (quest->kind == PP_QUEST_FRONT && (side = hopeless_side(explorer, &at)) >= 0) {
            if (!pp_timetable_choose(&explorer->table, 2 * r + 1 - side)) return PP_NODE_IS_DEAD;
            forced = true;
            continue;
        }
        if (quest->kind == PP_QUEST_SUM) prices += price_if_unpaired(explorer, &at);
        if (quest->priorities && least_priority(graph, at.orders) < priority) continue;
        double urgency = weigh(explorer, &at, &side);
        if (quest->priorities) {
            const int *priorities = graph->priorities;
            if (least_priority(graph, at.orders) > priority)
                priority = least_priority(graph, at.orders), most_urgent = -INFINITY;
            if (priorities[at.orders->waiter] != priorities[at.orders->leader])
                side = priorities[at.orders->waiter] > priority;
        }
        if (urgency > most_urgent) most_urgent = urgency, best = 2 * r + side;
    }
    if (prices == 0) return forced ? ORDERS_WERE_FORCED : best;
    pp_score bound = pp_quest_score(quest, graph->members, explorer->waits), goal = explorer->found->best;
    bound.value += prices;
    goal.value /= 1 + quest->epsilon;
    return pp_score_beats(bound, goal) ? best : PP_NODE_IS_DEAD;
}

int pp_find_outranked_order(const pp_timetable *table, pp_timetable *by_rank) {
    const pp_order_graph *graph = table->graph;
    int worst = -1;
    pp_timetable_restore(by_rank, (pp_timetable_mark){0});
    for (int pass = 0; pass < 2; pass++)
        for (int32_t k = 0; k < table->chosen_count; k++) {
            const pp_order *order = &graph->orders[table->chosen[k]];
            int priority = graph->priorities[order->waiter];
            bool outranks = priority > graph->priorities[order->leader];
            if (pass == 0 && !outranks) pp_timetable_choose(by_rank, table->chosen[k]);
            if (pass == 1 && outranks && pp_shortfall(by_rank, order) > 0 &&
                (worst < 0 || priority > graph->priorities[graph->orders[worst].waiter]))
                worst = table->chosen[k];
        }
    return worst;
}

/* A robot that would wait for one of lower priority may yet be held up longer by its peers, which excuses it.
 * So every open region among those is tried, even one that the schedule keeps clear of. */
static int excuse(pp_explorer *explorer, int priority) {
    const pp_order_graph *graph = explorer->graph;
    int order = pick_clash(explorer, priority);
    for (int r = 0; order == PP_NODE_IS_SCHEDULE && r < graph->region_count; r++)
        if (explorer->table.side[r] == PP_NO_SIDE && least_priority(graph, &graph->orders[2 * r]) >= priority)
            order = 2 * r + (pp_shortfall(&explorer->table, &graph->orders[2 * r]) <= 0);
    return order == PP_NODE_IS_SCHEDULE ? PP_NODE_IS_DEAD : order;
}

int pp_judge_node(pp_explorer *explorer) {
    const pp_order_graph *graph = explorer->graph;
    int verdict = ORDERS_WERE_FORCED;
    while (verdict == ORDERS_WERE_FORCED) {
        if (!(explorer->quest->kind == PP_QUEST_FRONT ? meet_front(explorer) : narrow_windows(explorer)))
            return PP_NODE_IS_DEAD;
        int outranked =
            explorer->quest->priorities ? pp_find_outranked_order(&explorer->table, &explorer->by_rank) : -1;
        verdict = outranked >= 0 ? excuse(explorer, graph->priorities[graph->orders[outranked].waiter])
                                 : pick_clash(explorer, INT32_MIN);
    }
    return verdict;
}
