#include "viz/compare_charts.h"

#include "viz/bundle.h"
#include "viz/callouts.h"
#include "viz/compare_marks.h"
#include "viz/scatter.h"

#define HULL ((pp_style){.line = PP_SOFT_INK, .width = 1})
#define BOUNDS ((pp_style){.line = PP_GREY(0.72), .width = 0.6, .dash = 3})

typedef struct {
    pp_vec2 at;
    bool supported;
} dot;

typedef struct {
    const pp_picks *picks;
    pp_scatter scatter;
    pp_callouts callouts;
    dot *dots; /* from left to right, and upwards */
    size_t count;
} plot;

static pp_vec2 point_of(const plot *p, const double *losses) {
    return pp_panel_point(&p->scatter.panel, losses[p->scatter.robot[0]], losses[p->scatter.robot[1]]);
}

static int by_place(const void *a, const void *b) {
    pp_vec2 p = ((const dot *)a)->at, q = ((const dot *)b)->at;
    return p.x != q.x ? (p.x > q.x) - (p.x < q.x) : (p.y < q.y) - (p.y > q.y);
}

static bool find_dots(pp_canvas *canvas, plot *p) {
    const pp_front *front = &p->picks->subject->solution->front;
    int rows[PP_MOST_SCATTERED] = {0};
    if (!PP_NEW(&canvas->arena, p->dots, (size_t)front->size, canvas->fault)) return false;
    do p->dots[p->count++] = (dot){pp_scatter_point(&p->scatter, rows), pp_is_supported(p->picks, rows)};
    while (pp_front_next(front, rows));
    qsort(p->dots, p->count, sizeof *p->dots, by_place);
    return true;
}

/* A monotone chain over the dots that no other dominates in this plane. */
static bool draw_hull(pp_canvas *canvas, plot *p) {
    pp_vec2 *hull;
    size_t count = 0;
    if (!PP_NEW(&canvas->arena, hull, p->count, canvas->fault)) return false;
    for (const dot *d = p->dots; d < p->dots + p->count; d++) {
        if (count > 0 && d->at.y <= hull[count - 1].y) continue;
        while (count > 1 &&
               pp_cross2(pp_sub2(hull[count - 1], hull[count - 2]), pp_sub2(d->at, hull[count - 1])) >= 0)
            count--;
        hull[count++] = d->at;
    }
    for (size_t k = 0; k < count; k++) {
        pp_trace(canvas, hull[k]);
        if (k > 0) pp_callouts_avoid(&p->callouts, hull[k - 1], hull[k]);
    }
    pp_paint(canvas, HULL);
    return true;
}

static void draw_extremes(pp_canvas *canvas, plot *p) {
    pp_vec2 ideal = point_of(p, p->picks->overview.ideal), nadir = point_of(p, p->picks->overview.nadir);
    const pp_vec2 corners[] = {ideal, {nadir.x, ideal.y}, nadir, {ideal.x, nadir.y}};
    for (int k = 0; k < 4; k++) pp_callouts_avoid(&p->callouts, corners[k], corners[(k + 1) % 4]);
    pp_draw_box(canvas, (pp_box){ideal.x, nadir.y, nadir.x - ideal.x, ideal.y - nadir.y}, BOUNDS);
    pp_draw_mark(canvas, nadir, PP_NADIR_MARK);
    pp_draw_mark(canvas, ideal, PP_IDEAL_MARK);
    pp_callouts_reserve(&p->callouts, nadir, 4);
    pp_callouts_reserve(&p->callouts, ideal, 4);
}

/* The supported ones go on top: they are the few. */
static bool draw_dots(pp_canvas *canvas, plot *p) {
    pp_bundle bundle = {0};
    bool ok = true;
    for (int supported = 0; supported < 2; supported++) {
        pp_style style = pp_strategy_mark(supported, (double)p->count);
        for (const dot *d = p->dots; ok && d < p->dots + p->count; d++) {
            if (d->supported != supported) continue;
            ok = pp_bundle_add(&bundle, d->at, d->at, canvas->fault);
            if (p->count <= 100) pp_callouts_reserve(&p->callouts, d->at, style.radius);
            pp_callouts_avoid(&p->callouts, d->at, d->at);
        }
        pp_bundle_draw(&bundle, canvas, style);
    }
    free(bundle.items);
    return ok;
}

