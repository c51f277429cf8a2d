#include "core/comparison.h"

#include <string.h>

enum { MOST_FULLY_ORDERED = 5, MOST_LEADERS = 200 };

static bool add_choice(const pp_front *front, pp_aim aim, int *order, pp_arena *arena, pp_overview *overview,
                       pp_fault *fault) {
    pp_choice *choice = &overview->choices[overview->choice_count++];
    *choice = (pp_choice){.aim = aim, .order = order};
    if (!PP_NEW(arena, choice->rows, front->factor_count, fault) ||
        !PP_NEW(arena, choice->losses, front->robot_count, fault) ||
        !pp_aim_pick(&aim, front, choice->rows, &choice->value, fault))
        return false;
    for (int i = 0; i < front->robot_count; i++) choice->losses[i] = pp_front_loss(front, choice->rows, i);
    char *rank = pp_front_rank(front, choice->rows, fault);
    choice->strategy = rank ? pp_arena_text(arena, rank, strlen(rank), fault) : NULL;
    free(rank);
    return choice->strategy != NULL;
}

/* The nth of `count` orders. Their digits in a mixed radix pick who comes next, the foremost robot first. */
static bool add_order(const pp_front *front, int nth, int count, pp_arena *arena, pp_overview *overview,
                      pp_fault *fault) {
    int robots = front->robot_count, *order;
    double *weights;
    if (!PP_NEW(arena, order, robots, fault) || !PP_NEW(arena, weights, robots, fault)) return false;
    for (int i = 0; i < robots; i++) order[i] = i;
    for (int rank = 0; rank < robots; rank++) {
        count = PP_MAX(count / (robots - rank), 1);
        int skipped = nth / count, next = order[rank + skipped];
        memmove(order + rank + 1, order + rank, (size_t)skipped * sizeof *order);
        order[rank] = next;
        weights[next] = robots - rank;
        nth %= count;
    }
    return add_choice(front, (pp_aim){.kind = PP_AIM_LEXICOGRAPHIC, .weights = weights}, order, arena,
                      overview, fault);
}

bool pp_survey_front(const pp_front *front, const double *weights, pp_control *control, pp_arena *arena,
                     pp_overview *overview, pp_fault *fault) {
    int robots = front->robot_count, orders = PP_MIN(robots, MOST_LEADERS);
    for (int k = 2; robots <= MOST_FULLY_ORDERED && k < robots; k++) orders *= k;
    *overview = (pp_overview){0};
    if (!PP_NEW(arena, overview->ideal, robots, fault) || !PP_NEW(arena, overview->nadir, robots, fault) ||
        !PP_NEW(arena, overview->weights, front->factor_count, fault) ||
        !PP_NEW(arena, overview->choices, PP_AIM_COUNT + orders, fault))
        return false;
    pp_front_extremes(front, overview->ideal, overview->nadir);
    for (int g = 0; g < front->factor_count; g++) {
        const pp_factor *factor = &front->factors[g];
        if (!PP_NEW(arena, overview->weights[g], (size_t)factor->size * factor->robot_count, fault) ||
            !pp_find_supports(factor, control, overview->weights[g], fault))
            return false;
    }
    for (pp_aim_kind kind = PP_AIM_SUM; kind <= PP_AIM_CHEBYSHEV; kind++)
        if ((kind != PP_AIM_WEIGHTED || weights) &&
            !add_choice(front, (pp_aim){.kind = kind, .weights = kind >= PP_AIM_WEIGHTED ? weights : NULL},
                        NULL, arena, overview, fault))
            return false;
    for (int nth = 0; nth < orders; nth++)
        if (!add_order(front, nth, orders, arena, overview, fault)) return false;
    return true;
}
