#include "viz/legend.h"

#include <assert.h>

enum {
    SAMPLE_WIDTH = 18,
    TEXT_INDENT = SAMPLE_WIDTH + 5,
    ENTRY_GAP = 16,
    LINE_HEIGHT = 15,
    WIDEST_TEXT = 270
};

void pp_legend_add(pp_legend *legend, pp_style style, const char *text) {
    assert(legend->count < PP_MOST_LEGEND_ENTRIES);
    legend->entries[legend->count].style = style;
    legend->entries[legend->count++].label = pp_label_of("%s", text);
}

void pp_explain_backing(pp_legend *legend) {
    pp_legend_add(legend, PP_BACKING_ARROW, "backing up");
    legend->entries[legend->count - 1].under = PP_BACKING_LINE;
}

static void draw_sample(pp_canvas *canvas, pp_vec2 at, pp_style style) {
    if (style.mark != PP_MARK_NONE)
        pp_draw_mark(canvas, (pp_vec2){at.x + SAMPLE_WIDTH - 6, at.y}, style);
    else if (style.fill.alpha > 0)
        pp_draw_box(canvas, (pp_box){at.x + 4, at.y - 4.5, SAMPLE_WIDTH - 4, 9}, style);
    else
        pp_draw_line(canvas, at, (pp_vec2){at.x + SAMPLE_WIDTH, at.y}, style);
}

void pp_legend_draw(pp_canvas *canvas, const pp_legend *legend) {
    pp_label labels[PP_MOST_LEGEND_ENTRIES];
    double widths[PP_MOST_LEGEND_ENTRIES];
    canvas->bottom += 2;
    for (int k = 0; k < legend->count; k++) {
        labels[k] = pp_text_fit(canvas, PP_LABEL_FONT, legend->entries[k].label.text, WIDEST_TEXT);
        widths[k] = TEXT_INDENT + pp_text_width(canvas, PP_LABEL_FONT, labels[k].text);
    }
    for (int k = 0; k < legend->count; canvas->bottom += LINE_HEIGHT) {
        int end = k + 1;
        double width = widths[k];
        while (end < legend->count && width + ENTRY_GAP + widths[end] <= PP_PAGE_INNER_WIDTH)
            width += ENTRY_GAP + widths[end++];
        pp_vec2 at = {(PP_PAGE_WIDTH - width) / 2, canvas->bottom + LINE_HEIGHT - 5};
        for (; k < end; at.x += widths[k++] + ENTRY_GAP) {
            draw_sample(canvas, at, legend->entries[k].under);
            draw_sample(canvas, at, legend->entries[k].style);
            pp_draw_text(canvas, (pp_vec2){at.x + TEXT_INDENT, at.y}, PP_ALIGN_START, PP_LABEL_FONT,
                         labels[k].text);
        }
    }
}

void pp_legend_draw_within(pp_canvas *canvas, const pp_legend *legend, pp_box box) {
    const double pitch = LINE_HEIGHT + 4;
    for (int k = 0; k < legend->count; k++) {
        pp_vec2 at = {box.left, box.top + box.height / 2 + pitch * (k - (legend->count - 1) / 2.0)};
        draw_sample(canvas, at, legend->entries[k].style);
        pp_draw_text(
            canvas, (pp_vec2){at.x + TEXT_INDENT + 3, at.y}, PP_ALIGN_START, PP_LABEL_FONT,
            pp_text_fit(canvas, PP_LABEL_FONT, legend->entries[k].label.text, box.width - TEXT_INDENT - 3)
                .text);
    }
}
