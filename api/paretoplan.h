/* paretoplan: every Pareto-optimal way to coordinate robots that share a workspace.
 *
 * Units are metres, seconds and radians; text is UTF-8. The library never exits and prints nothing unasked.
 * Scenes and results do not change once made, and any number of threads may use them at once.
 *
 * A call that can fail returns a pp_code and, if `error` is not NULL, explains itself there. A scene with no
 * plan is not a failure: its result has the status PP_INFEASIBLE. Every pp_*_free accepts NULL.
 *
 * Structures that begin with `size` may gain fields. Start them from their PP_*_INIT, and a program keeps
 * working with later releases. Zero is every field's default. */
#ifndef PARETOPLAN_H
#define PARETOPLAN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define PP_API __attribute__((visibility("default")))

/** The library's version, as "major.minor.patch". */
PP_API const char *pp_version(void);

typedef enum {
    PP_OK,
    PP_ERROR_SYSTEM,    /**< the disk or a library failed */
    PP_ERROR_INPUT,     /**< a file or an argument is wrong */
    PP_ERROR_MEMORY,    /**< an allocation failed */
    PP_ERROR_TOO_LARGE, /**< the job would not fit in memory, and was not begun */
    PP_ERROR_STOPPED    /**< a limit or the progress callback ended it before there was a result */
} pp_code;

typedef struct {
    pp_code code;
    char message[1024]; /**< one line; for a mistake in a file it begins "file:line: " */
} pp_error;

/* ---- Scenes ---- */

typedef struct pp_scene pp_scene;

/** Reads a YAML or JSON scene and the files that it names. The path "-" is standard input. */
PP_API pp_code pp_scene_load(const char *path, pp_scene **scene, pp_error *error);

typedef struct {
    size_t size;
    /** Folders in which to look for the packages of package:// addresses, with colons between them. They come
     * before ROS_PACKAGE_PATH. */
    const char *package_path;
} pp_load_options;

#define PP_LOAD_OPTIONS_INIT                                                                                 \
    { .size = sizeof(pp_load_options) }

/** The same with options, which may be NULL. */
PP_API pp_code pp_scene_load_with(const char *path, const pp_load_options *options, pp_scene **scene,
                                  pp_error *error);

/** The same from memory. `name` appears in messages, and named files are looked for beside it. */
PP_API pp_code pp_scene_parse(const char *name, const char *text, size_t size, pp_scene **scene,
                              pp_error *error);

PP_API void pp_scene_free(pp_scene *scene);
PP_API int pp_scene_robot_count(const pp_scene *scene);

/** Does any robot have a time_scale other than [1, 1]? */
PP_API bool pp_scene_has_time_scales(const pp_scene *scene);

/** Does any robot have only a start and a goal in a workspace? */
PP_API bool pp_scene_has_free_robots(const pp_scene *scene);

/** NULL if there is no such robot. */
PP_API const char *pp_scene_robot_name(const pp_scene *scene, int robot);

/** What the scene's author should know about how it was read, such as that meshes count as their hulls. NULL
 * past the last. */
PP_API const char *pp_scene_note(const pp_scene *scene, int index);

/** The files that it was read from, its own first. NULL past the last. */
PP_API const char *pp_scene_file(const pp_scene *scene, int index);

/** The scene file's text, as UTF-8. Lines in messages count in it, also for a scene that was built. */
PP_API const char *pp_scene_text(const pp_scene *scene);

typedef struct {
    size_t size;
    int dimensions;
    double dt; /**< its own, or the one that would be chosen; 0 if that takes the free robots' ways */
    double clearance, tolerance;
    int roadmap_count, conflict_count, rule_count,
        obstacle_count; /**< a conflict counts for each two cycles */
    bool has_workspace;
} pp_scene_info;

#define PP_SCENE_INFO_INIT                                                                                   \
    { .size = sizeof(pp_scene_info) }

PP_API pp_code pp_scene_describe(const pp_scene *scene, pp_scene_info *info, pp_error *error);

typedef struct {
    size_t size;
    /** "none", "disc", "polygon", "sphere", "box", "cylinder", "capsule", "mesh" or "arm" */
    const char *shape;
    const char *task;      /**< "path", "duration", "roadmap" or "free" */
    double reach;          /**< a ball of this radius about its origin or base holds it */
    int joint_count;       /**< that an arm's path drives */
    double duration;       /**< of its path, unhindered; NaN if it has none */
    double position_count; /**< in steps of `dt`; NaN if that is 0, or it has no way yet */
} pp_robot_info;

