#include "viz/contours.h"

#include "viz/thinning.h"

enum { UP, RIGHT, DOWN, LEFT, SIDES };
enum { SMALLEST_LOOP = 12 };                            /* sides of dots */
static const double TOLERANCE = 1.0 / PP_DOTS_PER_UNIT; /* the height of a straight edge's stairs */
static const double CLIFF = 6;                          /* page units of height between neighbouring dots */

/* Goes round an area with a hand on its wall. */
typedef struct {
    pp_canvas *canvas;
    pp_relief *relief;
    const pp_relief *screen;
    unsigned piece, shade, walk;
    double cliff;
    PP_LIST(pp_vec3) points;
    PP_LIST(size_t) next;
} walker;

static bool is_inside(const walker *w, const pp_dot *dot) {
    return dot->piece == w->piece && dot->shade >= w->shade;
}

static pp_dot *neighbour(const walker *w, pp_dot *dot, int side) {
    const int steps[SIDES] = {-w->relief->columns, 1, w->relief->columns, -1};
    return dot + steps[side];
}

static bool is_wall(const walker *w, pp_dot *dot, int side) {
    const pp_dot *other = neighbour(w, dot, side);
    return !is_inside(w, other) || fabsf(other->height - dot->height) > w->cliff;
}

static pp_vec3 middle_of(const walker *w, const pp_dot *dot, int side) {
    static const pp_vec2 middles[SIDES] = {{0.5, 0}, {1, 0.5}, {0.5, 1}, {0, 0.5}};
    const pp_relief *relief = w->relief;
    div_t place = div((int)(dot - relief->dots), relief->columns);
    return (pp_vec3){relief->box.left + (place.rem + middles[side].x) / PP_DOTS_PER_UNIT,
                     relief->box.top + (place.quot + middles[side].y) / PP_DOTS_PER_UNIT, dot->height};
}

static double from_chord(const void *points, size_t from, size_t to, size_t point) {
    const pp_vec3 *at = points;
    return pp_norm2(
        pp_nearest_on_segment(pp_flat(pp_sub3(at[from], at[point])), pp_flat(pp_sub3(at[to], at[point]))));
}

static bool trace_loop(walker *w, pp_dot *start) {
    pp_fault *fault = w->canvas->fault;
    pp_dot *dot = start;
    int side = UP;
    w->points.count = 0;
    do {
        if (side == UP) dot->walk = w->walk;
        if (!PP_PUSH(w->points, middle_of(w, dot, side), fault)) return false;
        /* Round the corner at the wall's end, dot by dot, to the next wall that meets there. */
        for (side = (side + 1) % SIDES; !is_wall(w, dot, side); side = (side + SIDES - 1) % SIDES)
            dot = neighbour(w, dot, side);
    } while (dot != start || side != UP);
    if (w->points.count < SMALLEST_LOOP) return true;
    if (!PP_PUSH(w->points, middle_of(w, start, UP), fault) || !PP_RESERVE(w->next, w->points.count, fault))
        return false;
    pp_thin(w->points.items, w->points.count, from_chord, TOLERANCE, w->next.items);
    pp_stroke stroke = {.canvas = w->canvas, .relief = w->screen};
    for (size_t k = 0; k < w->points.count; k = w->next.items[k]) pp_stroke_to(&stroke, w->points.items[k]);
    return true;
}

static bool trace_loops(walker w) {
    const pp_patch *patch = &w.relief->patches[w.piece];
    bool ok = true;
    for (int y = patch->top; ok && y < patch->bottom; y++)
        for (int x = patch->left; ok && x < patch->right; x++) {
            pp_dot *dot = &w.relief->dots[(size_t)y * w.relief->columns + x];
            if (is_inside(&w, dot) && dot->walk != w.walk && is_wall(&w, dot, UP)) ok = trace_loop(&w, dot);
        }
    free(w.points.items);
    free(w.next.items);
    return ok;
}

bool pp_trace_shade(pp_canvas *canvas, pp_relief *relief, int piece, int shade) {
    return trace_loops((walker){.canvas = canvas,
                                .relief = relief,
                                .piece = (unsigned)piece,
                                .shade = (unsigned)shade,
                                .walk = (unsigned)shade + 1,
                                .cliff = INFINITY});
}

bool pp_trace_outline(pp_canvas *canvas, pp_relief *relief, int piece, const pp_relief *screen) {
    return trace_loops((walker){.canvas = canvas,
                                .relief = relief,
                                .screen = screen,
                                .piece = (unsigned)piece,
                                .walk = PP_SHADES + 1,
                                .cliff = CLIFF});
}
