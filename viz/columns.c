#include "viz/columns.h"

#include "core/format.h"
#include "viz/bundle.h"
#include "viz/components.h"

enum { LONGEST_TURNED_NAME = 84, PANEL_GAP = 8 };

#define GROUP_BORDER ((pp_style){.line = PP_RULE, .width = 0.5, .dash = 2})

typedef struct {
    pp_canvas *canvas;
    const pp_subject *subject;
    const pp_front *front;
    const pp_column_overlay *overlay;
    const pp_colour *colours;
    int robots[PP_MOST_COLUMNS], count;
    pp_range excesses, losses;
    int first, end; /* the columns of the row being drawn */
} chart;

typedef struct {
    int factor, size;
} ranked_factor;

static int by_size(const void *a, const void *b) {
    const ranked_factor *x = a, *y = b;
    return x->size != y->size ? (x->size < y->size) - (x->size > y->size) : x->factor - y->factor;
}

static bool choose_robots(chart *c) {
    ranked_factor *ranked;
    if (!PP_NEW(&c->canvas->arena, ranked, c->front->factor_count, c->canvas->fault)) return false;
    for (int g = 0; g < c->front->factor_count; g++)
        ranked[g] = (ranked_factor){g, c->front->milestones ? c->front->factors[g].robot_count
                                                            : c->front->factors[g].size};
    qsort(ranked, (size_t)c->front->factor_count, sizeof *ranked, by_size);
    for (int g = 0; g < c->front->factor_count; g++) {
        const pp_factor *factor = &c->front->factors[ranked[g].factor];
        for (int m = 0; m < factor->robot_count && c->count < PP_MOST_COLUMNS; m++)
            c->robots[c->count++] = factor->robots[m];
    }
    return true;
}

static int group_at(const chart *c, int column) { return c->front->factor_of[c->robots[column]]; }

static int chosen_row(const chart *c, int column) { return c->subject->rows[group_at(c, column)]; }

static double loss_at(const chart *c, int column, int row) {
    const pp_factor *factor = &c->front->factors[group_at(c, column)];
    return factor->losses[(size_t)row * factor->robot_count + c->front->member_of[c->robots[column]]];
}

static double excess_at(const chart *c, int column, int row) {
    int robot = c->robots[column];
    return loss_at(c, column, row) -
           (c->overlay ? c->overlay->floors[robot] : pp_unhindered_loss(c->subject, robot));
}

static int rows_at(const chart *c, int column) { return c->front->factors[group_at(c, column)].size; }

static void find_ranges(chart *c) {
    c->excesses = c->losses = (pp_range){0, 0};
    for (int k = 0; k < c->count; k++) {
        pp_range_include(&c->losses, loss_at(c, k, chosen_row(c, k)));
        for (int row = 0; row < rows_at(c, k); row++) pp_range_include(&c->excesses, excess_at(c, k, row));
    }
    if (pp_range_size(c->excesses) < 1e-9 * c->losses.high) c->excesses = (pp_range){0, 0.1 * c->losses.high};
    c->excesses = pp_range_padded(c->excesses, 0.07);
    c->losses.high = pp_range_padded(c->losses, 0.18).high;
}

static double column_width(const pp_panel *panel) { return panel->box.width / pp_range_size(panel->x.range); }

static void draw_group_borders(const chart *c, const pp_panel *panel) {
    for (int k = c->first + 1; k < c->end; k++)
        if (group_at(c, k) != group_at(c, k - 1))
            pp_draw_line(c->canvas, pp_panel_point(panel, k - 0.5, panel->y.range.low),
                         pp_panel_point(panel, k - 0.5, panel->y.range.high), GROUP_BORDER);
}

static pp_vec2 line_point(const chart *c, const pp_panel *panel, int column, int row) {
    return pp_panel_point(panel, column, excess_at(c, column, row));
}

