#include "search/joint.h"

enum { PARKED = -1 };

typedef struct {
    pp_joint_search *joint;
    pp_ledger *ledger;
    const int *members;
    int count;
    int32_t last_ban; /* from this step on, all steps are one */
    int32_t parent;
    int64_t work_limit;
} expansion;

static pp_joint_share *shares_of(const expansion *run, int32_t node) {
    return run->joint->shares.items + (size_t)node * run->count;
}

/* Costs that have no budget to keep do not matter. */
static bool is_no_dearer(const expansion *run, int32_t a, int32_t b) {
    const pp_joint_share *first = shares_of(run, a), *second = shares_of(run, b);
    bool holds = PP_MIN(run->joint->nodes.items[a].step, run->last_ban) ==
                 PP_MIN(run->joint->nodes.items[b].step, run->last_ban);
    for (int m = 0; m < run->count; m++)
        holds &= first[m].position == second[m].position &&
                 (first[m].cost <= second[m].cost || first[m].position == PARKED ||
                  run->joint->lookouts.items[m].budget == PP_ENDLESS);
    return holds;
}

static bool add_node(const expansion *run) {
    pp_joint_search *joint = run->joint;
    pp_fault *fault = run->ledger->task->fault;
    if (!PP_RESERVE(joint->nodes, 1, fault) || !PP_RESERVE(joint->shares, (size_t)run->count, fault) ||
        !pp_index_reserve(&joint->states, 1, fault))
        return false;
    int32_t index = (int32_t)joint->nodes.count;
    pp_joint_node *nodes = joint->nodes.items, *node = &nodes[index];
    *node = run->parent < 0 ? (pp_joint_node){.parent = -1}
                            : (pp_joint_node){.parent = run->parent,
                                              .step = nodes[run->parent].step + 1,
                                              .clashes = nodes[run->parent].clashes};
    uint64_t state = (uint64_t)PP_MIN(node->step, run->last_ban), ahead = 0;
    int64_t estimate = 0;
    for (int m = 0; m < run->count; m++) {
        const pp_option *option = &joint->chosen.items[m];
        pp_joint_share *share = &shares_of(run, index)[m];
        *share = (pp_joint_share){option->cost, option->move, option->parks ? PARKED : option->to};
        state = state * 0x100000001B3ULL * 0x100000001B3ULL + (uint64_t)(share->position + 1);
        node->clashes += option->clashes;
        estimate = PP_MIN(estimate + option->estimate, PP_ENDLESS / 4);
        ahead += option->parks ? 0 : 1 + (uint64_t)joint->lookouts.items[m].track->moves_left[option->to];
    }
    int32_t *latest = pp_index_at(&joint->states, state);
    for (int32_t rival = *latest; rival >= 0; rival = nodes[rival].rival) {
        if (is_no_dearer(run, rival, index)) return true;
        nodes[rival].is_beaten |= is_no_dearer(run, index, rival);
    }
    node->rival = *latest;
    *latest = index;
    joint->nodes.count++;
    joint->shares.count += (size_t)run->count;
    uint64_t order = ahead == 0 ? 0 : (uint64_t)PP_MIN(node->clashes, 255) << 24 | PP_MIN(ahead, 0xFFFFFF);
    return pp_heap_push(&joint->open,
                        (pp_heap_entry){ahead == 0 ? -1 : estimate, order << 32 | (uint64_t)index}, fault);
}

static size_t bytes_of(const pp_joint_search *joint) {
    size_t held = 0;
    for (size_t k = 0; k < joint->lookouts.count; k++)
        held += pp_lookout_bytes(&joint->lookouts.items[k]) +
                joint->viable.items[k].states.room * sizeof(pp_place_in_time) +
                joint->viable.items[k].edges.room * sizeof(pp_edge_in_time);
    return held + joint->nodes.room * sizeof(pp_joint_node) + joint->shares.room * sizeof(pp_joint_share) +
           joint->states.room * sizeof(pp_index_slot) + joint->open.room * sizeof(pp_heap_entry);
}

/* Tries each option of one member with those chosen for the members before it. */
static bool combine(const expansion *run, int member) {
    pp_joint_search *joint = run->joint;
    if (member == run->count) return add_node(run);
    if (run->ledger->work > run->work_limit) return true;
    if (member > 0 &&
        !pp_ledger_tick(run->ledger, PP_JOINT_SEARCH,
                        run->ledger->work % PP_TICKS_A_LOOK == PP_TICKS_A_LOOK - 1 ? bytes_of(joint) : 0))
        return false;
    const pp_lookout *lookout = &joint->lookouts.items[member];
    for (const pp_option *option = lookout->options.items;
         option < lookout->options.items + lookout->options.count; option++) {
        bool is_clear = true;
        for (int other = 0; is_clear && run->parent >= 0 && other < member; other++) {
            const pp_table *table =
                pp_team_table(run->ledger->team, run->members[other], run->members[member]);
            const pp_move_set against =
                table ? pp_moves_against(table, joint->chosen.items[other].move) : (pp_move_set){0};
            is_clear = !pp_move_set_has(&against, option->move);
        }
        joint->chosen.items[member] = *option;
        if (is_clear && !combine(run, member + 1)) return false;
    }
    return true;
}