#define PP_ROBOT_INFO_INIT                                                                                   \
    { .size = sizeof(pp_robot_info) }

PP_API pp_code pp_scene_describe_robot(const pp_scene *scene, int robot, double dt, pp_robot_info *info,
                                       pp_error *error);

/* ---- Building a scene in memory ---- */

/** It copies what it is given. The first mistake is kept, and pp_builder_build reports it; so is a NULL from
 * pp_builder_new, which means that memory ran out. One thread at a time. */
typedef struct pp_builder pp_builder;

/** Fields are the scene file's keys. `more` holds any others as YAML, one to a line. */
typedef struct {
    size_t size;
    const char *name; /**< as for pp_scene_parse */
    int dimensions;
    double dt, clearance, tolerance;
    const double *bounds; /**< of a workspace: x0, y0, x1, y1 */
    const char *more;
} pp_scene_spec;

#define PP_SCENE_SPEC_INIT                                                                                   \
    { .size = sizeof(pp_scene_spec) }

typedef struct {
    size_t size;
    const char *name;
    double speed, turn_rate;

    /* Its shape: at most one of these. */
    double radius;         /**< of a disc or a sphere */
    const double *box;     /**< a side for each dimension */
    const double *polygon; /**< [corner][xy] */
    int corner_count;

    /* Its task: one of these. */
    const double *points;     /**< a path, as [point][column] */
    int point_count, columns; /**< by default a column for each dimension, and one for a time */
    bool is_timed;            /**< a trajectory: each point begins with its time */
    double duration;
    const char *roadmap;
    int start_node, goal_node;
    const double *start, *goal; /**< x and y, for a robot that moves freely */
    double goal_radius;

    const char *more; /**< any other keys as YAML, with commas between: "priority: 2, heading: tangent" */
} pp_robot_spec;

#define PP_ROBOT_SPEC_INIT                                                                                   \
    { .size = sizeof(pp_robot_spec) }

typedef struct {
    size_t size;
    const char *name;
    const double *nodes;     /**< [node][column] */
    int node_count, columns; /**< by default a column for each dimension */
    const int *edges;        /**< [edge][end] */
    int edge_count;
    const bool *one_way; /**< by edge; NULL: none is */
} pp_roadmap_spec;

#define PP_ROADMAP_SPEC_INIT                                                                                 \
    { .size = sizeof(pp_roadmap_spec) }

/** `spec` may be NULL. */
PP_API pp_builder *pp_builder_new(const pp_scene_spec *spec);
PP_API void pp_builder_add_robot(pp_builder *builder, const pp_robot_spec *robot);
PP_API void pp_builder_add_roadmap(pp_builder *builder, const pp_roadmap_spec *roadmap);
PP_API void pp_builder_add_obstacle(pp_builder *builder, const double *corners, int corner_count);

/** `zone` is from and to in the first robot's own time, then in the second's. An infinite end is open. */
PP_API void pp_builder_add_conflict(pp_builder *builder, const char *first, const char *second,
                                    const double zone[4]);

/** The builder may go on, and build again. */
PP_API pp_code pp_builder_build(const pp_builder *builder, pp_scene **scene, pp_error *error);
PP_API void pp_builder_free(pp_builder *builder);

/* ---- Importing ---- */

typedef struct {
    size_t size;
    int agents; /**< take only the first so many; 0: all */
    /** Told whatever the files say that a scene cannot honour. */
    void (*warn)(void *user, const char *message);
    void *user;

    /* For "rmf", "graphml" and "lif". */
    const char *journeys; /**< "START:GOAL,START:GOAL": a robot for each, in place of the file's */
    const char *level;    /**< an RMF level or a LIF layout */
    const char *fleet;    /**< an RMF graph's index or a LIF vehicle type */
    double radius, speed; /**< of every robot */
} pp_import_options;

#define PP_IMPORT_OPTIONS_INIT                                                                               \
    { .size = sizeof(pp_import_options) }

/** Writes a scene file from another tool's files: "movingai" (a map and a scenario), "lmrp", "jobshop",
 * "rmf", "graphml" or "lif". A NULL path means standard output. */
PP_API pp_code pp_import(const char *kind, const char *const *files, int file_count,
                         const pp_import_options *options, const char *path, pp_error *error);

/* ---- Solving ---- */

