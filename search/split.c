#include "search/split.h"

#include <string.h>

/* Counts the moves that are in both sets, and writes their runs if `out` is not NULL. */
static int64_t intersect(pp_move_set a, pp_move_set b, pp_run *out, size_t *count) {
    int64_t size = 0;
    while (a.runs < a.end && b.runs < b.end) {
        const pp_run both = {PP_MAX(a.runs->begin, b.runs->begin), PP_MIN(a.runs->end, b.runs->end)};
        size += PP_MAX(both.end - both.begin, 0);
        if (out && both.begin < both.end) out[(*count)++] = both;
        if (a.runs->end < b.runs->end)
            a.runs++;
        else
            b.runs++;
    }
    return size;
}

/* Narrows the set at the top of the runs, from `first` on, to what also collides with a move. */
static bool narrow(pp_run_list *runs, size_t first, const pp_table *table, int32_t move, pp_fault *fault) {
    const pp_move_set against = pp_moves_against(table, move);
    size_t count = 0, most = runs->count - first + (size_t)(against.end - against.runs);
    if (!PP_RESERVE(*runs, most + 1, fault)) return false;
    intersect(pp_move_set_of(runs->items + first, runs->items + runs->count), against,
              runs->items + runs->count, &count);
    memmove(runs->items + first, runs->items + runs->count, count * sizeof(pp_run));
    runs->count = first + count;
    return true;
}

typedef struct {
    int32_t move;
    int64_t likeness;
} candidate;

static int by_likeness(const void *a, const void *b) {
    const candidate *x = a, *y = b;
    return x->likeness != y->likeness ? (x->likeness < y->likeness) - (x->likeness > y->likeness)
                                      : x->move - y->move;
}

/* Takes the candidates most like the pivot's move, as many as rule out the most pairs of moves. */
static bool widen(const pp_table *table, candidate *candidates, size_t count, pp_run_list *runs,
                  pp_fault *fault) {
    size_t first = runs->count;
    size_t best = 0;
    int64_t most_pairs = 0;
    qsort(candidates, count, sizeof *candidates, by_likeness);
    if (!PP_PUSH(*runs, ((pp_run){0, table->columns}), fault)) return false;
    for (size_t k = 0; k < count; k++) {
        if (!narrow(runs, first, table, candidates[k].move, fault)) return false;
        const pp_move_set barred = pp_move_set_of(runs->items + first, runs->items + runs->count);
        int64_t pairs = intersect(barred, barred, NULL, NULL) * (int64_t)(k + 1);
        if (pairs > most_pairs) most_pairs = pairs, best = k;
    }
    runs->count = first;
    for (size_t k = 0; k <= best; k++)
        if (!PP_PUSH(*runs, ((pp_run){candidates[k].move, candidates[k].move + 1}), fault)) return false;
    pp_runs_join(runs, first);
    return true;
}

bool pp_claim_from_clash(pp_ledger *ledger, int other, pp_run_list *runs, pp_claim *claim) {
    const pp_team *team = ledger->team;
    pp_fault *fault = ledger->task->fault;
    int32_t own = pp_route_move(&ledger->routes[claim->pivot], team->tracks[claim->pivot], claim->step),
            theirs = pp_route_move(&ledger->routes[other], team->tracks[other], claim->step);
    const pp_table *table = pp_team_table(team, claim->pivot, other);
    const pp_move_set colliding = pp_moves_against(pp_team_table(team, other, claim->pivot), theirs);
    claim->is_parked = (size_t)claim->step >= ledger->routes[claim->pivot].moves.count;
    claim->runs = runs->count;
    PP_LIST(candidate) candidates = {0};
    bool ok = PP_PUSH(candidates, ((candidate){own, INT64_MAX}), fault);
    for (const pp_run *run = colliding.runs; !claim->is_parked && run < colliding.end; run++)
        for (int32_t move = run->begin; ok && move < run->end; move++) {
            int64_t likeness =
                intersect(pp_moves_against(table, own), pp_moves_against(table, move), NULL, NULL);
            ok = move == own || PP_PUSH(candidates, ((candidate){move, likeness}), fault);
        }
    ok = ok && widen(table, candidates.items, candidates.count, runs, fault);
    ledger->work += (int64_t)candidates.count;
    claim->end = runs->count;
    free(candidates.items);
    return ok;
}

bool pp_claim_is_kept(const pp_ledger *ledger, const pp_claim *claim, const pp_run_list *runs) {
    const pp_route *route = &ledger->routes[claim->pivot];
    const pp_move_set moves = pp_move_set_of(runs->items + claim->runs, runs->items + claim->end);
    return claim->is_parked ? route->moves.count <= (size_t)claim->step
                            : pp_move_set_has(&moves, pp_route_move(route, ledger->team->tracks[claim->pivot],
                                                                    claim->step));
}

/* Appends to the ledger the moves that collide with every one of some. */
static bool find_barred(pp_ledger *ledger, pp_move_set moves, const pp_table *table, pp_ban *ban) {
    pp_run_list *runs = &ledger->runs;
    ban->runs = runs->count;
    if (!PP_PUSH(*runs, ((pp_run){0, table->columns}), ledger->task->fault)) return false;
    for (const pp_run *run = moves.runs; run < moves.end; run++)
        for (int32_t move = run->begin; move < run->end && runs->count > ban->runs; move++)
            if (!narrow(runs, ban->runs, table, move, ledger->task->fault)) return false;
    ban->end = runs->count;
    return true;
}

bool pp_claim_apply(pp_ledger *ledger, const pp_claim *claim, const pp_run_list *runs, bool is_true,
                    int32_t cause) {
    pp_fault *fault = ledger->task->fault;
    const pp_move_set moves = pp_move_set_of(runs->items + claim->runs, runs->items + claim->end);
    pp_ban ban = {.kind = is_true            ? PP_BAN_OTHERS
                          : claim->is_parked ? PP_BAN_PARKING
                                             : PP_BAN_THESE,
                  .from = claim->step,
                  .lasts = is_true && claim->is_parked,
                  .cause = cause,
                  .runs = ledger->runs.count};
    if (!PP_APPEND(ledger->runs, moves.runs, claim->end - claim->runs, fault)) return false;
    ban.end = ledger->runs.count;
    if (!PP_PUSH(ledger->bans[claim->pivot], ban, fault)) return false;
    ban.kind = PP_BAN_THESE;
    const pp_table *known = NULL;
    for (int k = 0; is_true && k < ledger->count; k++) {
        const pp_table *table = pp_team_table(ledger->team, claim->pivot, ledger->present[k]);
        if (!table) continue;
        if ((table != known && !find_barred(ledger, moves, known = table, &ban)) ||
            (ban.runs < ban.end && !PP_PUSH(ledger->bans[ledger->present[k]], ban, fault)))
            return false;
    }
    return true;
}

void pp_ledger_retract(pp_ledger *ledger, int32_t cause, size_t runs) {
    for (int k = 0; k < ledger->count; k++) {
        pp_bans *bans = &ledger->bans[ledger->present[k]];
        while (bans->count > 0 && bans->items[bans->count - 1].cause >= cause) bans->count--;
    }
    ledger->runs.count = runs;
}
