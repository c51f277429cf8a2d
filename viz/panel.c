#include "viz/panel.h"

enum { TICK_LENGTH = 3, LINE_HEIGHT = 11, CELL_GAP = 10, CAPTION_HEIGHT = 18 };

static double share_of(const pp_axis *axis, double value) {
    const double furthest = 100; /* Cairo's coordinates are fixed-point numbers */
    double share = pp_clamp((value - axis->range.low) / pp_range_size(axis->range), -furthest, furthest);
    return axis->reversed ? 1 - share : share;
}

pp_vec2 pp_panel_point(const pp_panel *panel, double x, double y) {
    const pp_box *box = &panel->box;
    return (pp_vec2){box->left + box->width * share_of(&panel->x, x),
                     box->top + box->height * (1 - share_of(&panel->y, y))};
}

void pp_panel_begin(const pp_panel *panel) {
    cairo_t *cairo = panel->canvas->cairo;
    cairo_save(cairo);
    cairo_rectangle(cairo, panel->box.left, panel->box.top, panel->box.width, panel->box.height);
    cairo_clip(cairo);
}

/* An axis as it lies on the page, so that the same code draws both. */
typedef struct {
    pp_canvas *canvas;
    const pp_axis *axis;
    pp_vec2 origin, along, outward;
    double length;
    bool upright;
} edge;

static pp_vec2 edge_point(const edge *side, double share, double out) {
    return pp_add2(side->origin,
                   pp_add2(pp_scale2(side->along, share * side->length), pp_scale2(side->outward, out)));
}

static double widest_label(pp_canvas *canvas, const pp_ticks *ticks) {
    double widest = 0;
    for (int k = 0; k < ticks->count; k++)
        widest = pp_most(widest, pp_text_width(canvas, PP_SMALL_FONT, pp_tick_label(ticks, k).text));
    return widest;
}

static pp_ticks fitting_ticks(const edge *side) {
    double spacing =
        side->axis->tick_spacing > 0 ? side->axis->tick_spacing : pp_clamp(side->length / 7, 22, 40);
    pp_ticks ticks = pp_ticks_choose(side->axis->range, side->length / spacing);
    if (side->upright) return ticks;
    spacing = pp_most(spacing, widest_label(side->canvas, &ticks) + 8);
    return pp_ticks_choose(side->axis->range, side->length / spacing);
}

/* The owner's name goes before the quantity, or on a line of its own if the axis is short. */
static void draw_title(const edge *side, const pp_ticks *ticks, double out) {
    pp_font font = PP_LABEL_FONT;
    font.turned = side->upright;
    const char *owner = side->axis->owner;
    pp_label lines[2] = {pp_ticks_title(ticks, side->axis->quantity, side->axis->unit)};
    int count = 1;
    if (owner) {
        pp_label whole = pp_label_of("%s: %s", owner, lines[0].text);
        if (pp_text_width(side->canvas, font, whole.text) > side->length) lines[count++] = lines[0];
        lines[0] = count == 1 ? whole : pp_text_fit(side->canvas, font, owner, side->length);
    }
    for (int k = 0; k < count; k++) {
        double line_out = out + LINE_HEIGHT * (side->upright ? count - 1 - k : k);
        pp_draw_text(side->canvas, edge_point(side, 0.5, line_out), PP_ALIGN_MIDDLE, font, lines[k].text);
    }
}

static void draw_axis(const edge *side) {
    const pp_axis *axis = side->axis;
    if (!axis->quantity) return;
    pp_ticks ticks = fitting_ticks(side);
    double label_out = TICK_LENGTH + (side->upright ? 2.5 : 7);
    for (int k = 0; k < ticks.count; k++) {
        double share = share_of(axis, pp_tick_value(&ticks, k));
        pp_draw_line(side->canvas, edge_point(side, share, 0), edge_point(side, share, TICK_LENGTH),
                     (pp_style){.line = PP_SOFT_INK, .width = 0.6});
        pp_label label = pp_tick_label(&ticks, k);
        /* A label that overhangs the box would meet the next panel's. */
        double overhang = side->upright ? 0
                                        : pp_text_width(side->canvas, PP_SMALL_FONT, label.text) / 2 -
                                              pp_least(share, 1 - share) * side->length;
        if (!axis->unlabelled && overhang < CELL_GAP / 2.0)
            pp_draw_text(side->canvas, edge_point(side, share, label_out),
                         side->upright ? PP_ALIGN_END : PP_ALIGN_MIDDLE, PP_SMALL_FONT, label.text);
    }
    if (axis->owner)
        pp_draw_line(side->canvas, edge_point(side, 0, 0), edge_point(side, 1, 0),
                     (pp_style){.line = axis->colour, .width = 2});
    if (!axis->unlabelled)
        draw_title(side, &ticks, label_out + (side->upright ? widest_label(side->canvas, &ticks) + 9 : 13));
}

void pp_panel_end(const pp_panel *panel) {
    const pp_box *box = &panel->box;
    cairo_restore(panel->canvas->cairo);
    pp_draw_box(panel->canvas, *box, (pp_style){.line = PP_SOFT_INK, .width = 0.6});
    pp_vec2 origin = {box->left, box->top + box->height};
    draw_axis(&(edge){panel->canvas, &panel->x, origin, {1, 0}, {0, 1}, box->width, false});
    draw_axis(&(edge){panel->canvas, &panel->y, origin, {0, -1}, {-1, 0}, box->height, true});
}

void pp_panel_caption(const pp_panel *panel, const char *text) {
    pp_draw_text(panel->canvas, (pp_vec2){panel->box.left + panel->box.width / 2, panel->box.top - 7},
                 PP_ALIGN_MIDDLE, PP_SMALL_FONT, text);
}

static double column_gap(bool shared) { return shared ? CELL_GAP : PP_AXIS_LEFT + CELL_GAP / 2.0; }

double pp_grid_cell_width(int columns, bool shared) {
    return (PP_PAGE_INNER_WIDTH - PP_AXIS_LEFT - (columns - 1) * column_gap(shared)) / columns;
}

pp_grid pp_grid_place(pp_canvas *canvas, int count, int columns, pp_vec2 cell, bool shared) {
    pp_vec2 pitch = {cell.x + column_gap(shared), cell.y + (shared ? CAPTION_HEIGHT + 2 : PP_AXIS_BELOW + 6)};
    double width = (columns - 1) * pitch.x + cell.x;
    pp_box first = {pp_most((PP_PAGE_WIDTH - width) / 2, PP_PAGE_MARGIN + PP_AXIS_LEFT),
                    canvas->bottom + (shared ? CAPTION_HEIGHT : 6), cell.x, cell.y};
    int last_row = (count - 1) / columns;
    canvas->bottom = first.top + last_row * pitch.y + cell.y + PP_AXIS_BELOW - (shared ? 7 : 0);
    return (pp_grid){columns, first, pitch};
}

pp_box pp_grid_cell(const pp_grid *grid, int index) {
    int row = index / grid->columns;
    pp_box box = grid->first;
    box.left += index % grid->columns * grid->pitch.x;
    box.top += row * grid->pitch.y;
    return box;
}
