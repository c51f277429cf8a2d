/* The workspace of a bounding-box result: traces by component, and where robots back up. */
#include "viz/views.h"

#include "core/format.h"
#include "viz/components.h"
#include "viz/legend.h"
#include "viz/routes.h"
#include "viz/site.h"
#include "viz/snapshots.h"
#include "viz/swath.h"
#include "viz/trail.h"

enum { MOST_DETAILED = 16, MOST_NAMED = 60 };
static const double LEAST_SWEEPING_REACH = 2; /* page units; a smaller robot reads better as a line */
static const double SWATH_ALPHA = 0.2;

typedef struct {
    pp_canvas *canvas;
    const pp_subject *subject;
    const pp_scene *scene;
    const pp_timeline *timelines; /* or NULL */
    const pp_colour *colours;
    pp_census census;
    int backers;   /* robots that back up */
    double weight; /* lines and marks thin out in a crowd */
    pp_workspace space;
    bool has_swaths, has_ends, has_waits; /* among what has been drawn */
} fleet;

static bool backs_up(const fleet *f, int robot) {
    for (int k = 0; f->timelines && k < f->timelines[robot].count; k++)
        if (pp_span_backs_up(&f->timelines[robot].spans[k])) return true;
    return false;
}

static bool shows_shape(const fleet *f, int robot) {
    return f->space.scale * pp_shape_reach(&f->scene->robots[robot].shape) >= LEAST_SWEEPING_REACH;
}

/* Many colours on top of each other would make mud, so they are paler. */
static void draw_swaths(fleet *f) {
    double alpha = pp_colours_components(f->census) ? SWATH_ALPHA : SWATH_ALPHA / sqrt(f->census.largest);
    for (int i = 0; i < f->scene->robot_count; i++) {
        if (!shows_shape(f, i)) continue;
        pp_draw_swath(&f->space, i, pp_faded(f->colours[i], alpha));
        f->has_swaths = true;
    }
}

static void draw_paths(fleet *f) {
    const pp_track *tracks = f->subject->model->tracks;
    const int robots = f->scene->robot_count;
    for (int i = 0; i < robots; i++)
        pp_draw_curve(&f->space, tracks[i].curves,
                      (pp_style){.line = f->colours[i], .width = pp_most(1.3 * f->weight, 0.9)},
                      robots <= MOST_NAMED ? pp_arrow_style(f->colours[i], 4 * f->weight) : (pp_style){0});
    /* Again in reverse and dashed, which shows only where two colours share a lane. */
    for (int i = robots - 1; !pp_colours_components(f->census) && i >= 0; i--)
        pp_draw_curve(&f->space, tracks[i].curves, (pp_style){.line = f->colours[i], .width = 0.9, .dash = 7},
                      (pp_style){0});
}

/* In a crowd of specks a dot at the start will do. */
static void draw_ends(fleet *f, int robot) {
    const pp_curve *curve = f->subject->model->tracks[robot].curves;
    if (!shows_shape(f, robot) && f->scene->robot_count > MOST_NAMED) {
        pp_draw_mark(f->canvas, pp_workspace_point(&f->space, curve->knots->pose.at),
                     (pp_style){.fill = f->colours[robot], .mark = PP_MARK_DISC, .radius = 1});
        return;
    }
    pp_draw_body(&f->space, robot, curve->knots->pose, pp_start_style(f->colours[robot]));
    pp_draw_body(&f->space, robot, curve->knots[curve->count - 1].pose, pp_goal_style(f->colours[robot]));
    f->has_ends = true;
}

/* The arrowhead stands at the end, so that the shortest retreat has one. */
static void draw_retreat(fleet *f, const pp_span *span) {
    pp_style line = PP_BACKING_LINE, arrow = PP_BACKING_ARROW;
    line.width *= f->weight;
    arrow.radius *= f->weight;
    pp_vec2 end = pp_workspace_point(&f->space, pp_motion_pose(&span->motion, 1).at),
            way = pp_sub2(end, pp_workspace_point(&f->space, pp_motion_pose(&span->motion, 0.9).at));
    pp_draw_motion(&f->space, span->motion, line, (pp_style){0});
    pp_draw_turned_mark(f->canvas, end,
                        pp_norm2(way) > 0 ? pp_scale2(way, 1 / pp_norm2(way)) : (pp_vec2){1, 0}, arrow);
    pp_callouts_reserve(&f->space.callouts, end, arrow.radius);
}

static void draw_plan(fleet *f, int robot) {
    const pp_timeline *timeline = &f->timelines[robot];
    for (const pp_span *span = timeline->spans; span < timeline->spans + timeline->count; span++) {
        if (f->scene->robot_count > MOST_DETAILED || !pp_span_waits(span)) continue;
        pp_vec2 at = pp_workspace_point(&f->space, pp_motion_pose(&span->motion, 0).at);
        pp_style mark = pp_wait_style(f->colours[robot]);
        pp_draw_mark(f->canvas, at, mark);
        pp_callouts_reserve(&f->space.callouts, at, mark.radius);
        f->has_waits = true;
    }
    for (const pp_span *span = timeline->spans; span < timeline->spans + timeline->count; span++)
        if (pp_span_backs_up(span)) draw_retreat(f, span);
}

