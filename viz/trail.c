#include "viz/trail.h"

enum { ARROW_SPACING = 110, BERTHS = 4, HAIRPIN_CORNERS = 6 };

pp_style pp_route_style(const pp_scene *scene, int robot, double width) {
    bool dashed = robot >= PP_PALETTE_SIZE && scene->robot_count <= 2 * PP_PALETTE_SIZE;
    return (pp_style){.line = pp_robot_colour(robot), .width = width, .dash = dashed ? 2.5 * width : 0};
}

/* Walks a trail's straight pieces on the page. */
typedef struct {
    const pp_workspace *space;
    pp_trail trail;
    int span;
    double fraction;
    pp_vec3 from, to; /* with their heights above the page */
    pp_vec2 way;      /* a unit vector */
    double length;
} walker;

static walker start_walker(const pp_workspace *space, pp_trail trail) {
    pp_vec3 start = pp_workspace_place(space, pp_motion_pose(&trail.timeline->spans->motion, 0).at);
    return (walker){.space = space, .trail = trail, .to = start};
}

static bool next_piece(walker *w) {
    const double least_move = 0.25; /* a path may have far more knots than the page can show */
    for (; w->span < w->trail.timeline->count; w->span++, w->fraction = 0) {
        const pp_span *span = &w->trail.timeline->spans[w->span];
        if (span->begin >= w->trail.until) break;
        pp_motion motion = pp_span_part(span, span->begin, pp_least(span->end, w->trail.until));
        while (w->fraction < 1) {
            w->fraction = pp_motion_next_knot(&motion, w->fraction);
            pp_vec3 to = pp_workspace_place(w->space, pp_motion_pose(&motion, w->fraction).at);
            if ((w->length = pp_norm2(pp_flat(pp_sub3(to, w->to)))) < least_move) continue;
            w->from = w->to;
            w->to = to;
            w->way = pp_scale2(pp_flat(pp_sub3(to, w->from)), 1 / w->length);
            return true;
        }
    }
    return false;
}

static pp_vec3 beside(pp_vec3 at, pp_vec2 way, double shift) {
    return pp_add3(at, pp_scale3((pp_vec3){-way.y, way.x, 0}, shift));
}

/* A mitre, unless the turn is so sharp that it would be a spike. */
static void trace_corner(pp_stroke *stroke, pp_vec3 at, pp_vec2 in, pp_vec2 out, double shift) {
    double cosine = pp_dot2(in, out), sine = pp_cross2(in, out);
    if (cosine > (sine > 0 ? -0.9 : -0.2)) {
        pp_stroke_to(stroke, beside(at, pp_add2(in, out), shift / (1 + cosine)));
        return;
    }
    double turn = atan2(sine, cosine);
    if (turn > 0) turn -= 2 * PP_PI; /* always round the outside */
    for (int k = 0; k <= HAIRPIN_CORNERS; k++) {
        double angle = turn * k / HAIRPIN_CORNERS;
        pp_stroke_to(stroke, beside(at, pp_rotate2((pp_vec2){cos(angle), sin(angle)}, in), shift));
    }
}

/* Evenly spread but off centre, because paths tend to cross in their middles. */
static void draw_arrows(pp_workspace *space, pp_trail trail, double length, pp_style style) {
    double spacing = length / ceil(length / ARROW_SPACING),
           ahead = (length < ARROW_SPACING ? 0.7 : 0.62) * spacing;
    for (walker w = start_walker(space, trail); next_piece(&w); ahead -= w.length) {
        double inset = pp_least(3 * style.radius, w.length / 2); /* keeps them off corners and nodes */
        while (ahead < w.length) {
            double share = pp_clamp(ahead, inset, w.length - inset) / w.length;
            pp_vec3 at = beside(pp_add3(w.from, pp_scale3(pp_sub3(w.to, w.from), share)), w.way, trail.shift);
            ahead += spacing;
            if (pp_relief_hides(&space->relief, at)) continue;
            pp_draw_turned_mark(space->panel.canvas, pp_flat(at), w.way, style);
            pp_callouts_reserve(&space->callouts, pp_flat(at), style.radius / 2);
        }
    }
}

/* A pale rim under the current path keeps a line distinct in front of a robot of its own colour. */
static void case_line(pp_canvas *canvas, pp_style style) {
    pp_set_colour(canvas, pp_faded(PP_PAPER, 0.7 * style.line.alpha));
    cairo_set_line_width(canvas->cairo, 1.8 * style.width);
    cairo_set_dash(canvas->cairo, NULL, 0, 0);
    cairo_stroke_preserve(canvas->cairo);
}

void pp_draw_trail(pp_workspace *space, pp_trail trail, pp_style style, pp_style arrows) {
    pp_stroke stroke = pp_workspace_stroke(space);
    walker w = start_walker(space, trail);
    double length = 0;
    for (pp_vec2 way = {0}; next_piece(&w); way = w.way) {
        trace_corner(&stroke, w.from, length > 0 ? way : w.way, w.way, trail.shift);
        pp_callouts_avoid(&space->callouts, pp_flat(beside(w.from, w.way, trail.shift)),
                          pp_flat(beside(w.to, w.way, trail.shift)));
        length += w.length;
    }
    if (length == 0) return;
    pp_stroke_to(&stroke, beside(w.to, w.way, trail.shift));
    if (space->is_staged && style.dash == 0) case_line(stroke.canvas, style);
    pp_paint(stroke.canvas, style);
    if (arrows.mark != PP_MARK_NONE && length > 4 * arrows.radius) draw_arrows(space, trail, length, arrows);
}

void pp_draw_curve(pp_workspace *space, const pp_curve *curve, pp_style style, pp_style arrows) {
    pp_draw_motion(space, (pp_motion){curve, 0, pp_curve_duration(curve)}, style, arrows);
}

void pp_draw_motion(pp_workspace *space, pp_motion motion, pp_style style, pp_style arrows) {
    pp_span whole = {0, 1, motion};
    pp_draw_trail(space, (pp_trail){&(pp_timeline){.spans = &whole, .count = 1}, INFINITY, 0}, style, arrows);
}

/* `taken` has a set of berths for each lane and direction. Adds to those on the way, and returns
 * their union. */
static unsigned claim(uint8_t *taken, const pp_timeline *timeline, uint8_t berths) {
    unsigned all = 0;
    for (const pp_span *span = timeline->spans; span < timeline->spans + timeline->count; span++) {
        const pp_motion *motion = &span->motion;
        if (motion->from == motion->to) continue;
        bool back = (motion->to < motion->from) != (motion->curve->ends[0] > motion->curve->ends[1]);
        all |= taken[2 * motion->curve->lane + back] |= berths;
    }
    return all;
}

int *pp_assign_berths(pp_canvas *canvas, const pp_model *model, const pp_timeline *timelines) {
    const pp_scene *scene = model->scene;
    int *berths;
    if (!PP_NEW(&canvas->arena, berths, scene->robot_count, canvas->fault)) return NULL;
    for (const pp_roadmap *map = scene->roadmaps; map < scene->roadmaps + scene->roadmap_count; map++) {
        uint8_t *taken;
        if (!PP_NEW(&canvas->arena, taken, 2 * (size_t)map->edge_count, canvas->fault)) return NULL;
        for (int i = 0; i < scene->robot_count; i++) {
            if (scene->robots[i].roadmap != map) continue;
            int first_free = __builtin_ctz(~claim(taken, &timelines[i], 0));
            berths[i] = first_free < BERTHS ? first_free : i % BERTHS;
            claim(taken, &timelines[i], (uint8_t)(1 << berths[i]));
        }
    }
    return berths;
}
