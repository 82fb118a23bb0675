/* Reads a parameter file and the --set options that override it. */
#pragma once

#include "config/report.h"

/* Fills params with the given values and the fixed defaults, and leaves the planned members zero.
 * Each of sets is "KEY=VALUE". Adds all errors and warnings to the report, and returns whether
 * there was no error. Call hw_params_destroy() afterwards in either case. */
bool hw_params_read(hw_params *params, const char *path, int set_count, const char *const *sets,
                    hw_report *report);

/* The same, for a file's bytes. The name serves messages, includes and the default directory. */
bool hw_params_read_text(hw_params *params, const char *name, const char *bytes, size_t size,
                         int set_count, const char *const *sets, hw_report *report);
