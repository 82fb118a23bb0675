/* The command `run`. */
#pragma once

#include "app/options.h"

/* Collective. Every rank ends with the same error. */
void hw_command_run(const hw_options *options, hw_error *error);
