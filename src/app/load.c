#include "app/load.h"

#include "base/memory.h"
#include "config/inherit.h"
#include "config/read.h"
#include "config/write.h"
#include "plan/plan.h"
#include "plan/rounding.h"

#include <stdio.h>
#include <string.h>

bool hw_load_read(const hw_options *options, hw_params *params, hw_report *report,
                  hw_error *error) {
    if (options->output && strlen(options->output) >= HW_MAX_PATH)
        return hw_fail(error, HW_BAD_INPUT, "--output is longer than %d bytes", HW_MAX_PATH - 1);
    const bool ok =
        hw_params_read(params, options->path, options->set_count, options->sets, report);
    if (options->output)
        snprintf(params->output.directory, HW_MAX_PATH, "%s", options->output);
    return ok || hw_fail(error, HW_BAD_INPUT, "%s", "");
}

static bool conclude(hw_params *params, hw_report *report, hw_error *error) {
    if (report->errors > 0)
        hw_fail(error, HW_BAD_INPUT, "%s", "");
    char *messages = hw_report_text(report);
    fputs(messages, stderr);
    free(messages);
    hw_report_destroy(report);
    hw_params_destroy(params);
    return error->status == HW_OK;
}

bool hw_load_plan(hw_params *params, hw_report *report, hw_error *error) {
    if (error->status == HW_OK && report->errors == 0) {
        hw_round_to_symmetry(params, report);
        hw_plan(params, report);
    }
    return conclude(params, report, error);
}

/* Keys that are newer than a run are not planned for it, but say what it did. `stored` is that run,
 * and may be `p` itself. */
static void keep_old_ways(hw_params *p, const hw_params *stored) {
    if (!hw_params_given(p, &p->initial.solve))
        p->initial.solve = p != stored && stored->initial.solve;
    if (!hw_params_given(p, &p->gauge.shock_avoidance))
        p->gauge.shock_avoidance = p != stored ? stored->gauge.shock_avoidance : 0;
    if (!hw_params_given(p, &p->grid.flattening_start))
        p->grid.flattening_start = p != stored ? stored->grid.flattening_start : 0;
    if (!hw_params_given(p, &p->gauge.slow_start_power))
        p->gauge.slow_start_power =
            p != stored ? stored->gauge.slow_start_power : p->spacetime.dimensions - 3;
}

/* Planning gives values to any keys that are newer than the text. Unless it is NULL, `heir`
 * inherits before that. */
static bool load_stored(const char *path, const char *text, const char *given_keys,
                        const hw_tabulated *table, hw_params *stored, hw_params *heir,
                        hw_error *error) {
    hw_report report = {0};
    bool ok = hw_params_read_text(stored, path, text, strlen(text), 0, NULL, &report);
    if (ok && heir)
        hw_params_inherit(heir, stored, given_keys);
    stored->initial.table = *stored->initial.file ? table : NULL;
    if (ok && *stored->initial.file && !table)
        hw_report_error(&report, stored, stored->initial.file,
                        "this run began from a file, and the parameters name none");
    ok = ok && report.errors == 0 && hw_plan(stored, &report);
    keep_old_ways(stored, stored);
    if (!ok) {
        char *messages = hw_report_text(&report);
        hw_fail(error, HW_BAD_INPUT, "hyperweyl %s cannot use the parameters in %s:\n%.*s",
                HW_VERSION, path, (int)strlen(messages) - 1, messages);
        free(messages);
    }
    hw_report_destroy(&report);
    hw_params_destroy(stored);
    return ok;
}

bool hw_is_this_run(const char *path, const char *text, const hw_params *p, hw_error *error) {
    hw_params *stored = HW_NEW(hw_params, 1);
    hw_error change = {0};
    const bool same = load_stored(path, text, NULL, p->initial.table, stored, NULL, error) &&
                      (hw_params_may_continue(stored, p, &change) ||
                       hw_fail(error, HW_BAD_INPUT, "%s: %s", path, change.message));
    free(stored);
    return same;
}

bool hw_load_continuation(hw_params *params, hw_report *report, const char *path,
                          const hw_provenance *provenance, hw_error *error) {
    hw_params *stored = HW_NEW(hw_params, 1);
    if (load_stored(path, provenance->parameters, provenance->given_keys, params->initial.table,
                    stored, params, error)) {
        /* A run that began with numbers that were not rounded goes on with them. */
        if (!hw_is_placed_alike(params, stored))
            hw_round_to_symmetry(params, report);
        hw_plan(params, report);
        keep_old_ways(params, stored);
        /* A run from before there were companions gets one only on request. */
        if (!strstr(provenance->parameters, "\nerrors = {") &&
            !hw_params_given(params, &params->errors.companion))
            params->errors.companion = 0;
        /* The run's own parameters.cfg only repeats the end that was planned. */
        params->time.end_is_open |= params->time.end == stored->time.end &&
                                    !hw_given_keys_have(provenance->given_keys, "time.end");
        hw_error change = {0};
        if (!hw_params_may_continue(stored, params, &change)) {
            /* A changed key is the cause of whatever else went wrong with the inherited ones. */
            hw_report_destroy(report);
            hw_fail(error, HW_BAD_INPUT, "%s: %s%s", path, change.message,
                    stored->gauge_preset != params->gauge_preset ? "\n  gauge.preset differs" : "");
        }
    }
    free(stored);
    return conclude(params, report, error);
}
