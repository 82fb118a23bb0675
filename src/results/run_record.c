#include "results/run_record.h"

#include "base/box.h"
#include "base/memory.h"
#include "io/file.h"
#include "results/string.h"

#include <limits.h>
#include <math.h>
#include <string.h>

static const char *status_name(hw_status status) {
    return status == HW_OK ? "complete" : status == HW_STOPPED ? "stopped" : "failed";
}

static const char *const OUTCOMES[HW_OUTCOMES] = {
    [HW_UNDECIDED] = "undecided", [HW_MERGER] = "merger", [HW_SCATTERING] = "scattering"};

void hw_run_record_set_data(hw_run_record *record, const hw_initial_data *data, int D) {
    const hw_data_properties whole = hw_properties_of(data, D);
    record->residual = whole.solved ? whole.residual : NAN;
    memcpy(record->adm_momentum, whole.adm_momentum, sizeof whole.adm_momentum);
    memcpy(record->adm_angular_momentum, whole.adm_angular_momentum,
           sizeof whole.adm_angular_momentum);
}

void hw_run_record_set_searches(hw_run_record *record, double last_search, double last_found) {
    record->last_search = last_search;
    record->horizon_last_found = last_found;
    if (last_found < last_search)
        record->remnant = HW_NO_REMNANT;
}

void hw_run_record_add_state(const hw_run_record *record, hw_json *summary) {
    hw_json_integer(summary, "format_version", HW_SUMMARY_VERSION);
    hw_json_string(summary, "code_version", HW_VERSION);
    hw_json_string(summary, "status", status_name(record->status));
    hw_json_number(summary, "time", record->time);
    hw_json_number(summary, "adm_mass", record->adm_mass);
    hw_json_vector(summary, "adm_momentum", record->adm_momentum);
    hw_json_vector(summary, "adm_angular_momentum", record->adm_angular_momentum);
    hw_json_number(summary, "initial_data_residual", record->residual);
    hw_json_number(summary, "escape_time", record->escape_time);
    hw_json_number(summary, "held_back_time", record->held_back_time);
    hw_json_number(summary, "exposure_time", record->exposure_time);
}

void hw_summary_add_mode(hw_json *json, const char *key, const hw_steady_mode *mode) {
    if (!hw_json_open_if(json, key, mode->time != 0 && !isnan(mode->error)))
        return;
    hw_json_number(json, "growth_rate", mode->growth_rate);
    hw_json_number(json, "frequency", mode->frequency);
    hw_json_number(json, "scatter", mode->error);
    hw_json_number(json, "time", mode->time);
    hw_json_close(json);
}

hw_steady_mode hw_summary_read_mode(const char *mode) {
    return (hw_steady_mode){
        hw_json_member_number(mode, "growth_rate"), hw_json_member_number(mode, "frequency"),
        hw_json_member_number(mode, "scatter"), hw_json_member_number(mode, "time")};
}

void hw_run_record_add_measurements(const hw_run_record *record, const hw_analysis *analysis,
                                    hw_json *summary) {
    if (record->outcome == HW_NO_OUTCOME)
        hw_json_null(summary, "outcome");
    else
        hw_json_string(summary, "outcome", OUTCOMES[record->outcome]);
    hw_json_number(summary, "scattering_angle",
                   record->outcome == HW_SCATTERING ? record->scattering_angle : NAN);
    hw_json_number(summary, "scattering_angle_error", analysis->scattering_angle_error);
    hw_json_number(summary, "speed_at_infinity", record->speed_at_infinity);
    hw_json_number(summary, "last_horizon_search", record->last_search);
    if (hw_json_open_if(summary, "horizon", record->horizon_found)) {
        hw_json_number(summary, "time", record->horizon_time);
        hw_json_number(summary, "last_found", record->horizon_last_found);
        hw_json_number(summary, "mass", record->remnant.mass);
        hw_json_number(summary, "mass_error", analysis->mass_error);
        hw_json_number(summary, "mass_drift", record->remnant.mass_drift);
        hw_json_vector(summary, "angular_momentum", record->remnant.angular_momentum);
        hw_json_number(summary, "spin", record->remnant.spin);
        hw_json_number(summary, "spin_error", analysis->spin_error);
        hw_json_number(summary, "spin_drift", record->remnant.spin_drift);
        hw_summary_add_mode(summary, "mode", &record->horizon_mode);
        hw_json_close(summary);
    }
    hw_summary_add_string(summary, record, analysis);
    hw_json_open_object(summary, "settings");
    hw_json_integer(summary, "max_multipole", record->max_multipole);
    hw_json_number(summary, "cutoff", record->cutoff);
    hw_json_number(summary, "companion", record->companion);
    hw_json_close(summary);
    if (hw_json_open_if(summary, "performance", record->ranks > 0)) {
        hw_json_integer(summary, "point_steps", record->point_steps);
        hw_json_integer(summary, "companion_point_steps", record->companion_point_steps);
        hw_json_number(summary, "wall_seconds", record->wall_seconds);
        hw_json_integer(summary, "ranks", record->ranks);
        if (record->threads > 0)
            hw_json_integer(summary, "threads", record->threads);
        hw_json_close(summary);
    }
}

