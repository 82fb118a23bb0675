#include "config/read.h"

#include "config/binary.h"
#include "config/bind.h"
#include "config/decode.h"
#include "config/include.h"
#include "config/override.h"
#include "config/sources.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

static void start(hw_params *params, const char *name) {
    memset(params, 0, sizeof *params);
    params->sources = hw_sources_create(name);
}

/* A name with no extension to drop gets a suffix, or the directory would be the file itself. */
static void name_directory_after(hw_params *params, const char *path) {
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    const char *extension = strrchr(name + strspn(name, "."), '.');
    snprintf(params->output.directory, sizeof params->output.directory, "%.*s%s",
             (int)(extension ? (size_t)(extension - name) : strlen(name)), name,
             extension ? "" : "_output");
}

/* Brings the keys that have a second form into the first. */
static void complete_hole(const hw_params *params, hw_hole *hole, hw_report *report) {
    const int D = params->spacetime.dimensions;
    const double *mass = hole->target_mass > 0 ? &hole->target_mass : &hole->mass;
    if (*mass > 0 && D >= 4) { /* from a target, only a first guess */
        hole->mu = *mass / hw_mass_from_mu(D, 1);
        if (!isnormal(hole->mu))
            hw_report_error(report, params, mass, "is too far from 1: choose other units");
    }
    double *J = hole->angular_momentum;
    if (hole->angular_momentum_count == 1) {
        J[2] = J[0];
        J[0] = 0;
    } else if (hole->angular_momentum_count == 2 || (D > 4 && (J[0] != 0 || J[1] != 0))) {
        hw_report_error(report, params, &hole->angular_momentum_count,
                        "takes one number, for the x-y plane, or in D = 4 three: x, y and z");
    }
    hole->angular_momentum_count = hole->angular_momentum_count > 0 ? 3 : 0;
}

static void complete(hw_params *params, const char *name, hw_report *report) {
    if (hw_binary_is_given(params))
        hw_expand_binary(params, report);
    for (int i = 0; i < params->initial.hole_count; i++)
        complete_hole(params, &params->initial.holes[i], report);
    if (!hw_params_given(params, params->output.directory))
        name_directory_after(params, name);
    if (!hw_params_given(params, &params->initial.hole_count) &&
        !hw_has_sources(&params->initial) && !hw_binary_is_given(params) &&
        !hw_params_given(params, &params->initial.wave.amplitude))
        hw_report_error(report, params, &params->initial.hole_count,
                        "is required, unless there is a binary, a black_string, a wave or an "
                        "initial_data.file. For "
                        "example: black_holes = "
                        "( { mu = 1.0; position = [4.0]; }, { mu = 1.0; position = [-4.0]; } );");
}

bool hw_params_read_text(hw_params *params, const char *name, const char *bytes, size_t size,
                         int set_count, const char *const *sets, hw_report *report) {
    start(params, name);
    const int earlier_errors = report->errors;
    hw_reader reader = {.report = report};
    config_t *configs = HW_NEW(config_t, set_count + 1); /* one for each option, and the file's */
    for (int i = 0; i <= set_count; i++)
        config_init(&configs[i]);
    const config_setting_t *settings =
        hw_parse(&reader, hw_tokens_of_file(&reader, name, bytes, size), &configs[set_count]);
    if (settings && config_setting_length(settings) == 0 && set_count == 0) {
        hw_report_error_at(report, name, "",
                           "the file is empty, or holds only comments; it needs at least "
                           "spacetime.dimensions and black_holes");
    } else if (settings) {
        for (int i = 0; i < set_count; i++)
            settings = hw_override(&reader, settings, sets[i], &configs[i]);
        hw_bind(&reader, settings, params);
        complete(params, name, report);
    }
    for (int i = 0; i <= set_count; i++)
        config_destroy(&configs[i]);
    free(configs);
    hw_reader_destroy(&reader);
    return report->errors == earlier_errors;
}

bool hw_params_read(hw_params *params, const char *path, int set_count, const char *const *sets,
                    hw_report *report) {
    hw_text bytes = {0};
    const int failure = hw_load_file(path, &bytes);
    if (failure) {
        start(params, path);
        hw_report_error_at(report, path, "", "cannot read the parameter file: %s",
                           failure == EISDIR ? "it is a directory" : strerror(failure));
    }
    const bool read = !failure && hw_params_read_text(params, path, bytes.bytes, bytes.size,
                                                      set_count, sets, report);
    free(bytes.bytes);
    return read;
}
