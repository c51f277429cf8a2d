/* Slices of the sweep's field: how many minimal strategies lead on from each state. */
#include "viz/views.h"

#include "core/format.h"
#include "viz/itinerary.h"
#include "viz/lanes.h"
#include "viz/site.h"
#include "viz/sketch.h"
#include "viz/slices.h"

enum { MOST_PAIRS = 6, MOST_FLOORS = 9, MOST_COLUMNS = 3, SAMPLES = 200, LONG_PATH = 8000 };

#define STATE_MARK                                                                                           \
    ((pp_style){.fill = PP_INK, .line = PP_PAPER, .width = 1, .mark = PP_MARK_DISC, .radius = 3.5})
#define PLAN_LINE ((pp_style){.line = PP_INK, .width = 1.3})
#define PLAN_CASING ((pp_style){.line = PP_PAPER, .width = 2.6})

typedef struct {
    pp_size_slice slice;
    pp_raster raster;
    double time;
} plate;

typedef struct {
    pp_canvas *canvas;
    const pp_subject *subject;
    const pp_timeline *timelines; /* NULL without a plan, or if the state was given */
    plate pairs[MOST_PAIRS], floors[MOST_FLOORS];
    int pair_count, floor_count, floor_columns, left_out;
    int32_t samples; /* along a side of a pair, at most */
    bool is_sketch;  /* of the floors */
    double greatest;
    pp_heat_scale scale;
    bool has_collisions, has_dead_ends, is_sampled, has_plan_line, has_walls;
} sheet;

static int32_t position_at(const pp_subject *subject, int robot, int32_t step) {
    const pp_front *front = &subject->solution->front;
    size_t count;
    const pp_keyframe *key = pp_robot_plan(front, robot, subject->rows[front->factor_of[robot]], &count),
                      *last = key + count - 1;
    while (key < last && key[1].step <= step) key++;
    if (key == last) return key->position;
    return key->position + (key[1].position - key->position) / (key[1].step - key->step) * (step - key->step);
}

/* The given state, or else the plan's at a step. */
static const int32_t *state_at(const sheet *s, int32_t step) {
    const pp_subject *subject = s->subject;
    int32_t *state;
    if (!PP_NEW(&s->canvas->arena, state, subject->model->scene->robot_count, s->canvas->fault)) return NULL;
    for (int i = 0; i < subject->model->scene->robot_count; i++)
        state[i] = subject->state ? (int32_t)subject->state[i]
                   : step > 0     ? position_at(subject, i, step)
                                  : subject->model->tracks[i].start;
    return state;
}

static pp_slice_side side_of(const sheet *s, int robot, int32_t most) {
    int32_t positions = robot == PP_NO_ROBOT ? 1 : s->subject->model->tracks[robot].position_count;
    return (pp_slice_side){robot, positions, PP_MIN(positions, most)};
}

static bool read_plate(sheet *s, const int robots[2], int32_t most, double time, plate *own) {
    const double dt = s->subject->model->dt;
    const int32_t step = (int32_t)lround(time / dt);
    pp_size_slice *slice = &own->slice;
    *slice = (pp_size_slice){.sides = {side_of(s, robots[0], most), side_of(s, robots[1], most)}};
    own->time = s->subject->state ? NAN : step * dt;
    own->raster = (pp_raster){.columns = slice->sides[0].samples, .rows = slice->sides[1].samples};
    if (!(slice->state = state_at(s, step)) ||
        !PP_NEW(&s->canvas->arena, slice->values, (size_t)own->raster.columns * own->raster.rows,
                s->canvas->fault) ||
        !s->subject->read_sizes(s->subject->result, slice, s->canvas->fault))
        return false;
    own->raster.values = slice->values;
    s->greatest = pp_most(s->greatest, pp_raster_range(&own->raster).high);
    s->has_collisions |= pp_raster_holds(&own->raster, PP_COLLIDES);
    s->has_dead_ends |= pp_raster_holds(&own->raster, PP_STRANDED);
    s->is_sampled |= slice->sides[0].positions > most || slice->sides[1].positions > most;
    return true;
}

static bool is_on_paths(const sheet *s, const pp_pair *pair) {
    const pp_track *tracks = s->subject->model->tracks;
    const int *group_of = s->subject->solution->front.factor_of;
    return tracks[pair->robot[0]].is_path && tracks[pair->robot[1]].is_path &&
           group_of[pair->robot[0]] == group_of[pair->robot[1]];
}

static bool read_pairs(sheet *s, bool *is_paired) {
    const pp_model *model = s->subject->model;
    const pp_pair *chosen[MOST_PAIRS];
    int count = 0;
    for (const pp_pair *pair = model->pairs; pair < model->pairs + model->pair_count; pair++) {
        if (!is_on_paths(s, pair)) continue;
        is_paired[pair->robot[0]] = is_paired[pair->robot[1]] = true;
        if (count < MOST_PAIRS)
            chosen[count++] = pair;
        else
            s->left_out++;
    }
    /* A lone pair is drawn large. But in a long one every line of samples costs a row of the
     * field's blocks. */
    s->samples =
        count == 1 && model->tracks[chosen[0]->robot[0]].position_count < LONG_PATH ? 2 * SAMPLES : SAMPLES;
    for (int k = 0; k < count; k++)
        if (!read_plate(s, chosen[k]->robot, s->samples, 0, &s->pairs[s->pair_count++])) return false;
    return true;
}

