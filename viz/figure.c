#include "viz/figure.h"

#include "roadmap/kinematics.h"

static bool add_solid(pp_canvas *canvas, const pp_solid *solid, int link, pp_figure *figure) {
    bool is_exact = figure->robot->shape.is_exact;
    figure->has_hulls |= solid->shape.kind == PP_SHAPE_MESH && !is_exact;
    for (int part = 0; part < pp_skin_count(&solid->shape); part++) {
        pp_limb *limb = &figure->limbs[figure->limb_count++];
        *limb = (pp_limb){.link = link, .origin = solid->origin};
        if (!pp_skin_of(canvas, &solid->shape, part, is_exact, &limb->skin)) return false;
        for (int k = 0; k < limb->skin.surface.vertex_count; k++)
            pp_extent_include(&figure->boxes[link],
                              pp_frame_point(&limb->origin, limb->skin.surface.vertices[k]));
    }
    return true;
}

bool pp_figure_of(pp_canvas *canvas, const pp_robot *robot, pp_figure *figure) {
    const pp_link body = {.solids = &(pp_solid){robot->shape, PP_SAME_FRAME}, .solid_count = 1};
    const pp_link *links = robot->arm ? robot->arm->links : &body;
    int link_count = robot->arm ? robot->arm->link_count : 1;
    *figure = (pp_figure){.robot = robot, .link_count = link_count};
    size_t limbs = 0;
    for (int k = 0; k < link_count; k++)
        for (int s = 0; s < links[k].solid_count; s++)
            limbs += (size_t)pp_skin_count(&links[k].solids[s].shape);
    if (!PP_NEW(&canvas->arena, figure->limbs, limbs, canvas->fault) ||
        !PP_NEW(&canvas->arena, figure->boxes, link_count, canvas->fault))
        return false;
    for (int k = 0; k < link_count; k++) {
        figure->boxes[k] = PP_EMPTY_EXTENT;
        for (int s = 0; s < links[k].solid_count; s++)
            if (!add_solid(canvas, &links[k].solids[s], k, figure)) return false;
    }
    return true;
}

void pp_figure_frames(const pp_figure *figure, const pp_motion *motion, pp_frame frames[PP_MAX_LINKS]) {
    if (figure->robot->arm) {
        double coordinates[PP_MAX_COORDINATES];
        pp_arm_coordinates(figure->robot, motion->from, coordinates);
        pp_arm_frames(figure->robot->arm, coordinates, frames);
    } else {
        pp_pose pose = pp_motion_pose(motion, 0);
        frames[0] = pp_frame_of_pose(&pose);
    }
}
