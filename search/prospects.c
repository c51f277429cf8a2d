#include "search/prospects.h"

#include <string.h>

static size_t width_of(const pp_prospects *prospects) {
    return 2 * (size_t)prospects->council->team.members + 1;
}

static int64_t *least_of(const pp_prospects *prospects, size_t box) {
    return prospects->boxes.items + box * width_of(prospects);
}

static int64_t *most_of(const pp_prospects *prospects, size_t box) {
    return least_of(prospects, box) + prospects->council->team.members;
}

static int64_t *work_of(const pp_prospects *prospects, size_t box) {
    return least_of(prospects, box + 1) - 1;
}

static bool new_box(pp_prospects *prospects, size_t *box, pp_fault *fault) {
    if (prospects->vacant.count > 0) {
        *box = prospects->vacant.items[--prospects->vacant.count];
        return true;
    }
    *box = prospects->boxes.count / width_of(prospects);
    if (!PP_RESERVE(prospects->boxes, width_of(prospects), fault)) return false;
    prospects->boxes.count += width_of(prospects);
    return true;
}

static double sum_of(const pp_prospects *prospects, const int64_t *costs) {
    double sum = 0;
    for (int m = 0; m < prospects->council->team.members; m++)
        sum += prospects->weights[m] * (double)costs[m];
    return sum;
}

/* What the cores say about a box. */
typedef struct {
    bool is_empty;
    double least_sum;
    pp_cost_core
        tightest; /* of those that refute its corner, the one with the fewest ways out; NULL if none does */
} assessment;

/* Raises the corner by every core that leaves one way out. */
static void propagate(const pp_prospects *prospects, size_t box, assessment *found) {
    const pp_cores *cores = &prospects->council->cores;
    int64_t *least = least_of(prospects, box), *most = most_of(prospects, box);
    for (bool changed = true; changed && !found->is_empty;) {
        int fewest = INT32_MAX;
        changed = false;
        found->tightest.terms = NULL;
        for (size_t k = 0; k < cores->ends.count && !found->is_empty; k++) {
            const pp_cost_core core = pp_cores_at(cores, k);
            if (!pp_core_refutes(core, least)) continue;
            const pp_term *way_out = NULL;
            int ways = 0;
            for (const pp_term *term = core.terms; term < core.end; term++)
                if (term->least <= most[term->member]) way_out = term, ways++;
            found->is_empty = ways == 0;
            if (ways == 1) least[way_out->member] = way_out->least, changed = true;
            if (ways < fewest) fewest = ways, found->tightest = core;
        }
    }
}

/* Each core that refutes the corner is paid for out of its robots' weights, as far as those last. That is a
 * feasible solution to the dual of covering them all. */
static double least_to_meet_cores(const pp_prospects *prospects, size_t box) {
    const pp_cores *cores = &prospects->council->cores;
    const int64_t *least = least_of(prospects, box), *most = most_of(prospects, box);
    double *spent = prospects->spare.items, total = 0;
    for (int m = 0; m < prospects->council->team.members; m++) spent[m] = 0;
    for (size_t k = 0; k < cores->ends.count; k++) {
        const pp_cost_core core = pp_cores_at(cores, k);
        if (!pp_core_refutes(core, least)) continue;
        double price = INFINITY;
        for (const pp_term *term = core.terms; term < core.end; term++)
            if (term->least <= most[term->member])
                price = pp_least(price, prospects->weights[term->member] *
                                                (double)(term->least - least[term->member]) -
                                            spent[term->member]);
        if (!(price > 0)) continue;
        for (const pp_term *term = core.terms; term < core.end; term++) spent[term->member] += price;
        total += price;
    }
    return total;
}

static assessment assess(const pp_prospects *prospects, size_t box) {
    assessment found = {0};
    propagate(prospects, box, &found);
    if (!found.is_empty)
        found.least_sum = sum_of(prospects, least_of(prospects, box)) +
                          (found.tightest.terms ? least_to_meet_cores(prospects, box) : 0);
    return found;
}

/* Doubles that are not negative are in the order of their bits. */
static int64_t key_of(double sum) {
    int64_t key;
    memcpy(&key, &sum, sizeof key);
    return key;
}

/* Among equal sums the latest box goes first, which dives. */
static bool enqueue(pp_prospects *prospects, size_t box, int64_t key, pp_fault *fault) {
    uint64_t age = UINT32_MAX - (uint32_t)prospects->nodes++;
    return pp_heap_push(&prospects->open, (pp_heap_entry){key, age << 32 | box}, fault);
}

