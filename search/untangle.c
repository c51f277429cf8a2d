#include "search/untangle.h"

enum { MOST_AT_ONCE = 64 };

/* Robots that are coupled, with a plan of their own. */
typedef struct {
    pp_strand strand;
    int promotions;
} unit;

typedef struct {
    pp_loom *loom;
    unit *units; /* in the order of weaving */
    int count;
    pp_untangled *result;
} untangler;

static bool make_single(const pp_loom *loom, int robot, pp_strand *strand) {
    const pp_shift whole_way = {robot, pp_trace_duration(&loom->fleet->traces[robot])};
    return PP_PUSH(strand->robots, robot, loom->task->fault) &&
           PP_PUSH(strand->plan, whole_way, loom->task->fault);
}

/* Replaces the strand's plan by one from a search of all its robots together. */
static bool search_together(pp_loom *loom, pp_strand *strand, bool is_trial, bool *found) {
    int count = (int)strand->robots.count;
    pp_strand *singles = NULL;
    const pp_strand **strands = pp_alloc((size_t)count, sizeof(pp_strand *), loom->task->fault);
    bool ok = strands && PP_ALLOC(singles, count, loom->task->fault);
    for (int k = 0; ok && k < count; k++) {
        strands[k] = &singles[k];
        ok = make_single(loom, strand->robots.items[k], &singles[k]);
    }
    strand->plan.count = 0;
    ok = ok && pp_weave(loom, strands, count, is_trial, &strand->plan, found);
    for (int k = 0; singles && k < count; k++) pp_strand_free(&singles[k]);
    free(singles);
    free(strands);
    return ok;
}

static void move_to_front(untangler *run, int index) {
    const unit moved = run->units[index];
    memmove(run->units + 1, run->units, (size_t)index * sizeof moved);
    run->units[0] = moved;
}

/* The earlier unit that was most in the way. */
static int find_blocker(const untangler *run, int blocked) {
    int blocker = 0;
    int64_t most = -1;
    for (int u = 0; u < blocked; u++) {
        const pp_strand *strand = &run->units[u].strand;
        int64_t total = 0;
        for (size_t k = 0; k < strand->robots.count; k++)
            total += run->loom->obstructions[strand->robots.items[k]];
        if (total > most) blocker = u, most = total;
    }
    return blocker;
}

/* Robots that follow each other round a loop leave no room for one to be woven in later, but all can simply
 * go. */
static bool try_everyone(untangler *run, bool *found) {
    pp_strand *all = &run->result->strand;
    all->robots.count = 0;
    for (const unit *own = run->units; own < run->units + run->count; own++)
        if (!PP_APPEND(all->robots, own->strand.robots.items, own->strand.robots.count,
                       run->loom->task->fault))
            return false;
    if (!search_together(run->loom, all, true, found)) return false;
    if (*found) run->result->most_coupled = (int)all->robots.count;
    return true;
}

/* Going first is often enough. Two robots are cheap to couple, though, and that shows at once if they are
 * stuck. */
static bool unblock(untangler *run, int blocked) {
    const int most_promotions = 2;
    int blocker = find_blocker(run, blocked);
    pp_strand *own = &run->units[blocked].strand, *theirs = &run->units[blocker].strand;
    if (own->robots.count + theirs->robots.count > 2 && run->units[blocked].promotions++ < most_promotions) {
        move_to_front(run, blocked);
        return true;
    }
    bool found;
    if (!PP_APPEND(theirs->robots, own->robots.items, own->robots.count, run->loom->task->fault))
        return false;
    pp_strand_free(own);
    memmove(&run->units[blocked], &run->units[blocked + 1], (size_t)(--run->count - blocked) * sizeof(unit));
    run->units[blocker].promotions = 0;
    move_to_front(run, blocker);
    run->result->most_coupled = PP_MAX(run->result->most_coupled, (int)run->units->strand.robots.count);
    if (!search_together(run->loom, &run->units->strand, false, &found)) return false;
    run->result->is_stuck = !found;
    return true;
}

/* Weaves the units into the result, and gives the first that does not fit, or their count. */
static bool weave_units(untangler *run, int *blocked) {

    pp_strand *all = &run->result->strand;
    const pp_strand *first = &run->units->strand;
    pp_fault *fault = run->loom->task->fault;
    all->robots.count = all->plan.count = 0;
    if (!PP_APPEND(all->robots, first->robots.items, first->robots.count, fault) ||
        !PP_APPEND(all->plan, first->plan.items, first->plan.count, fault))
        return false;
    for (*blocked = 1; !run->result->is_stuck && *blocked < run->count; ++*blocked) {
        const pp_strand *next = &run->units[*blocked].strand;
        pp_shifts woven = {0};
        bool found = false;
        for (size_t k = 0; k < all->robots.count; k++) run->loom->obstructions[all->robots.items[k]] = 0;
        bool ok = pp_weave(run->loom, (const pp_strand *[]){all, next}, 2, true, &woven, &found);
        free(all->plan.items);
        all->plan = woven;
        if (!ok || !found) return ok;
        if (!PP_APPEND(all->robots, next->robots.items, next->robots.count, fault)) return false;
    }
    return true;
}

bool pp_untangle(pp_loom *loom, const int *robots, int count, pp_untangled *result) {
    untangler run = {.loom = loom, .result = result};
    *result = (pp_untangled){.most_coupled = 1};
    bool ok = PP_ALLOC(run.units, count, loom->task->fault);
    for (; ok && run.count < count; run.count++)
        ok = make_single(loom, robots[run.count], &run.units[run.count].strand);
    bool found = false;
    for (int blocked, failures = 0;
         ok && !found && (ok = weave_units(&run, &blocked)) && !result->is_stuck && blocked < run.count;)
        ok = (++failures != 2 || count > MOST_AT_ONCE || try_everyone(&run, &found)) &&
             (found || unblock(&run, blocked));
    for (int u = 0; u < run.count; u++) pp_strand_free(&run.units[u].strand);
    free(run.units);
    return ok;
}
