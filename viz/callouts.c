#include "viz/callouts.h"

enum { CELL_SIZE = 2, DIRECTIONS = 16, RINGS = 5, RING_GAP = 7 };
enum { EMPTY, INKED, TAKEN };

bool pp_callouts_init(pp_callouts *callouts, pp_canvas *canvas, pp_box box) {
    *callouts =
        (pp_callouts){canvas, box, (int)(box.width / CELL_SIZE), (int)(box.height / CELL_SIZE), NULL, {0, 0}};
    return PP_NEW(&canvas->arena, callouts->cells, (size_t)callouts->columns * callouts->rows, canvas->fault);
}

/* Raises the cells under a box to a level, and returns what covering them cost before. */
static double cover(pp_callouts *callouts, pp_vec2 middle, pp_vec2 half, uint8_t level) {
    pp_vec2 at = pp_sub2(middle, (pp_vec2){callouts->box.left, callouts->box.top});
    double cost = 0;
    for (int y = (int)floor((at.y - half.y) / CELL_SIZE); y * CELL_SIZE <= at.y + half.y; y++)
        for (int x = (int)floor((at.x - half.x) / CELL_SIZE); x * CELL_SIZE <= at.x + half.x; x++) {
            if (x < 0 || y < 0 || x >= callouts->columns || y >= callouts->rows) {
                cost = INFINITY;
                continue;
            }
            uint8_t *cell = &callouts->cells[y * callouts->columns + x];
            cost += *cell == TAKEN ? INFINITY : *cell;
            *cell = PP_MAX(*cell, level);
        }
    return cost;
}

static double cover_line(pp_callouts *callouts, pp_vec2 from, pp_vec2 to, uint8_t level) {
    pp_vec2 along = pp_sub2(to, from);
    int steps = (int)(pp_norm2(along) / CELL_SIZE) + 1;
    double cost = 0;
    for (int k = 0; k <= steps; k++)
        cost +=
            cover(callouts, pp_add2(from, pp_scale2(along, (double)k / steps)), (pp_vec2){0.5, 0.5}, level);
    return cost;
}

void pp_callouts_avoid(pp_callouts *callouts, pp_vec2 from, pp_vec2 to) {
    cover_line(callouts, from, to, INKED);
}

void pp_callouts_reserve(pp_callouts *callouts, pp_vec2 at, double radius) {
    cover(callouts, at, (pp_vec2){radius, radius}, TAKEN);
}

typedef struct {
    pp_vec2 middle, foot, tip; /* of the label; the leader runs from the subject's foot to the tip */
    int ring;
    double cost;
} spot;

static spot try_spot(pp_callouts *callouts, pp_vec2 at, double radius, pp_vec2 half, int ring,
                     int direction) {
    /* Below left comes first, where a front leaves room. */
    double angle = 2 * PP_PI * direction / DIRECTIONS + 0.75 * PP_PI;
    pp_vec2 way = {cos(angle), sin(angle)};
    spot found = {.foot = pp_add2(at, pp_scale2(way, radius)),
                  .tip = pp_add2(at, pp_scale2(way, radius + 3 + ring * RING_GAP)),
                  .ring = ring};
    found.middle = pp_add2(
        found.tip, (pp_vec2){half.x * pp_clamp(2 * way.x, -1, 1), half.y * pp_clamp(2 * way.y, -1, 1)});
    found.cost = cover(callouts, found.middle, half, EMPTY) + 4 * ring;
    found.cost += 8 * (pp_norm2(callouts->lean) - pp_dot2(callouts->lean, way));
    if (ring > 0)
        found.cost += cover_line(callouts, pp_add2(found.foot, pp_scale2(way, 6)), found.tip, EMPTY);
    return found;
}

static bool add_label(pp_callouts *callouts, pp_vec2 at, double radius, pp_font font, const char *text,
                      bool optional) {
    pp_canvas *canvas = callouts->canvas;
    pp_vec2 half = {pp_text_width(canvas, font, text) / 2 + 1, 0.6 * font.size};
    spot best = {.cost = INFINITY};
    for (int ring = 0; ring < (optional ? 1 : RINGS); ring++)
        for (int direction = 0; direction < DIRECTIONS; direction++) {
            spot other = try_spot(callouts, at, radius, half, ring, direction);
            if (other.cost < best.cost) best = other;
        }
    if (isinf(best.cost) || (optional && best.cost > 0)) return false;
    if (cover(callouts, best.middle, half, TAKEN) > 0)
        pp_draw_box(canvas, (pp_box){best.middle.x - half.x, best.middle.y - half.y, 2 * half.x, 2 * half.y},
                    (pp_style){.fill = pp_faded(PP_PAPER, 0.8)});
    if (best.ring > 0) {
        cover_line(callouts, best.foot, best.tip, TAKEN);
        pp_draw_line(canvas, best.foot, best.tip, (pp_style){.line = font.colour, .width = 0.4});
    }
    pp_draw_text(canvas, best.middle, PP_ALIGN_MIDDLE, font, text);
    return true;
}

bool pp_callouts_add(pp_callouts *callouts, pp_vec2 at, double radius, pp_font font, const char *text) {
    return add_label(callouts, at, radius, font, text, false);
}

bool pp_callouts_add_if_clear(pp_callouts *callouts, pp_vec2 at, double radius, pp_font font,
                              const char *text) {
    return add_label(callouts, at, radius, font, text, true);
}

bool pp_callouts_add_on(pp_callouts *callouts, pp_vec2 at, pp_font font, const char *text) {
    pp_vec2 half = {pp_text_width(callouts->canvas, font, text) / 2 + 2, 0.6 * font.size};
    if (isinf(cover(callouts, at, half, EMPTY))) return pp_callouts_add(callouts, at, 0, font, text);
    cover(callouts, at, half, TAKEN);
    pp_draw_box(callouts->canvas, (pp_box){at.x - half.x, at.y - half.y, 2 * half.x, 2 * half.y},
                (pp_style){.fill = PP_PAPER, .line = PP_RULE, .width = 0.4});
    pp_draw_text(callouts->canvas, at, PP_ALIGN_MIDDLE, font, text);
    return true;
}