/* Away from the marks nearby, whose label it could be taken for. */
static pp_vec2 lean_of(const plot *p, pp_vec2 at) {
    const double nearby = 26;
    const pp_picks *picks = p->picks;
    pp_vec2 lean = {0};
    for (int k = -1; k < picks->count; k++) {
        pp_vec2 away =
            pp_sub2(at, point_of(p, k < 0 ? picks->overview.ideal : picks->picks[k].choice->losses));
        double distance = pp_norm2(away);
        if (distance > 1 && distance < nearby) lean = pp_add2(lean, pp_scale2(away, 1 / distance));
    }
    return lean;
}

/* Picks whose rings would run together share one label. */
static void draw_picks(pp_canvas *canvas, plot *p) {
    const pp_picks *picks = p->picks;
    const double radius = PP_PICK_MARK.radius;
    pp_vec2 points[PP_MOST_PICKS];
    for (int k = 0; k < picks->count; k++) {
        points[k] = point_of(p, picks->picks[k].choice->losses);
        pp_draw_mark(canvas, points[k], PP_PICK_MARK);
        pp_callouts_reserve(&p->callouts, points[k], 0.7 * radius);
    }
    unsigned done = 0;
    for (int k = 0; k < picks->count; k++) {
        if (done >> k & 1) continue;
        unsigned here = 0;
        for (int n = k; n < picks->count; n++)
            if (pp_norm2(pp_sub2(points[n], points[k])) < radius) here |= 1U << n & ~done;
        done |= here;
        p->callouts.lean = lean_of(p, points[k]);
        pp_label letters = pp_pick_letters(here),
                 whole = pp_label_of("%s: %s", letters.text, picks->picks[k].pickers.text);
        if (picks->subject->solution->front.robot_count > 2 || here != 1U << k ||
            !pp_callouts_add(&p->callouts, points[k], radius + 2, PP_SMALL_FONT, whole.text))
            pp_callouts_add(&p->callouts, points[k], radius + 1, PP_PICK_FONT, letters.text);
    }
}

static bool draw_plot(pp_canvas *canvas, const pp_picks *picks, int a, int b, pp_box box) {
    plot p = {.picks = picks};
    pp_scatter_init(&p.scatter, canvas, picks->subject, a, b, box);
    const double *ideal = picks->overview.ideal, *nadir = picks->overview.nadir;
    p.scatter.panel.x.range = pp_range_padded((pp_range){ideal[a], nadir[a]}, 0.14);
    p.scatter.panel.y.range = pp_range_padded((pp_range){ideal[b], nadir[b]}, 0.14);
    if (!pp_callouts_init(&p.callouts, canvas, box) || !find_dots(canvas, &p)) return false;
    pp_panel_begin(&p.scatter.panel);
    draw_extremes(canvas, &p);
    if (!draw_hull(canvas, &p) || !draw_dots(canvas, &p)) return false;
    pp_draw_mark(canvas, pp_scatter_point(&p.scatter, picks->subject->rows), PP_CHOSEN_HALO);
    draw_picks(canvas, &p);
    pp_panel_end(&p.scatter.panel);
    return true;
}

bool pp_compare_pairs(pp_canvas *canvas, const pp_picks *picks, pp_legend *legend) {
    bool single = picks->subject->solution->front.robot_count == 2;
    pp_legend_add(legend, PP_PICK_MARK, "picked");
    pp_legend_add(legend, PP_CHOSEN_HALO, pp_chosen_label(picks->subject).text);
    pp_legend_add(legend, HULL, single ? "lower convex hull" : "lower convex hull of the pair");
    if (single) {
        if (!draw_plot(canvas, picks, 0, 1, pp_grid_place(canvas, 1, 1, (pp_vec2){440, 320}, false).first))
            return false;
        pp_legend_draw(canvas, legend);
        return true;
    }
    /* A triangle, in which neighbours share a robot. The legend takes the empty corner. */
    pp_grid grid = pp_grid_place(canvas, 4, 2, (pp_vec2){pp_grid_cell_width(2, false), 200}, false);
    pp_legend_draw_within(canvas, legend, pp_grid_cell(&grid, 1));
    return draw_plot(canvas, picks, 0, 1, pp_grid_cell(&grid, 0)) &&
           draw_plot(canvas, picks, 0, 2, pp_grid_cell(&grid, 2)) &&
           draw_plot(canvas, picks, 1, 2, pp_grid_cell(&grid, 3));
}
