/* The commands, each in the file of its name. */
#pragma once

#include "app/options.h"
#include "config/params.h"

/* Collective. Every rank ends with the same error. */
void hw_command_run(const hw_options *options, hw_error *error);

/* These are for one process. The second repeats the analysis of DIR/waves.h5, with --set applied to
 * DIR/parameters.cfg, and prints the results. */
void hw_command_check(const hw_options *options, hw_error *error);
void hw_command_analyse(const hw_options *options, hw_error *error);
void hw_command_circularise(const hw_options *options, hw_error *error);

typedef struct {
    double point_steps, bytes; /* of a run with its companion, on all ranks together */
} hw_effort;

/* The description of a plan, which `check` and `run` share. */
hw_effort hw_print_plan(const hw_params *params, int ranks);