/* The set of a robot that meets nobody has one strategy, so it is shown only if all robots are like that. */
static bool read_floors(sheet *s, const bool *is_paired) {
    const pp_model *model = s->subject->model;
    const pp_front *front = &s->subject->solution->front;
    int robots[MOST_FLOORS], count = 0;
    for (int i = 0; i < front->robot_count; i++) {
        const pp_robot *robot = &model->scene->robots[i];
        if (is_paired[i] || (model->pair_count > 0 && front->factors[front->factor_of[i]].robot_count == 1))
            continue;
        bool has_floor = robot->roadmap || (pp_robot_has_poses(robot) && !robot->arm);
        if (count == 0) s->is_sketch = pp_robot_needs_sketch(robot);
        if (has_floor && count < MOST_FLOORS && s->is_sketch == pp_robot_needs_sketch(robot))
            robots[count++] = i;
        else
            s->left_out++;
    }
    double moments[PP_SLICED_MOMENTS];
    bool follows_plan = count > 0 && count <= MOST_COLUMNS && model->pair_count > 0;
    int moment_count = pp_choose_sliced_moments(model, follows_plan ? s->timelines : NULL, moments);
    s->floor_columns = count == 4 ? 2 : count == 1 ? moment_count : PP_MIN(count, MOST_COLUMNS);
    for (int k = 0; k < count * moment_count; k++)
        if (!read_plate(s, (int[]){robots[k % count], PP_NO_ROBOT}, INT32_MAX, moments[k / count],
                        &s->floors[s->floor_count++]))
            return false;
    return true;
}

/* Between one keyframe of either robot and the next, the line is straight. */
static void trace_plan(const sheet *s, const pp_panel *panel, const pp_slice_side sides[2]) {
    const pp_front *front = &s->subject->solution->front;
    const pp_keyframe *keys[2], *ends[2];
    for (int k = 0; k < 2; k++) {
        size_t count;
        keys[k] =
            pp_robot_plan(front, sides[k].robot, s->subject->rows[front->factor_of[sides[k].robot]], &count);
        ends[k] = keys[k] + count;
    }
    while (keys[0] < ends[0] || keys[1] < ends[1]) {
        int next = keys[0] == ends[0] || (keys[1] < ends[1] && keys[1]->step < keys[0]->step);
        int32_t step = keys[next]++->step;
        pp_trace(s->canvas, pp_panel_point(panel, position_at(s->subject, sides[0].robot, step),
                                           position_at(s->subject, sides[1].robot, step)));
    }
}

static bool draw_pair(sheet *s, plate *own, pp_box box) {
    const pp_slice_side *sides = own->slice.sides;
    const pp_front *front = &s->subject->solution->front;
    pp_panel panel = {.canvas = s->canvas, .box = box};
    pp_label names[2];
    double strides[2];
    for (int k = 0; k < 2; k++) {
        pp_axis *axis = k == 0 ? &panel.x : &panel.y;
        names[k] = pp_robot_label(s->canvas, s->subject, sides[k].robot);
        *axis = pp_robot_axis(sides[k].robot, &names[k], (pp_range){-0.5, sides[k].positions - 0.5},
                              "position", NULL);
        axis->tick_spacing = pp_most(0.99 * box.width / sides[k].positions, pp_clamp(box.width / 7, 22, 40));
        strides[k] = sides[k].samples > 1 ? (sides[k].positions - 1.0) / (sides[k].samples - 1) : 1;
    }
    own->raster.origin = pp_panel_point(&panel, 0, 0);
    own->raster.pitch = pp_sub2(pp_panel_point(&panel, strides[0], strides[1]), own->raster.origin);
    pp_panel_begin(&panel);
    bool ok = pp_draw_heat(s->canvas, &own->raster, &s->scale, (pp_style){0});
    /* In a larger group the plan leaves the slice. */
    if (s->timelines && front->factors[front->factor_of[sides[0].robot]].robot_count == 2) {
        for (int cased = 0; cased < 2; cased++) {
            trace_plan(s, &panel, sides);
            pp_paint(s->canvas, cased ? PLAN_LINE : PLAN_CASING);
        }
        s->has_plan_line = true;
    }
    pp_panel_end(&panel);
    const int32_t *state = own->slice.state;
    pp_draw_mark(s->canvas, pp_panel_point(&panel, state[sides[0].robot], state[sides[1].robot]), STATE_MARK);
    return ok;
}

