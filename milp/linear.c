#include "milp/linear.h"

#include "core/format.h"

typedef struct {
    pp_linear_model *model;
    const pp_timing_problem *problem;
    double ceiling; /* on the makespan */
    int binaries;
    pp_linear_row row; /* being written */
    bool ok;
    pp_fault *fault;
} writer;

static int add_column(writer *out, char kind, int number, int index, double lower, double upper) {
    pp_column column = {.kind = kind, .index = index, .lower = lower, .upper = upper};
    pp_format(column.name, sizeof column.name, kind == 'C' ? "%c" : "%c%d", kind, number);
    out->ok = out->ok && PP_PUSH(out->model->columns, column, out->fault);
    return (int)out->model->columns.count - 1;
}

static void add_term(writer *out, int column, double factor) {
    if (factor != 0)
        out->ok = out->ok && PP_PUSH(out->model->terms, ((pp_linear_term){column, factor}), out->fault);
}

/* factor * the time at which the robot is at an own time */
static void add_moment(writer *out, int robot, double own_time, double factor) {
    add_term(out, out->model->start_column[robot], factor);
    if (out->model->scale_column[robot] >= 0)
        add_term(out, out->model->scale_column[robot], factor * own_time);
    else
        out->row.bound -= factor * own_time * out->problem->least_scale[robot];
}

static void end_row(writer *out, double bound) {
    out->row.bound += bound;
    out->row.end = out->model->terms.count;
    out->ok = out->ok && PP_PUSH(out->model->rows, out->row, out->fault);
    out->row = (pp_linear_row){.first = out->row.end};
}

/* The earliest and the latest time at which a robot can be at an own time. */
static double earliest(const writer *out, int robot, double own_time) {
    return out->problem->least_scale[robot] * own_time;
}
static double latest(const writer *out, int robot, double own_time) {
    return out->ceiling - out->problem->least_scale[robot] * (out->problem->duration[robot] - own_time);
}

static bool can_lead(const writer *out, const pp_disjunction *choice, int k) {
    const pp_lead *lead = &choice->leads[k];
    bool can = !lead->barred;
    for (int h = 0; h < lead->count; h++)
        can &= earliest(out, choice->robot[k], lead->handovers[h].cleared) <=
               latest(out, choice->robot[1 - k], lead->handovers[h].entered);
    return can;
}

/* A row for each handover. Its big-M is the most by which it can fail in a schedule below the ceiling. */
static void add_lead(writer *out, const pp_disjunction *choice, int k, int binary) {
    int leader = choice->robot[k], follower = choice->robot[1 - k];
    for (int h = 0; h < choice->leads[k].count; h++) {
        pp_handover at = choice->leads[k].handovers[h];
        double big_m = pp_most(latest(out, leader, at.cleared) - earliest(out, follower, at.entered),
                               1e-6 * out->ceiling);
        add_moment(out, follower, at.entered, 1);
        add_moment(out, leader, at.cleared, -1);
        if (binary >= 0) add_term(out, binary, k == 0 ? -big_m : big_m);
        end_row(out, binary >= 0 && k == 0 ? -big_m : 0);
    }
}

/* With fixed scales, a pair's open choices cut the offset between their starts into windows, and the binaries
 * climb through those like rungs. Two rows then describe the convex hull of all the windows, which separate
 * big-Ms do not. */
static void add_ladder(writer *out, const pp_disjunction *choices, int first_binary, int count,
                       const double forced_lags[2]) {
    for (int k = 0; k < 2; k++) {
        int leader = choices->robot[k], follower = choices->robot[1 - k];
        double lag = pp_most(-latest(out, leader, 0), forced_lags[k]), bound = lag;
        add_moment(out, follower, 0, 1);
        add_moment(out, leader, 0, -1);
        for (int rung = 0; rung < count; rung++) {
            int at = k == 0 ? rung : count - 1 - rung;
            double rise =
                pp_most(pp_lead_lag(&choices[at], k, out->problem->least_scale) - lag, 1e-9 * out->ceiling);
            add_term(out, first_binary + at, k == 0 ? -rise : rise);
            bound += k == 0 ? 0 : rise;
            lag += rise;
        }
        end_row(out, bound);
    }
    for (int rung = 1; rung < count; rung++) {
        add_term(out, first_binary + rung - 1, 1);
        add_term(out, first_binary + rung, -1);
        end_row(out, 0);
    }
}

