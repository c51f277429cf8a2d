/* Each row is a small linear programme: the least sum of weights w >= 1 with (other row - this row) . w >=
 * margin for all other rows. It has few unknowns and many constraints, which suits the dual simplex method:
 * start at w = 1, and keep bringing in the constraint that is broken most. */
#include "core/support.h"

#include <math.h>
#include <string.h>

#define NEGLIGIBLE 1e-9

typedef struct {
    const pp_factor *factor;
    int row, n;
    double *w;
    double *rays; /* [k][member]: moving along ray k loosens the kth tight constraint and keeps the others */
    double *normal; /* of the constraint being brought in */
    double *rates;  /* by ray: normal . ray */
} programme;

/* The other row's losses less this one's, scaled to a largest part of 1. */
static void load_normal(const programme *lp, int other) {
    const double *own = lp->factor->losses + (size_t)lp->row * lp->n,
                 *theirs = lp->factor->losses + (size_t)other * lp->n;
    double largest = 0;
    for (int m = 0; m < lp->n; m++) largest = fmax(largest, fabs(lp->normal[m] = theirs[m] - own[m]));
    for (int m = 0; largest > 0 && m < lp->n; m++) lp->normal[m] /= largest;
}

static double dot(const double *a, const double *b, int n) {
    double sum = 0;
    for (int m = 0; m < n; m++) sum += a[m] * b[m];
    return sum;
}

/* Loads the constraint that w breaks most, or with `first_found` the first that it breaks, and returns by how
 * much; 0 if w breaks none. */
static double find_broken(const programme *lp, const double *w, double margin, bool first_found) {
    const double *own = lp->factor->losses + (size_t)lp->row * lp->n;
    double worst = 0, scale = 0;
    int broken = -1;
    for (int m = 0; m < lp->n; m++) scale = fmax(scale, w[m]);
    for (int k = 0; k < lp->n + lp->factor->size && !(first_found && broken >= 0); k++) {
        const double *theirs = lp->factor->losses + (size_t)PP_MAX(k - lp->n, 0) * lp->n;
        double lead = 0, largest = 0;
        for (int m = 0; k >= lp->n && m < lp->n; m++) {
            double difference = theirs[m] - own[m];
            lead += difference * w[m];
            largest = fabs(difference) > largest ? fabs(difference) : largest;
        }
        double shortfall = k < lp->n ? 1 - w[k] : largest > 0 ? margin - lead / largest : 0;
        if (shortfall > worst && shortfall > 1e-11 * scale) worst = shortfall, broken = k;
    }
    if (broken >= lp->n) load_normal(lp, broken - lp->n);
    for (int m = 0; broken >= 0 && broken < lp->n && m < lp->n; m++) lp->normal[m] = m == broken;
    return worst;
}

/* Moves along the ray that mends the loaded constraint most cheaply. False if none mends it. */
static bool pivot(const programme *lp, double shortfall) {
    int n = lp->n, best = -1;
    double least_price = 0;
    for (int k = 0; k < n; k++) {
        const double *ray = lp->rays + (size_t)k * n;
        double price = 0;
        for (int m = 0; m < n; m++) price += ray[m];
        if ((lp->rates[k] = dot(lp->normal, ray, n)) <= NEGLIGIBLE * sqrt(dot(ray, ray, n))) continue;
        if (best < 0 || price / lp->rates[k] < least_price - NEGLIGIBLE)
            best = k, least_price = price / lp->rates[k];
    }
    if (best < 0) return false;
    double *chosen = lp->rays + (size_t)best * n;
    for (int m = 0; m < n; m++) lp->w[m] += shortfall * (chosen[m] /= lp->rates[best]);
    for (int k = 0; k < n; k++)
        for (int m = 0; k != best && m < n; m++) lp->rays[k * n + m] -= lp->rates[k] * chosen[m];
    return true;
}

static bool solve(const programme *lp, double margin) {
    int n = lp->n;
    for (int m = 0; m < n; m++) lp->w[m] = 1;
    for (int k = 0; k < n * n; k++) lp->rays[k] = k % (n + 1) == 0;
    /* Taking the worst constraint can cycle, so a long run goes over to taking the first. */
    for (int round = 0; round < 2000 * n; round++) {
        double shortfall = find_broken(lp, lp->w, margin, round > 50 * n);
        if (shortfall == 0) return true;
        if (!pivot(lp, shortfall)) return false;
    }
    return false;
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

static bool scales_to_whole(const programme *lp, double factor, double margin, double *out) {
    for (int m = 0; m < lp->n; m++) out[m] = round(lp->w[m] * factor);
    return find_broken(lp, out, margin, true) == 0;
}

/* Prefers small whole numbers that do the same job. A row that can only tie needs the exact ratios. */
static void round_weights(const programme *lp, double margin, double *out) {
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
    if (!PP_ALLOC(space, n * (n + 3), task->fault)) return false;
    const programme lp = {job->factor,   (int)task->index, (int)n,       space,
                          space + 3 * n, space + n,        space + 2 * n};
    memset(out, 0, n * sizeof *out);
    if (solve(&lp, 0)) {
        double margin = solve(&lp, strict) ? strict : 0;
        if (margin > 0 || solve(&lp, 0)) round_weights(&lp, margin, out);
    }
    free(space);
    return true;
}

bool pp_find_supports(const pp_factor *factor, pp_control *control, double *weights, pp_fault *fault) {
    return pp_parallel_for(control, "finding weights", (size_t)factor->size, support_row,
                           &(survey){factor, weights}, fault);
}
