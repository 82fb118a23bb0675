/* The course that a run's holes take, from its tables, and what that asks of the run. */
#pragma once

#include "analysis/outcome.h"
#include "measure/measurements.h"
#include "plan/setup.h"

/* The first time at which a hole was outside the level that it needs. NaN if none was. */
double hw_course_escape_time(const hw_params *params, const hw_setup *setup,
                             const hw_history *history, const hw_series *punctures);

/* When the punctures of several holes all met, deep inside their common horizon; or NaN. */
double hw_course_meeting_time(const hw_setup *setup, const hw_series *punctures);

/* A time at which two holes had not long merged, from that and from when their common horizon was
 * found, since a search can come late, or miss. NaN if both are, or for any other number. */
double hw_course_before_merger(const hw_params *params, double horizon_time, double meeting_time);

/* Also gives the angle by which two holes that scatter were deflected, and else NaN. */
hw_outcome hw_course_outcome(const hw_params *params, const hw_setup *setup,
                             const hw_measurements *measurements, double *angle);

/* Whether a run whose end is open, and whose holes turn about each other, can stop at its last row.
 * It can once they scatter and their waves have passed the innermost sphere. Without spheres, it
 * also can once their remnant has settled. */
bool hw_course_is_over(const hw_params *params, const hw_setup *setup,
                       const hw_measurements *measurements);

/* For a run that has reached its planned end: a later one if the merger's waves have yet to pass,
 * as far as the outer boundary allows. Else time.end. */
double hw_course_end(const hw_params *params, const hw_setup *setup,
                     const hw_measurements *measurements);
