#include "viz/backdrop.h"

#include "core/format.h"
#include "viz/trail.h"

enum { MOST_NAMED_NODES = 60, MOST_LABELLED_EDGES = 120, SMALLEST_RULED_CELL = 7, WIDEST_NAME = 70 };

#define EDGE ((pp_style){.line = PP_GREY(0.72), .width = 0.9})
#define ONE_WAY ((pp_style){.fill = PP_RULE, .mark = PP_MARK_ARROW, .radius = 3.6})
#define NODE ((pp_style){.fill = PP_RULE, .mark = PP_MARK_DISC, .radius = 2})
#define WALL ((pp_style){.fill = PP_GREY(0.76)})
#define MAP_FONT ((pp_font){.size = 8, .colour = PP_SOFT_INK})

/* The track of a robot on the roadmap, whose curves show it; NULL if it is unused or not in
 * this workspace. */
static const pp_track *track_on(const pp_model *model, const pp_roadmap *map) {
    for (int i = 0; map->poses && i < model->scene->robot_count; i++)
        if (model->scene->robots[i].roadmap == map) return &model->tracks[i];
    return NULL;
}

static pp_vec2 cell_corner(const pp_workspace *space, int column, int row) {
    return pp_workspace_point(space, (pp_vec3){column - 0.5, row - 0.5, 0});
}

static void trace_cells(const pp_workspace *space, int column, int row, int columns, int rows) {
    pp_canvas *canvas = space->panel.canvas;
    cairo_new_sub_path(canvas->cairo);
    for (int k = 0; k < 4; k++)
        pp_trace(canvas, cell_corner(space, column + (k == 1 || k == 2) * columns, row + (k >= 2) * rows));
    cairo_close_path(canvas->cairo);
}

static void draw_grid(const pp_workspace *space, const pp_grid_map *grid, double weight) {
    pp_canvas *canvas = space->panel.canvas;
    const pp_style rule = {.line = PP_GREY(0.88), .width = 0.5 * weight};
    if (space->scale >= SMALLEST_RULED_CELL) {
        for (int x = 1; x < grid->columns; x++)
            pp_draw_line(canvas, cell_corner(space, x, 0), cell_corner(space, x, grid->rows), rule);
        for (int y = 1; y < grid->rows; y++)
            pp_draw_line(canvas, cell_corner(space, 0, y), cell_corner(space, grid->columns, y), rule);
    }
    /* One fill for all walls leaves no seams between rows. */
    for (int y = 0; y < grid->rows; y++) {
        const char *cells = grid->cells + (size_t)y * grid->columns;
        for (int x = 0, end; x < grid->columns; x = end + 1) {
            for (end = x; end < grid->columns && cells[end] != '.';) end++;
            if (end > x) trace_cells(space, x, y, end - x, 1);
        }
    }
    pp_paint(canvas, WALL);
    trace_cells(space, 0, 0, grid->columns, grid->rows);
    pp_paint(canvas, (pp_style){.line = PP_RULE, .width = 0.6});
}

static void draw_graph(pp_workspace *space, const pp_roadmap *map, const pp_track *track, double weight) {
    pp_style edge = EDGE, arrow = ONE_WAY, node = NODE;
    /* One that was made for a free robot is dense, and not the author's. */
    if (space->model->scene->robots[track - space->model->tracks].is_free) weight *= 0.55;
    weight *= pp_clamp(14 / sqrt(map->node_count), 0.4, 1);
    edge.width *= weight;
    arrow.radius *= weight;
    node.radius *= weight;
    for (int e = 0; e < map->edge_count; e++)
        pp_draw_curve(space, &track->curves[e], edge, map->edges[e].one_way ? arrow : (pp_style){0});
    for (int n = 0; n < map->node_count; n++) {
        pp_vec3 at = pp_workspace_place(space, map->poses[n].at);
        if (!pp_relief_hides(&space->relief, at)) pp_draw_mark(space->panel.canvas, pp_flat(at), node);
        if (map->node_count <= MOST_NAMED_NODES)
            pp_callouts_reserve(&space->callouts, pp_flat(at), node.radius / 2);
    }
}

void pp_draw_grids(pp_workspace *space, double weight) {
    const pp_scene *scene = space->model->scene;
    for (const pp_roadmap *map = scene->roadmaps; map < scene->roadmaps + scene->roadmap_count; map++)
        if (map->grid.cells && track_on(space->model, map)) draw_grid(space, &map->grid, weight);
}

