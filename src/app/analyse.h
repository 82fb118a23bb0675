/* The command `hyperweyl analyse DIR`. */
#pragma once

#include "base/error.h"

/* Repeats the analysis of DIR/waves.h5 and prints the results. `sets` are KEY=VALUE overrides of
 * DIR/parameters.cfg. Call it on one process only. */
hw_status hw_command_analyse(const char *directory, int set_count, const char *const *sets,
                             hw_error *error);
