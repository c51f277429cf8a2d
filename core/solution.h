/* What a solver found, and how it was asked. */
#pragma once

#include "core/costs.h"
#include "core/field.h"
#include "core/objective.h"
#include "core/scene.h"

typedef enum {
    PP_STATUS_OPTIMAL,
    PP_STATUS_FEASIBLE,
    PP_STATUS_INFEASIBLE,
    PP_STATUS_UNKNOWN,
    PP_STATUS_COUNT,
} pp_solution_status;

/* The words that JSON and HDF5 use. */
extern const char *const pp_status_names[PP_STATUS_COUNT];

/* What a search worked on, summed over the groups. */
typedef struct {
    double regions, colliding_moves, corners,
        events;                        /* the conflicts, and the graph that they were reduced to */
    double cores;                      /* on roadmaps */
    int most_coupled;                  /* robots that the bounding-box method had to search together */
    double face_bytes, resumed_states; /* of sweeps: sent between ranks, and taken from checkpoints */
    double nodes;                      /* of the tree */
    bool gave_up_ties; /* the value is optimal, but a strategy of the same value may dominate this one */
} pp_effort;

typedef struct {
    pp_solution_status status;
    bool stopped;      /* at a limit, or cancelled */
    char reason[1024]; /* for infeasible and stopped runs */
    char method[32];
    pp_aim aim;     /* its weights are in the front's arena */
    double value;   /* NAN unless the aim is one objective, and a strategy was found */
    double epsilon; /* if above 0: every minimal strategy is matched within a factor of 1 + epsilon */
    bool priorities, used_callback;
    bool has_stored_field; /* left in the file that this was read from */
    const char *program_version;
    pp_effort effort;
    double seconds;
    double states; /* summed over the groups */

    /* For the scheduling methods; `solver` is "" for the others. */
    char solver[16], model[16];

    /* For those and the bounding-box method, whose boxes are its zones. */
    double bound; /* on the makespan */
    pp_zones zones;

    int threads;
    double time_limit, memory_limit; /* 0: none given */

    pp_front front;
    pp_laws laws;     /* of the free-space method; its arrays are in the front's arena */
    pp_field *fields; /* one a factor, in the front's arena; NULL if not kept or left in a file */
} pp_solution;

/* Was it made by a scheduling method, whether or not that found a schedule? */
static inline bool pp_is_scheduled(const pp_solution *solution) { return solution->solver[0] != '\0'; }

static inline bool pp_is_boxed(const pp_solution *solution) { return strcmp(solution->method, "boxes") == 0; }

static inline bool pp_is_free(const pp_solution *solution) {
    return strcmp(solution->method, "free-space") == 0;
}

void pp_solution_drop_fields(pp_solution *solution);
void pp_solution_free(pp_solution *solution);

/* Fails unless it holds a front that is not empty, and not just the pick of one objective. */
bool pp_solution_is_comparable(const pp_solution *solution, pp_fault *fault);

/* The share of a schedule's makespan that may be above the optimum. */
static inline double pp_solution_gap(const pp_solution *solution) {
    return solution->value == 0 ? 0 : fabs(solution->value - solution->bound) / solution->value;
}
