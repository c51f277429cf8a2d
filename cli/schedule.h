/* Schedules on standard output: one as an answer, or several beside a front. */
#pragma once

#include "paretoplan.h"

/* Adds keys to the open JSON object. */
void print_schedule_json(const pp_result *result, bool with_zones);
bool print_schedule_table(const pp_result *result);

/* Start times and time scaling, under both models. */
typedef struct {
    pp_result *results[4];
    int count;
} schedules;

/* Solves those that apply to the scene, each for a few seconds at most. */
void solve_schedules(const pp_scene *scene, pp_options options, schedules *all);
void free_schedules(schedules *all);

void print_schedules_json(const schedules *all);
bool print_schedules_table(const schedules *all);
