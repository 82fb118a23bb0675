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
double hw_course_before_merger_of(const hw_params *params, const hw_setup *setup,
                                  const hw_measurements *measurements);

/* Also gives the angle by which two holes that scatter were deflected, and else NaN. */
hw_outcome hw_course_outcome(const hw_params *params, const hw_setup *setup,
                             const hw_measurements *measurements, double *angle);

/* Whether levels that adapt can follow a string no further, so that its run must end. */
bool hw_course_is_unresolved(const hw_params *params, const hw_history *history,
                             const hw_measurements *measurements);

/* Whether the run ends when it sees that it is done, so that time.end is only a guess. */
bool hw_course_decides_end(const hw_params *params);

/* The end, after the measurements of this step. It is the present time if the holes have merged and
 * their waves have passed the spheres, if they have scattered, or if the boundary's echo is due.
 * Else it is a guess, or the user's own. Collective. */
double hw_course_end(const hw_params *params, const hw_setup *setup,
                     const hw_measurements *measurements, long long step);
