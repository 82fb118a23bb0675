/* The steps of hw_plan() that have files of their own. */
#pragma once

#include "config/report.h"
#include "plan/scales.h"
#include "plan/setup.h"

#define HW_PLAN(params, member, value)                                                             \
    do {                                                                                           \
        if (!hw_params_given(params, &(params)->member))                                           \
            (params)->member = (value);                                                            \
    } while (0)

/* To this many significant digits, so that parameters.cfg is pleasant to read. */
double hw_rounded(double value, int digits);

/* hw_plan() without its warnings, and with any symptom left in the report. */
bool hw_plan_values(hw_params *params, hw_report *report);

/* Turns the report's symptom, if it has one, into an error in a key that the user wrote. `asked` is
 * as it was before planning. */
void hw_blame(const hw_params *asked, hw_report *report);

/* Chooses the fewest grid dimensions and all the reflections that the initial data allow, where
 * the user has not. Reports the choices that they do not allow, and impossible data. */
void hw_plan_symmetry(hw_params *params, hw_report *report);

/* The fewest grid dimensions that would do if the holes were turned, moved or slightly changed. */
typedef struct {
    int grid_dimensions; /* 0 unless that is 1 or 2 */
    const void *key;     /* of the largest departure from that symmetry, or NULL if there is none */
} hw_alignment;

/* Adds a sentence on how to get those, without its full stop. */
hw_alignment hw_alignment_of(const hw_params *params, hw_text *advice);

void hw_plan_gauge(hw_params *params, const hw_scales *scales);

/* The shift's driver over the usual one, or 1 if it is no stronger. Near a hole the metric speeds
 * up the shift's waves, and they need all the room that the usual driver and time step leave them.
 */
double hw_excess_of_driver(const hw_params *params, const hw_scales *scales);

/* The Courant factor that is planned where the driver has no excess. */
double hw_usual_courant(const hw_params *params, const hw_scales *scales);

/* Whether a slow start holds back the first pulse in the lapse. */
bool hw_gauge_is_quiet(const hw_params *params, const hw_scales *scales);

/* The largest stable Courant factor, near enough for a warning. Needs the gauge and the order. */
double hw_courant_limit(const hw_params *params);

/* The longest step of level 0 that the rates of the gauge and of CCZ4 allow. */
double hw_longest_step(const hw_params *params);

/* Lowers each planned strength of damping to what the time step bears. Needs the resolution. */
void hw_limit_planned_damping(hw_params *params, const hw_scales *scales);

/* Chooses grid.boxes: fine ones around the sources' paths, one for the wave zone, and coarse ones
 * that put the outer boundary out of reach until `duration`. Needs the radii and resolution. */
void hw_plan_boxes(hw_params *params, const hw_scales *scales, double duration, hw_report *report);

/* How many of those are finer than the wave zone's. */
int hw_inner_levels(const hw_params *params, const hw_scales *scales, double duration);

/* The most levels whose cells can still be counted. Needs the boxes. */
int hw_most_levels(const hw_params *params);

/* Whether it pays for those levels to follow the holes, and whether it pays still more for them to
 * adapt. That does not depend on the resolution or the end time. Needs all else but the boxes. */
typedef struct {
    bool follows, adapts;
} hw_motion;

hw_motion hw_cheapest_motion(const hw_params *params, const hw_scales *scales, double duration);

/* For the levels that follow: how far each extends around a hole, and the box within which it may
 * move. That is as large as its parent's allows. */
void hw_plan_reaches(hw_params *params, const hw_scales *scales);
void hw_plan_ranges(hw_params *params, const hw_scales *scales);

/* Errors in the user's values that the planner cannot work with. Needs the symmetry. */
void hw_validate_form(const hw_params *params, hw_report *report);

/* Errors in grid.follow and its reaches. Needs the boxes. True if there are none. */
bool hw_validate_following(const hw_params *params, hw_report *report);

/* Errors in the number of cells that the period holds. Needs the boxes. True if there are none. */
bool hw_validate_period(const hw_params *params, hw_report *report);

/* The planned boxes fit the planned resolution, so if a lower one breaks them, that is the error.
 * True if there is none. */
bool hw_validate_resolution(const hw_params *params, const hw_scales *scales, hw_report *report);

/* Errors in the finished plan: a run that cannot be made. */
void hw_validate_grid(const hw_params *params, const hw_scales *scales, hw_report *report);

/* Warnings: a run that can be made, but may fail, mislead, or ignore a setting. */
void hw_advise(const hw_params *params, hw_report *report);

/* Parts of that: a dimension that could be saved, gauge keys that do not suit each other or the
 * holes, and whatever the time step cannot bear. */
void hw_advise_on_alignment(const hw_params *params, hw_report *report);
void hw_advise_on_gauge(const hw_params *params, const hw_scales *scales, hw_report *report);
void hw_advise_on_stability(const hw_params *params, const hw_setup *setup, hw_report *report);
