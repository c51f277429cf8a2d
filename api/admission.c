/* Refusing a sweep that cannot fit, before any of it is allocated. */
#include "api/job.h"

#include "cluster/cluster.h"
#include "core/format.h"
#include "dp/sweep.h"
#include "dp/wavefront.h"

typedef struct {
    double bytes, states; /* of the group that needs most */
    const pp_group *group;
    bool too_fine; /* some robot would pass the limit on positions */
} demand;

static bool estimate(const pp_job *job, const pp_scene *scene, const pp_group *groups, int group_count,
                     double dt, bool keep_field, demand *most) {
    const int ranks = pp_led_cluster() ? pp_led_cluster()->ranks : 1;
    const double model_factor = 5; /* the tracks, and the trees that find their conflicts */
    *most = (demand){.group = groups};
    for (const pp_group *group = groups; group < groups + group_count; group++) {
        double positions[PP_MAX_AXES], states = 1, tracks = 0;
        for (int m = 0; m < group->count; m++) {
            double *count = &positions[PP_MIN(m, PP_MAX_AXES - 1)];
            if (!pp_track_measure(&scene->robots[group->robots[m]], dt, count, job->fault)) return false;
            states *= *count;
            tracks += *count * model_factor * PP_PATH_POSITION_BYTES;
            most->too_fine |= *count > PP_MAX_POSITIONS;
        }
        double bytes = pp_all_on_paths(scene, group)
                           ? pp_sweep_bytes(group->count, positions, job->control.threads, keep_field, ranks)
                           : pp_wavefront_bytes(group->count, states, keep_field);
        bytes += tracks;
        if (bytes > most->bytes) *most = (demand){bytes, states, group, most->too_fine};
    }
    return true;
}

static bool sweeps_fit(const pp_job *job, const pp_scene *scene, const pp_group *groups, int group_count,
                       double dt, bool *fits) {
    demand most;
    if (!estimate(job, scene, groups, group_count, dt, job->keeps_field, &most)) return false;
    *fits = most.bytes <= (double)job->control.memory_limit;
    return true;
}

/* The next number above with two significant digits. */
static double next_round_step(double dt) {
    double power = pow(10, floor(log10(dt) + 1e-9) - 1), next;
    char text[32];
    pp_format(text, sizeof text, "%.2g", (floor(dt / power + 1e-6) + 1) * power);
    return pp_parse_number(text, &next) ? next : INFINITY;
}

static bool refuse(const pp_job *job, const pp_scene *scene, const pp_group *groups, int group_count,
                   double dt) {
    bool keep_field = job->keeps_field, fits = false;
    demand most, without_field;
    if (!estimate(job, scene, groups, group_count, dt, keep_field, &most) ||
        !estimate(job, scene, groups, group_count, dt, false, &without_field))
        return false;
    char names[400] = "", remedy[128] = "no --dt would fit; use fewer robots or more memory";
    pp_scene_append_names(scene, most.group->robots, most.group->count, names, sizeof names);
    if (isinf(most.bytes))
        return pp_fail(
            job->fault, PP_FAULT_TOO_LARGE,
            "%d robots hinder each other (%s), and a sweep takes at most %d at any --dt; use --method search",
            most.group->count, names, PP_MAX_AXES);
    for (double coarser = dt, leap = 16; !fits && coarser < PP_MAX_MAGNITUDE;) {
        /* Leap ahead while that is still too fine, then go through the round numbers. */
        double tried = leap > 1.05 ? coarser * leap : next_round_step(coarser);
        demand then;
        if (!estimate(job, scene, groups, group_count, tried, keep_field, &then)) return false;
        bool enough = then.bytes <= (double)job->control.memory_limit && !then.too_fine;
        if ((fits = enough && leap <= 1.05)) pp_format(remedy, sizeof remedy, "--dt %g would fit", tried);
        if (enough)
            leap = sqrt(leap);
        else
            coarser = tried;
    }
    if (!most.too_fine && without_field.bytes <= (double)job->control.memory_limit)
        pp_append(remedy, sizeof remedy, "%s", fits ? ", and so would --no-field" : "; --no-field would fit");
    pp_append(remedy, sizeof remedy, "; --method search needs no such space");
    return pp_fail(
        job->fault, PP_FAULT_TOO_LARGE,
        "%s: the space of %s has %.3g states at dt %g; sweeping it needs about %s, and there is %s; %s",
        scene->sources->name, names, most.states, dt, pp_bytes_text(most.bytes).text,
        pp_bytes_text((double)job->control.memory_limit).text, remedy);
}

/* Robots that collide at a coarse dt collide at a fine one too, so its groups are as large at least. */
bool pp_admit_early(pp_job *job, const pp_scene *scene, double dt) {
    const double many_steps = 20000, probe_steps = 250;
    double longest = 0, positions;
    if (job->method != PP_METHOD_SWEEP) return true;
    for (const pp_robot *robot = scene->robots; robot < scene->robots + scene->robot_count; robot++) {
        if (!pp_track_measure(robot, dt, &positions, job->fault)) return false;
        if (!robot->roadmap || positions > 8.0 * robot->roadmap->node_count)
            longest = pp_most(longest, positions);
    }
    if (longest < many_steps) return true;
    pp_model coarse;
    bool fits;
    bool ok = pp_model_init(&coarse, scene, dt * longest / probe_steps, &job->control, job->fault) &&
              pp_model_find_conflicts(&coarse, &job->control, job->fault) &&
              sweeps_fit(job, scene, coarse.groups, coarse.group_count, dt, &fits) &&
              (fits || refuse(job, scene, coarse.groups, coarse.group_count, dt));
    pp_control_refund(&job->control, coarse.arena.admitted);
    pp_model_free(&coarse);
    return ok;
}

bool pp_sweeps_fit(const pp_job *job, bool *fits) {
    const pp_model *model = job->model;
    return sweeps_fit(job, model->scene, model->groups, model->group_count, model->dt, fits);
}

bool pp_admit_sweeps(pp_job *job) {
    const pp_model *model = job->model;
    bool fits;
    if (!pp_sweeps_fit(job, &fits)) return false;
    if (fits) return true;
    for (int g = 0; g < model->group_count && job->solution->status != PP_STATUS_INFEASIBLE; g++)
        if (model->groups[g].count > 2 && !pp_blame_pair(job, &model->groups[g])) return false;
    if (job->solution->status != PP_STATUS_INFEASIBLE)
        return refuse(job, model->scene, model->groups, model->group_count, model->dt);
    job->keeps_field = false;
    return true;
}
