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

static hw_analysis_options options_for(const hw_run_record *record) {
    hw_analysis_options options = {
        .status = record->status,
        .outcome = record->outcome,
        .scattering_angle = record->outcome == HW_SCATTERING ? record->scattering_angle : NAN,
        .source = record->source,
        .companion_share = fmax(record->companion, 0),
        .companion_status = HW_STOPPED,
        .string = record->string,
        .eccentricity = record->eccentricity,
        .horizon_mode = record->horizon_mode,
        .max_multipole = record->max_multipole,
        .cutoff = record->cutoff,
        .merger_time = fmin(record->horizon_found ? record->horizon_time : NAN,
                            record->meeting_time > 0 ? record->meeting_time : NAN),
        .before_merger = record->before_merger,
        .escape_time = record->escape_time,
        .held_back = !isnan(record->held_back_time),
        .held_back_time = record->held_back_time,
        .exposed = !isnan(record->exposure_time),
        .exposure_time = record->exposure_time,
        .end_time = record->time,
        .searched = !isnan(record->last_search),
        .last_search = record->last_search,
        .last_found = record->horizon_last_found,
        .remnant = record->horizon_found ? record->remnant : HW_NO_REMNANT};
    const bool rests = hw_length(record->adm_momentum) <= slow_centre * record->adm_mass;
    for (int axis = 0; axis < 3; axis++) {
        if (fabs(record->adm_momentum[axis]) > 0)
            options.velocity[axis] = record->adm_momentum[axis] / record->adm_mass;
        options.adm_angular_momentum[axis] = rests ? record->adm_angular_momentum[axis] : NAN;
    }
    return options;
}

/* The summary comes last, since it tells a restart that nothing is left to write. */
static bool write_files(const hw_analysis *analysis, const hw_evidence *run, bool is_companion,
                        hw_error *error) {
    char *summary = hw_summary_json(analysis, &run->record);
    char *path = hw_format("%s/summary.json", run->directory);
    const bool ok = hw_results_write_tables(analysis, run->directory, error) &&
                    hw_results_write_modes(analysis, run->directory, is_companion, error) &&
                    hw_file_write(path, summary, strlen(summary), error);
    free(path);
    free(summary);
    return ok;
}

char *hw_results_write(const hw_evidence *run, const hw_evidence *companion, hw_error *error) {
    hw_analysis_options options = options_for(&run->record);
    hw_analysis *other = NULL;
    if (companion) {
        other = hw_analysis_create(companion->waves, options_for(&companion->record));
        options.companion_status = companion->record.status;
        options.companion = companion->record.status == HW_OK ? other : NULL;
    }
    hw_analysis *analysis = hw_analysis_create(run->waves, options);
    const bool ok = (!other || write_files(other, companion, true, error)) &&
                    write_files(analysis, run, false, error);
    char *screen = ok ? hw_results_screen(analysis, &run->record) : NULL;
    hw_analysis_destroy(analysis);
    if (other)
        hw_analysis_destroy(other);
    return screen;
}
