/* From the command line to a plan. */
#pragma once

#include "app/options.h"
#include "config/params.h"

/* Reads and plans, and prints every error and warning. The result has no sources. A failure has
 * an empty message, since all is said. */
bool hw_load_params(const hw_options *options, hw_params *params, hw_error *error);
