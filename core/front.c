#include "core/front.h"

#include "core/natural.h"
#include "core/objective.h"

static void count_strategies(const pp_front *front, pp_natural *count) {
    pp_natural_set(count, 1);
    for (int g = 0; g < front->factor_count; g++)
        pp_natural_multiply(count, count, (uint32_t)front->factors[g].size);
}

static bool locate_robots(pp_front *front) {
    int located = 0;
    for (int i = 0; i < front->robot_count; i++) front->factor_of[i] = -1;
    for (int g = 0; g < front->factor_count; g++) {
        const pp_factor *factor = &front->factors[g];
        if (factor->robot_count == 0 || (factor->robot_count == 1 && factor->size > 1)) return false;
        for (int m = 0; m < factor->robot_count; m++, located++) {
            int robot = factor->robots[m];
            if (robot < 0 || robot >= front->robot_count || front->factor_of[robot] >= 0 ||
                (m > 0 && robot < factor->robots[m - 1]))
                return false;
            front->factor_of[robot] = g;
            front->member_of[robot] = m;
        }
    }
    return located == front->robot_count;
}

bool pp_front_index(pp_front *front, pp_fault *fault) {
    if (!PP_NEW(&front->arena, front->factor_of, front->robot_count, fault) ||
        !PP_NEW(&front->arena, front->member_of, front->robot_count, fault))
        return false;
    if (!locate_robots(front))
        return pp_fail(fault, PP_FAULT_INPUT, "the groups do not hold each robot once");
    pp_natural count;
    count_strategies(front, &count);
    char *text;
    if (!PP_NEW(&front->arena, text, 9 * (size_t)count.count + 2, fault)) return false;
    pp_natural_print(&count, text);
    front->size_text = text;
    front->size = count.count > 0;
    for (int g = 0; g < front->factor_count && front->size > 0; g++) front->size *= front->factors[g].size;
    return true;
}

static bool same_start(const pp_factor *factor, int a, int b, int members) {
    const double *x = factor->losses + (size_t)a * factor->robot_count;
    const double *y = factor->losses + (size_t)b * factor->robot_count;
    for (int m = 0; m < members; m++)
        if (x[m] != y[m]) return false;
    return true;
}

typedef struct {
    int first, end;
} row_range;

/* The rows that agree with `row` in their first few members. */
static row_range rows_like(const pp_factor *factor, int row, int members) {
    if (members == 0) return (row_range){0, factor->size};
    row_range range = {row, row + 1};
    while (range.first > 0 && same_start(factor, range.first - 1, row, members)) range.first--;
    while (range.end < factor->size && same_start(factor, range.end, row, members)) range.end++;
    return range;
}

bool pp_front_next(const pp_front *front, int *rows) {
    /* An odometer over the robots. Going back from the last, each either takes its next value or rewinds. */
    for (int robot = front->robot_count - 1; robot >= 0; robot--) {
        const pp_factor *factor = &front->factors[front->factor_of[robot]];
        int *row = &rows[front->factor_of[robot]], member = front->member_of[robot];
        int following = rows_like(factor, *row, member + 1).end;
        if (following < factor->size && same_start(factor, *row, following, member)) {
            *row = following;
            return true;
        }
        *row = rows_like(factor, *row, member).first;
    }
    return false;
}

/* The greatest k below `limit` with k * unit <= value. */
static int quotient(const pp_natural *value, const pp_natural *unit, int limit) {
    pp_natural product;
    int low = 0, high = limit - 1;
    while (low < high) {
        int middle = high - (high - low) / 2;
        pp_natural_multiply(&product, unit, (uint32_t)middle);
        if (pp_natural_compare(&product, value) <= 0)
            low = middle;
        else
            high = middle - 1;
    }
    return low;
}

bool pp_front_find(const pp_front *front, const char *index, int *rows, pp_fault *fault) {
    if (front->size == 0) return pp_fail(fault, PP_FAULT_INPUT, "the result holds no strategy");
    if (!index || !*index)
        return pp_aim_pick(&(pp_aim){.kind = PP_AIM_SUM}, front, rows, &(double){0}, fault);
    memset(rows, 0, (size_t)front->factor_count * sizeof *rows);

    pp_natural wanted, count, skipped;
    count_strategies(front, &count);
    if (!pp_natural_parse(&wanted, index) || pp_natural_compare(&wanted, &count) >= 0)
        return pp_fail(fault, PP_FAULT_INPUT,
                       "there is no strategy '%.200s'; the front has %.200s, counted from 0", index,
                       front->size_text);
    /* Fix one robot's loss at a time; `count` strategies agree with the choices so far. */
    for (int robot = 0; robot < front->robot_count; robot++) {
        const pp_factor *factor = &front->factors[front->factor_of[robot]];
        int *row = &rows[front->factor_of[robot]], member = front->member_of[robot];
        row_range open = rows_like(factor, *row, member);
        pp_natural_divide(&count, (uint32_t)(open.end - open.first));
        *row = open.first + quotient(&wanted, &count, open.end - open.first);
        row_range chosen = rows_like(factor, *row, member + 1);
        pp_natural_multiply(&skipped, &count, (uint32_t)(chosen.first - open.first));
        pp_natural_subtract(&wanted, &skipped);
        pp_natural_multiply(&count, &count, (uint32_t)(chosen.end - chosen.first));
    }
    return true;
}

char *pp_front_rank(const pp_front *front, const int *rows, pp_fault *fault) {
    pp_natural rank, count, skipped;
    pp_natural_set(&rank, 0);
    count_strategies(front, &count);
    for (int robot = 0; robot < front->robot_count; robot++) {
        const pp_factor *factor = &front->factors[front->factor_of[robot]];
        int row = rows[front->factor_of[robot]], member = front->member_of[robot];
        row_range open = rows_like(factor, row, member), chosen = rows_like(factor, row, member + 1);
        pp_natural_divide(&count, (uint32_t)(open.end - open.first));
        pp_natural_multiply(&skipped, &count, (uint32_t)(chosen.first - open.first));
        pp_natural_add(&rank, &skipped);
        pp_natural_multiply(&count, &count, (uint32_t)(chosen.end - chosen.first));
    }
    char *text;
    if (PP_ALLOC(text, 9 * (size_t)rank.count + 2, fault)) pp_natural_print(&rank, text);
    return text;
}
