#include "results/results.h"

#include "analysis/analysis.h"
#include "base/memory.h"
#include "base/point.h"
#include "io/file.h"
#include "results/forms.h"

#include <math.h>
#include <string.h>

/* A centre of mass faster than this adds its own part to the balance of angular momentum. */
static const double slow_centre = 0.01;

char *hw_results_write(const hw_waves *waves, const hw_run_record *record, const char *directory,
                       hw_error *error) {
    hw_analysis_options options = {
        .status = record->status,
        .outcome = record->outcome,
        .forecast = record->forecast,
        .horizon_mode = record->horizon_mode,
        .max_multipole = record->max_multipole,
        .cutoff = record->cutoff,
        .merger_time = record->horizon_found ? record->horizon_time : NAN,
        .escape_time = record->escape_time,
        .held_back = !isnan(record->held_back_time),
        .held_back_time = record->held_back_time,
        .exposed = !isnan(record->exposure_time),
        .exposure_time = record->exposure_time,
        .end_time = record->time,
        .searched = !isnan(record->last_search),
        .last_search = record->last_search,
        .last_found = record->horizon_last_found,
        .remnant_mass =
            record->horizon_found && record->horizon_mass > 0 ? record->horizon_mass : 0};
    const bool rests = hw_length(record->adm_momentum) <= slow_centre * record->adm_mass;
    for (int axis = 0; axis < 3; axis++) {
        if (fabs(record->adm_momentum[axis]) > 0)
            options.velocity[axis] = record->adm_momentum[axis] / record->adm_mass;
        options.remnant_angular_momentum[axis] =
            record->horizon_found ? record->horizon_angular_momentum[axis] : NAN;
        options.adm_angular_momentum[axis] = rests ? record->adm_angular_momentum[axis] : NAN;
    }
    hw_analysis *analysis = hw_analysis_create(waves, options);
    char *summary = hw_summary_json(analysis, record);
    char *path = hw_format("%s/summary.json", directory);
    /* The summary comes last, since it tells a restart that nothing is left to write. */
    const bool ok = hw_results_write_tables(analysis, directory, error) &&
                    hw_results_write_modes(analysis, directory, error) &&
                    hw_file_write(path, summary, strlen(summary), error);
    char *screen = ok ? hw_results_screen(analysis, record) : NULL;
    free(path);
    free(summary);
    hw_analysis_destroy(analysis);
    return screen;
}