static void add_pair(writer *out, int first, int end) {
    pp_linear_model *model = out->model;
    const pp_disjunction *choices = out->problem->disjunctions;
    bool is_fixed =
        model->scale_column[choices[first].robot[0]] < 0 && model->scale_column[choices[first].robot[1]] < 0;
    int first_open = -1, open = 0;
    double forced_lags[2] = {-INFINITY, -INFINITY};
    for (int d = first; d < end; d++) {
        bool can[2] = {can_lead(out, &choices[d], 0), can_lead(out, &choices[d], 1)};
        int k = can[0] == can[1] ? choices[d].leads[0].barred : can[1];
        model->forced_leader[d] = (int8_t)k;
        int binary = model->binary_column[d] =
            can[0] && can[1] ? add_column(out, 'y', out->binaries++, d, 0, 1) : -1;
        if (binary < 0) {
            add_lead(out, &choices[d], k, -1);
            forced_lags[k] = pp_most(forced_lags[k], pp_lead_lag(&choices[d], k, out->problem->least_scale));
        } else if (is_fixed) {
            first_open = open++ == 0 ? d : first_open;
        } else {
            add_lead(out, &choices[d], 0, binary);
            add_lead(out, &choices[d], 1, binary);
        }
    }
    if (open > 0) add_ladder(out, &choices[first_open], model->binary_column[first_open], open, forced_lags);
}

bool pp_linear_model_build(const pp_timing_problem *problem, double known, pp_linear_model *model,
                           pp_fault *fault) {
    *model = (pp_linear_model){.problem = problem};
    /* A little room above the known schedule keeps a solver's rounding from cutting it off. */
    writer out = {.model = model,
                  .problem = problem,
                  .ceiling = pp_least(known, problem->horizon) * (1 + 1e-5),
                  .fault = fault};
    out.ok = PP_NEW(&model->arena, model->start_column, problem->robots, fault) &&
             PP_NEW(&model->arena, model->scale_column, problem->robots, fault) &&
             PP_NEW(&model->arena, model->binary_column, problem->count, fault) &&
             PP_NEW(&model->arena, model->forced_leader, problem->count, fault);
    add_column(&out, 'C', 0, 0, 0, out.ceiling);
    for (int i = 0; out.ok && i < problem->robots; i++) {
        bool scales = pp_is_scalable(problem, i);
        model->start_column[i] = add_column(&out, 't', i, i, 0, pp_most(latest(&out, i, 0), 0));
        model->scale_column[i] =
            scales ? add_column(&out, 's', i, i, problem->least_scale[i], problem->most_scale[i]) : -1;
        add_term(&out, 0, 1);
        add_moment(&out, i, problem->duration[i], -1);
        end_row(&out, 0);
    }
    for (int first = 0, end = 0; out.ok && first < problem->count; first = end) {
        while (end < problem->count &&
               pp_same_pair(&problem->disjunctions[first], &problem->disjunctions[end]))
            end++;
        add_pair(&out, first, end);
    }
    return out.ok;
}

void pp_linear_model_free(pp_linear_model *model) {
    free(model->columns.items);
    free(model->terms.items);
    free(model->rows.items);
    pp_arena_free(&model->arena);
}

void pp_linear_values(const pp_linear_model *model, const pp_schedule *schedule, double *values) {
    for (size_t k = 0; k < model->columns.count; k++) {
        const pp_column *column = &model->columns.items[k];
        values[k] = column->kind == 'C' ? schedule->makespan
                    : column->kind == 'y'
                        ? schedule->leaders[column->index] == 0
                        : (column->kind == 't' ? schedule->starts : schedule->scales)[column->index];
    }
}

int pp_linear_leaders(const pp_linear_model *model, const double *values, int8_t *leaders) {
    for (int d = 0; d < model->problem->count; d++) {
        int column = model->binary_column[d];
        if (column >= 0 && !(pp_least(fabs(values[column]), fabs(values[column] - 1)) < 1e-3)) return column;
        leaders[d] = (int8_t)(column < 0 ? model->forced_leader[d] : values[column] < 0.5);
    }
    return -1;
}