void pp_draw_graphs(pp_workspace *space, double weight) {
    const pp_scene *scene = space->model->scene;
    for (const pp_roadmap *map = scene->roadmaps; map < scene->roadmaps + scene->roadmap_count; map++) {
        const pp_track *track = track_on(space->model, map);
        if (track && !map->grid.cells) draw_graph(space, map, track, weight);
    }
}

/* The furthest that a shape which starts or ends on the node reaches. */
static double node_radius(const pp_workspace *space, const pp_roadmap *map, int node) {
    const pp_scene *scene = space->model->scene;
    double radius = 0;
    for (int i = 0; i < scene->robot_count; i++) {
        const pp_robot *robot = &scene->robots[i];
        if (robot->roadmap == map && (robot->start == node || robot->goal == node))
            radius = pp_most(radius, pp_body_radius(space, i));
    }
    return radius;
}

/* Nodes at one spot, as is common in a projection, share the label of the first. */
static pp_label names_at(const pp_workspace *space, const pp_roadmap *map, int node) {
    pp_canvas *canvas = space->panel.canvas;
    pp_vec2 at = pp_workspace_point(space, map->poses[node].at);
    pp_label label = {""};
    for (int n = 0; n < map->node_count; n++) {
        if (pp_norm2(pp_sub2(pp_workspace_point(space, map->poses[n].at), at)) > 1) continue;
        if (n < node) break;
        if (pp_text_is_legible(canvas, map->node_names[n]))
            pp_append(label.text, sizeof label.text, "%s%s", label.text[0] ? ", " : "",
                      pp_text_fit(canvas, MAP_FONT, map->node_names[n], WIDEST_NAME).text);
    }
    return label;
}

static void name_nodes(pp_workspace *space, const pp_roadmap *map) {
    for (int n = 0; n < map->node_count; n++) {
        pp_label names = names_at(space, map, n);
        pp_vec2 at = pp_workspace_point(space, map->poses[n].at);
        double body = node_radius(space, map, n);
        for (int radius = (int)pp_clamp(body, 2, 9); names.text[0] && radius <= pp_most(body + 4, 10);
             radius += 2)
            if (pp_callouts_add_if_clear(&space->callouts, at, radius, MAP_FONT, names.text)) break;
    }
}

static void label_edge(pp_workspace *space, const pp_edge *edge, const pp_curve *curve) {
    static const double places[] = {0.5, 0.4, 0.6, 0.3, 0.7};
    pp_label label = {""};
    if (space->is_sketch && edge->length != 1) label = pp_label_of("length %.4g", edge->length);
    if (edge->cost != PP_RATE_SCALE)
        pp_append(label.text, sizeof label.text, "%s×%.6g", label.text[0] ? " " : "",
                  (double)edge->cost / PP_RATE_SCALE);
    for (size_t k = 0; label.text[0] && k < 2 * PP_COUNT_OF(places); k++) {
        pp_pose pose = pp_curve_pose(curve, places[k / 2] * pp_curve_duration(curve));
        if (pp_callouts_add_if_clear(&space->callouts, pp_workspace_point(space, pose.at), k % 2 ? 4 : 1,
                                     MAP_FONT, label.text))
            return;
    }
}

void pp_label_roadmaps(pp_workspace *space) {
    const pp_scene *scene = space->model->scene;
    for (const pp_roadmap *map = scene->roadmaps; map < scene->roadmaps + scene->roadmap_count; map++) {
        const pp_track *track = track_on(space->model, map);
        if (!track || map->grid.cells) continue;
        if (map->node_count <= MOST_NAMED_NODES) name_nodes(space, map);
        for (int e = 0; map->edge_count <= MOST_LABELLED_EDGES && e < map->edge_count; e++)
            label_edge(space, &map->edges[e], &track->curves[e]);
    }
}

void pp_explain_roadmaps(const pp_scene *scene, pp_legend *legend) {
    bool edges = false, one_way = false, costs = false, walls = false;
    for (const pp_robot *robot = scene->robots; robot < scene->robots + scene->robot_count; robot++) {
        const pp_roadmap *map = robot->roadmap;
        if (!map) continue;
        if (map->grid.cells) {
            walls |= map->node_count < map->grid.columns * map->grid.rows;
            continue;
        }
        edges = true;
        for (const pp_edge *edge = map->edges; edge < map->edges + map->edge_count; edge++) {
            one_way |= edge->one_way;
            costs |= edge->cost != PP_RATE_SCALE && map->edge_count <= MOST_LABELLED_EDGES;
        }
    }
    if (edges) pp_legend_add(legend, EDGE, costs ? "edge, × its cost" : "edge");
    if (one_way) pp_legend_add(legend, ONE_WAY, "one way");
    if (walls) pp_legend_add(legend, WALL, "wall");
}