static void draw_names(fleet *f) {
    const pp_font backing = {
        .size = f->scene->robot_count > MOST_DETAILED ? 7.5 : 8.5, .colour = PP_INK, .bold = true};
    for (int i = 0; f->timelines && f->backers <= MOST_DETAILED && i < f->scene->robot_count; i++) {
        const pp_span *longest = NULL;
        for (const pp_span *span = f->timelines[i].spans; isfinite(span->end); span++)
            if (pp_span_backs_up(span) &&
                (!longest || span->end - span->begin > longest->end - longest->begin))
                longest = span;
        if (!longest) continue;
        pp_label name = pp_text_fit(f->canvas, backing, pp_robot_label(f->canvas, f->subject, i).text, 80);
        pp_callouts_add(&f->space.callouts,
                        pp_workspace_point(&f->space, pp_motion_pose(&longest->motion, 0.5).at), 5, backing,
                        pp_label_of("%s backs up", name.text).text);
    }
    for (int i = 0; f->scene->robot_count <= MOST_NAMED && i < f->scene->robot_count; i++) {
        bool crowded = f->scene->robot_count > MOST_DETAILED;
        pp_font font = {.size = crowded ? 6.5 : 8.5, .bold = !crowded, .colour = pp_darkened(f->colours[i])};
        pp_callouts_add(&f->space.callouts,
                        pp_workspace_point(&f->space, f->subject->model->tracks[i].curves->knots->pose.at),
                        pp_least(pp_body_radius(&f->space, i), 30), font,
                        pp_text_fit(f->canvas, font, pp_robot_label(f->canvas, f->subject, i).text, 80).text);
    }
}

static pp_label explain(const fleet *f) {
    const pp_census census = f->census;
    pp_label note = pp_label_of("No two traces meet. ");
    if (census.shared > 0) {
        note = pp_label_of("Robots whose traces meet make %s%s of %d robots",
                           pp_counted(census.shared, "component", "components").text,
                           census.shared > 1 ? ", the largest" : "", census.largest);
        if (census.lone > 0)
            pp_append(note.text, sizeof note.text, "; %s alone", pp_counted(census.lone, "is", "are").text);
        pp_append(note.text, sizeof note.text, ". ");
    }
    if (pp_colours_components(census))
        pp_append(note.text, sizeof note.text, "A component has one colour%s. ",
                  census.shared > PP_PALETTE_SIZE ? ", and colours repeat" : "");
    if (f->timelines)
        pp_append(note.text, sizeof note.text, "%s up.",
                  f->backers > 0 ? pp_counted(f->backers, "robot backs", "robots back").text
                                 : "No robot backs");
    return note;
}

static void draw_legend(const fleet *f) {
    pp_legend legend = {0};
    if (f->has_swaths)
        pp_legend_add(&legend, (pp_style){.fill = pp_faded(PP_SOFT_INK, SWATH_ALPHA)}, "swept area");
    if (f->has_ends)
        pp_explain_ends(&legend);
    else
        pp_legend_add(&legend, (pp_style){.fill = PP_SOFT_INK, .mark = PP_MARK_DISC, .radius = 1.5}, "start");
    if (f->has_waits) pp_legend_add(&legend, pp_wait_style(PP_SOFT_INK), "wait");
    if (f->backers > 0) pp_explain_backing(&legend);
    if (f->census.lone > 0)
        pp_legend_add(&legend, (pp_style){.line = PP_LONE_COLOUR, .width = 2}, "lone robot");
    pp_explain_site(f->scene, &legend);
    pp_legend_draw(f->canvas, &legend);
}

/* Snapshots look for the moments at which a model's pairs are close, and this model lists none. */
static bool draw_snapshots(const fleet *f, const pp_extent *extent) {
    pp_model model = *f->subject->model;
    return pp_pair_all(f->canvas, &model) && pp_draw_snapshots(f->canvas, &model, f->timelines, extent);
}

bool pp_draw_fleet(pp_canvas *canvas, const pp_subject *subject) {
    const int robots = subject->model->scene->robot_count;
    fleet f = {.canvas = canvas,
               .subject = subject,
               .scene = subject->model->scene,
               .census = pp_count_components(&subject->solution->front),
               .weight = pp_clamp(4 / sqrt(robots), 0.55, 1)};
    if (!pp_chosen_timelines(canvas, subject, &f.timelines) ||
        !(f.colours = pp_subject_colours(canvas, subject)))
        return false;
    for (int i = 0; i < robots; i++) f.backers += backs_up(&f, i);
    pp_draw_heading(canvas, subject, pp_colours_components(f.census) ? "Traces by component" : "Traces",
                    explain(&f).text);

    const pp_extent extent = pp_workspace_extent(subject->model, false);
    double scale = pp_workspace_scale(
        &extent, (pp_vec2){pp_grid_cell_width(1, false), robots > MOST_DETAILED ? 560 : 380});
    pp_box box = pp_grid_place(canvas, 1, 1, pp_workspace_size(&extent, PP_PLANE_XY, scale), false).first;
    canvas->bottom -= 7; /* no owner's line */
    if (!pp_workspace_init(&f.space, canvas, subject->model, &extent, PP_PLANE_XY, box, scale)) return false;
    pp_panel_begin(&f.space.panel);
    pp_draw_site(&f.space, 1);
    draw_swaths(&f);
    for (int i = 0; i < robots; i++) pp_draw_goal_region(&f.space, i, f.colours[i], f.weight);
    draw_paths(&f);
    for (int i = 0; i < robots; i++) draw_ends(&f, i);
    for (int i = 0; f.timelines && i < robots; i++) draw_plan(&f, i);
    draw_names(&f);
    pp_panel_end(&f.space.panel);
    if (f.timelines && f.census.lone == 0 && !pp_colours_components(f.census) && !draw_snapshots(&f, &extent))
        return false;
    draw_legend(&f);
    return true;
}
