#include "io/export_orders.h"

#include "core/format.h"
#include "io/export_joints.h"
#include "io/quote.h"
#include "roadmap/course.h"
#include "roadmap/kinematics.h"

static pp_short_text seconds(int64_t steps, double dt) {
    return pp_number_text(pp_loss_of_cost(steps * PP_COST_SCALE, dt));
}

typedef struct {
    double time;
    int robot;
    int32_t position;
    bool goes;
} command;

typedef PP_LIST(command) command_list;

static int by_time_then_robot(const void *a, const void *b) {
    const command *x = a, *y = b;
    return x->time != y->time ? (x->time > y->time) - (x->time < y->time) : x->robot - y->robot;
}

static bool add_plan(const pp_front *front, const int *rows, int robot, double dt, command_list *commands,
                     pp_fault *fault) {
    size_t count;
    int group = front->factor_of[robot];
    const pp_keyframe *keys =
        pp_factor_plan(&front->factors[group], rows[group], front->member_of[robot], &count);
    bool went = false, ok = true;
    for (size_t k = 0; ok && k < count; k++) {
        bool goes = k + 1 < count && (keys[k + 1].position != keys[k].position || keys[k + 1].choice != 0);
        if (k == 0 || goes != went)
            ok = PP_PUSH(*commands,
                         ((command){pp_loss_of_cost(keys[k].step * PP_COST_SCALE, dt), robot,
                                    keys[k].position, went = goes}),
                         fault);
    }
    return ok;
}

static bool add_run(const pp_front *front, const int *rows, int robot, const pp_track *track,
                    command_list *commands, pp_fault *fault) {
    double start = front->starts[robot], end = pp_front_loss(front, rows, robot);
    return (start == 0 || PP_PUSH(*commands, ((command){0, robot, track->start, false}), fault)) &&
           (start == end || PP_PUSH(*commands, ((command){start, robot, track->start, true}), fault)) &&
           PP_PUSH(*commands, ((command){end, robot, track->goal, false}), fault);
}

/* These robots stop anywhere, not at positions. A command's position is the index of its span. */
static bool write_boxed_commands(const pp_scene *scene, const pp_timeline *timelines, FILE *out,
                                 pp_fault *fault) {
    PP_LIST(command) commands = {0};
    bool ok = true;
    for (int i = 0; i < scene->robot_count; i++)
        for (int32_t span = 0; ok && span < timelines[i].count; span++)
            ok = PP_PUSH(commands, ((command){timelines[i].spans[span].begin, i, span, false}), fault);
    if (ok && commands.items) qsort(commands.items, commands.count, sizeof(command), by_time_then_robot);
    if (ok) fputs("time,robot,command,own_time\n", out);
    for (size_t k = 0; ok && k < commands.count; k++) {
        const command *next = &commands.items[k];
        const pp_motion *motion = &timelines[next->robot].spans[next->position].motion;
        fprintf(out, "%s,", pp_number_text(next->time).text);
        pp_write_csv_text(scene->robots[next->robot].name, out);
        fprintf(out, ",%s,%s\n",
                motion->to > motion->from   ? "GO"
                : motion->to < motion->from ? "BACK"
                                            : "STOP",
                pp_number_text(motion->from).text);
    }
    free(commands.items);
    return ok;
}

