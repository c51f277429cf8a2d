#include "search/ledger.h"

#include <string.h>

bool pp_blame_cause(pp_blame *blame, int32_t cause, pp_fault *fault) {
    size_t at = blame->causes.count;
    while (at > 0 && blame->causes.items[at - 1] > cause) at--;
    if (at > 0 && blame->causes.items[at - 1] == cause) return true;
    if (!PP_RESERVE(blame->causes, 1, fault)) return false;
    memmove(blame->causes.items + at + 1, blame->causes.items + at,
            (blame->causes.count++ - at) * sizeof cause);
    blame->causes.items[at] = cause;
    return true;
}

bool pp_blame_member(pp_blame *blame, pp_term term, pp_fault *fault) {
    size_t at = 0;
    while (at < blame->terms.count && blame->terms.items[at].member < term.member) at++;
    if (at < blame->terms.count && blame->terms.items[at].member == term.member) {
        blame->terms.items[at].least = PP_MIN(blame->terms.items[at].least, term.least);
        return true;
    }
    if (!PP_RESERVE(blame->terms, 1, fault)) return false;
    memmove(blame->terms.items + at + 1, blame->terms.items + at, (blame->terms.count++ - at) * sizeof term);
    blame->terms.items[at] = term;
    return true;
}

bool pp_route_breaks(const pp_ledger *ledger, int member, const pp_ban *ban) {
    const pp_route *route = &ledger->routes[member];
    int32_t length = (int32_t)route->moves.count, last = ban->lasts ? PP_MAX(ban->from, length) : ban->from;
    if (ban->kind == PP_BAN_PARKING) return length <= ban->from;
    const pp_move_set moves = pp_ban_moves(ledger, ban);
    for (int32_t step = ban->from; step <= last; step++)
        if (pp_move_set_has(&moves, pp_route_move(route, ledger->team->tracks[member], step)) ==
            (ban->kind == PP_BAN_THESE))
            return true;
    return false;
}
