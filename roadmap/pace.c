#include "roadmap/pace.h"

#include "core/geometry.h"

/* first * x + second * y <= room, for the squared speeds x and y at a stretch's two ends. */
typedef struct {
    double first, second, room;
} inequality;

enum { MOST_INEQUALITIES = 4 * PP_MAX_COORDINATES + 2 };

typedef struct {
    inequality above[MOST_INEQUALITIES], below[MOST_INEQUALITIES]; /* by how they bound y */
    int above_count, below_count;
    double least, most; /* x */
} region;

static void bound_first(region *allowed, double factor, double room) {
    if (factor > 0) allowed->most = pp_least(allowed->most, room / factor);
    if (factor < 0) allowed->least = pp_most(allowed->least, room / factor);
    if (factor == 0 && room < 0) allowed->least = INFINITY;
}

/* `y` is the range of that speed. */
static void add_inequality(region *allowed, inequality row, double y[2]) {
    if (row.first > 0 && row.second > 0) {
        /* Here speed at one end costs speed at the other, so greed could bring the robot to a halt. That is
         * only where a joint hardly feels u, and holding both ends to one bound loses next to nothing. */
        bound_first(allowed, row.first + row.second, row.room);
        y[1] = pp_least(y[1], row.room / (row.first + row.second));
    } else if (row.second > 0) {
        allowed->above[allowed->above_count++] = row;
    } else if (row.second < 0) {
        allowed->below[allowed->below_count++] = row;
    } else {
        bound_first(allowed, row.first, row.room);
    }
}

/* The ways through a stretch that end with y in a range. */
static void outline_region(const pp_stretch *stretch, double least, double most, region *allowed) {
    double y[2] = {least, pp_least(most, stretch->top[1])};
    allowed->above_count = allowed->below_count = 0;
    allowed->least = 0;
    allowed->most = pp_least(stretch->top[0], PP_UNLIMITED_PACE);
    for (int end = 0; end < 2; end++)
        for (int k = 0; k < stretch->demands[end]->count; k++) {
            const pp_demand *demand = &stretch->demands[end]->items[k];
            double push = demand->push / (2 * stretch->length); /* u = (y - x) / (2 length) */
            add_inequality(allowed,
                           end == 0 ? (inequality){demand->swing - push, push, demand->room}
                                    : (inequality){-push, demand->swing + push, demand->room},
                           y);
        }
    allowed->below[allowed->below_count++] = (inequality){0, -1, -y[0]};
    allowed->above[allowed->above_count++] = (inequality){0, 1, y[1]};
}

/* Leaves only the x for which there is some y: every bound from below must be under every bound
 * from above. */
static void project_region(region *allowed) {
    for (const inequality *high = allowed->above; high < allowed->above + allowed->above_count; high++)
        for (const inequality *low = allowed->below; low < allowed->below + allowed->below_count; low++)
            bound_first(allowed, low->first * high->second - high->first * low->second,
                        low->room * high->second - high->room * low->second);
}

static double greatest_second(const region *allowed, double first) {
    double most = INFINITY;
    for (const inequality *high = allowed->above; high < allowed->above + allowed->above_count; high++)
        most = pp_least(most, (high->room - high->first * first) / high->second);
    return most;
}

bool pp_find_pace(pp_stretch_source *source, void *line, int count, double *squared_speeds, double *scratch) {
    double *least = scratch, *most = squared_speeds;
    region allowed;
    least[count] = most[count] = 0;
    for (int k = count - 1; k >= 0; k--) {
        const pp_stretch stretch = source(line, k);
        if (stretch.length == 0) {
            if (least[k + 1] > 0) return false;
            least[k] = most[k] = 0;
            continue;
        }
        outline_region(&stretch, least[k + 1], most[k + 1], &allowed);
        project_region(&allowed);
        least[k] = allowed.least;
        most[k] = k > 0 ? allowed.most : pp_least(allowed.most, 0);
        if (least[k] > most[k]) return false;
    }
    for (int k = 0; k < count; k++) {
        const pp_stretch stretch = source(line, k);
        if (stretch.length == 0) {
            squared_speeds[k + 1] = 0;
            continue;
        }
        outline_region(&stretch, least[k + 1], most[k + 1], &allowed);
        squared_speeds[k + 1] = pp_most(greatest_second(&allowed, squared_speeds[k]), least[k + 1]);
        if (squared_speeds[k] + squared_speeds[k + 1] == 0) return false;
    }
    return true;
}