static bool expand(const expansion *run) {
    for (int m = 0; m < run->count; m++) {
        pp_lookout *lookout = &run->joint->lookouts.items[m];
        const pp_joint_share *share = &shares_of(run, run->parent)[m];
        if (share->position != PARKED) {
            if (!pp_lookout_list(lookout, share->position, run->joint->nodes.items[run->parent].step,
                                 share->cost))
                return false;
            if (lookout->last_ban > 0)
                pp_viable_filter(&run->joint->viable.items[m], lookout,
                                 run->joint->nodes.items[run->parent].step + 1);
            continue;
        }
        lookout->options.count = 1;
        *lookout->options.items = (pp_option){
            pp_parked_move(lookout->track), lookout->track->goal, 0, true, share->cost, share->cost};
    }
    return combine(run, 0);
}

static bool take_routes(const expansion *run, int32_t last) {
    const pp_joint_node *nodes = run->joint->nodes.items;
    for (int m = 0; m < run->count; m++) {
        pp_route *route = &run->ledger->routes[run->members[m]];
        int32_t node = last;
        while (nodes[node].parent >= 0 && shares_of(run, nodes[node].parent)[m].position == PARKED)
            node = nodes[node].parent;
        route->moves.count = 0;
        if (!PP_RESERVE(route->moves, (size_t)nodes[node].step, run->ledger->task->fault)) return false;
        route->moves.count = (size_t)nodes[node].step;
        route->cost = shares_of(run, node)[m].cost;
        for (; nodes[node].parent >= 0; node = nodes[node].parent)
            route->moves.items[nodes[node].step - 1] = shares_of(run, node)[m].move;
    }
    return true;
}

static bool begin(expansion *run) {
    pp_joint_search *joint = run->joint;
    pp_fault *fault = run->ledger->task->fault;
    joint->nodes.count = joint->shares.count = joint->open.count = 0;
    while (joint->lookouts.count < (size_t)run->count)
        if (!PP_PUSH(joint->viable, (pp_viable){0}, fault) ||
            !PP_PUSH(joint->chosen, (pp_option){0}, fault) ||
            !PP_PUSH(joint->lookouts, (pp_lookout){0}, fault))
            return false;
    for (int m = 0; m < run->count; m++) {
        pp_lookout *lookout = &joint->lookouts.items[m];
        if (!pp_lookout_open(lookout, run->ledger, run->members[m], run->members, run->count)) return false;
        lookout->quiet_from = 0;
        if ((lookout->last_ban > 0 && !pp_viable_survey(&joint->viable.items[m], lookout, run->work_limit)) ||
            !pp_lookout_begin(lookout))
            return false;
        run->last_ban = PP_MAX(run->last_ban, lookout->last_ban);
    }
    return pp_index_clear(&joint->states, fault) && combine(run, 0);
}

bool pp_route_jointly(pp_joint_search *joint, pp_ledger *ledger, const int *members, int count, int64_t work,
                      pp_outcome *outcome) {
    expansion run = {joint, ledger, members, count, 0, -1, ledger->work + work};
    if (!begin(&run)) return false;
    while (joint->open.count > 0 && ledger->work <= run.work_limit) {
        const pp_heap_entry next = pp_heap_pop(&joint->open);
        run.parent = (int32_t)(next.item & UINT32_MAX);
        *outcome = PP_ROUTED;
        if (next.key < 0) return take_routes(&run, run.parent);
        if (!joint->nodes.items[run.parent].is_beaten && !expand(&run)) return false;
    }
    *outcome = ledger->work > run.work_limit ? PP_UNDECIDED : PP_REFUTED;
    pp_blame_clear(&ledger->blame);
    for (int m = 0; m < count; m++)
        if (!pp_lookout_blame(&joint->lookouts.items[m])) return false;
    return true;
}

void pp_joint_search_free(pp_joint_search *joint) {
    for (size_t k = 0; k < joint->lookouts.count; k++) pp_lookout_free(&joint->lookouts.items[k]);
    for (size_t k = 0; k < joint->viable.count; k++) pp_viable_free(&joint->viable.items[k]);
    void *owned[] = {joint->viable.items, joint->lookouts.items, joint->chosen.items, joint->nodes.items,
                     joint->shares.items, joint->states.slots,   joint->open.items};
    for (size_t k = 0; k < PP_COUNT_OF(owned); k++) free(owned[k]);
}
