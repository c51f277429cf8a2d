/* Coordination diagrams: for each pair that can collide, the plane of the two robots' own times.
 * A robot on a roadmap has an own time only once its route is fixed. */
#include "viz/views.h"

#include "core/format.h"
#include "viz/bundle.h"
#include "viz/corners.h"
#include "viz/legend.h"
#include "viz/regions.h"
#include "viz/zones.h"

enum { MOST_PAIRS = 12, WAYPOINT_ROOM = 12 };

typedef struct {
    const pp_pair *pair;
    pp_itinerary ways[2];
    double urgency; /* seconds that the two wait; infinite if their group has no plan */
    double share;   /* of the diagram that collides */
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

typedef struct {
    pp_canvas *canvas;
    const pp_subject *subject;
    const pp_timeline *timelines; /* or NULL */
    ranked_pair *ranked;          /* the pairs in which both robots have a way */
    int count;
    bool has_routes, has_names; /* of roadmaps and of their nodes, among those pairs */
    bool has_others;            /* strategies drawn beside the chosen one */
    pp_corner_tally corners;
} sheet;

static void rank(const sheet *s, ranked_pair *ranked) {
    const pp_front *front = &s->subject->solution->front;
    const pp_pair *pair = ranked->pair;
    ranked->share = pp_colliding_share(&pair->table, ranked->ways);
    if (ranked->share == 0) return; /* whatever they wait for, it is not each other */
    if (front->factors[front->factor_of[pair->robot[0]]].size == 0) ranked->urgency = INFINITY;
    for (int side = 0; s->timelines && side < 2; side++) {
        const pp_timeline *timeline = &s->timelines[pair->robot[side]];
        for (const pp_span *span = timeline->spans; span < timeline->spans + timeline->count; span++)
            if (pp_span_waits(span)) ranked->urgency += span->end - span->begin;
    }
}

static bool find_way(const sheet *s, int robot, pp_itinerary *way) {
    const pp_track *track = &s->subject->model->tracks[robot];
    const pp_front *front = &s->subject->solution->front;
    if (!s->timelines || front->starts)
        return pp_unhindered_itinerary(track, &s->canvas->arena, way, s->canvas->fault);
    size_t count;
    const pp_keyframe *keys = pp_robot_plan(front, robot, s->subject->rows[front->factor_of[robot]], &count);
    return pp_itinerary_of_plan(track, keys, count, &s->canvas->arena, way, s->canvas->fault);
}

static bool find_pairs(sheet *s) {
    const pp_model *model = s->subject->model;
    pp_itinerary *ways;
    if (!PP_NEW(&s->canvas->arena, s->ranked, model->pair_count, s->canvas->fault) ||
        !PP_NEW(&s->canvas->arena, ways, model->scene->robot_count, s->canvas->fault))
        return false;
    for (const pp_pair *pair = model->pairs; pair < model->pairs + model->pair_count; pair++) {
        ranked_pair ranked = {.pair = pair};
        for (int side = 0; side < 2; side++) {
            int robot = pair->robot[side];
            const pp_roadmap *map = model->scene->robots[robot].roadmap;
            if (!ways[robot].track && !find_way(s, robot, &ways[robot])) return false;
            ranked.ways[side] = ways[robot];
            s->has_routes |= map != NULL;
            s->has_names |= map && map->node_names;
        }
        if (!ranked.ways[0].moves || !ranked.ways[1].moves) continue;
        rank(s, &ranked);
        s->ranked[s->count++] = ranked;
    }
    qsort(s->ranked, (size_t)s->count, sizeof *s->ranked, by_importance);
    qsort(s->ranked, (size_t)PP_MIN(s->count, MOST_PAIRS), sizeof *s->ranked, by_pair);
    return true;
}

/* Walks two timelines from one change of either to the next. */
typedef struct {
    const pp_span *spans[2];
    double before[2]; /* seconds of travel in earlier spans */
    pp_vec2 at;       /* own times */
} walk;

static walk start_walk(const pp_timeline *a, const pp_timeline *b) {
    return (walk){.spans = {a->spans, b->spans}};
}

static bool walk_on(walk *w) {
    double time = pp_least(w->spans[0]->end, w->spans[1]->end), own[2];
    if (isinf(time)) return false;
    for (int side = 0; side < 2; side++) {
        const pp_span *span = w->spans[side];
        own[side] = w->before[side] + fabs(pp_span_part(span, time, time).from - span->motion.from);
        if (span->end > time) continue;
        w->before[side] = own[side];
        w->spans[side]++;
    }
    w->at = (pp_vec2){own[0], own[1]};
    return true;
}

/* Adds nothing if either robot takes another route than the diagram's. */
static bool add_strategy(sheet *s, const pp_panel *panel, const ranked_pair *ranked, int row,
                         pp_bundle *bundle) {
    const pp_front *front = &s->subject->solution->front;
    pp_fault *fault = s->canvas->fault, cause;
    pp_arena arena = {0};
    pp_timeline timelines[2];
    bool ok = true, same = true;
    for (int side = 0; ok && same && side < 2; side++) {
        int robot = ranked->pair->robot[side];
        const pp_track *track = ranked->ways[side].track;
        size_t count;
        const pp_keyframe *keys = pp_robot_plan(front, robot, row, &count);
        ok = pp_timeline_build(track, keys, count, s->subject->model->dt, &arena, &timelines[side], &cause) ||
             pp_fail(fault, cause.kind, "the plan of robot %d: %s", robot, cause.message);
        if (!ok || track->is_path) continue;
        pp_itinerary way;
        ok = pp_itinerary_of_plan(track, keys, count, &arena, &way, fault);
        same = ok && pp_itineraries_equal(&way, &ranked->ways[side]);
    }
    if (ok && same) {
        s->has_others |= !s->timelines || row != s->subject->rows[front->factor_of[ranked->pair->robot[0]]];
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

static bool draw_strategies(sheet *s, const pp_panel *panel, const ranked_pair *ranked) {
    const pp_pair *pair = ranked->pair;
    pp_bundle bundle = {0};
    bool ok = true;
    for (int row = 0; ok && row < plan_count(&s->subject->solution->front, pair); row++)
        ok = add_strategy(s, panel, ranked, row, &bundle);
    pp_bundle_draw(&bundle, s->canvas, PP_OTHER_LINE);
    free(bundle.items);
    if (!s->timelines) return ok;
    walk w = start_walk(&s->timelines[pair->robot[0]], &s->timelines[pair->robot[1]]);
    do pp_trace(s->canvas, pp_panel_point(panel, w.at.x, w.at.y));
    while (walk_on(&w));
    pp_paint(s->canvas, PP_CHOSEN_LINE);
    return ok;
}

static bool draw_pair(sheet *s, const ranked_pair *ranked, pp_box box) {
    pp_label names[2];
    pp_axis axes[2];
    double durations[2];
    if (s->has_names)
        box = (pp_box){box.left, box.top + WAYPOINT_ROOM, box.width - WAYPOINT_ROOM,
                       box.height - WAYPOINT_ROOM};
    for (int side = 0; side < 2; side++) {
        int robot = ranked->pair->robot[side];
        const pp_itinerary *way = &ranked->ways[side];
        names[side] = pp_robot_label(s->canvas, s->subject, robot);
        durations[side] = way->times[way->advances];
        axes[side] =
            pp_robot_axis(robot, &names[side], pp_range_padded((pp_range){0, durations[side]}, 7 / box.width),
                          way->track->is_path ? "own time" : "travel", "s");
        if (durations[side] == 0) axes[side].tick_spacing = box.width; /* only 0 has a meaning */
    }
    pp_panel panel = {s->canvas, box, axes[0], axes[1]};
    pp_panel_begin(&panel);
    const pp_solution *solution = s->subject->solution;
    const pp_table *table = &ranked->pair->table;
    if (!pp_draw_regions(&panel, table, ranked->ways)) return false;
    pp_draw_zones(&panel, &solution->zones, ranked->pair->robot, PP_ZONE_OUTLINE);
    if (!draw_strategies(s, &panel, ranked)) return false;
    /* Corners guide robots that move in steps, which those of a schedule do not. */
    if (!pp_is_scheduled(solution) && !pp_draw_corners(&panel, table, ranked->ways, &s->corners))
        return false;
    pp_draw_mark(s->canvas, pp_panel_point(&panel, 0, 0), PP_START_MARK);
    pp_draw_mark(s->canvas, pp_panel_point(&panel, durations[0], durations[1]), PP_GOAL_MARK);
    pp_panel_end(&panel);
    for (int side = 0; side < 2; side++)
        pp_draw_waypoints(&panel, s->subject->model->scene->robots[ranked->pair->robot[side]].roadmap,
                          &ranked->ways[side], side == 1);
    return true;
}

static pp_label explain_axes(const sheet *s) {
    const pp_model *model = s->subject->model;
    pp_label note = {""};
    bool has_paths = false, has_clear = false, is_stranded = false;
    for (int k = 0; k < PP_MIN(s->count, MOST_PAIRS); k++) has_clear |= s->ranked[k].share == 0;
    for (int k = 0; k < 2 * s->count; k++) has_paths |= s->ranked[k / 2].ways[k % 2].track->is_path;
    for (const pp_track *track = model->tracks; track < model->tracks + model->scene->robot_count; track++)
        is_stranded |= track->unhindered[track->start] == PP_UNREACHABLE;
    if (s->count > 0 && s->has_routes && s->timelines)
        note =
            pp_label_of("Travel is seconds of motion along a robot's route in %s. Other strategies show only "
                        "where both robots take the same routes. ",
                        pp_chosen_label(s->subject).text);
    else if (s->count > 0 && s->has_routes)
        note = pp_label_of("Travel is seconds of motion along the route that a robot would take alone. ");
    if (has_paths)
        pp_append(note.text, sizeof note.text,
                  "Own time is how far a robot is along its path, in seconds without waiting. ");
    if (has_clear)
        pp_append(note.text, sizeof note.text, "Where nothing is grey, the two routes never meet. ");
    if (is_stranded)
        pp_append(note.text, sizeof note.text, "A robot with no route to its goal has no diagram. ");
    else if (s->count == 0)
        note = pp_label_of(s->subject->rows && s->subject->solution->zones.count == 0
                               ? "No two robots can collide, so there is nothing to coordinate."
                               : "The result holds no conflict tables.");
    return note;
}

static void draw_heading(const sheet *s) {
    pp_label note = explain_axes(s);
    if (s->count > MOST_PAIRS)
        pp_append(note.text, sizeof note.text, "Of %d pairs that can collide, these %d %s; %s left out.",
                  s->count, MOST_PAIRS, s->timelines ? "wait longest" : "are the most obstructed",
                  pp_counted(s->count - MOST_PAIRS, "is", "are").text);
    pp_label title = pp_label_of("Coordination diagram%s%s", s->count > 1 ? "s" : "",
                                 !s->has_routes ? ""
                                 : s->timelines ? " of the chosen routes"
                                                : " of the unhindered routes");
    pp_draw_heading(s->canvas, s->subject, s->count == 0 ? "No coordination diagram" : title.text, note.text);
}

bool pp_draw_diagram(pp_canvas *canvas, const pp_subject *subject) {
    if (pp_is_boxed(subject->solution)) return pp_draw_boxes(canvas, subject);
    if (pp_is_free(subject->solution))
        return pp_fail(
            canvas->fault, PP_FAULT_INPUT,
            "under --method free-space robots have no paths for a diagram's axes; use the view 'scene'");
    sheet s = {.canvas = canvas, .subject = subject};
    if (!pp_chosen_timelines(canvas, subject, &s.timelines) || !find_pairs(&s)) return false;
    draw_heading(&s);
    if (s.count == 0) return true;

    int count = PP_MIN(s.count, MOST_PAIRS), columns = count == 4 ? 2 : PP_MIN(count, 3);
    double side = pp_least(pp_grid_cell_width(columns, false), 340);
    pp_grid grid = pp_grid_place(canvas, count, columns, (pp_vec2){side, side}, false);
    for (int k = 0; k < count; k++)
        if (!draw_pair(&s, &s.ranked[k], pp_grid_cell(&grid, k))) return false;

    pp_legend legend = {0};
    pp_legend_add(&legend, PP_REGION_STYLE, "collision");
    if (subject->solution->zones.count > 0) pp_legend_add(&legend, PP_ZONE_OUTLINE, "zone");
    if (s.corners.found > 0)
        pp_legend_add(
            &legend, PP_CORNER_MARK,
            s.corners.drawn == s.corners.found
                ? "guiding corner"
                : pp_label_of("guiding corner (%d of %d shown)", s.corners.drawn, s.corners.found).text);
    if (s.timelines) pp_legend_add(&legend, PP_CHOSEN_LINE, pp_chosen_label(subject).text);
    if (s.has_others)
        pp_legend_add(&legend, PP_OTHER_LINE, s.timelines ? "other strategies" : "the group's strategies");
    pp_legend_add(&legend, PP_START_MARK, "start");
    pp_legend_add(&legend, PP_GOAL_MARK, "goal");
    pp_legend_draw(canvas, &legend);
    return true;
}
