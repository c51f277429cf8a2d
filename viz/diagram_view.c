/* Coordination diagrams: for each pair that can collide, the plane of the two robots' own times. */
#include "viz/views.h"

#include "core/format.h"
#include "viz/bundle.h"
#include "viz/legend.h"
#include "viz/regions.h"

enum { MOST_PAIRS = 12 };

#define START ((pp_style){.fill = PP_INK, .mark = PP_MARK_DISC, .radius = 3})
#define GOAL ((pp_style){.line = PP_INK, .fill = PP_PAPER, .width = 1.1, .mark = PP_MARK_SQUARE, .radius = 3})

typedef struct {
    const pp_pair *pair;
    double urgency; /* seconds that the two wait; infinite if their group has no plan */
    double share;   /* of the table that collides */
} ranked_pair;

static int by_pair(const void *a, const void *b) {
    const ranked_pair *x = a, *y = b;
    return (x->pair > y->pair) - (x->pair < y->pair);
}

static int by_importance(const void *a, const void *b) {
    const ranked_pair *x = a, *y = b;
    if (x->urgency != y->urgency) return x->urgency > y->urgency ? -1 : 1;
    return x->share != y->share ? (x->share < y->share) - (x->share > y->share) : by_pair(a, b);
}

static ranked_pair rank(const pp_front *front, const pp_timeline *timelines, const pp_pair *pair) {
    ranked_pair ranked = {pair, front->factors[front->factor_of[pair->robot[0]]].size == 0 ? INFINITY : 0, 0};
    for (int side = 0; timelines && side < 2; side++) {
        const pp_timeline *timeline = &timelines[pair->robot[side]];
        for (const pp_span *span = timeline->spans; span < timeline->spans + timeline->count; span++)
            if (pp_span_waits(span)) ranked.urgency += span->end - span->begin;
    }
    const pp_table *table = &pair->table;
    for (int64_t k = 0; k < table->first_run[table->rows]; k++)
        ranked.share += table->runs[k].end - table->runs[k].begin;
    ranked.share /= (double)table->rows * table->columns;
    return ranked;
}

/* Walks two timelines from one change of either to the next. */
typedef struct {
    const pp_span *spans[2];
    pp_vec2 at; /* own times */
} walk;

static walk start_walk(const pp_timeline *a, const pp_timeline *b) {
    return (walk){{a->spans, b->spans}, {a->spans->motion.from, b->spans->motion.from}};
}

static bool walk_on(walk *w) {
    double time = pp_least(w->spans[0]->end, w->spans[1]->end);
    if (isinf(time)) return false;
    w->at = (pp_vec2){pp_span_part(w->spans[0], time, time).from, pp_span_part(w->spans[1], time, time).from};
    for (int side = 0; side < 2; side++) w->spans[side] += w->spans[side]->end == time;
    return true;
}

static bool add_strategy(const pp_panel *panel, const pp_subject *subject, const pp_pair *pair, int row,
                         pp_bundle *bundle) {
    const pp_front *front = &subject->solution->front;
    pp_fault *fault = panel->canvas->fault, cause;
    pp_arena arena = {0};
    pp_timeline timelines[2];
    bool ok = true;
    for (int side = 0; ok && side < 2; side++) {
        int robot = pair->robot[side];
        size_t count;
        const pp_keyframe *keys =
            pp_factor_plan(&front->factors[front->factor_of[robot]], row, front->member_of[robot], &count);
        ok = pp_timeline_build(&subject->model->tracks[robot], keys, count, subject->model->dt, &arena,
                               &timelines[side], &cause) ||
             pp_fail(fault, cause.kind, "the plan of robot %d: %s", robot, cause.message);
    }
    if (ok) {
        walk w = start_walk(&timelines[0], &timelines[1]);
        for (pp_vec2 from = w.at; ok && walk_on(&w); from = w.at)
            ok = pp_bundle_add(bundle, pp_panel_point(panel, from.x, from.y),
                               pp_panel_point(panel, w.at.x, w.at.y), fault);
    }
    pp_arena_free(&arena);
    return ok;
}

/* How many plans the pair's group has. A damaged file may put the two robots in different groups. */
static int plan_count(const pp_front *front, const pp_pair *pair) {
    int group = front->factor_of[pair->robot[0]];
    return group == front->factor_of[pair->robot[1]] && front->factors[group].first_key
               ? front->factors[group].size
               : 0;
}

