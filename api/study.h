/* A study's runs, and the files that they leave in its folder. */
#pragma once

#include "api/boundary.h"

#include <limits.h>

typedef struct {
    const char *name;
    const char *scene, *scene_path; /* as the study gives it, and from the working folder */
    pp_method method;
    pp_objective objective;
    double dt;
    const double *weights;
    int weight_count;
} pp_study_run;

struct pp_study {
    pp_options common;
    PP_LIST(pp_study_run) runs;
    const char *folder, *summary_path;
    pp_arena arena;
};

/* Fills in the common options and the runs. */
bool pp_read_study(const char *path, pp_study *study, pp_fault *fault);

void pp_study_path(const pp_study *study, const pp_study_run *run, const char *ending, char path[PATH_MAX]);

/* A run's record is its part of the table, under a stamp: a checksum of the inputs that its name
 * leaves out. */
bool pp_record_has_stamp(const pp_study *study, const pp_study_run *run, uint32_t stamp);
bool pp_record_result(const pp_study *study, const pp_study_run *run, uint32_t stamp, const pp_result *result,
                      pp_fault *fault);
bool pp_record_failure(const pp_study *study, const pp_study_run *run, const char *reason, pp_fault *fault);

bool pp_write_summary(const pp_study *study, pp_fault *fault);
