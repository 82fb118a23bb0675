/* Writes the holes of an inspiral with the momenta that cancel the eccentricity that it showed. */
#include "app/commands.h"

#include "analysis/eccentricity.h"
#include "base/memory.h"
#include "base/point.h"
#include "config/read.h"
#include "io/file.h"
#include "measure/punctures.h"
#include "plan/plan.h"
#include "results/waves_file.h"

#include <stdio.h>
#include <string.h>

static bool read_params(hw_params *params, const char *directory, hw_error *error) {
    char *path = hw_format("%s/parameters.cfg", directory);
    hw_report report = {0};
    if (hw_file_is_absent(path))
        hw_fail(error, HW_BAD_INPUT, "%s is not the output of a run: it has no parameters.cfg",
                directory);
    else if (!hw_params_read(params, path, 0, NULL, &report) || !hw_plan(params, &report)) {
        char *text = hw_report_text(&report);
        hw_fail(error, HW_BAD_INPUT, "bad parameters\n%.*s", (int)strlen(text) - 1, text);
        free(text);
    }
    hw_report_destroy(&report);
    free(path);
    return error->status == HW_OK;
}

static bool measure(hw_eccentricity *found, const hw_params *params, const char *directory,
                    hw_error *error) {
    const hw_initial_data *data = &params->initial;
    char *path = hw_format("%s/punctures.dat", directory), *obstacle = NULL;
    hw_table paths = hw_punctures_table(data);
    hw_waves *waves = params->extraction.radius_count > 0 ? hw_waves_read(directory, error) : NULL;
    if (error->status == HW_OK &&
        (hw_file_is_absent(path) || hw_table_read(path, &paths.series, error))) {
        *found = hw_eccentricity_of_run(data, params->spacetime.dimensions, &paths.series, waves);
        obstacle = hw_eccentricity_obstacle(found);
        if (found->verdict == HW_NO_ORBIT || hw_length(data->holes[0].momentum) == 0)
            hw_fail(error, HW_BAD_INPUT,
                    "%s is no inspiral: that takes two holes in D = 4, whose momenta are near "
                    "those of a circular orbit",
                    directory);
        else if (obstacle)
            hw_fail(error, HW_BAD_INPUT, "%s: %s", directory, obstacle);
    }
    hw_series_destroy(&paths.series);
    hw_waves_destroy(waves);
    free(paths.header);
    free(obstacle);
    free(path);
    return error->status == HW_OK;
}

static void add_vector(hw_text *text, const char *key, const double vector[3]) {
    hw_text_add(text, "\n      %s = [", key);
    HW_FOR_AXES(axis) {
        hw_text_add_real(text, vector[axis] + 0.0);
        hw_text_add(text, axis < 2 ? ", " : "];");
    }
}

/* The punctures keep their masses, to the digits that their solver holds. */
static char *next_file(const hw_initial_data *data, const hw_eccentricity *found) {
    const hw_data_properties whole = hw_properties_of(data, 4);
    const hw_binary pair = hw_binary_of(whole.bodies);
    double change[3];
    hw_circularising_momentum(&pair, found, change);
    hw_text text = {0};
    hw_text_add(&text,
                "# These momenta are corrected for an eccentricity of %.2g +- %.2g.\n"
                "spacetime = { dimensions = 4; };\nblack_holes = (",
                cabs(found->vector), found->error);
    for (int i = 0; i < 2; i++) {
        const hw_hole *hole = &data->holes[i];
        double momentum[3];
        HW_FOR_AXES(axis)
            momentum[axis] = hole->momentum[axis] + (i == 0 ? change[axis] : -change[axis]);
        hw_text_add(&text, "\n    { target_mass = %#.7g;", hw_mass_from_mu(4, whole.bodies[i].mu));
        add_vector(&text, "position", hole->position);
        add_vector(&text, "momentum", momentum);
        if (hw_length(hole->angular_momentum) > 0)
            add_vector(&text, "angular_momentum", hole->angular_momentum);
        hw_text_add(&text, i == 0 ? " }," : " }\n);\n");
    }
    return hw_text_finish(&text);
}

static char *output_path(const hw_options *options) {
    int length = (int)strlen(options->path);
    while (length > 1 && options->path[length - 1] == '/')
        length--;
    return options->output ? hw_format("%s", options->output)
                           : hw_format("%.*s_next.cfg", length, options->path);
}

void hw_command_circularise(const hw_options *options, hw_error *error) {
    hw_params *params = HW_NEW(hw_params, 1);
    hw_eccentricity found = {0};
    char *path = output_path(options), *text = NULL;
    if (!options->overwrite && !hw_file_is_absent(path))
        hw_fail(error, HW_BAD_INPUT, "%s exists: use --overwrite, or another --output", path);
    else if (read_params(params, options->path, error) &&
             measure(&found, params, options->path, error))
        text = next_file(&params->initial, &found);
    if (text && hw_file_write(path, text, strlen(text), error)) {
        printf("The eccentricity on this grid is %.2g +- %.2g.%s\n", cabs(found.vector),
               found.error,
               cabs(found.vector) > found.error
                   ? ""
                   : " That is within its error of 0, so the correction may not help.");
        printf("%s has the corrected holes, and leaves all else to the plan.\n", path);
    }
    hw_params_destroy(params);
    free(params);
    free(path);
    free(text);
}
