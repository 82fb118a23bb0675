#include "config/round_trip.h"

#include "base/memory.h"
#include "config/read.h"
#include "config/write.h"

#include <string.h>

const char every_key_text[] =
    "spacetime = { dimensions = 4; grid_dimensions = 3; rotation = true;\n"
    "              reflect_x = true; reflect_y = true; reflect_z = true; half_turn = true; "
    "period = 12.0; };\n"
    "black_holes = ( { mu = 1.5; position = [4.0, 0.5, -2.0]; spin = 0.25; }, # the first\n"
    "                { mu = 0.5; position = [-3.0]; } );\n"
    "wave = { amplitude = 1e-6; width = 2.5; polarisation = \"cross\"; };\n"
    "gauge = { preset = \"paper\"; initial_lapse = \"one\"; slicing = 2.25; shift_driver = 0.75;\n"
    "          shift_damping = 1.25; slow_start = 0.6; slow_start_time = 20.0;\n"
    "          shift_limiter = true; shock_avoidance = 0.2; slow_start_power = 2; condition = "
    "\"harmonic\"; };\n"
    "grid = { resolution = 24.0; order = 4; precision = \"single\"; "
    "dissipation = 0.3; viscosity = 0.9; upwinding = 1.5;\n"
    "         flattening = 7.0; flattening_start = 2.0; axis_viscosity = 0.1; infall_levels = 1; "
    "follow = 1; follow_reach "
    "= [1.5]; "
    "adapt = true; max_levels = 5; nominal_resolution = 20.0; replay = \"1\"; "
    "         boxes = ( { upper = [64.0, 32.0, 16.0]; },\n"
    "                   { lower = [-1.0, -2.0, -3.0]; upper = [6.0, 2.0, 3.0]; } ); };\n"
    "time = { end = 180.0; courant = 0.4; subcycled_levels = 3; };\n"
    "extraction = { radii = [30.0, 35.0]; points = 48; max_multipole = 12; cutoff = 0.1;\n"
    "               centre = [0.5, 0.25, 2.0]; };\n"
    "constraints = { every = 5.0; };\n"
    "horizons = { every = 7.0; }; errors = { companion = 0.5; };\n"
    "output = { directory = \"a run\"; fields_every = 10.0; fields = [\"W\", \"K\"]; };\n"
    "perturbation = { amplitude = 0.01; m = 3; }; black_string = { radius = 0.75; };\n"
    "evolution = { formulation = \"ccz4\"; damping = 0.7; }; "
    "initial_data = { file = \"5\"; solve = true; };\n"
    "checkpoint = { every = 50.0; wall_limit = 3600.0; };\n";

/* Stands in for the planner, for the planned values that may not stay zero. */
static void fill_in(hw_params *params) {
    if (params->spacetime.grid_dimensions == 0)
        params->spacetime.grid_dimensions = 3;
    if (params->gauge.slow_start_power == 0)
        params->gauge.slow_start_power = 1;
    if (params->extraction.points == 0)
        params->extraction.points = 16;
    if (params->grid.order == 0)
        params->grid.order = 6;
    if (params->initial.perturbation.m == 0)
        params->initial.perturbation.m = 2;
    if (params->grid.max_levels == 0)
        params->grid.max_levels = 1;
    double *positive[] = {&params->gauge.slow_start_time, &params->grid.resolution,
                          &params->time.courant, &params->grid.nominal_resolution};
    for (int i = 0; i < HW_LENGTH(positive); i++)
        if (*positive[i] == 0)
            *positive[i] = 1;
}

static const char *write_and_read(const hw_params *params) {
    char *text = hw_params_text(params);
    hw_params again;
    hw_report report = {0};
    const bool read =
        hw_params_read_text(&again, "again.cfg", text, strlen(text), 0, NULL, &report);
    char *text_again = hw_params_text(&again);

    const char *fault = NULL;
    if (!read || report.warnings > 0)
        fault = "the written file draws a message";
    else if (strcmp(text, text_again) != 0 ||
             strcmp(params->output.directory, again.output.directory) != 0)
        fault = "the written file reads back to other values";
    else if (!hw_params_may_continue(params, &again, &(hw_error){0}))
        fault = "the written file cannot continue its own run";
    free(text);
    free(text_again);
    hw_report_destroy(&report);
    hw_params_destroy(&again);
    return fault;
}

static const char *check_report(const hw_report *report, bool accepted) {
    char *text = hw_report_text(report);
    int lines = 0;
    for (const char *at = text; *at; at++)
        lines += *at == '\n';
    free(text);
    const int messages = report->errors + report->warnings;
    if (accepted != (report->errors == 0))
        return "the result disagrees with the report";
    return messages <= HW_MAX_MESSAGES && lines != messages ? "a message is not one line" : NULL;
}

round_trip_result round_trip(const char *bytes, size_t size) {
    if (memchr(bytes, '@', size) && (memchr(bytes, '/', size) || memchr(bytes, '\\', size)))
        return (round_trip_result){0};
    const char *mark = memchr(bytes, 1, size);
    const size_t file_size = mark ? (size_t)(mark - bytes) : size;
    char *set = mark ? strndup(mark + 1, size - file_size - 1) : NULL;

    hw_params params;
    hw_report report = {0};
    round_trip_result result;
    result.accepted = hw_params_read_text(&params, "fuzz.cfg", bytes, file_size, set != NULL,
                                          (const char *[]){set}, &report);
    result.fault = check_report(&report, result.accepted);
    if (result.accepted && !result.fault) {
        fill_in(&params);
        result.fault = write_and_read(&params);
    }
    free(set);
    hw_report_destroy(&report);
    hw_params_destroy(&params);
    return result;
}