bool pp_export_commands(const pp_scene *scene, const pp_track *tracks, double dt, const pp_front *front,
                        const int *rows, FILE *out, pp_fault *fault) {
    command_list commands = {0};
    pp_arena checked = {0};
    pp_joint_columns joints = {0};
    if (front->footsteps)
        return pp_fail(fault, PP_FAULT_INPUT,
                       "robots that move freely have no path to stop and go on; use --format csv");
    const pp_timeline *timelines = pp_strategy_timelines(front, rows, tracks, dt, &checked, fault);

    if (timelines && front->milestones) {
        bool written = write_boxed_commands(scene, timelines, out, fault);
        pp_arena_free(&checked);
        return written;
    }
    bool ok = timelines && pp_find_joint_columns(scene, 0, scene->robot_count, &joints, fault);
    for (int i = 0; ok && i < scene->robot_count; i++)
        ok = front->starts ? add_run(front, rows, i, &tracks[i], &commands, fault)
                           : add_plan(front, rows, i, dt, &commands, fault);
    if (ok && commands.items) {
        qsort(commands.items, commands.count, sizeof(command), by_time_then_robot);
        const char *header =
            front->scales ? "time,robot,command,position,scale" : "time,robot,command,position";
        fputs(header, out);
        pp_write_joint_header(&joints, header, out);
        fputc('\n', out);
    }
    for (size_t k = 0; ok && commands.items && k < commands.count; k++) {
        const command *next = &commands.items[k];
        fprintf(out, "%s,", pp_number_text(next->time).text);
        pp_write_csv_text(scene->robots[next->robot].name, out);
        fprintf(out, ",%s,%d", next->goes ? "GO" : "STOP", next->position);
        if (front->scales) fprintf(out, ",%s", pp_number_text(front->scales[next->robot]).text);
        pp_write_joint_cells(&joints, &scene->robots[next->robot],
                             pp_track_wait(&tracks[next->robot], next->position)->motion.from, out);
        fputc('\n', out);
    }
    free(joints.items);
    free(commands.items);
    pp_arena_free(&checked);
    return ok;
}

static void write_joints_json(const pp_robot *robot, double own_time, FILE *out) {
    double values[PP_MAX_COORDINATES];
    pp_arm_coordinates(robot, own_time, values);
    fputs(", \"joints\": {", out);
    for (int c = 0; c < robot->arm->coordinate_count; c++) {
        fputs(c > 0 ? ", " : "", out);
        pp_write_quoted(pp_arm_joint(robot->arm, c)->name, out);
        fprintf(out, ": %s", pp_number_text(values[c]).text);
    }
    fputc('}', out);
}

/* Where a robot is after some moves. */
static void write_place_json(const pp_scene *scene, const pp_precedences *found, int robot, int32_t moves,
                             FILE *out) {
    const pp_timed_moves *own = &found->itineraries[robot];
    const pp_move *move = &own->moves[PP_MIN(moves, own->count - 1)];
    double own_time = pp_motion_time(&move->motion, moves == own->count);
    pp_pose pose = pp_robot_pose(&scene->robots[robot], &(pp_motion){move->motion.curve, own_time, own_time});
    fputs("{\"robot\": ", out);
    pp_write_quoted(scene->robots[robot].name, out);
    fprintf(out, ", \"moves\": %d, \"position\": %d", moves, moves == own->count ? move->to : move->from);
    if (!scene->robots[robot].roadmap) fprintf(out, ", \"own_time\": %s", pp_number_text(own_time).text);
    if (scene->robots[robot].arm) write_joints_json(&scene->robots[robot], own_time, out);
    if (pp_robot_has_poses(&scene->robots[robot])) {
        fprintf(out, ", \"point\": [%s, %s", pp_number_text(pose.at.x).text, pp_number_text(pose.at.y).text);
        fprintf(out, "%s%s]", scene->dimensions == 3 ? ", " : "",
                scene->dimensions == 3 ? pp_number_text(pose.at.z).text : "");
    }
    fputc('}', out);
}

/* The steps by which the other robot may be late before the rule holds this one up. */
static int32_t spare_steps(const pp_precedences *found, const pp_precedence *rule) {
    return found->itineraries[rule->robot].times[rule->move] -
           found->itineraries[rule->other].times[rule->other_move] - 1;
}

