#include "viz/relief.h"

static const pp_vec3 LIGHT = {-0.3, 0.6, 0.74}; /* over the reader's left shoulder */
static const double DARKEST = -0.3;             /* the cosine to the light at which shades end */
static const double SKIN_DEPTH = 1.5;           /* page units: a line on a surface is still seen */

bool pp_relief_init(pp_relief *relief, pp_box box, int pieces, pp_fault *fault) {
    *relief = (pp_relief){.box = box,
                          .columns = (int)(box.width * PP_DOTS_PER_UNIT),
                          .rows = (int)(box.height * PP_DOTS_PER_UNIT)};
    if (!PP_ALLOC(relief->dots, (size_t)relief->columns * relief->rows, fault) ||
        !PP_ALLOC(relief->patches, (size_t)pieces + 1, fault))
        return false;
    for (int k = 0; k <= pieces; k++)
        relief->patches[k] = (pp_patch){.left = relief->columns, .top = relief->rows};
    return true;
}

void pp_relief_free(pp_relief *relief) {
    free(relief->dots);
    free(relief->patches);
    *relief = (pp_relief){0};
}

/* Whole numbers are the middles of dots. */
static pp_vec2 in_dots(const pp_relief *relief, pp_vec3 at) {
    return (pp_vec2){(at.x - relief->box.left) * PP_DOTS_PER_UNIT - 0.5,
                     (at.y - relief->box.top) * PP_DOTS_PER_UNIT - 0.5};
}

typedef struct {
    pp_vec2 at; /* in dots */
    double height, shade;
} corner;

/* The first dot at or after a coordinate, but none of the outermost. */
static int dot_from(double coordinate, int count) { return (int)pp_clamp(ceil(coordinate), 1, count - 1); }

static void fill_triangle(pp_relief *relief, const corner corners[3], int piece) {
    const corner *a = &corners[0], *b = &corners[1], *c = &corners[2];
    pp_vec2 ab = pp_sub2(b->at, a->at), ac = pp_sub2(c->at, a->at);
    double area = pp_cross2(ab, ac);
    if (!(fabs(area) > 1e-9)) return;
    pp_patch *patch = &relief->patches[piece];
    int top = dot_from(pp_least(a->at.y, pp_least(b->at.y, c->at.y)), relief->rows),
        bottom = dot_from(pp_most(a->at.y, pp_most(b->at.y, c->at.y)), relief->rows);
    for (int y = top; y < bottom; y++) {
        double low = INFINITY, high = -INFINITY;
        for (int k = 0; k < 3; k++) {
            /* From its upper end, so that the triangles on both sides of an edge round alike. */
            pp_vec2 p = corners[k].at, q = corners[(k + 1) % 3].at, from = p.y < q.y ? p : q,
                    to = p.y < q.y ? q : p;
            if (y < from.y || y >= to.y) continue;
            double x = from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y);
            low = pp_least(low, x);
            high = pp_most(high, x);
        }
        int left = dot_from(low, relief->columns), right = dot_from(high, relief->columns);
        if (left >= right) continue;
        *patch = (pp_patch){PP_MIN(patch->left, left), PP_MIN(patch->top, y), PP_MAX(patch->right, right),
                            PP_MAX(patch->bottom, y + 1), patch->shades};
        for (int x = left; x < right; x++) {
            pp_vec2 way = pp_sub2((pp_vec2){x, y}, a->at);
            double u = pp_cross2(way, ac) / area, v = pp_cross2(ab, way) / area,
                   height = a->height + u * (b->height - a->height) + v * (c->height - a->height);
            pp_dot *dot = &relief->dots[(size_t)y * relief->columns + x];
            /* Where faces coincide the first keeps the dot, or rounding would speckle them. */
            if (dot->piece && height < dot->height + 1e-3) continue;
            double shade = a->shade + u * (b->shade - a->shade) + v * (c->shade - a->shade);
            *dot = (pp_dot){(float)height, (unsigned)piece, (unsigned)pp_clamp(shade, 0, PP_SHADES - 1), 0};
            patch->shades |= 1U << dot->shade;
        }
    }
}

void pp_relief_add(pp_relief *relief, const pp_camera *camera, const pp_skin *skin, const pp_frame *frame,
                   int piece) {
    const pp_surface *surface = &skin->surface;
    pp_vec3 light = pp_frame_local(frame, pp_frame_vector(&camera->eye, LIGHT));
    for (int t = 0; t < surface->triangle_count; t++) {
        corner corners[3];
        for (int k = 0; k < 3; k++) {
            pp_vec3 at =
                pp_camera_point(camera, pp_frame_point(frame, surface->vertices[surface->triangles[t][k]]));
            corners[k] = (corner){.at = in_dots(relief, at), .height = at.z};
        }
        /* An open mesh shows the backs of its triangles too. The page's y points down. */
        double side = -copysign(
            1, pp_cross2(pp_sub2(corners[1].at, corners[0].at), pp_sub2(corners[2].at, corners[0].at)));
        for (int k = 0; k < 3; k++)
            corners[k].shade =
                PP_SHADES * (side * pp_dot3(skin->normals[t][k], light) - DARKEST) / (1 - DARKEST);
        fill_triangle(relief, corners, piece);
    }
}

bool pp_relief_hides(const pp_relief *relief, pp_vec3 at) {
    if (!relief || !relief->dots) return false;
    pp_vec2 place = in_dots(relief, at);
    const pp_dot *dot = &relief->dots[(size_t)dot_from(place.y - 0.5, relief->rows) * relief->columns +
                                      dot_from(place.x - 0.5, relief->columns)];
    return dot->piece && dot->height > at.z + SKIN_DEPTH;
}

void pp_stroke_to(pp_stroke *stroke, pp_vec3 to) {
    cairo_t *cairo = stroke->canvas->cairo;
    pp_vec3 from = stroke->has_begun ? stroke->last : to, along = pp_sub3(to, from);
    int steps = stroke->relief ? (int)(pp_norm2(pp_flat(along)) * PP_DOTS_PER_UNIT) + 1 : 1;
    for (int k = 1; k <= steps; k++) {
        pp_vec3 at = k == steps ? to : pp_add3(from, pp_scale3(along, (double)k / steps));
        bool is_seen = !pp_relief_hides(stroke->relief, at);
        if (is_seen && !stroke->is_seen)
            cairo_move_to(cairo, at.x, at.y);
        else if (stroke->is_seen && (!is_seen || k == steps))
            cairo_line_to(cairo, at.x, at.y);
        stroke->is_seen = is_seen;
    }
    stroke->last = to;
    stroke->has_begun = true;
}