static bool split_box(pp_prospects *prospects, size_t box, pp_cost_core core, int64_t key, pp_fault *fault) {
    for (const pp_term *term = core.terms; term < core.end; term++) {
        size_t part;
        if (term->least > most_of(prospects, box)[term->member]) continue;
        if (!new_box(prospects, &part, fault)) return false;
        memcpy(least_of(prospects, part), least_of(prospects, box), width_of(prospects) * sizeof(int64_t));
        least_of(prospects, part)[term->member] = term->least;
        most_of(prospects, box)[term->member] = term->least - 1;
        if (!enqueue(prospects, part, key, fault)) return false;
    }
    return PP_PUSH(prospects->vacant, box, fault);
}

bool pp_prospects_begin(pp_prospects *prospects, pp_fault *fault) {
    const pp_team *team = &prospects->council->team;
    size_t box;
    if (!PP_RESERVE(prospects->spare, (size_t)team->members, fault) || !new_box(prospects, &box, fault))
        return false;
    for (int m = 0; m < team->members; m++) {
        least_of(prospects, box)[m] = pp_cost_alone(team->tracks[m]);
        most_of(prospects, box)[m] = PP_ENDLESS;
    }
    *work_of(prospects, box) = 1000000;
    return enqueue(prospects, box, 0, fault);
}

static double best_sum(const pp_prospects *prospects) {
    double best = INFINITY;
    for (size_t row = 0; row < prospects->council->found.plans.count; row++)
        best = pp_least(best, sum_of(prospects, pp_council_costs(prospects->council, row)));
    return best;
}

/* Takes the next box. If its corner is worth an attempt, sets the inquiry; otherwise deals with it. */
static bool take_box(pp_prospects *prospects, double to_beat, pp_inquiry *inquiry, size_t *box,
                     bool *is_asked, pp_fault *fault) {
    const pp_heap_entry next = pp_heap_pop(&prospects->open);
    const assessment found = assess(prospects, *box = next.item & UINT32_MAX);
    for (int m = 0; m < prospects->council->team.members; m++)
        inquiry->budgets[m] = pp_relaxed_cost(least_of(prospects, *box)[m], prospects->epsilon);
    inquiry->work = *work_of(prospects, *box);
    *is_asked = false;
    if (found.is_empty || found.least_sum >= to_beat) return PP_PUSH(prospects->vacant, *box, fault);
    if (key_of(found.least_sum) > next.key) return enqueue(prospects, *box, key_of(found.least_sum), fault);
    if (pp_council_find(prospects->council, inquiry->budgets) >= 0)
        return PP_PUSH(prospects->vacant, *box, fault);
    *is_asked = !found.tightest.terms;
    return *is_asked || split_box(prospects, *box, found.tightest, next.key, fault);
}

bool pp_prospects_advance(pp_prospects *prospects, pp_fault *fault) {
    const size_t most_boxes = 2000; /* between two looks at the limits */
    pp_council *council = prospects->council;
    /* Early cores refute the most, so the first rounds are small. */
    size_t wanted = PP_MIN(1 + prospects->rounds / 16, PP_MOST_INQUIRIES), count = 0,
           boxes[PP_MOST_INQUIRIES];
    double to_beat = prospects->seeks_sum ? best_sum(prospects) / (1 + prospects->epsilon) : INFINITY;
    for (size_t taken = 0; count < wanted && taken < most_boxes && prospects->open.count > 0; taken++) {
        bool is_asked;
        if (!take_box(prospects, to_beat, &council->inquiries[count], &boxes[count], &is_asked, fault))
            return false;
        count += is_asked;
    }
    prospects->rounds += count > 0;
    council->work += (int64_t)council->cores.ends.count;
    if (!pp_council_charge(
            council, prospects->boxes.room * sizeof(int64_t) + prospects->open.room * sizeof(pp_heap_entry),
            fault) ||
        !pp_council_sit(council, count, fault))
        return false;
    for (size_t k = 0; k < count; k++) {
        if (council->inquiries[k].is_taken && council->inquiries[k].outcome == PP_UNDECIDED)
            *work_of(prospects, boxes[k]) *= 4;
        if (!enqueue(prospects, boxes[k], 0, fault)) return false;
    }
    return true;
}

void pp_prospects_free(pp_prospects *prospects) {
    void *owned[] = {prospects->boxes.items, prospects->vacant.items, prospects->open.items,
                     prospects->spare.items};
    for (size_t k = 0; k < PP_COUNT_OF(owned); k++) free(owned[k]);
}