static void write_rules_json(const pp_scene *scene, const pp_precedences *found, bool together, double dt,
                             FILE *out) {
    fprintf(out, ",\n \"%s\": [", together ? "together" : "precedences");
    for (size_t k = 0, written = 0; k < found->rules.count; k++) {
        const pp_precedence *rule = &found->rules.items[k];
        if (rule->together != together) continue;
        fprintf(out, "%s\n  {%s", written++ > 0 ? "," : "", together ? "\"from\": [" : "\"waits\": ");
        write_place_json(scene, found, rule->robot, rule->move, out);
        fputs(together ? ", " : ", \"until\": ", out);
        write_place_json(scene, found, rule->other, rule->other_move + !together, out);
        fprintf(out, "%s, \"time\": %s", together ? "]" : "",
                seconds(found->itineraries[rule->robot].times[rule->move], dt).text);
        if (!together) fprintf(out, ", \"slack\": %s", seconds(spare_steps(found, rule), dt).text);
        fputc('}', out);
    }
    fputc(']', out);
}

void pp_export_precedences_json(const pp_scene *scene, const pp_precedences *found, double dt, FILE *out) {
    fprintf(out, "{\"dt\": %s,\n \"robots\": [", pp_number_text(dt).text);
    for (int i = 0; i < scene->robot_count; i++) {
        fputs(i > 0 ? ", " : "", out);
        pp_write_quoted(scene->robots[i].name, out);
    }
    fputs("],\n \"moves\": [", out);
    for (int i = 0; i < scene->robot_count; i++)
        fprintf(out, "%s%d", i > 0 ? ", " : "", found->itineraries[i].count);
    fputc(']', out);
    write_rules_json(scene, found, false, dt, out);
    write_rules_json(scene, found, true, dt, out);
    fputs("}\n", out);
}

/* A node for each place of the robot that a rule names, and for its ends. */
static bool write_chain_dot(const pp_scene *scene, const pp_precedences *found, int robot, FILE *out,
                            pp_fault *fault) {
    const pp_timed_moves *own = &found->itineraries[robot];
    bool *named;
    if (!PP_ALLOC(named, own->count + 1, fault)) return false;
    named[0] = named[own->count] = true;
    for (size_t k = 0; k < found->rules.count; k++) {
        const pp_precedence *rule = &found->rules.items[k];
        if (rule->robot == robot) named[rule->move] = true;
        if (rule->other == robot) named[rule->other_move + !rule->together] = true;
    }
    for (int32_t moves = 0, last = 0; moves <= own->count; moves++) {
        if (!named[moves]) continue;
        fprintf(out, "  r%d_%d [group=r%d, label=\"", robot, moves, robot);
        pp_write_dot_text(scene->robots[robot].name, out);
        if (moves == 0 || moves == own->count)
            fprintf(out, "\\n%s\"];\n", moves == 0 ? "start" : "goal");
        else
            fprintf(out, "\\nposition %d\"];\n", own->moves[moves].from);
        if (moves > 0)
            fprintf(out, "  r%d_%d -> r%d_%d [color=gray, weight=10];\n", robot, last, robot, moves);
        last = moves;
    }
    free(named);
    return true;
}

bool pp_export_precedences_dot(const pp_scene *scene, const pp_precedences *found, double dt, FILE *out,
                               pp_fault *fault) {
    fputs("// A robot may leave a place once all places with arrows to it have been reached.\ndigraph "
          "precedences {\n  rankdir=LR;\n  node [shape=box];\n",
          out);
    for (int i = 0; i < scene->robot_count; i++)
        if (!write_chain_dot(scene, found, i, out, fault)) return false;
    for (size_t k = 0; k < found->rules.count; k++) {
        const pp_precedence *rule = &found->rules.items[k];
        fprintf(out, "  r%d_%d -> r%d_%d ", rule->other, rule->other_move + !rule->together, rule->robot,
                rule->move);
        if (rule->together)
            fputs("[dir=none, style=dashed, color=red, constraint=false, label=\"together\"];\n", out);
        else
            fprintf(out, "[label=\"slack %s s\"];\n", seconds(spare_steps(found, rule), dt).text);
    }
    fputs("}\n", out);
    return true;
}