static bool draw_strategies(const pp_panel *panel, const pp_subject *subject, const pp_timeline *timelines,
                            const pp_pair *pair) {
    pp_bundle bundle = {0};
    bool ok = true;
    for (int row = 0; ok && row < plan_count(&subject->solution->front, pair); row++)
        ok = add_strategy(panel, subject, pair, row, &bundle);
    pp_bundle_draw(&bundle, panel->canvas, PP_OTHER_LINE);
    free(bundle.items);
    if (!timelines) return ok;
    walk w = start_walk(&timelines[pair->robot[0]], &timelines[pair->robot[1]]);
    do pp_trace(panel->canvas, pp_panel_point(panel, w.at.x, w.at.y));
    while (walk_on(&w));
    pp_paint(panel->canvas, PP_CHOSEN_LINE);
    return ok;
}

static bool draw_pair(pp_canvas *canvas, const pp_subject *subject, const pp_timeline *timelines,
                      const pp_pair *pair, pp_box box) {
    pp_label names[2];
    pp_axis axes[2];
    double durations[2];
    for (int side = 0; side < 2; side++) {
        int robot = pair->robot[side];
        names[side] = pp_robot_label(canvas, subject, robot);
        durations[side] = pp_curve_duration(subject->model->tracks[robot].curves);
        axes[side] =
            pp_robot_axis(robot, &names[side], pp_range_padded((pp_range){0, durations[side]}, 7 / box.width),
                          "own time", "s");
        if (durations[side] == 0) axes[side].tick_spacing = box.width; /* only 0 has a meaning */
    }
    pp_panel panel = {canvas, box, axes[0], axes[1]};
    pp_panel_begin(&panel);
    if (!pp_draw_regions(&panel, subject->model, pair) || !draw_strategies(&panel, subject, timelines, pair))
        return false;
    pp_draw_mark(canvas, pp_panel_point(&panel, 0, 0), START);
    pp_draw_mark(canvas, pp_panel_point(&panel, durations[0], durations[1]), GOAL);
    pp_panel_end(&panel);
    return true;
}

static void draw_heading(pp_canvas *canvas, const pp_subject *subject, bool has_plan) {
    int pairs = subject->model->pair_count;
    pp_label note = pp_label_of("Own time is how far a robot is along its path, in seconds without waiting.");
    if (pairs == 0) note = pp_label_of("No two robots can collide, so there is nothing to coordinate.");
    if (pairs > MOST_PAIRS)
        pp_append(note.text, sizeof note.text, " Of %d pairs that can collide, these %d %s; %s left out.",
                  pairs, MOST_PAIRS, has_plan ? "wait longest" : "are the most obstructed",
                  pp_counted(pairs - MOST_PAIRS, "is", "are").text);
    pp_draw_heading(canvas, subject,
                    pairs == 0   ? "No colliding pairs"
                    : pairs == 1 ? "Coordination diagram"
                                 : "Coordination diagrams",
                    note.text);
}

bool pp_draw_diagram(pp_canvas *canvas, const pp_subject *subject) {
    const pp_model *model = subject->model;
    const pp_front *front = &subject->solution->front;
    const pp_timeline *timelines;
    ranked_pair *ranked;
    if (!pp_chosen_timelines(canvas, subject, &timelines) ||
        !PP_NEW(&canvas->arena, ranked, model->pair_count, canvas->fault))
        return false;
    draw_heading(canvas, subject, timelines != NULL);
    if (model->pair_count == 0) return true;

    int count = PP_MIN(model->pair_count, MOST_PAIRS), columns = count == 4 ? 2 : PP_MIN(count, 3);
    for (int k = 0; k < model->pair_count; k++) ranked[k] = rank(front, timelines, &model->pairs[k]);
    qsort(ranked, (size_t)model->pair_count, sizeof *ranked, by_importance);
    qsort(ranked, (size_t)count, sizeof *ranked, by_pair);

    double side = pp_least(pp_grid_cell_width(columns, false), 340);
    pp_grid grid = pp_grid_place(canvas, count, columns, (pp_vec2){side, side}, false);
    bool has_others = false;
    for (int k = 0; k < count; k++) {
        if (!draw_pair(canvas, subject, timelines, ranked[k].pair, pp_grid_cell(&grid, k))) return false;
        has_others |= plan_count(front, ranked[k].pair) > (timelines ? 1 : 0);
    }

    pp_legend legend = {0};
    pp_legend_add(&legend, PP_REGION_STYLE, "collision");
    if (timelines) pp_legend_add(&legend, PP_CHOSEN_LINE, pp_chosen_label(subject).text);
    if (has_others)
        pp_legend_add(&legend, PP_OTHER_LINE, timelines ? "other strategies" : "the group's strategies");
    pp_legend_add(&legend, START, "start");
    pp_legend_add(&legend, GOAL, "goal");
    pp_legend_draw(canvas, &legend);
    return true;
}
