#include "viz/compare_charts.h"

#include "viz/bundle.h"
#include "viz/callouts.h"
#include "viz/columns.h"
#include "viz/compare_marks.h"

enum { NARROWEST_LETTERED = 40, PLACES_PER_LINK = 7 };

#define PICK_LINE ((pp_style){.line = PP_INK, .width = 1.2})
#define CHOSEN_BAND ((pp_style){.line = PP_GREY(0.84), .width = 7})
#define CHOSEN_SPOT ((pp_style){.fill = CHOSEN_BAND.line, .mark = PP_MARK_DISC, .radius = 8})

typedef struct {
    pp_canvas *canvas;
    const pp_picks *picks;
    const pp_front *front;
    const pp_column_row *row;
} chart;

static int group_at(const chart *c, int column) { return c->front->factor_of[c->row->robots[column]]; }

static pp_vec2 loss_point(const chart *c, int column, double loss) {
    return pp_panel_point(c->row->panel, column, loss - c->picks->overview.ideal[c->row->robots[column]]);
}

static pp_vec2 row_point(const chart *c, int column, int row) {
    const pp_factor *factor = &c->front->factors[group_at(c, column)];
    return loss_point(
        c, column,
        factor->losses[(size_t)row * factor->robot_count + c->front->member_of[c->row->robots[column]]]);
}

static bool links_on(const chart *c, int column) {
    return column >= 0 && column + 1 < c->row->count && group_at(c, column) == group_at(c, column + 1);
}

static int picked_row(const chart *c, int pick, int column) {
    return c->picks->picks[pick].choice->rows[group_at(c, column)];
}

static pp_style shrunk(const chart *c, pp_style style) {
    double factor = pp_clamp(c->row->column_width / 24, 0.5, 1);
    style.radius *= factor;
    style.width *= factor;
    return style;
}

/* Every row's line to the next column or, with `marks`, its mark on this one. */
static bool draw_rows(const chart *c, int column, bool marks) {
    int group = group_at(c, column), rows = c->front->factors[group].size;
    pp_bundle bundle = {0};
    bool ok = true;
    for (int supported = 0; supported < 2; supported++) {
        for (int row = 0; ok && row < rows; row++)
            if (pp_row_is_supported(&c->picks->overview, c->front, group, row) == supported)
                ok = pp_bundle_add(&bundle, row_point(c, column, row), row_point(c, column + !marks, row),
                                   c->canvas->fault);
        pp_bundle_draw(&bundle, c->canvas,
                       marks ? shrunk(c, pp_strategy_mark(supported, rows)) : pp_strategy_line(supported));
    }
    free(bundle.items);
    return ok;
}

static void draw_link(const chart *c, int column, int row, pp_style style) {
    pp_draw_line(c->canvas, row_point(c, column, row), row_point(c, column + 1, row), style);
}

static bool draw_links(const chart *c, int column) {
    int group = group_at(c, column);
    draw_link(c, column, c->picks->subject->rows[group], shrunk(c, CHOSEN_BAND));
    if (!draw_rows(c, column, false)) return false;
    for (int k = 0; k < c->picks->count; k++) {
        pp_style style = shrunk(c, PICK_LINE);
        int row = picked_row(c, k, column);
        if (!pp_row_is_supported(&c->picks->overview, c->front, group, row)) style.dash = 4;
        draw_link(c, column, row, style);
    }
    return true;
}

/* The point of a picked row's line, from `first` up to column `last`, that is furthest from other picked
 * lines and from the letters so far. */
static pp_vec2 clearest_point(const chart *c, int first, int last, int row, const pp_vec2 *taken, int count) {
    pp_vec2 best = {0};
    double widest = -1;
    for (int n = first * PLACES_PER_LINK; n < last * PLACES_PER_LINK; n++) {
        int column = n / PLACES_PER_LINK;
        double share = 0.26 + 0.48 * (n % PLACES_PER_LINK) / (PLACES_PER_LINK - 1),
               room = 30 - fabs(share - 0.5);
        pp_vec2 from = row_point(c, column, row),
                at = pp_add2(from, pp_scale2(pp_sub2(row_point(c, column + 1, row), from), share));
        double apart = room;
        for (int k = 0; k < c->picks->count; k++) {
            int other = picked_row(c, k, column);
            if (other == row) continue;
            apart = pp_least(apart,
                             pp_norm2(pp_nearest_on_segment(pp_sub2(row_point(c, column, other), at),
                                                            pp_sub2(row_point(c, column + 1, other), at))));
        }
        /* Being on two lines is a lesser evil than covering a letter. */
        room = apart + 1;
        for (int k = 0; k < count; k++)
            if (pp_norm2(pp_sub2(taken[k], at)) < 15) room = 0;
        if (room > widest) widest = room, best = at;
    }
    return best;
}

/* Picks that differ only in other groups share a line here, and its label. */
static void letter_group(const chart *c, pp_callouts *callouts, int first, int last) {
    pp_vec2 taken[PP_MOST_PICKS];
    unsigned done = 0;
    for (int k = 0, count = 0; k < c->picks->count; k++) {
        if (done >> k & 1) continue;
        unsigned here = 0;
        int row = picked_row(c, k, first);
        for (int n = k; n < c->picks->count; n++) here |= (unsigned)(picked_row(c, n, first) == row) << n;
        done |= here;
        taken[count] = clearest_point(c, first, last, row, taken, count);
        pp_callouts_add_on(callouts, taken[count++], PP_PICK_FONT, pp_pick_letters(here).text);
    }
}

static bool draw_strategies(const pp_column_row *row, const void *user) {
    const pp_picks *picks = user;
    const chart c = {row->panel->canvas, picks, &picks->subject->solution->front, row};
    pp_callouts callouts;
    if (!pp_callouts_init(&callouts, c.canvas, row->panel->box)) return false;
    for (int k = row->first; k < row->end; k++)
        pp_draw_mark(c.canvas, row_point(&c, k, picks->subject->rows[group_at(&c, k)]),
                     shrunk(&c, CHOSEN_SPOT));
    for (int k = row->first - 1; k < row->end; k++)
        if (links_on(&c, k) && !draw_links(&c, k)) return false;
    for (int k = row->first; k < row->end; k++) {
        pp_draw_mark(c.canvas, loss_point(&c, k, picks->overview.nadir[row->robots[k]]),
                     shrunk(&c, PP_NADIR_MARK));
        pp_draw_mark(c.canvas, pp_panel_point(row->panel, k, 0), shrunk(&c, PP_IDEAL_MARK));
        if (!draw_rows(&c, k, true)) return false;
    }
    for (int first = row->first, last; row->column_width >= NARROWEST_LETTERED && first < row->end;
         first = last + 1) {
        for (last = first; last + 1 < row->end && links_on(&c, last);) last++;
        if (last > first) letter_group(&c, &callouts, first, last);
    }
    return true;
}

bool pp_compare_columns(pp_canvas *canvas, const pp_picks *picks, pp_legend *legend) {
    pp_legend_add(legend, PICK_LINE, "picked");
    pp_legend_add(legend, CHOSEN_BAND, pp_chosen_label(picks->subject).text);
    const pp_column_overlay overlay = {picks->overview.ideal, "price", draw_strategies, picks};
    if (!pp_draw_columns(canvas, picks->subject, (pp_column_panels){.lines = true, .overlay = &overlay},
                         legend))
        return false;
    pp_legend_draw(canvas, legend);
    return true;
}
