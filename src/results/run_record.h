/* The part of summary.json that only the run can know, and that a new analysis keeps. */
#pragma once

#include "analysis/findings.h"
#include "fit/steady_mode.h"
#include "initial_data/data.h"
#include "io/json.h"

enum { HW_SUMMARY_VERSION = 1 };

/* What the summary says of the run itself, and of how it was analysed. */
typedef struct {
    hw_status status; /* HW_OK is "complete", HW_STOPPED "stopped", and the rest "failed" */
    double time, adm_mass;
    double adm_momentum[3], adm_angular_momentum[3]; /* NaN if not known */
    double residual;       /* of the initial data's solver; NaN if there was none */
    double escape_time;    /* when a hole left the level that it needs; NaN if none did */
    double held_back_time; /* when grid.adapt first asked for a level in vain; NaN if never */
    double exposure_time;  /* when damped cells first lay outside every horizon; NaN if never */
    hw_outcome outcome;
    double scattering_angle;  /* NaN unless two holes scatter */
    double speed_at_infinity; /* NaN unless two holes that solve the constraints are free */
    double last_search;       /* for horizons; NaN if there was none, or it is not known */
    bool horizon_found;       /* ever, around all the holes */
    double horizon_time, horizon_last_found; /* the second is NaN if it is not known */
    hw_remnant remnant;                      /* all NaN if the horizon was lost */
    hw_steady_mode horizon_mode;             /* of a hole or a string that is perturbed */
    hw_string_state string;
    /* These two are as they were asked of the analysis. A cutoff of 0 is automatic. */
    int max_multipole;
    double cutoff;
    double companion; /* errors.companion; NaN in an older summary */
    /* These are from the parameters and the punctures, and are not stored. */
    hw_source source;
    hw_eccentricity eccentricity;
    double meeting_time;  /* of the punctures; 0 if there is none */
    double before_merger; /* as in hw_analysis_options */
    long long point_steps, companion_point_steps;
    double wall_seconds;
    int ranks;   /* 0 if the performance is not known */
    int threads; /* of each rank; 0 for a run of a release without them */
} hw_run_record;

/* Sets the charges but for the mass, and the residual. */
void hw_run_record_set_data(hw_run_record *record, const hw_initial_data *data, int D);

/* Also drops the mass and spin of a horizon that the last search missed, so call it after those are
 * set. */
void hw_run_record_set_searches(hw_run_record *record, double last_search, double last_found);

/* These add members to the summary: its first ones, and its last. */
void hw_run_record_add_state(const hw_run_record *record, hw_json *summary);
void hw_run_record_add_measurements(const hw_run_record *record, const hw_analysis *analysis,
                                    hw_json *summary);

/* Adds a mode as a member, which is null if the mode is NaN. */
void hw_summary_add_mode(hw_json *json, const char *key, const hw_steady_mode *mode);
hw_steady_mode hw_summary_read_mode(const char *mode);

/* Reads a summary.json. A damaged or newer one is bad input. */
bool hw_run_record_read(hw_run_record *record, const char *path, hw_error *error);
