#include "core/simplex.h"

#include <math.h>

typedef struct {
    int n;
    double *rays; /* [k][unknown]: moving along ray k loosens the kth tight constraint and keeps the others */
    double *prices; /* by ray: its cost */
    double *rates;  /* by ray: normal . ray */
    double *normal; /* of the constraint being brought in */
} tableau;

/* Moves along the ray that mends the constraint most cheaply. False if none mends it. */
static bool pivot(const tableau *at, double shortfall, double *x) {
    int n = at->n, best = -1;
    for (int k = 0; k < n; k++) {
        const double *ray = at->rays + (size_t)k * n;
        double rate = 0, size = 0;
        for (int m = 0; m < n; m++)
            rate += at->normal[m] * ray[m], size = fabs(ray[m]) > size ? fabs(ray[m]) : size;
        at->rates[k] = rate;
        if (rate > 1e-9 * size &&
            (best < 0 || at->prices[k] * at->rates[best] < at->prices[best] * rate * (1 - 1e-12)))
            best = k;
    }
    if (best < 0) return false;
    double *chosen = at->rays + (size_t)best * n;
    for (int m = 0; m < n; m++) x[m] += shortfall * (chosen[m] /= at->rates[best]);
    at->prices[best] /= at->rates[best];
    for (int k = 0; k < n; k++) {
        if (k == best || at->rates[k] == 0) continue;
        for (int m = 0; m < n; m++) at->rays[(size_t)k * n + m] -= at->rates[k] * chosen[m];
        at->prices[k] = fmax(0, at->prices[k] - at->rates[k] * at->prices[best]);
    }
    return true;
}

static double find_broken_bound(const pp_programme *programme, const double *x, double *normal) {
    double scale = 1;
    for (int m = 0; m < programme->n; m++) scale = fmax(scale, fabs(x[m]));
    for (int m = 0; m < programme->n; m++) {
        if (x[m] >= programme->lower[m] - 1e-12 * scale) continue;
        for (int k = 0; k < programme->n; k++) normal[k] = k == m;
        return programme->lower[m] - x[m];
    }
    return 0;
}

bool pp_solve_programme(const pp_programme *programme, double *x, bool *feasible, pp_fault *fault) {
    size_t n = (size_t)programme->n;
    double *space;
    if (!PP_ALLOC(space, n * (n + 3), fault)) return false;
    const tableau at = {programme->n, space + 3 * n, space, space + n, space + 2 * n};
    for (size_t m = 0; m < n; m++) {
        x[m] = programme->lower[m];
        at.prices[m] = programme->cost[m];
        at.rays[m * n + m] = 1;
    }
    const double grace = 0.25, patient_until = programme->control ? pp_clock() + grace : 0;
    bool ok = true;
    *feasible = false;
    for (size_t round = 0; ok && round < 2000 * n && !*feasible; round++) {
        double shortfall = find_broken_bound(programme, x, at.normal);
        if (shortfall == 0) shortfall = programme->find_broken(programme->user, x, round > 50 * n, at.normal);
        if (!(*feasible = shortfall == 0) && !pivot(&at, shortfall, x)) break;
        ok = *feasible || !programme->control || pp_clock() < patient_until ||
             pp_control_allows(programme->control, "choosing scales", 0, fault);
    }
    free(space);
    return ok;
}
