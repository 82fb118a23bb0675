#include "app/commands.h"

#include "app/own_data.h"
#include "app/record.h"
#include "base/memory.h"
#include "config/read.h"
#include "io/directory.h"
#include "io/file.h"
#include "measure/horizons.h"
#include "measure/punctures.h"
#include "plan/plan.h"
#include "results/results.h"
#include "results/waves_file.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

static bool sets_key(const char *set, const char *key) {
    set += strspn(set, " ");
    return strcspn(set, " =") == strlen(key) && strncasecmp(set, key, strlen(key)) == 0;
}

/* Any other key would seem to have been obeyed. */
static bool check_sets(int count, const char *const *sets, hw_error *error) {
    for (int i = 0; i < count; i++)
        if (!sets_key(sets[i], "extraction.cutoff") &&
            !sets_key(sets[i], "extraction.max_multipole"))
            return hw_fail(error, HW_BAD_INPUT,
                           "--set %s: analyse can set only extraction.cutoff and "
                           "extraction.max_multipole",
                           sets[i]);
    return true;
}

static bool complete_record(hw_evidence *run, const hw_params *params, hw_error *error) {
    char *path = hw_format("%s/punctures.dat", run->directory);
    hw_table punctures = hw_punctures_table(&params->initial);
    const bool ok = hw_file_is_absent(path) || hw_table_read(path, &punctures.series, error);
    hw_record_complete(&run->record, params, &punctures.series, run->waves);
    hw_series_destroy(&punctures.series);
    free(punctures.header);
    free(path);
    return ok;
}

/* Gives the record its settings, and what it takes from the parameters. */
static bool read_params(hw_evidence *run, int set_count, const char *const *sets, hw_error *error) {
    /* With waves.h5 alone, any valid file gives the two keys their defaults. */
    static const char shortest[] =
        "spacetime = { dimensions = 4; }; black_holes = ( { mu = 1.0; position = [0.0]; } );";
    char *path = hw_format("%s/parameters.cfg", run->directory);
    hw_params *params = HW_NEW(hw_params, 1);
    hw_report report = {0};
    const bool missing = hw_file_is_absent(path);
    const bool ok = missing ? hw_params_read_text(params, path, shortest, strlen(shortest),
                                                  set_count, sets, &report)
                            : hw_params_read(params, path, set_count, sets, &report);
    run->record.max_multipole = params->extraction.max_multipole;
    run->record.cutoff = params->extraction.cutoff;
    if (ok && !missing && hw_own_data_read(params, path, false, &report) &&
        hw_plan(params, &report))
        complete_record(run, params, error);
    if (!ok) {
        char *text = hw_report_text(&report);
        hw_fail(error, HW_BAD_INPUT, "bad parameters\n%.*s", (int)strlen(text) - 1, text);
        free(text);
    }
    hw_report_destroy(&report);
    hw_params_destroy(params);
    free(params);
    free(path);
    return error->status == HW_OK;
}

/* An older summary does not say whether its horizon lasted to the end. */
static bool read_searches(hw_run_record *record, const char *directory, hw_error *error) {
    char *path = hw_format("%s/horizons.dat", directory);
    hw_series horizons = {.columns = 2}; /* the time, and whether the common one was found */
    const bool ok = hw_file_is_absent(path) || hw_table_read(path, &horizons, error);
    hw_run_record_set_searches(record, hw_horizons_last_search(&horizons),
                               hw_horizons_last_found(&horizons));
    hw_series_destroy(&horizons);
    free(path);
    return ok;
}

/* A run that was killed leaves no summary. */
static bool read_record(hw_run_record *record, const hw_waves *waves, const char *directory,
                        hw_error *error) {
    const int rows = waves->omega.rows;
    *record = (hw_run_record){.status = HW_STOPPED,
                              .residual = NAN,
                              .escape_time = NAN,
                              .held_back_time = NAN,
                              .exposure_time = NAN,
                              .speed_at_infinity = NAN,
                              .last_search = NAN,
                              .companion = NAN,
                              .horizon_mode = HW_NO_MODE,
                              .time = rows > 0 ? hw_series_row(&waves->omega, rows - 1)[0] : 0,
                              .adm_mass = waves->mu > 0 ? hw_waves_energy_unit(waves) : 0,
                              .adm_momentum = {NAN, NAN, NAN},
                              .adm_angular_momentum = {NAN, NAN, NAN}};
    char *path = hw_format("%s/summary.json", directory);
    const bool ok =
        hw_file_is_absent(path) || (hw_run_record_read(record, path, error) &&
                                    (record->ranks == 0 || !isnan(record->last_search) ||
                                     read_searches(record, directory, error)));
    free(path);
    return ok;
}

/* A run that goes on would outdate the results at once. Every run leaves its lock file. */
static bool keep_runs_out(const char *directory, hw_error *error) {
    bool locked;
    return !hw_directory_has(directory, ".lock") || hw_directory_lock(directory, &locked, error);
}

/* The waves are the caller's to destroy, also after a failure. */
static bool read_evidence(hw_evidence *run, const char *directory, const hw_options *options,
                          hw_error *error) {
    *run = (hw_evidence){.waves = hw_waves_read(directory, error), .directory = directory};
    return run->waves && read_record(&run->record, run->waves, directory, error) &&
           read_params(run, options->set_count, options->sets, error);
}

static bool has_same_spheres(const hw_waves *a, const hw_waves *b) {
    return a->sphere->count == b->sphere->count && a->omega.columns == b->omega.columns &&
           a->radius_count == b->radius_count &&
           fabs(a->mu - b->mu) <= 0.1 * a->mu && /* each has solved for its own */
           memcmp(a->radii, b->radii, (size_t)a->radius_count * sizeof(double)) == 0;
}

/* A run that goes on removes its companion's summary, so one that is there belongs to this end. */
static bool read_companion(hw_evidence *companion, const hw_evidence *run, const char *directory,
                           const hw_options *options, hw_error *error) {
    return run->record.companion > 0 && hw_directory_has(directory, "summary.json") &&
           read_evidence(companion, directory, options, error) &&
           (has_same_spheres(run->waves, companion->waves) ||
            hw_fail(error, HW_BAD_INPUT,
                    "%s is not the companion of this run. Move it away to analyse without one",
                    directory));
}

void hw_command_analyse(const hw_options *options, hw_error *error) {
    char *beside = hw_directory_of_companion(options->path), *table = NULL;
    hw_evidence run = {0}, companion = {0};
    if (check_sets(options->set_count, options->sets, error) &&
        keep_runs_out(options->path, error) && read_evidence(&run, options->path, options, error)) {
        const bool both = read_companion(&companion, &run, beside, options, error);
        if (error->status == HW_OK)
            table = hw_results_write(&run, both ? &companion : NULL, error);
    }
    if (table && (fputs(table, stdout) < 0 || fflush(stdout) != 0))
        hw_fail(error, HW_SYSTEM_FAILURE, "cannot print the results: %s", strerror(errno));
    free(table);
    free(beside);
    hw_waves_destroy(run.waves);
    hw_waves_destroy(companion.waves);
}
