/* The command `check`, and the description of a plan that `run` shares. */
#pragma once

#include "app/options.h"
#include "config/params.h"

void hw_command_check(const hw_options *options, hw_error *error);

void hw_print_plan(const hw_params *params, int ranks);