/* The lines from a column to the next. Those that leave the row are cut off by the panel. */
static bool draw_links(const chart *c, const pp_panel *panel, int k, pp_bundle *bundle) {
    if (k < 0 || k + 1 >= c->count || group_at(c, k) != group_at(c, k + 1)) return true;
    for (int row = 0; row < rows_at(c, k); row++)
        if (!pp_bundle_add(bundle, line_point(c, panel, k, row), line_point(c, panel, k + 1, row),
                           c->canvas->fault))
            return false;
    pp_bundle_draw(bundle, c->canvas, PP_OTHER_LINE);
    int row = chosen_row(c, k);
    pp_draw_line(c->canvas, line_point(c, panel, k, row), line_point(c, panel, k + 1, row), PP_CHOSEN_LINE);
    return true;
}

static bool draw_lines(const chart *c, const pp_panel *panel) {
    /* Narrow columns go without axis lines, which would drown the strategies. */
    for (int k = c->first; k < c->end && column_width(panel) > 24; k++)
        pp_draw_line(c->canvas, pp_panel_point(panel, k, c->excesses.low),
                     pp_panel_point(panel, k, c->excesses.high),
                     (pp_style){.line = pp_faded(c->colours[c->robots[k]], 0.45), .width = 0.8});
    if (c->overlay)
        return c->overlay->draw(
            &(pp_column_row){panel, c->robots, c->count, c->first, c->end, column_width(panel)},
            c->overlay->user);
    pp_bundle bundle = {0};
    bool ok = true;
    for (int k = c->first - 1; ok && k < c->end; k++) ok = draw_links(c, panel, k, &bundle);
    free(bundle.items);
    for (int k = c->first; k < c->end; k++)
        pp_draw_mark(c->canvas, line_point(c, panel, k, chosen_row(c, k)),
                     (pp_style){.line = PP_INK,
                                .fill = c->colours[c->robots[k]],
                                .width = 0.8,
                                .mark = PP_MARK_DISC,
                                .radius = pp_least(column_width(panel) / 4, 3.8)});
    return ok;
}

static void draw_bars(const chart *c, const pp_panel *panel) {
    double width = pp_least(0.6 * column_width(panel), 44);
    for (int k = c->first; k < c->end; k++) {
        double loss = loss_at(c, k, chosen_row(c, k));
        double unhindered = pp_least(pp_unhindered_loss(c->subject, c->robots[k]), loss);
        pp_vec2 top = pp_panel_point(panel, k, loss);
        double middle = pp_panel_point(panel, k, unhindered).y, bottom = pp_panel_point(panel, k, 0).y;
        pp_colour colour = c->colours[c->robots[k]];
        pp_draw_box(c->canvas, (pp_box){top.x - width / 2, top.y, width, bottom - top.y},
                    (pp_style){.fill = pp_faded(colour, 0.3), .line = colour, .width = 0.8});
        pp_draw_box(c->canvas, (pp_box){top.x - width / 2, top.y, width, middle - top.y},
                    (pp_style){.fill = colour});
        if (column_width(panel) > 44)
            pp_draw_text(c->canvas, (pp_vec2){top.x, top.y - 7}, PP_ALIGN_MIDDLE, PP_SMALL_FONT,
                         pp_label_of("%.5g", loss).text);
    }
}

/* Names lie flat if all of them fit, or if columns are too wide for turning them to gain anything. */
static void draw_names(const chart *c, const pp_panel *panel) {
    pp_font font = column_width(panel) < 14 ? PP_SMALL_FONT : PP_LABEL_FONT;
    double room = column_width(panel) - 4, widest = 0, top = panel->box.top + panel->box.height + 5;
    for (int k = 0; k < c->count; k++)
        widest = pp_most(
            widest, pp_text_width(c->canvas, font, pp_robot_label(c->canvas, c->subject, c->robots[k]).text));
    font.turned = widest > room && room < LONGEST_TURNED_NAME;
    if (font.turned) room = LONGEST_TURNED_NAME;
    for (int k = c->first; k < c->end; k++) {
        pp_label name = pp_robot_label(c->canvas, c->subject, c->robots[k]);
        pp_draw_text(c->canvas, (pp_vec2){pp_panel_point(panel, k, 0).x, font.turned ? top : top + 5},
                     font.turned ? PP_ALIGN_END : PP_ALIGN_MIDDLE, font,
                     pp_text_fit(c->canvas, font, name.text, room).text);
    }
    c->canvas->bottom = top + (font.turned ? pp_least(widest, room) : 10) + 2;
}

