/* Each command returns the program's exit code. */
#pragma once

#include "cli/arguments.h"

int run_solve(const arguments *given);
int run_compare(const arguments *given);
int run_batch(const arguments *given);
int run_import(const arguments *given);
int run_info(const arguments *given);
int run_query(const arguments *given);
int run_verify(const arguments *given);
int run_export(const arguments *given);
int run_plot(const arguments *given);

/* Fills in whichever solver options were given. */
bool read_options(const arguments *given, pp_options *options);

/* The first operand. */
pp_code load_scene(const arguments *given, pp_scene **scene, pp_error *error);

/* False, with a complaint, if the output is one of the command's inputs. */
bool spares_inputs(const arguments *given);

/* The -o of a command that writes text; NULL for standard output. */
const char *text_output(const arguments *given);
