#include "io/scene_parts.h"

#include "core/format.h"
#include "core/limits.h"
#include "io/columns.h"

static pp_column_spec columns_for(int dimensions, bool timed) {
    static const char *const planar[] = {"x", "y", "heading|theta|yaw|orientation|angle|psi|phi"};
    static const char *const solid[] = {"x", "y", "z", "qx", "qy", "qz", "qw"};
    pp_column_spec spec = {.names = {PP_TIME_NAMES}, .count = timed, .required = timed + dimensions};
    for (size_t k = 0; k < (dimensions == 2 ? PP_COUNT_OF(planar) : PP_COUNT_OF(solid)); k++)
        spec.names[spec.count++] = dimensions == 2 ? planar[k] : solid[k];
    return spec;
}

static bool read_inline_row(pp_scene_reader *in, const pp_node *node, bool timed, pp_row *row) {
    const pp_column_spec spec = columns_for(in->scene->dimensions, timed);
    const char *time = timed ? "t, " : "";
    *row = (pp_row){.count = node->count, .place = node->place};
    if (node->kind != PP_NODE_LIST || (node->count != spec.required && node->count != spec.count)) {
        char form[128];
        if (in->scene->dimensions == 2)
            pp_format(form, sizeof form, "[%sx, y] or [%sx, y, heading]", time, time);
        else
            pp_format(form, sizeof form, "[%sx, y, z] or [%sx, y, z, qx, qy, qz, qw]", time, time);
        return pp_node_reject(node, "a point", form, in->fault);
    }
    return pp_read_point_values(in, node, &row->values);
}

bool pp_read_point_values(pp_scene_reader *in, const pp_node *list, double **values) {
    if (!PP_NEW(&in->scratch, *values, list->count, in->fault)) return false;
    for (int k = 0; k < list->count; k++)
        if (!pp_parse_number(list->items[k]->text, &(*values)[k]))
            return pp_node_reject(list->items[k], "a value of a point", "a finite number", in->fault);
    return true;
}

bool pp_read_rows_source(pp_scene_reader *in, const pp_node *node, bool timed, const pp_node **file) {
    static const char *const keys[] = {"file", NULL};
    const char *what = timed ? "the trajectory" : "the path";
    *file = NULL;
    if (node->kind == PP_NODE_MAP)
        return pp_node_is_map_of(node, what, keys, in->fault) &&
               (*file = pp_node_need(node, "file", what, in->fault));
    return (node->kind == PP_NODE_LIST && node->count > 0) ||
           pp_node_reject(node, what, "a list of one or more points, or {file: NAME}", in->fault);
}

static bool read_rows(pp_scene_reader *in, const pp_node *node, bool timed, pp_rows *rows) {
    const pp_node *name;
    if (!pp_read_rows_source(in, node, timed, &name)) return false;
    if (name) {
        const pp_column_spec spec = columns_for(in->scene->dimensions, timed);
        pp_source source;
        return pp_read_named_file(in, name, &source) &&
               pp_columns_read(&source, &spec, &in->scratch, rows, in->fault);
    }
    for (int k = 0; k < node->count; k++) {
        pp_row row;
        if (!read_inline_row(in, node->items[k], timed, &row) || !PP_PUSH(*rows, row, in->fault))
            return false;
    }
    return true;
}

static bool make_pose(pp_scene_reader *in, const pp_row *row, bool timed, pp_pose *pose) {
    const double *v = row->values + timed;
    int count = row->count - timed;
    for (int k = 0; k < count; k++)
        if (fabs(v[k]) > PP_MAX_MAGNITUDE)
            return pp_fail_at(in->fault, row->place, "%g is beyond the limit of 1e9; use metres and radians",
                              v[k]);
    *pose = (pp_pose){.at = {v[0], v[1], 0}, .rotation = PP_NO_ROTATION};
    if (count > 2) *(in->scene->dimensions == 2 ? &pose->heading : &pose->at.z) = v[2];
    if (count < 7) return true;
    double length = sqrt(v[3] * v[3] + v[4] * v[4] + v[5] * v[5] + v[6] * v[6]);
    if (fabs(length - 1) > 0.05)
        return pp_fail_at(in->fault, row->place,
                          "the quaternion [%g, %g, %g, %g] has length %g; give a unit one as qx, qy, qz, qw",
                          v[3], v[4], v[5], v[6], length);
    pose->rotation = (pp_quat){v[3] / length, v[4] / length, v[5] / length, v[6] / length};
    return true;
}

bool pp_read_pose(pp_scene_reader *in, const pp_node *node, pp_pose *pose) {
    pp_row row;
    return read_inline_row(in, node, false, &row) && make_pose(in, &row, false, pose);
}

static bool has_arcs(const pp_node *node) {
    for (int k = 0; node->kind == PP_NODE_LIST && k < node->count; k++)
        if (node->items[k]->kind == PP_NODE_MAP) return true;
    return false;
}

static bool read_with_arcs(pp_scene_reader *in, const pp_node *node, bool timed, pp_waypoints *waypoints) {
    pp_waypoint_list points = {0};
    bool ok = true;
    for (int k = 0; ok && k < node->count; k++) {
        pp_waypoint point = {0};
        ok = node->items[k]->kind == PP_NODE_MAP ? pp_read_arc(in, node->items[k], timed, &points)
                                                 : timed || (pp_read_pose(in, node->items[k], &point.pose) &&
                                                             PP_PUSH(points, point, in->fault));
    }
    ok = ok && PP_NEW(&in->scene->arena, waypoints->poses, points.count, in->fault) &&
         PP_NEW(&in->scene->arena, waypoints->bends, points.count, in->fault);
    for (size_t k = 0; ok && k < points.count; k++)
        waypoints->poses[k] = points.items[k].pose, waypoints->bends[k] = points.items[k].bend;
    waypoints->count = (int)points.count;
    free(points.items);
    return ok;
}

bool pp_read_waypoints(pp_scene_reader *in, const pp_node *node, bool timed, pp_waypoints *waypoints) {
    if (has_arcs(node)) return read_with_arcs(in, node, timed, waypoints);
    pp_arena *arena = &in->scene->arena;
    pp_rows rows = {0};
    bool ok = read_rows(in, node, timed, &rows) && PP_NEW(arena, waypoints->poses, rows.count, in->fault) &&
              (!timed || PP_NEW(arena, waypoints->times, rows.count, in->fault));
    for (size_t k = 0; ok && k < rows.count; k++)
        ok = make_pose(in, &rows.items[k], timed, &waypoints->poses[k]) &&
             (!timed || pp_row_time(rows.items, k, &waypoints->times[k], in->fault));
    waypoints->count = (int)rows.count;
    free(rows.items);
    return ok;
}