typedef enum {
    PP_METHOD_AUTO,         /**< free-space if it suits; else the sweep for small spaces, or the search */
    PP_METHOD_SWEEP,        /**< dynamic programming over every state */
    PP_METHOD_SEARCH,       /**< the same front, from the start state only */
    PP_METHOD_START_TIMES,  /**< the least makespan if robots on paths never stop once begun */
    PP_METHOD_TIME_SCALING, /**< the same, with each robot's pace chosen within its time_scale */
    PP_METHOD_BOXES,        /**< one plan for a large fleet on planar paths; robots may back up */
    PP_METHOD_FREE_SPACE    /**< a feedback law for up to three robots that move freely in a workspace */
} pp_method;

/** What free robots move on, under any method but free-space. */
typedef enum {
    PP_ON_AUTO,   /**< a roadmap if the method takes one */
    PP_ON_PATHS,  /**< each one's shortest path */
    PP_ON_ROADMAP /**< that path, with room to pass */
} pp_ways;

/** For the two scheduling methods. */
typedef enum {
    PP_SOLVER_AUTO, /**< builtin for start times; for time scaling, the first external one on PATH */
    PP_SOLVER_BUILTIN,
    PP_SOLVER_CBC,
    PP_SOLVER_GLPK,
    PP_SOLVER_HIGHS
} pp_solver;

typedef enum {
    PP_MODEL_FOLLOW, /**< a follower may trail its leader through a collision region */
    PP_MODEL_ZONES   /**< two robots never share a region's bounding box */
} pp_zone_model;

/** Any but the first gives one strategy, and a minimal one; see pp_summary.minimal for the exception. */
typedef enum {
    PP_OBJECTIVE_PARETO, /**< the whole front */
    PP_OBJECTIVE_SUM,
    PP_OBJECTIVE_MAKESPAN,     /**< the greatest loss */
    PP_OBJECTIVE_WEIGHTED,     /**< the weighted sum */
    PP_OBJECTIVE_CHEBYSHEV,    /**< the greatest weighted excess of a loss over that robot's least */
    PP_OBJECTIVE_LEXICOGRAPHIC /**< robot by robot: by falling weight, then in the scene's order */
} pp_objective;

/** How much a result holds beside the front's losses. */
typedef enum {
    PP_KEEP_PLANS, /**< a plan for each strategy */
    PP_KEEP_FIELD, /**< the plans, and the field of free-space, or of a sweep that is not for a sum */
    PP_KEEP_LOSSES /**< nothing */
} pp_keep;

/** Called often, on the calling thread. `fraction` is of the stage. Return non-zero to stop. */
typedef int pp_progress(void *user, const char *stage, double fraction);

/** What a robot does in one step of dt. The library owns this and may add fields at its end. */
typedef struct {
    int robot;
    int32_t positions[2]; /**< before and after; the same if it waits */
    double own_times[2];  /**< likewise, along its path or the edge that it is on */
} pp_step;

/** Where the robot, or an arm's tip, is at a fraction of the step: x, y, heading, or x, y, z, qx, qy,
 * qz, qw. */
PP_API void pp_step_pose(const pp_step *step, double fraction, double pose[7]);

/** Do two robots collide at any instant, if they take these steps at once? Return 1 or 0, or -1 to stop. `a`
 * is the earlier robot of the scene. It is called from all of the run's threads, and must always give the
 * same answer. */
typedef int pp_collision_test(void *user, const pp_step *a, const pp_step *b);

typedef struct {
    size_t size;
    pp_method method;
    pp_objective objective;
    pp_keep keep;
    int threads;         /**< 0: OpenMP's default. The result does not depend on it */
    double dt;           /**< 0: the scene's, or else one chosen from sizes and speeds */
    double time_limit;   /**< 0: none */
    size_t memory_limit; /**< bytes; 0: what the process may use */
    pp_progress *progress;
    void *user;
    const double *weights; /**< one for each robot, none negative; the weighted sum needs them */
    int weight_count;      /**< of one vector: the number of robots */
    double epsilon;  /**< lets the search settle for a factor of 1 + epsilon of every minimal strategy */
    bool priorities; /**< robots wait only for those of equal or higher priority */
    pp_solver solver;
    pp_zone_model model;
    const char *write_lp;      /**< write the model to this file, and do not solve it */
    const char *read_solution; /**< take the orders from a solver's answer to that file */

    /* For the free-space method. */
    double grid;             /**< metres between nodes; 0: chosen from sizes, speeds and memory */
    int directions;          /**< a multiple of 4; 0: 16, or 8 for three robots */
    int weight_vector_count; /**< above 1: `weights` holds so many, and the result is a sampled front */

    pp_ways on;

    /** More collisions beside the scene's, for the sweep and the search. It gets `user`. */
    pp_collision_test *collide;

    /* For sweeps on paths. */
    const char *checkpoint;  /**< a folder in which to keep their state; it is made when first needed */
    double checkpoint_every; /**< seconds; 0: 60 */
    bool resume;             /**< go on from what is there, if anything. Another run's is an error */
} pp_options;

