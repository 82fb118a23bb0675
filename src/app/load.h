/* From the command line to a plan. */
#pragma once

#include "app/options.h"
#include "checkpoint/checkpoint.h"
#include "config/report.h"

/* Call both; a restart acts between them. The second plans if there is no failure so far, and
 * prints every error and warning. The result has no sources. A failure whose cause was printed has
 * an empty message. */
bool hw_load_read(const hw_options *options, hw_params *params, hw_report *report, hw_error *error);
bool hw_load_plan(hw_params *params, hw_report *report, hw_error *error);

/* As hw_load_plan(), to continue the run whose provenance was found in the file `path`. Fails with
 * a message if the user now asks for another run. */
bool hw_load_continuation(hw_params *params, hw_report *report, const char *path,
                          const hw_provenance *provenance, hw_error *error);

/* Whether `text`, from the file `path`, describes this run. If not, the error says why. */
bool hw_is_this_run(const char *path, const char *text, const hw_params *p, hw_error *error);
