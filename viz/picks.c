#include "viz/picks.h"

#include "core/format.h"

#include <string.h>

enum { WIDEST_NAME = 70, MOST_NAMED_ORDERS = 3, MOST_LOSS_COLUMNS = 5, ROW_HEIGHT = 13, COLUMN_GAP = 12 };

static bool picks_same(const pp_choice *a, const pp_choice *b) {
    return strcmp(a->strategy, b->strategy) == 0;
}

/* Do all orders with this leader, or with PP_ALL_ROBOTS any, pick the same strategy as `choice`? */
static bool orders_agree(const pp_overview *overview, int leader, const pp_choice *choice) {
    for (const pp_choice *other = overview->choices; other < overview->choices + overview->choice_count;
         other++)
        if (other->order && (leader == PP_ALL_ROBOTS || other->order[0] == leader) &&
            !picks_same(other, choice))
            return false;
    return true;
}

static void add_phrase(pp_label *label, const char *phrase) {
    pp_append(label->text, sizeof label->text, "%s%s", label->text[0] ? ", " : "", phrase);
}

static pp_label short_name(pp_canvas *canvas, const pp_subject *subject, int robot) {
    return pp_text_fit(canvas, PP_SMALL_FONT, pp_robot_label(canvas, subject, robot).text, WIDEST_NAME);
}

static pp_label spell_order(pp_canvas *canvas, const pp_subject *subject, const int *order) {
    pp_label label = {""};
    for (int k = 0; k < subject->solution->front.robot_count; k++)
        pp_append(label.text, sizeof label.text, "%s%s", k > 0 ? " > " : "",
                  short_name(canvas, subject, order[k]).text);
    return label;
}

/* Orders that agree whatever follows their leader are named by that robot alone. */
static pp_label name_pickers(pp_canvas *canvas, const pp_picks *picks, const pp_choice *pick) {
    const pp_overview *overview = &picks->overview;
    const pp_choice *choice = overview->choices, *end = choice + overview->choice_count;
    pp_label label = {""};
    for (; !choice->order; choice++)
        if (picks_same(choice, pick))
            add_phrase(&label,
                       choice->aim.kind == PP_AIM_CHEBYSHEV ? "Chebyshev" : pp_aim_names[choice->aim.kind]);
    if (orders_agree(overview, PP_ALL_ROBOTS, pick)) {
        add_phrase(&label, "any robot first");
        return label;
    }
    int named = 0, unnamed = 0,
        most = picks->subject->solution->front.robot_count > 3 ? 2 : MOST_NAMED_ORDERS;
    for (int covered = -1; choice < end; choice++) {
        if (!picks_same(choice, pick) || choice->order[0] == covered) continue;
        if (named++ >= most) {
            unnamed++;
        } else if (orders_agree(overview, choice->order[0], pick)) {
            covered = choice->order[0];
            add_phrase(&label,
                       pp_label_of("%s first", short_name(canvas, picks->subject, covered).text).text);
        } else {
            add_phrase(&label, spell_order(canvas, picks->subject, choice->order).text);
        }
    }
    if (unnamed > 0) add_phrase(&label, pp_counted(unnamed, "more order", "more orders").text);
    return label;
}

bool pp_find_picks(pp_canvas *canvas, const pp_subject *subject, pp_picks *picks) {
    pp_control control;
    pp_control_init(&control, 0, 0, 0);
    *picks = (pp_picks){.subject = subject};
    if (!pp_solution_is_comparable(subject->solution, canvas->fault) ||
        !pp_survey_front(&subject->solution->front, NULL, &control, &canvas->arena, &picks->overview,
                         canvas->fault))
        return false;
    for (int n = 0; n < picks->overview.choice_count; n++) {
        const pp_choice *choice = &picks->overview.choices[n];
        int k = 0;
        while (k < picks->count && !picks_same(picks->picks[k].choice, choice)) k++;
        if (k == PP_MOST_PICKS)
            picks->left_out++;
        else if (k == picks->count)
            picks->picks[picks->count++] = (pp_lettered_pick){choice, name_pickers(canvas, picks, choice)};
    }
    return true;
}

bool pp_is_supported(const pp_picks *picks, const int *rows) {
    return pp_strategy_is_supported(&picks->overview, &picks->subject->solution->front, rows);
}