#define PP_OPTIONS_INIT                                                                                      \
    { .size = sizeof(pp_options) }

/** The words of the command line, such as "sweep"; NULL for a value past the last. */
PP_API const char *pp_method_name(pp_method method);
PP_API const char *pp_objective_name(pp_objective objective);
PP_API const char *pp_solver_name(pp_solver solver);
PP_API const char *pp_ways_name(pp_ways on);
PP_API const char *pp_zone_model_name(pp_zone_model model);

typedef struct pp_result pp_result;

/** `options` may be NULL. The scene may be freed before the result. A run that is stopped still has a result.
 * If very long paths were still being cut into steps, that has only its summary, and cannot be saved
 * or drawn. */
PP_API pp_code pp_solve(const pp_scene *scene, const pp_options *options, pp_result **result,
                        pp_error *error);

PP_API void pp_result_free(pp_result *result);

typedef enum {
    PP_OPTIMAL,    /**< the whole front, or a proved optimum */
    PP_FEASIBLE,   /**< valid plans; nothing is proved */
    PP_INFEASIBLE, /**< proved to have no plan */
    PP_UNKNOWN
} pp_status;

PP_API const char *pp_status_name(pp_status status);

/** The library owns this and may add fields at its end. It lives as long as the result. */
typedef struct {
    pp_status status;
    bool stopped;       /**< by a limit or the progress callback, or because a grid holds no plan */
    const char *reason; /**< why it is infeasible, stopped or not proved optimal; may be "" */
    const char *method; /**< the one that was used */
    const char *objective;
    double dt;
    double seconds; /**< spent solving */
    double states;  /**< in the groups' coordination spaces */
    double value;   /**< of a single objective; NaN for a front, or if there is no strategy */
    double epsilon; /**< if above 0: each minimal strategy is matched within a factor of 1 + epsilon */
    /** A search's collision regions, the pairs of moves in them, their guiding corners, the events that those
     * name, and the nodes of its tree. */
    double regions, colliding_moves, corners, events, nodes;
    bool minimal; /**< it is proved that no strategy dominates any of the result's */

    /* For the scheduling methods. Their losses are the times of completion. */
    const char *solver, *model;         /**< "" for the other methods */
    const double *start_times, *scales; /**< by robot; NULL without a schedule */
    double bound, gap;                  /**< no makespan is below the bound; gap = (value - bound) / value */
    int zone_count;

    double proved_cores; /**< by a search on roadmaps: bounds on the losses of a few robots */

    /** For the bounding-box method, which also sets the bound, the gap and the zones, its boxes: the most
     * robots that had to be searched together. */
    int most_coupled;

    /* For the free-space method. Its losses are arrival times. */
    double grid, updates; /**< the spacing, and how often a state's value was computed */
    int directions;
    const double *weights;   /**< [strategy][robot]: those that led to it */
    const double *estimates; /**< by strategy: the cost-to-go at the start */

    pp_ways on; /**< what the free robots were given; PP_ON_AUTO if nothing */

    bool has_field;              /**< for pp_query or pp_steer */
    bool used_callback;          /**< pp_options.collide was set, so pp_verify needs it too */
    const char *program_version; /**< of the release that solved it */

    double resumed_states; /**< about how many came from a checkpoint */
    double border_bytes;   /**< that the ranks of paretoplan-mpi sent each other while sweeping */
} pp_summary;

PP_API const pp_summary *pp_result_summary(const pp_result *result);
PP_API const pp_scene *pp_result_scene(const pp_result *result);

/** A schedule's collision zone: two robots, and for each an interval of its own time, as {from, to}. An
 * infinite end takes in the parked robot. False if there is no such zone. */
PP_API bool pp_result_zone(const pp_result *result, int zone, int robots[2], double times[2][2]);

