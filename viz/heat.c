#include "viz/heat.h"

#include "viz/regions.h"

enum { MOST_COUNTED = 12, BAR_GAP = 5, BAR_THICKNESS = 7, LABEL_PITCH = 15, KEY_HEIGHT = 9 };

#define STRANDED_COLOUR PP_GREY(0.2)
#define FRAME ((pp_style){.line = PP_SOFT_INK, .width = 0.5})

pp_heat_scale pp_even_scale(pp_range range, int most) {
    double step = pp_round_step(pp_most(pp_range_size(range), 1e-3 * range.high + 1e-30) / most),
           first = floor(range.low / step);
    pp_heat_scale scale = {.count = (int)pp_clamp(ceil(range.high / step) - first, 1, PP_MOST_CLASSES)};
    for (int k = 0; k <= scale.count; k++) scale.floors[k] = (first + k) * step;
    return scale;
}

pp_heat_scale pp_counting_scale(double greatest) {
    pp_heat_scale scale = {.floors = {1}};
    do {
        double least = scale.floors[scale.count++];
        scale.floors[scale.count] =
            greatest <= MOST_COUNTED || least < 3 ? least + 1 : pp_round_step(least + 1);
    } while (scale.floors[scale.count] <= greatest && scale.count < PP_MOST_CLASSES);
    scale.floors[scale.count] = greatest + 1;
    return scale;
}

static pp_colour class_colour(const pp_heat_scale *scale, int k) {
    return pp_ramp_colour(k / pp_most(scale->count - 1, 2));
}

pp_colour pp_heat_colour(const pp_heat_scale *scale, double value) {
    if (value < 0) return value == PP_COLLIDES ? PP_REGION_STYLE.fill : STRANDED_COLOUR;
    int k = scale->count - 1;
    while (k > 0 && value < scale->floors[k]) k--;
    return class_colour(scale, k);
}

/* Each class is painted over all that lie below it, which leaves no seams. */
bool pp_draw_heat(pp_canvas *canvas, const pp_raster *raster, const pp_heat_scale *scale, pp_style contours) {
    for (int mark = PP_COLLIDES; mark <= PP_STRANDED; mark++) {
        if (!pp_trace_raster(canvas, raster, (pp_range){mark, mark})) return false;
        pp_paint(canvas, (pp_style){.fill = pp_heat_colour(scale, mark)});
    }
    for (int k = 0; k < scale->count; k++) {
        if (!pp_trace_raster(canvas, raster, (pp_range){k > 0 ? scale->floors[k] : 0, INFINITY}))
            return false;
        contours.fill = class_colour(scale, k);
        pp_paint(canvas, contours);
    }
    return true;
}

void pp_draw_heat_bar(pp_canvas *canvas, const pp_heat_scale *scale, pp_box beside) {
    const pp_box bar = {beside.left + beside.width + BAR_GAP, beside.top, BAR_THICKNESS, beside.height};
    const pp_font font = {.size = 7.5, .colour = PP_INK};
    const double pitch = bar.height / scale->count, step = scale->floors[1] - scale->floors[0],
                 every = pp_round_step(pp_most(LABEL_PITCH / pitch, 1));
    for (int k = 0; k < scale->count; k++)
        pp_draw_box(canvas, (pp_box){bar.left, bar.top, bar.width, bar.height - k * pitch},
                    (pp_style){.fill = class_colour(scale, k)});
    pp_draw_box(canvas, bar, FRAME);
    for (int k = 0; k <= scale->count; k++) {
        if (fmod(round(scale->floors[k] / step), every) != 0) continue;
        pp_vec2 at = {bar.left + bar.width, bar.top + bar.height - k * pitch};
        pp_draw_line(canvas, at, (pp_vec2){at.x + 2, at.y}, FRAME);
        pp_label label = pp_label_of("%.5g", scale->floors[k]);
        pp_font fitted = font;
        fitted.size *= pp_least(1, (PP_HEAT_BAR_WIDTH - BAR_GAP - BAR_THICKNESS - 3.5) /
                                       pp_text_width(canvas, font, label.text));
        pp_draw_text(canvas, (pp_vec2){at.x + 3.5, at.y}, PP_ALIGN_START, fitted, label.text);
    }
}

static pp_label class_label(const pp_heat_scale *scale, int k) {
    double least = scale->floors[k], greatest = scale->floors[k + 1] - 1;
    return least == greatest ? pp_label_of("%.0f", least) : pp_label_of("%.0f–%.0f", least, greatest);
}

void pp_draw_heat_key(pp_canvas *canvas, const pp_heat_scale *scale, const char *title) {
    double pitch = 26, title_width = pp_text_width(canvas, PP_LABEL_FONT, title) + 8;
    for (int k = 0; k < scale->count; k++)
        pitch = pp_most(pitch, pp_text_width(canvas, PP_SMALL_FONT, class_label(scale, k).text) + 6);
    pp_font font = PP_SMALL_FONT;
    double squeeze = pp_least(1, (PP_PAGE_INNER_WIDTH - title_width) / (scale->count * pitch));
    pitch *= squeeze, font.size *= squeeze;
    const pp_box bar = {(PP_PAGE_WIDTH + title_width - scale->count * pitch) / 2, canvas->bottom + 6,
                        scale->count * pitch, KEY_HEIGHT};
    pp_draw_text(canvas, (pp_vec2){bar.left - 8, bar.top + bar.height / 2}, PP_ALIGN_END, PP_LABEL_FONT,
                 title);
    for (int k = 0; k < scale->count; k++) {
        pp_draw_box(canvas, (pp_box){bar.left + k * pitch, bar.top, bar.width - k * pitch, bar.height},
                    (pp_style){.fill = class_colour(scale, k)});
        pp_draw_text(canvas, (pp_vec2){bar.left + (k + 0.5) * pitch, bar.top + bar.height + 7},
                     PP_ALIGN_MIDDLE, font, class_label(scale, k).text);
    }
    pp_draw_box(canvas, bar, FRAME);
    canvas->bottom = bar.top + bar.height + 13;
}

void pp_explain_heat(pp_legend *legend, bool has_collisions, const char *stranded) {
    if (has_collisions) pp_legend_add(legend, (pp_style){.fill = PP_REGION_STYLE.fill}, "collision");
    if (stranded) pp_legend_add(legend, (pp_style){.fill = STRANDED_COLOUR}, stranded);
}