static bool draw_pairs(sheet *s) {
    int columns = s->pair_count == 4 ? 2 : PP_MIN(s->pair_count, MOST_COLUMNS);
    double side = pp_least(pp_grid_cell_width(columns, false), 340);
    pp_grid grid = pp_grid_place(s->canvas, s->pair_count, columns, (pp_vec2){side, side}, false);
    for (int k = 0; k < s->pair_count; k++)
        if (!draw_pair(s, &s->pairs[k], pp_grid_cell(&grid, k))) return false;
    return true;
}

static bool draw_floor(sheet *s, pp_workspace *space, const plate *own) {
    const pp_front *front = &s->subject->solution->front;
    const int robot = own->slice.sides[0].robot;
    const pp_factor *group = &front->factors[front->factor_of[robot]];
    const pp_roadmap *map = space->model->scene->robots[robot].roadmap;
    s->has_walls |= map && map->node_count < map->grid.columns * map->grid.rows;
    pp_panel_begin(&space->panel);
    pp_draw_site(space, 0.7);
    bool ok = pp_draw_lane_heat(space, robot, own->slice.values, &s->scale);
    for (int last = 0; last < 2; last++)
        for (const int *member = group->robots; member < group->robots + group->robot_count; member++)
            if ((*member == robot) == last && pp_robot_has_poses(&space->model->scene->robots[*member]))
                pp_draw_sliced_robot(space, *member,
                                     pp_track_pose(&space->model->tracks[*member], own->slice.state[*member]),
                                     last);
    pp_panel_end(&space->panel);
    pp_caption_slice(space, s->subject, robot, own->time);
    return ok;
}

static bool draw_floors(sheet *s) {
    const pp_model *model = s->is_sketch ? pp_sketch_model(s->canvas, s->subject->model) : s->subject->model;
    if (!model) return false;
    const pp_extent extent = pp_workspace_extent(model, s->is_sketch);
    const pp_gallery gallery =
        pp_gallery_place(s->canvas, model, &extent, s->floor_count, s->floor_columns, 0);
    for (int k = 0; k < s->floor_count; k++) {
        pp_workspace space;
        if (!pp_gallery_open(&gallery, k, &space) || !draw_floor(s, &space, &s->floors[k])) return false;
    }
    return true;
}

static void draw_heading(const sheet *s) {
    const char *held = s->subject->state ? "in the given state" : "at their starts";
    pp_label note =
        pp_label_of("Colour is the number of minimal strategies from a state, within the robots' group. ");
    if (s->pair_count > 0 && s->subject->model->scene->robot_count > 2)
        pp_append(note.text, sizeof note.text,
                  "Each square moves two robots along their paths, with the rest %s. ", held);
    if (s->floor_count > 0)
        pp_append(note.text, sizeof note.text, "Each map moves one robot, with the rest %s. ",
                  s->floors[s->floor_count - 1].time > 0 ? "where the plan has them then" : held);
    if (s->is_sampled)
        pp_append(note.text, sizeof note.text, "Long paths are sampled at %d positions. ", s->samples);
    if (s->left_out > 0)
        pp_append(note.text, sizeof note.text, "%s left out.",
                  pp_counted(s->left_out, "slice is", "slices are").text);
    if (s->pair_count + s->floor_count == 0)
        note = pp_label_of("No two robots can collide, so every state has one minimal strategy.");
    pp_draw_heading(s->canvas, s->subject, "Sizes of the minimal sets", note.text);
}

static void draw_legends(const sheet *s) {
    pp_legend marks = {0};
    if (s->greatest > 0) pp_draw_heat_key(s->canvas, &s->scale, "minimal strategies");
    pp_explain_heat(&marks, s->has_collisions, s->has_dead_ends ? "dead end" : NULL);
    if (s->pair_count > 0) pp_legend_add(&marks, STATE_MARK, s->subject->state ? "the given state" : "start");
    if (s->has_plan_line) pp_legend_add(&marks, PLAN_LINE, pp_chosen_label(s->subject).text);
    if (s->floor_count > 0) {
        pp_explain_sliced_robots(&marks, s->subject->model->pair_count > 0);
        const pp_site *site = s->subject->model->scene->site;
        if (s->has_walls || (site && site->obstacle_count > 0))
            pp_legend_add(&marks, PP_OBSTACLE_STYLE, "obstacle");
    }
    pp_legend_draw(s->canvas, &marks);
}

bool pp_draw_field(pp_canvas *canvas, const pp_subject *subject) {
    if (pp_is_free(subject->solution)) return pp_draw_costs(canvas, subject);
    sheet s = {.canvas = canvas, .subject = subject};
    bool *is_paired;
    if ((!subject->state && !pp_chosen_timelines(canvas, subject, &s.timelines)) ||
        !PP_NEW(&canvas->arena, is_paired, subject->model->scene->robot_count, canvas->fault) ||
        !read_pairs(&s, is_paired) || !read_floors(&s, is_paired))
        return false;
    s.scale = pp_counting_scale(pp_most(s.greatest, 1));
    draw_heading(&s);
    if ((s.pair_count > 0 && !draw_pairs(&s)) || (s.floor_count > 0 && !draw_floors(&s))) return false;
    draw_legends(&s);
    return true;
}