/** One of the pairs of links that meet in a zone, by name; NULL for a robot that is no arm. False past the
 * last, and where neither is an arm. */
PP_API bool pp_result_zone_links(const pp_result *result, int zone, int index, const char *links[2]);

/** How many positions a robot has; 0 if there is no such robot. */
PP_API int pp_result_position_count(const pp_result *result, int robot);

/* ---- Fronts ---- */

/** Robots that can never meet fall into separate groups. A front's strategies are all choices of one row from
 *  each group, in lexicographic order of their losses. There can be too many for any integer type, so a
 *  strategy's index is decimal text. NULL in its place means the first strategy of least total loss. */
typedef struct pp_front pp_front;

/** Lives as long as the result. */
PP_API const pp_front *pp_result_front(const pp_result *result);

/** The number of strategies: exact up to 2^53, and as text at any size. */
PP_API double pp_front_size(const pp_front *front);
PP_API const char *pp_front_size_text(const pp_front *front);

/** Writes `count` strategies from index `first` on into `losses`, as [strategy][robot]. */
PP_API pp_code pp_front_losses(const pp_front *front, const char *first, size_t count, double *losses,
                               pp_error *error);

PP_API int pp_front_group_count(const pp_front *front);

/** The group's robots, ascending; NULL if there is no such group. */
PP_API const int *pp_front_group_robots(const pp_front *front, int group, int *robot_count);

/** The group's own front, as [row][robot of the group]. */
PP_API const double *pp_front_group_losses(const pp_front *front, int group, size_t *rows);

/* ---- The field ---- */

/** The front from any state of a result that holds the field. `state` is a position for each robot. */
PP_API pp_code pp_query(const pp_result *result, const int32_t *state, int robot_count, pp_front **front,
                        pp_error *error);

/** For a front from pp_query: the state that each strategy's first move leads to, as [strategy][robot]. */
PP_API pp_code pp_front_next_states(const pp_front *front, const char *first, size_t count, int32_t *states,
                                    pp_error *error);

/** For a front from pp_query. */
PP_API void pp_front_free(pp_front *front);

typedef struct {
    size_t size;
    double cost_to_go; /**< infinite if robots collide, or the grid holds no plan from the state */
    double step;       /**< the seconds after which to ask again; 0 once all have arrived */
} pp_action;

#define PP_ACTION_INIT                                                                                       \
    { .size = sizeof(pp_action) }

/** The best action from any real state, by the law of one strategy of the free-space method. `state` and
 * `next` are x and y for each robot. A robot goes straight to `next` in its time of `durations`, and rests
 * for the rest of the step. */
PP_API pp_code pp_steer(const pp_result *result, const char *strategy, const double *state, int robot_count,
                        double *next, double *durations, pp_action *action, pp_error *error);

/* ---- Comparing ---- */

/** A whole front beside what single objectives pick from it. Free it before the result. */
typedef struct pp_comparison pp_comparison;

/** Of the options, which may be NULL, it uses the weights, threads, limits and progress callback. */
PP_API pp_code pp_compare(const pp_result *result, const pp_options *options, pp_comparison **comparison,
                          pp_error *error);
PP_API void pp_comparison_free(pp_comparison *comparison);

/** Each robot's least and greatest loss on the front. */
PP_API const double *pp_comparison_ideal(const pp_comparison *comparison);
PP_API const double *pp_comparison_nadir(const pp_comparison *comparison);

/** For `count` strategies from index `first` on, as [strategy][robot]: weights above zero under which it has
 * the least sum, or zeros if there are none. Such a strategy is called unsupported. */
PP_API pp_code pp_comparison_weights(const pp_comparison *comparison, const char *first, size_t count,
                                     double *weights, pp_error *error);

/** The same for one group's own front, as [row][robot of the group]. */
PP_API const double *pp_comparison_group_weights(const pp_comparison *comparison, int group);

/** The library owns this and may add fields at its end. Arrays are by robot. */
typedef struct {
    pp_objective objective;
    const double *weights; /**< NULL if it used none */
    const int *order;      /**< for an order of priority: the robots, foremost first. Otherwise NULL */
    const char *strategy;
    const double *losses;
    double value;
} pp_pick;

/** The least sum comes first, then the other objectives, then the orders of priority. NULL past the last. */
PP_API const pp_pick *pp_comparison_pick(const pp_comparison *comparison, int index);

/* ---- Checking ---- */