static bool draw_row(const chart *c, pp_column_panels panels, int columns) {
    double width = pp_least(pp_grid_cell_width(1, false), 200.0 * columns);
    const char *unit = pp_loss_unit(c->subject, PP_ALL_ROBOTS);
    pp_panel panel = {.canvas = c->canvas, .x = {.range = {c->first - 0.5, c->first + columns - 0.5}}};
    for (int bars = !panels.lines; bars <= panels.bars; bars++) {
        double height = bars && panels.lines ? 110 : !bars && !panels.bars ? 150 : 210;
        if (c->overlay && c->count <= PP_COLUMNS_PER_ROW) height = 280;
        panel.box = pp_grid_place(c->canvas, 1, 1, (pp_vec2){width, height}, false).first;
        panel.y = (pp_axis){
            .range = bars ? c->losses : c->excesses, .quantity = bars ? "loss" : "extra loss", .unit = unit};
        if (c->overlay) panel.y.quantity = c->overlay->quantity;
        pp_panel_begin(&panel);
        draw_group_borders(c, &panel);
        if (bars)
            draw_bars(c, &panel);
        else if (!draw_lines(c, &panel))
            return false;
        pp_panel_end(&panel);
        c->canvas->bottom = panel.box.top + height + PANEL_GAP;
    }
    draw_names(c, &panel);
    return true;
}

static void explain(const chart *c, pp_column_panels panels, pp_legend *legend) {
    bool plain = panels.lines && !c->overlay;
    if (plain) pp_legend_add(legend, PP_CHOSEN_LINE, pp_chosen_label(c->subject).text);
    if (plain && c->front->size > 1) pp_legend_add(legend, PP_OTHER_LINE, "other strategies");
    if (c->front->factor_count > 1) pp_legend_add(legend, GROUP_BORDER, "between groups that never meet");
    if (!panels.bars) return;
    pp_legend_add(legend, (pp_style){.fill = pp_faded(PP_SOFT_INK, 0.3), .line = PP_SOFT_INK, .width = 0.8},
                  pp_unhindered_name(c->subject));
    if (c->count > 1 || pp_is_free(c->subject->solution))
        pp_legend_add(legend, (pp_style){.fill = PP_SOFT_INK},
                      pp_label_of("extra loss in %s", pp_chosen_label(c->subject).text).text);
}

pp_label pp_describe_groups(const pp_front *front) {
    pp_label note = {""};
    if (front->factor_count > 1)
        pp_append(note.text, sizeof note.text, " A strategy takes one line from each of the %d groups.",
                  front->factor_count);
    if (front->robot_count > PP_MOST_COLUMNS)
        pp_append(note.text, sizeof note.text,
                  front->factor_count > 1 ? " The groups with the fewest strategies are left out: %s."
                                          : " Left out: %s.",
                  pp_counted(front->robot_count - PP_MOST_COLUMNS, "robot", "robots").text);
    return note;
}

bool pp_draw_columns(pp_canvas *canvas, const pp_subject *subject, pp_column_panels panels,
                     pp_legend *legend) {
    chart c = {
        .canvas = canvas, .subject = subject, .front = &subject->solution->front, .overlay = panels.overlay};
    if (!choose_robots(&c) || !(c.colours = pp_subject_colours(canvas, subject))) return false;
    if (c.count == 0) return true;
    find_ranges(&c);
    int rows = (c.count + PP_COLUMNS_PER_ROW - 1) / PP_COLUMNS_PER_ROW, columns = (c.count + rows - 1) / rows;
    if (rows > 1) columns += columns % 2; /* keeps pairs, the commonest groups, on one row */
    for (; c.first < c.count; c.first = c.end) {
        c.end = PP_MIN(c.first + columns, c.count);
        if (!draw_row(&c, panels, columns)) return false;
    }
    pp_draw_text(canvas,
                 (pp_vec2){PP_PAGE_WIDTH / 2.0 + (columns > 2 ? PP_AXIS_LEFT / 2.0 : 0), canvas->bottom + 7},
                 PP_ALIGN_MIDDLE, PP_LABEL_FONT, "robot");
    canvas->bottom += 18;
    explain(&c, panels, legend);
    return true;
}