static bool member_is(const char *object, const char *key, const char *word) {
    const char *value = hw_json_member(object, key);
    return value && *value == '"' && strncmp(value + 1, word, strlen(word)) == 0 &&
           value[1 + strlen(word)] == '"';
}

static bool parse_status(const char *summary, hw_status *status) {
    static const hw_status choices[] = {HW_OK, HW_STOPPED, HW_EVOLUTION_FAILED};
    for (int i = 0; i < HW_LENGTH(choices); i++) {
        *status = choices[i];
        if (member_is(summary, "status", status_name(choices[i])))
            return true;
    }
    return false;
}

static hw_outcome parse_outcome(const char *summary) {
    hw_outcome outcome = HW_OUTCOMES - 1;
    while (outcome > HW_NO_OUTCOME && !member_is(summary, "outcome", OUTCOMES[outcome]))
        outcome--;
    return outcome;
}

/* 0 unless the member is a number in the range. */
static long long parse_count(const char *object, const char *key, double limit) {
    const double number = hw_json_member_number(object, key);
    return number >= 0 && number < limit ? (long long)number : 0;
}

static bool parse_record(hw_run_record *record, const char *summary) {
    const char *horizon = hw_json_member(summary, "horizon");
    const char *settings = hw_json_member(summary, "settings");
    const char *performance = hw_json_member(summary, "performance");
    *record =
        (hw_run_record){.time = hw_json_member_number(summary, "time"),
                        .adm_mass = hw_json_member_number(summary, "adm_mass"),
                        .residual = hw_json_member_number(summary, "initial_data_residual"),
                        .escape_time = hw_json_member_number(summary, "escape_time"),
                        .held_back_time = hw_json_member_number(summary, "held_back_time"),
                        .exposure_time = hw_json_member_number(summary, "exposure_time"),
                        .outcome = parse_outcome(summary),
                        .scattering_angle = hw_json_member_number(summary, "scattering_angle"),
                        .speed_at_infinity = hw_json_member_number(summary, "speed_at_infinity"),
                        .last_search = hw_json_member_number(summary, "last_horizon_search"),
                        .horizon_found = horizon && *horizon == '{',
                        .horizon_time = hw_json_member_number(horizon, "time"),
                        .horizon_last_found = hw_json_member_number(horizon, "last_found"),
                        .remnant.mass = hw_json_member_number(horizon, "mass"),
                        .remnant.spin = hw_json_member_number(horizon, "spin"),
                        .remnant.mass_drift = hw_json_member_number(horizon, "mass_drift"),
                        .remnant.spin_drift = hw_json_member_number(horizon, "spin_drift"),
                        .horizon_mode = hw_summary_read_mode(hw_json_member(horizon, "mode")),
                        .max_multipole = (int)parse_count(settings, "max_multipole", INT_MAX),
                        .cutoff = hw_json_member_number(settings, "cutoff"),
                        .companion = hw_json_member_number(settings, "companion"),
                        .companion_point_steps =
                            parse_count(performance, "companion_point_steps", (double)LLONG_MAX),
                        .point_steps = parse_count(performance, "point_steps", (double)LLONG_MAX),
                        .wall_seconds = hw_json_member_number(performance, "wall_seconds"),
                        .ranks = (int)parse_count(performance, "ranks", INT_MAX),
                        .threads = (int)parse_count(performance, "threads", INT_MAX)};
    hw_json_member_vector(summary, "adm_momentum", record->adm_momentum);
    hw_json_member_vector(summary, "adm_angular_momentum", record->adm_angular_momentum);
    hw_json_member_vector(horizon, "angular_momentum", record->remnant.angular_momentum);
    hw_summary_read_string(summary, record);
    return parse_status(summary, &record->status) && isfinite(record->time);
}

bool hw_run_record_read(hw_run_record *record, const char *path, hw_error *error) {
    char *text = hw_file_read(path, error);
    if (!text)
        return false;
    const char *summary = strchr(text, '{'); /* after any byte-order mark */
    const double version = hw_json_member_number(summary, "format_version");
    bool ok = version >= 1 && parse_record(record, summary);
    if (version > HW_SUMMARY_VERSION)
        ok = hw_fail(error, HW_BAD_INPUT,
                     "%s has format version %g, and hyperweyl %s knows only up to version %d: "
                     "use a newer release",
                     path, version, HW_VERSION, HW_SUMMARY_VERSION);
    else if (!ok)
        hw_fail(error, HW_BAD_INPUT,
                "%s is damaged: it is not a whole summary. Move it away to analyse without the "
                "run's status, horizon and performance",
                path);
    free(text);
    return ok;
}