pp_label pp_pick_letters(unsigned set) {
    pp_label label = {""};
    for (int k = 0; k < PP_MOST_PICKS; k++) {
        if (!(set >> k & 1)) continue;
        int run = __builtin_ctz(~(set >> k));
        add_phrase(
            &label,
            (run > 2 ? pp_label_of("%c–%c", 'A' + k, 'A' + k + run - 1) : pp_label_of("%c", 'A' + k)).text);
        if (run > 2) k += run;
    }
    return label;
}

enum {
    LETTER,
    PICKERS,
    STRATEGY,
    SUPPORTED,
    TOTAL,
    FIRST_LOSS,
    MOST_COLUMNS = FIRST_LOSS + MOST_LOSS_COLUMNS
};

/* Row -1 is the head. */
static pp_label table_cell(pp_canvas *canvas, const pp_picks *picks, int row, int column) {
    static const char *const heads[] = {"", "picked by", "strategy", "supported", "total loss"};
    if (row < 0 && column < FIRST_LOSS) return pp_label_of("%s", heads[column]);
    if (row < 0)
        return pp_text_fit(canvas, PP_SMALL_FONT,
                           pp_robot_label(canvas, picks->subject, column - FIRST_LOSS).text,
                           180.0 / picks->subject->solution->front.robot_count);
    const pp_choice *choice = picks->picks[row].choice;
    double total = 0;
    switch (column) {
    case LETTER: return pp_pick_letters(1U << row);
    case PICKERS: return picks->picks[row].pickers;
    case STRATEGY: return pp_text_fit(canvas, PP_SMALL_FONT, choice->strategy, 130);
    case SUPPORTED: return pp_label_of("%s", pp_is_supported(picks, choice->rows) ? "yes" : "no");
    case TOTAL:
        for (int i = 0; i < picks->subject->solution->front.robot_count; i++) total += choice->losses[i];
        return pp_label_of("%.7g", total);
    default: return pp_label_of("%.6g", choice->losses[column - FIRST_LOSS]);
    }
}

/* Returns the table's width. The description takes what the other columns leave. */
static double measure_table(pp_canvas *canvas, const pp_picks *picks, int columns, double *widths) {
    double width = COLUMN_GAP * (columns - 1);
    for (int column = 0; column < columns; width += widths[column++])
        for (int row = -1; row < picks->count; row++)
            widths[column] =
                pp_most(widths[column],
                        pp_text_width(canvas, PP_SMALL_FONT, table_cell(canvas, picks, row, column).text));
    widths[PICKERS] -= pp_most(width - PP_PAGE_INNER_WIDTH, 0);
    return pp_least(width, PP_PAGE_INNER_WIDTH);
}

static void draw_rule(pp_canvas *canvas, double width) {
    pp_draw_line(canvas, (pp_vec2){(PP_PAGE_WIDTH - width) / 2, canvas->bottom + 2},
                 (pp_vec2){(PP_PAGE_WIDTH + width) / 2, canvas->bottom + 2},
                 (pp_style){.line = PP_RULE, .width = 0.6});
    canvas->bottom += 4;
}

void pp_draw_pick_table(pp_canvas *canvas, const pp_picks *picks) {
    int robots = picks->subject->solution->front.robot_count,
        columns = FIRST_LOSS + (robots <= MOST_LOSS_COLUMNS ? robots : 0);
    double widths[MOST_COLUMNS] = {0}, width = measure_table(canvas, picks, columns, widths);
    canvas->bottom += 12;
    for (int row = -1; row < picks->count; row++) {
        pp_vec2 at = {(PP_PAGE_WIDTH - width) / 2, canvas->bottom + ROW_HEIGHT / 2.0};
        for (int column = 0; column < columns; at.x += widths[column++] + COLUMN_GAP) {
            pp_label cell = table_cell(canvas, picks, row, column);
            pp_font font = PP_SMALL_FONT;
            if (row < 0) font.colour = PP_SOFT_INK;
            font.bold = column == LETTER;
            if (column == PICKERS) {
                canvas->bottom +=
                    ROW_HEIGHT * pp_draw_list(canvas, at, font, cell.text, widths[column] + 0.01, ROW_HEIGHT);
            } else {
                pp_draw_text(canvas, (pp_vec2){at.x + widths[column], at.y}, PP_ALIGN_END, font, cell.text);
            }
        }
        if (row < 0 || row + 1 == picks->count) draw_rule(canvas, width);
    }
}
