/* Each row is a small linear programme: the least sum of weights w >= 1 with (other row - this row) . w >=
 * margin for all other rows. */
#include "core/support.h"

#include "core/simplex.h"

#include <math.h>
#include <string.h>

typedef struct {
    const pp_factor *factor;
    int row, n;
    double margin;
    double *w, *ones;
} programme;

/* A constraint's normal is the other row's losses less this one's, scaled to a largest part of 1. */
static double find_broken(void *user, const double *w, bool first, double *normal) {
    const programme *lp = user;
    const double *own = lp->factor->losses + (size_t)lp->row * lp->n;
    double worst = 0, scale = 0;
    for (int m = 0; m < lp->n; m++) scale = fmax(scale, w[m]);
    for (int k = 0; k < lp->factor->size && !(first && worst > 0); k++) {
        const double *theirs = lp->factor->losses + (size_t)k * lp->n;
        double lead = 0, largest = 0;
        for (int m = 0; m < lp->n; m++) {
            double difference = theirs[m] - own[m];
            lead += difference * w[m];
            largest = fabs(difference) > largest ? fabs(difference) : largest;
        }
        double shortfall = largest > 0 ? lp->margin - lead / largest : 0;
        if (shortfall <= worst || shortfall <= 1e-11 * scale) continue;
        worst = shortfall;
        for (int m = 0; normal && m < lp->n; m++) normal[m] = (theirs[m] - own[m]) / largest;
    }
    return worst;
}

static bool solve(programme *lp, double margin, bool *feasible, pp_fault *fault) {
    lp->margin = margin;
    return pp_solve_programme(&(pp_programme){lp->n, lp->ones, lp->ones, find_broken, lp, NULL}, lp->w,
                              feasible, fault);
}

/* The least factor that makes the value whole, from its continued fraction. */
static double denominator(double value) {
    double earlier = 0, factor = 1;
    for (double rest = value; fabs(value * factor - round(value * factor)) > 1e-12 * value * factor;) {
        rest = 1 / (rest - floor(rest));
        double next = floor(rest) * factor + earlier;
        earlier = factor, factor = next;
    }
    return factor;
}

static bool scales_to_whole(programme *lp, double factor, double margin, double *out) {
    for (int m = 0; m < lp->n; m++) out[m] = round(lp->w[m] * factor);
    lp->margin = margin;
    return find_broken(lp, out, true, NULL) == 0;
}

/* Prefers small whole numbers that do the same job. A row that can only tie needs the exact ratios. */
static void round_weights(programme *lp, double margin, double *out) {
    double least = INFINITY, common = 1;
    for (int m = 0; m < lp->n; m++) least = fmin(least, lp->w[m]);
    for (int factor = 1; factor <= 1000000 && (margin > 0 || factor <= 10);
         factor = factor < 10 ? factor + 1 : factor * 10)
        if (scales_to_whole(lp, factor / least, margin > 0 ? 1e-6 * factor : 0, out)) return;
    for (int m = 0; m < lp->n; m++) common *= denominator(lp->w[m] / least * common);
    if (scales_to_whole(lp, common / least, 0, out)) return;
    memcpy(out, lp->w, (size_t)lp->n * sizeof *out);
}

typedef struct {
    const pp_factor *factor;
    double *weights;
} survey;

static bool support_row(void *data, const pp_task *task) {
    const double strict = 0.1;
    const survey *job = data;
    size_t n = (size_t)job->factor->robot_count;
    double *space, *out = job->weights + task->index * n;
    if (!PP_ALLOC(space, 2 * n, task->fault)) return false;
    programme lp = {
        .factor = job->factor, .row = (int)task->index, .n = (int)n, .w = space, .ones = space + n};
    for (size_t m = 0; m < n; m++) out[m] = 0, lp.ones[m] = 1;
    bool ties, wins = false;
    bool ok = solve(&lp, 0, &ties, task->fault) && (!ties || solve(&lp, strict, &wins, task->fault)) &&
              (!ties || wins || solve(&lp, 0, &ties, task->fault));
    if (ok && ties) round_weights(&lp, wins ? strict : 0, out);
    free(space);
    return ok;
}

bool pp_find_supports(const pp_factor *factor, pp_control *control, double *weights, pp_fault *fault) {
    return pp_parallel_for(control, "finding weights", (size_t)factor->size, support_row,
                           &(survey){factor, weights}, fault);
}
