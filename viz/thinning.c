#include "viz/thinning.h"

void pp_thin(const void *points, size_t count, pp_deviation *deviation, double tolerance, size_t *next) {
    next[0] = count - 1;
    next[count - 1] = count;
    for (size_t from = 0; from + 1 < count;) {
        size_t to = next[from], worst = from;
        double furthest = tolerance;
        for (size_t k = from + 1; k < to; k++) {
            double distance = deviation(points, from, to, k);
            if (distance <= furthest) continue;
            furthest = distance;
            worst = k;
        }
        if (worst == from) {
            from = to;
        } else {
            next[from] = worst;
            next[worst] = to;
        }
    }
}
