/* The front beside what single objectives and orders of priority pick from it. */
#include "viz/views.h"

#include "core/format.h"
#include "viz/columns.h"
#include "viz/compare_charts.h"
#include "viz/compare_marks.h"
#include "viz/scatter.h"

static double supported_count(const pp_picks *picks) {
    const pp_front *front = &picks->subject->solution->front;
    double product = 1;
    for (int g = 0; g < front->factor_count; g++) {
        int count = 0;
        for (int row = 0; row < front->factors[g].size; row++)
            count += pp_row_is_supported(&picks->overview, front, g, row);
        product *= count;
    }
    return product;
}

static pp_label describe(const pp_picks *picks, bool has_columns) {
    const pp_front *front = &picks->subject->solution->front;
    pp_label note = pp_label_of("Supported strategies minimize a sum with positive weights");
    if (front->size < 1e15)
        pp_append(note.text, sizeof note.text, ": %.0f of %.0f do", supported_count(picks), front->size);
    pp_append(note.text, sizeof note.text, ".");
    if (has_columns)
        pp_append(note.text, sizeof note.text, " Price is a robot's loss above its ideal.%s",
                  pp_describe_groups(front).text);
    if (picks->left_out > 0)
        pp_append(note.text, sizeof note.text, " Left out: the picks of %s.",
                  pp_counted(picks->left_out, "more order", "more orders").text);
    return note;
}

bool pp_draw_compare(pp_canvas *canvas, const pp_subject *subject) {
    pp_picks picks;
    if (!pp_find_picks(canvas, subject, &picks)) return false;
    int robots = subject->solution->front.robot_count;
    bool has_columns = robots == 1 || robots > PP_MOST_SCATTERED;
    pp_draw_heading(canvas, subject, "What single objectives pick", describe(&picks, has_columns).text);
    pp_legend legend = {0};
    for (int supported = 1; supported >= 0; supported--) {
        pp_legend_add(&legend, pp_strategy_mark(supported, 1), supported ? "supported" : "unsupported");
        if (has_columns) legend.entries[legend.count - 1].under = pp_strategy_line(supported);
    }
    pp_legend_add(&legend, PP_IDEAL_MARK, "ideal");
    pp_legend_add(&legend, PP_NADIR_MARK, "nadir");
    if (!(has_columns ? pp_compare_columns : pp_compare_pairs)(canvas, &picks, &legend)) return false;
    pp_draw_pick_table(canvas, &picks);
    return true;
}
