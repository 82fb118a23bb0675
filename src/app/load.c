#include "app/load.h"

#include "base/memory.h"
#include "config/read.h"
#include "plan/plan.h"

#include <stdio.h>
#include <string.h>

bool hw_load_params(const hw_options *options, hw_params *params, hw_error *error) {
    if (options->output && strlen(options->output) >= HW_MAX_PATH)
        return hw_fail(error, HW_BAD_INPUT, "--output is longer than %d bytes", HW_MAX_PATH - 1);

    hw_report report = {0};
    const bool ok =
        hw_params_read(params, options->path, options->set_count, options->sets, &report) &&
        hw_plan(params, &report);
    char *messages = hw_report_text(&report);
    fputs(messages, stderr);
    free(messages);
    hw_report_destroy(&report);
    hw_params_destroy(params);

    if (options->output)
        snprintf(params->output.directory, HW_MAX_PATH, "%s", options->output);
    return ok || hw_fail(error, HW_BAD_INPUT, "%s", "");
}