typedef struct {
    size_t size;
    bool valid;
    double min_clearance; /**< the least gap in any strategy; infinite unless two robots have shapes */
    char reason[1024];    /**< the first fault found; "" if valid */
} pp_verdict;

#define PP_VERDICT_INIT                                                                                      \
    { .size = sizeof(pp_verdict) }

/** Replays every plan against the scene's geometry, without the solver's tables. Of the options, which may be
 *  NULL, it uses the threads, the limits and both callbacks. */
PP_API pp_code pp_verify(const pp_result *result, const pp_options *options, pp_verdict *verdict,
                         pp_error *error);

/* ---- Files ---- */

/* A file is written under a temporary name and then renamed, so a failure leaves an earlier one as it was. */

/** Finds out whether `path` can be written, without touching it, and that it is none of the files that
 *  `scene` was read from. `scene` may be NULL. Worth asking before a long run. */
PP_API pp_code pp_check_output(const char *path, const pp_scene *scene, pp_error *error);

/** A run leaves its checkpoint in place, so that nothing is lost until the result is saved. Removing one
 * also removes our half-written files there, and the folder if it is then empty, so give each run its own. */
PP_API bool pp_checkpoint_exists(const char *folder);
PP_API void pp_checkpoint_remove(const char *folder);

/** As HDF5. The file stands alone. */
PP_API pp_code pp_result_save(const pp_result *result, const char *path, pp_error *error);

/** The field stays in the file, which is kept open until the result is freed. */
PP_API pp_code pp_result_load(const char *path, pp_result **result, pp_error *error);

typedef struct {
    size_t size;
    /** "csv" (the default: trajectories), "front", "moocore", "commands", "precedence", "dot", "moveit" or
     * "dynamics" */
    const char *format;
    const char *strategy; /**< for formats that hold one strategy */
    double step;          /**< seconds between rows of a trajectory; 0: dt */
    const char *robot;    /**< for "csv", "moveit" and "dynamics": the name of the one to export; NULL: all */
} pp_export_options;

#define PP_EXPORT_OPTIONS_INIT                                                                               \
    { .size = sizeof(pp_export_options) }

/** A NULL path means standard output. */
PP_API pp_code pp_export(const pp_result *result, const pp_export_options *options, const char *path,
                         pp_error *error);

typedef struct {
    size_t size;
    /** "front" (the default), "scene", "diagram", "gantt", "compare", "field" or "animation" */
    const char *view;
    const char *strategy; /**< the one to highlight */
    const double *state; /**< for "field" to slice through: as in pp_query or pp_steer; NULL for the plan's */
    int state_count;     /**< of its numbers */
    /** For "animation": the plan's seconds between frames; 0: real time, or faster if that is long. */
    double step;
} pp_plot_options;

#define PP_PLOT_OPTIONS_INIT                                                                                 \
    { .size = sizeof(pp_plot_options) }

/** The path's ending picks the format: .png, .svg or .pdf, or .gif for the view "animation". */
PP_API pp_code pp_plot(const pp_result *result, const pp_plot_options *options, const char *path,
                       pp_error *error);

/* ---- Studies ---- */

/** Scenes crossed with options, and a folder for their results. Several processes may work on one, each on
 * runs of its own. */
typedef struct pp_study pp_study;

/** Reads a study file, and makes the folder. If that is NULL, it is NAME.results beside NAME.yaml. */
PP_API pp_code pp_study_load(const char *path, const char *folder, pp_study **study, pp_error *error);
PP_API void pp_study_free(pp_study *study);

/** The same for the same scene and options, whatever else the study holds. NULL past the last. */
PP_API const char *pp_study_run_name(const pp_study *study, int run);

/** Solves, stores and records one run. A failure is recorded too, unless the progress callback caused it.
 * `status` is then NULL; otherwise it is the result's, or "skipped" if the run was finished before. Of the
 * options it uses the threads, the memory limit and the progress callback. Both kinds may be NULL. */
PP_API pp_code pp_study_solve(const pp_study *study, int run, const pp_load_options *loading,
                              const pp_options *options, const char **status, pp_error *error);

/** For a run whose process has died. */
PP_API pp_code pp_study_record_failure(const pp_study *study, int run, const char *reason, pp_error *error);

/** Writes the table of all runs from their records. `path` may be NULL, and lives as long as the study. */
PP_API pp_code pp_study_summarize(const pp_study *study, const char **path, pp_error *error);

#ifdef __cplusplus
}
#endif

#endif
