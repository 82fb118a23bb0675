/* From the command line to a plan. */
#pragma once

#include "app/options.h"
#include "checkpoint/checkpoint.h"
#include "config/report.h"

/* Reads and plans, and prints every error and warning. The result has no sources. A failure has
 * an empty message, since all is said. */
bool hw_load_params(const hw_options *options, hw_params *params, hw_error *error);

/* The same in two halves, so that a restart can act between them. Call both. The second plans if
 * there is no failure so far. */
bool hw_load_read(const hw_options *options, hw_params *params, hw_report *report, hw_error *error);
bool hw_load_plan(hw_params *params, hw_report *report, hw_error *error);

/* As hw_load_plan(), to continue the run whose provenance was found in the file `path`. Fails with
 * a message if the user now asks for another run. */
bool hw_load_continuation(hw_params *params, hw_report *report, const char *path,
                          const hw_provenance *provenance, hw_error *error);

/* A stored run's parameters, without sources. */
bool hw_load_stored(const char *path, const char *text, hw_params *stored, hw_error *error);
